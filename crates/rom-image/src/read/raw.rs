//! Groups bytes into words. The bytes are a raw file, or the data of an Intel HEX file.

use super::budget::Budget;
use super::options::Reader;
use super::report::{ReadError, Result, Warnings, show_address};
use super::width::{self, Notation};
use crate::format::ByteOrder;
use crate::image::{Image, MAX_DEPTH, MAX_WIDTH, bits_of, bytes_for};
use crate::message;

/// The maximum number of bytes in a word.
pub(super) const MAX_WORD_BYTES: usize = MAX_WIDTH as usize / 8;

/// Whether the expected ROM has exactly `length` bytes.
pub(super) fn has_expected_size(length: usize, options: &Reader) -> bool {
    let expected = options.expected_width().zip(options.depth_hint);
    expected.is_some_and(|(width, depth)| depth.checked_mul(bytes_for(width)) == Some(length))
}

pub(super) fn read_file(
    bytes: &[u8],
    options: &Reader,
    budget: &Budget,
    warnings: &mut Warnings,
) -> Result<Image> {
    if options.offset != 0 {
        return Err(ReadError::new(message!("raw bytes have no addresses, so leave ", offset = "", " out"))
            .resolved_by("offset"));
    }
    read(bytes, |_| None, options, budget, warnings)
}

/// Reads bytes whose word size must come from the options. `line_of` finds the line of a byte.
pub(super) fn read(
    bytes: &[u8],
    line_of: impl Fn(usize) -> Option<usize>,
    options: &Reader,
    budget: &Budget,
    warnings: &mut Warnings,
) -> Result<Image> {
    let size = word_size(bytes, options)?;
    group(bytes, size, options.byte_order, line_of, options, budget, warnings)
}

/// Makes a word of each `size` bytes.
pub(super) fn group(
    bytes: &[u8],
    size: usize,
    order: ByteOrder,
    line_of: impl Fn(usize) -> Option<usize>,
    options: &Reader,
    budget: &Budget,
    warnings: &mut Warnings,
) -> Result<Image> {
    let length = bytes.len();
    if length / size > MAX_DEPTH {
        let message = format!("the file holds {} words; the limit is {MAX_DEPTH}", length / size);
        return Err(ReadError::at(line_of(MAX_DEPTH * size), message));
    }
    if !length.is_multiple_of(size) {
        return Err(ReadError::at(
            line_of(length - 1),
            message!(
                "the length of the data, {length}, is not a multiple of {size} bytes a word: the file is cut off, or needs another ",
                width = ""
            ),
        ));
    }
    budget.reserve(length / size * size_of::<u128>())?;
    let words: Vec<u128> = words_of(bytes, size, order).collect();
    if let Some(width) = options.width
        && let Some(address) = words.iter().position(|&word| bits_of(word) > width)
    {
        let other_order = match order {
            ByteOrder::Little => ByteOrder::Big,
            ByteOrder::Big => ByteOrder::Little,
        };
        let advice = if fit(bytes, size, other_order, width) {
            "; every word fits in the other byte order"
        } else {
            ""
        };
        return Err(ReadError::at(
            line_of(address * size),
            format!(
                "the word {:#X} at address {} is too wide: it needs {} bits, and the width is {width}{advice}",
                words[address],
                show_address(address as u128),
                bits_of(words[address]),
            ),
        ));
    }
    width::infer(words, Notation::Bytes(size), options, warnings)
}

/// The number of bytes in a word. The user's width decides it. If the width is only a hint, the expected depth decides
/// in two cases: the words are padded (such as 20 bits in 4 bytes), or the file is not a whole number of words of the
/// hinted width.
fn word_size(bytes: &[u8], options: &Reader) -> Result<usize> {
    let Some(width) = options.expected_width() else {
        return Err(ReadError::new(message!(
            "the file holds plain bytes, which don't say how many make a word; pass ",
            width = "",
            " in bits"
        ))
        .resolved_by("width"));
    };
    let by_width = bytes_for(width);
    let by_depth = options
        .depth_hint
        .filter(|&depth| options.width.is_none() && depth > 0 && bytes.len().is_multiple_of(depth))
        .map(|depth| bytes.len() / depth)
        .filter(|size| (1..=MAX_WORD_BYTES).contains(size));
    let is_padded = |size| size > by_width && fit(bytes, size, options.byte_order, width);
    let by_depth = by_depth.filter(|&size| is_padded(size) || !bytes.len().is_multiple_of(by_width));
    Ok(by_depth.unwrap_or(by_width))
}

fn fit(bytes: &[u8], size: usize, order: ByteOrder, width: u32) -> bool {
    words_of(bytes, size, order).all(|word| bits_of(word) <= width)
}

fn words_of(bytes: &[u8], size: usize, order: ByteOrder) -> impl Iterator<Item = u128> {
    let append = |word: u128, &byte: &u8| word << 8 | u128::from(byte);
    bytes.chunks_exact(size).map(move |chunk| match order {
        ByteOrder::Little => chunk.iter().rev().fold(0, append),
        ByteOrder::Big => chunk.iter().fold(0, append),
    })
}
