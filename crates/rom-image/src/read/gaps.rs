//! Maps the addresses of a file to the indices of an image, and handles the addresses that have no word.

use std::ops::Range;

use super::number::Number;
use super::options::Reader;
use super::report::{ReadError, Result, Warnings, show_address};
use super::scan::Token;
use crate::image::MAX_DEPTH;
use crate::message;
use crate::message::Message;

/// A file's addresses from `offset=` up to the declared depth. Index 0 is the address `offset=`.
#[derive(Clone, Copy)]
pub(super) struct AddressRange {
    offset: u128,
    declared_depth: Option<u128>,
}

impl AddressRange {
    pub fn new(options: &Reader, declared_depth: Option<u128>) -> Self {
        Self { offset: options.offset.into(), declared_depth }
    }

    /// The depth of the image, if the file declares a depth.
    pub fn depth(self) -> Option<u128> {
        self.declared_depth.map(|depth| depth.saturating_sub(self.offset))
    }

    /// The index of an address that the file states.
    pub fn index(self, address: Number) -> Result<usize> {
        let end = self.end();
        if address.negative || address.magnitude >= end {
            let (first, last) = (show_address(self.offset.min(end - 1)), show_address(end - 1));
            let error = address.token.error(format!("is out of range: addresses run from {first} to {last}"));
            let may_start_there = !address.negative && self.declared_depth.is_none();
            return Err(if may_start_there {
                error.with_advice(offset_advice()).resolved_by("offset")
            } else {
                error
            });
        }
        self.place(address.magnitude, address.token)
    }

    /// The index of `word`, which belongs at `address`.
    pub fn place(self, address: u128, word: Token) -> Result<usize> {
        if address >= self.end() {
            return Err(word.error(match self.declared_depth {
                Some(depth) if address >= depth => {
                    format!("falls at an address out of range: the declared depth is {depth}")
                }
                _ => format!("falls at an address out of range: the limit is {MAX_DEPTH} words"),
            }));
        }
        let index = address.checked_sub(self.offset).ok_or_else(|| {
            let complaint =
                message!("is at address ", ..show_address(address), ", below ", offset = self.offset);
            word.error(complaint).with_advice("no word is left out").resolved_by("offset")
        })?;
        Ok(index as usize)
    }

    pub fn address(self, index: usize) -> u128 {
        self.offset + index as u128
    }

    fn end(self) -> u128 {
        self.declared_depth.unwrap_or(u128::MAX).min(self.offset + MAX_DEPTH as u128)
    }
}

pub(super) fn offset_advice() -> Message {
    message!("if the image does not start at address 0, pass ", offset = "")
}

/// A format's rule for an address that has no word.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Gaps {
    /// The address is an error unless the user gives `fill=`.
    NeedFill,
    /// The word is zero, as in the vendor's tools, unless the user gives `fill=`.
    Zero,
    /// The file gives this default word for all such addresses.
    Default(u128),
}

impl Gaps {
    /// Returns the word for the `count` addresses that have none. `first` holds the indices of the first gap, which
    /// ends at `line`.
    pub fn fill_word(
        self,
        first: Range<usize>,
        count: usize,
        line: impl Into<Option<usize>>,
        options: &Reader,
        warnings: &mut Warnings,
    ) -> Result<u128> {
        let address = |index: usize| u128::from(options.offset) + index as u128;
        let (from, to) = (show_address(address(first.start)), show_address(address(first.end - 1)));
        let mut what = match first.len() {
            1 => format!("the word at address {from} is missing"),
            _ => format!("the words at addresses {from} to {to} are missing"),
        };
        if count > first.len() {
            what += &format!(", and {} more", count - first.len());
        }
        match (self, options.fill) {
            (Self::Default(word), _) | (_, Some(word)) => Ok(word),
            (Self::Zero, None) => {
                warnings.note(
                    line.into(),
                    message!(
                        "{what}; each is zero, as in the vendor's tools, unless ",
                        fill = "",
                        " is given"
                    ),
                );
                Ok(0)
            }
            (Self::NeedFill, None) => {
                let error = ReadError::at(line, what).with_advice(message!(
                    fill = "",
                    " gives such addresses a word, as in ",
                    fill = "0"
                ));
                Err(match first.start {
                    0 => error
                        .with_advice(message!(
                            offset = format!("{:#X}", address(first.end)),
                            " starts the image at its first word"
                        ))
                        .resolved_by("offset"),
                    _ => error.resolved_by("fill"),
                })
            }
        }
    }
}

pub(super) fn no_words(line: usize) -> ReadError {
    ReadError::at(line, "the file holds no words")
}
