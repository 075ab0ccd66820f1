//! Text reads the same however it was saved.

use std::borrow::Cow;

use rom_image::{TextError, decode_text};

fn utf16(text: &str, bytes_of: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes_of).collect()
}

#[test]
fn utf8_and_utf16_decode_with_or_without_a_mark() {
    for text in ["7", "-- 一 平方根 µ\r\n1.5\r\n"] {
        for mark in ["", "\u{FEFF}", "\u{FEFF}\u{FEFF}"] {
            let marked = format!("{mark}{text}");
            let little = utf16(&marked, u16::to_le_bytes);
            let big = utf16(&marked, u16::to_be_bytes);
            for bytes in [marked.as_bytes(), &little, &big] {
                assert_eq!(decode_text(bytes).unwrap(), text, "{bytes:?}");
            }
        }
    }
}

#[test]
fn utf8_is_borrowed() {
    assert!(matches!(decode_text(b"\xEF\xBB\xBF1\n"), Ok(Cow::Borrowed("1\n"))));
    assert!(matches!(decode_text(b""), Ok(Cow::Borrowed(""))));
}

#[test]
fn a_legacy_code_page_keeps_its_digits_and_line_ends() {
    assert_eq!(decode_text(b"# 5 \xB5s\n12\n").unwrap(), "# 5 µs\n12\n");
    let shift_jis = decode_text(b"# \x95\x5C\x81\n12\n").unwrap();
    assert_eq!(shift_jis.lines().nth(1), Some("12"));
}

#[test]
fn a_final_ctrl_z_is_dropped() {
    assert_eq!(decode_text(b"1\r\n\x1A").unwrap(), "1\r\n");
}

#[test]
fn what_is_not_text_is_refused_with_the_cause() {
    assert_eq!(decode_text(b"\0\0\x80\x3F"), Err(TextError::Binary));
    assert_eq!(decode_text(b"\xFF\xFE1\x002"), Err(TextError::BrokenUtf16));
    assert_eq!(decode_text(b"\xFF\xFE\0\x001\0\0\0"), Err(TextError::Utf32));
}
