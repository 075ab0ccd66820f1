//! Decodes a text file into a string, whatever its character encoding.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

const BYTE_ORDER_MARK: char = '\u{FEFF}';
const DOS_END_OF_FILE: char = '\u{1A}';
/// Text in a legacy code page is decoded in chunks of this size, which bounds the decoder's extra memory.
const DECODE_CHUNK_BYTES: usize = 1 << 16;
/// In UTF-16, one side of the byte pairs must have more than this many times the zero bytes of the other side. Binary
/// data has its zeros on both sides.
const ZERO_BYTE_MAJORITY: usize = 4;

/// Why bytes are not text.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TextError {
    /// There are NUL characters, which no text file has.
    #[error("the data holds NUL bytes, so it is not text in UTF-8, UTF-16 or a legacy code page")]
    Binary,
    /// The text is UTF-16 with an odd number of bytes, or with half a surrogate pair.
    #[error("the text is UTF-16 with half a character in it, so it is damaged or cut off")]
    BrokenUtf16,
    /// The text starts with the byte-order mark of UTF-32.
    #[error("the text is UTF-32; save it as UTF-8 or UTF-16")]
    Utf32,
}

/// Decodes UTF-8 and UTF-16, each with or without a byte-order mark, and legacy code pages.
///
/// Leading byte-order marks and a final Ctrl-Z are dropped; line ends are left as they are.
/// Bytes that are not UTF-8 are taken as Windows-1252. Under another code page that garbles the
/// letters of a comment, but keeps every digit and line end. UTF-8 is borrowed, not copied.
///
/// ```
/// assert_eq!(rom_image::decode_text(b"\xFF\xFE4\x002\x00").unwrap(), "42");
/// ```
pub fn decode_text(bytes: &[u8]) -> Result<Cow<'_, str>, TextError> {
    if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
        return Err(TextError::Utf32);
    }
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess_encoding(bytes), 0));
    let body = &bytes[mark..];
    let text = match encoding.decode_without_bom_handling_and_without_replacement(body) {
        Some(text) => text,
        None if encoding == UTF_8 => {
            // The decoder allocates three times the size of its input, so it gets the input in chunks.
            let chunks = body
                .chunks(DECODE_CHUNK_BYTES)
                .map(|chunk| WINDOWS_1252.decode_without_bom_handling(chunk).0);
            Cow::Owned(chunks.collect())
        }
        None => return Err(TextError::BrokenUtf16),
    };
    if text.contains('\0') {
        return Err(TextError::Binary);
    }
    Ok(match text {
        Cow::Borrowed(text) => Cow::Borrowed(trim_marks(text)),
        Cow::Owned(mut text) => {
            text.truncate(text.trim_end_matches(DOS_END_OF_FILE).len());
            text.drain(..text.len() - trim_marks(&text).len());
            Cow::Owned(text)
        }
    })
}

fn trim_marks(text: &str) -> &str {
    text.trim_start_matches(BYTE_ORDER_MARK).trim_end_matches(DOS_END_OF_FILE)
}

/// Guesses the encoding of text that has no byte-order mark. In UTF-16 each ASCII character has a zero byte, and those
/// bytes are either all at odd offsets or all at even offsets.
fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    if !bytes.contains(&0) {
        return UTF_8;
    }
    let zeros_from = |start| bytes.iter().skip(start).step_by(2).filter(|&&b| b == 0);
    let (even, odd) = (zeros_from(0).count(), zeros_from(1).count());
    let a_quarter_is_ascii = even.max(odd) * 4 >= bytes.len() / 2;
    match a_quarter_is_ascii {
        true if odd > ZERO_BYTE_MAJORITY * even => UTF_16LE,
        true if even > ZERO_BYTE_MAJORITY * odd => UTF_16BE,
        _ => UTF_8,
    }
}
