//! Turns the words of an image into raw bytes.

use std::io;

use crate::format::ByteOrder;
use crate::image::{Image, bytes_for};

/// Gives `take` the bytes of the words, in runs of 256 words.
pub(super) fn for_each_chunk(
    image: &Image,
    order: ByteOrder,
    mut take: impl FnMut(&[u8]) -> io::Result<()>,
) -> io::Result<()> {
    let (size, mut run) = (bytes_for(image.width()), Vec::new());
    image.words().chunks(256).try_for_each(|words| {
        run.clear();
        for word in words {
            match order {
                ByteOrder::Little => run.extend_from_slice(&word.to_le_bytes()[..size]),
                ByteOrder::Big => run.extend_from_slice(&word.to_be_bytes()[16 - size..]),
            }
        }
        take(&run)
    })
}
