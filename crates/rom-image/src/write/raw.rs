//! Turns the words of an image into raw bytes.

use std::io;

use crate::format::ByteOrder;
use crate::image::{Image, bytes_for};

/// A multiple of 16, so that a full chunk fills whole Intel HEX records at any word size.
const WORDS_PER_CHUNK: usize = 256;

/// Calls `take` with the bytes of the words, one chunk at a time.
pub(super) fn for_each_chunk(
    image: &Image,
    order: ByteOrder,
    mut take: impl FnMut(&[u8]) -> io::Result<()>,
) -> io::Result<()> {
    let (size, mut chunk) = (bytes_for(image.width()), Vec::new());
    image.words().chunks(WORDS_PER_CHUNK).try_for_each(|words| {
        chunk.clear();
        for word in words {
            match order {
                ByteOrder::Little => chunk.extend_from_slice(&word.to_le_bytes()[..size]),
                ByteOrder::Big => chunk.extend_from_slice(&word.to_be_bytes()[16 - size..]),
            }
        }
        take(&chunk)
    })
}
