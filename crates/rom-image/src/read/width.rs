//! The width of a file that declares none.

use super::number::{Number, Radix};
use super::options::Reader;
use super::report::{ReadError, Result, Warnings};
use super::scan::Token;
use crate::image::{Image, MAX_WIDTH, bits_of};
use crate::message;

/// How a file writes its words, which bounds their width.
pub(super) enum Notation {
    Digits(usize, Radix),
    Bytes(usize),
}

/// Makes an image at the user's width; else the hinted one, if the words fit; else the notation's.
/// It warns unless the user gave the width, or the hint and the notation agree.
pub(super) fn settle(
    words: Vec<u128>,
    notation: Notation,
    options: &Reader,
    warnings: &mut Warnings,
) -> Result<Image> {
    if let Some(width) = options.width {
        return Ok(Image::new(width, words)?);
    }
    let needed = bits_of(words.iter().fold(1, |all, word| all | word));
    let (count, bits_each, unit) = match notation {
        Notation::Bytes(count) => (count, 8, "byte".to_owned()),
        Notation::Digits(count, radix) => match radix.bits_per_digit() {
            Some(bits) => (count, bits, format!("{} digit", radix.name())),
            None => (needed as usize, 1, "significant bit".to_owned()),
        },
    };
    let hint = options.width_hint.filter(|&hint| hint >= needed);
    let written = count.saturating_mul(bits_each as usize).min(MAX_WIDTH as usize);
    let width = hint.unwrap_or(written as u32);
    if hint.is_none_or(|hint| hint.div_ceil(bits_each) as usize != count) {
        let plural = if count == 1 { "" } else { "s" };
        let why = if hint.is_some() { ", as expected, although" } else { " because" };
        warnings.note(
            None,
            message!(
                "the file states no width; it is taken as {width} bits{why} \
             the longest word has {count} {unit}{plural}; ",
                width = "",
                " sets it"
            ),
        );
    }
    Ok(Image::new(width, words)?)
}

/// The lengths of the numbers in a list, in digits.
#[derive(Default)]
pub(super) struct Lengths {
    count: usize,
    longest: usize,
    last: usize,
    uneven_before_last: bool,
}

impl Lengths {
    pub fn add(&mut self, digits: usize) {
        self.uneven_before_last |= self.count > 0 && (self.last != self.longest || digits > self.longest);
        self.longest = self.longest.max(digits);
        self.last = digits;
        self.count += 1;
    }

    pub fn longest(&self) -> usize {
        self.longest
    }

    pub fn are_even(&self) -> bool {
        !self.uneven_before_last && self.last == self.longest
    }

    /// For a file that stops dead at `last`: refuses it if that word alone is short.
    pub fn check_not_cut(&self, last: Token, radix: Radix) -> Result<()> {
        let padded = radix != Radix::Decimal && self.count > 2 && !self.uneven_before_last;
        if padded && self.last < self.longest {
            return Err(last.error(format!(
                "ends the file, and every other word has {} digits, so the file seems cut off; if it is whole, end the line",
                self.longest
            )));
        }
        Ok(())
    }
}

/// Turns numbers into words while the width may still be open.
pub(super) struct OpenWidth<'a> {
    options: &'a Reader<'a>,
    pub lengths: Lengths,
    first_negative: Option<Token<'a>>,
}

impl<'a> OpenWidth<'a> {
    pub fn new(options: &'a Reader<'a>) -> Self {
        Self { options, lengths: Lengths::default(), first_negative: None }
    }

    pub fn word(&mut self, number: Number<'a>) -> Result<u128> {
        self.lengths.add(number.digits);
        if !number.negative {
            return number.word(self.options.width.unwrap_or(MAX_WIDTH));
        }
        self.first_negative.get_or_insert(number.token);
        let width = self.options.expected_width();
        number.word(width.ok_or_else(|| needs_width(number.token))?)
    }

    pub fn finish(self, words: Vec<u128>, radix: Radix, warnings: &mut Warnings) -> Result<Image> {
        let notation = Notation::Digits(self.lengths.longest, radix);
        let image = settle(words, notation, self.options, warnings)?;
        match self.first_negative {
            Some(token) if Some(image.width()) != self.options.expected_width() => Err(needs_width(token)),
            _ => Ok(image),
        }
    }
}

fn needs_width(negative: Token) -> ReadError {
    negative
        .error(message!(
            "is negative, so its bits depend on the width, which the file does not state; pass ",
            width = ""
        ))
        .settled_by("width")
}
