//! Upper bounds on the memory that work on a user's file takes, in bytes. A design and a search give their own.

use rsqrt_core::Design;

/// Identifying a ROM of this many `words`. They are held in four forms: read in three ways, and with bytes swapped.
/// Each also has its line number.
pub fn identification(words: usize) -> usize {
    words * (4 * size_of::<u128>() + size_of::<u32>())
}

/// Diagnosing a ROM that differs from that of `design`. This identifies it, and may build a tuned table to compare.
pub fn diagnosis(design: &Design, words: usize) -> usize {
    identification(words) + design.diagnosis_bytes(words)
}

/// Estimates the extra memory that decoding a text takes. Valid UTF-8 is read in place, and takes none.
#[derive(Default)]
pub struct Decoding {
    length: usize,
    /// The bytes that the text gains if it is decoded as Windows-1252.
    growth: usize,
    has_nul: bool,
    is_not_utf8: bool,
    /// The first bytes of a UTF-8 character that the next call of `add` must complete.
    unfinished: Vec<u8>,
}

impl Decoding {
    pub fn add(&mut self, bytes: &[u8]) {
        self.length += bytes.len();
        self.has_nul |= bytes.contains(&0);
        if bytes.is_ascii() && self.unfinished.is_empty() {
            return;
        }
        let growth = |&byte: &u8| usize::from(byte >= 0x80) + usize::from((0x80..0xA0).contains(&byte));
        self.growth += bytes.iter().map(growth).sum::<usize>();
        for piece in bytes.chunks(1 << 16) {
            self.unfinished.extend_from_slice(piece);
            let error = str::from_utf8(&self.unfinished).err();
            self.is_not_utf8 |= error.is_some_and(|error| error.error_len().is_some());
            let cut_off = error.filter(|_| !self.is_not_utf8).map(|error| error.valid_up_to());
            self.unfinished.drain(..cut_off.unwrap_or(self.unfinished.len()));
        }
    }

    pub fn bytes(&self) -> usize {
        if !self.has_nul && !self.is_not_utf8 && self.unfinished.is_empty() {
            return 0;
        }
        // Two bytes of UTF-16 can become three bytes of UTF-8.
        self.length + self.growth.max(self.length / 2)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decoding_takes_no_more_than_is_said_however_the_bytes_are_cut() {
        let text = "1.5,примечание €\n".repeat(9);
        let utf16: Vec<u8> = "\u{FEFF}1,一一一一".encode_utf16().flat_map(u16::to_le_bytes).collect();
        let cut_off = &text.as_bytes()[..text.len() - 2];
        for (bytes, is_copied) in
            [(text.as_bytes(), false), (cut_off, true), (b"1,\x80\x80\xE9", true), (&utf16, true)]
        {
            for size in [1, 2, 7, 1000] {
                let mut decoding = Decoding::default();
                bytes.chunks(size).for_each(|piece| decoding.add(piece));
                assert_eq!(decoding.bytes() > 0, is_copied);
                assert!(!is_copied || decoding.bytes() >= rom_image::decode_text(bytes).unwrap().len());
            }
        }
    }
}
