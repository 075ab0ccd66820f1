//! Infers the word width of a file that does not declare one.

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

/// Makes an image of `words`. Its width is the user's width, or else the hinted width if the words fit, or else the
/// width of the notation. There is a warning unless the user gave the width, or the hint and the notation agree.
pub(super) fn infer(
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
pub(super) struct DigitCounts {
    count: usize,
    longest: usize,
    last: usize,
    differ_before_last: bool,
}

impl DigitCounts {
    pub fn add(&mut self, digits: usize) {
        self.differ_before_last |= self.count > 0 && (self.last != self.longest || digits > self.longest);
        self.longest = self.longest.max(digits);
        self.last = digits;
        self.count += 1;
    }

    pub fn longest(&self) -> usize {
        self.longest
    }

    pub fn are_equal(&self) -> bool {
        !self.differ_before_last && self.last == self.longest
    }

    /// Checks a file that ends directly after the word `last`. If only that word is short, the file is refused as
    /// truncated.
    pub fn check_not_truncated(&self, last: Token, radix: Radix) -> Result<()> {
        let padded = radix != Radix::Decimal && self.count > 2 && !self.differ_before_last;
        if padded && self.last < self.longest {
            return Err(last.error(format!(
                "ends the file, and every other word has {} digits, so the file seems cut off; if it is whole, end the line",
                self.longest
            )));
        }
        Ok(())
    }
}

/// Turns numbers into words before the width is known, and infers the width at the end.
pub(super) struct WidthInference<'a> {
    options: &'a Reader<'a>,
    pub digit_counts: DigitCounts,
    first_negative: Option<Token<'a>>,
}

impl<'a> WidthInference<'a> {
    pub fn new(options: &'a Reader<'a>) -> Self {
        Self { options, digit_counts: DigitCounts::default(), first_negative: None }
    }

    pub fn word(&mut self, number: Number<'a>) -> Result<u128> {
        self.digit_counts.add(number.digits);
        if !number.negative {
            return number.word(self.options.width.unwrap_or(MAX_WIDTH));
        }
        self.first_negative.get_or_insert(number.token);
        let width = self.options.expected_width();
        number.word(width.ok_or_else(|| needs_width(number.token))?)
    }

    pub fn finish(self, words: Vec<u128>, radix: Radix, warnings: &mut Warnings) -> Result<Image> {
        warnings.origins.radix = Some(radix as u32);
        let notation = Notation::Digits(self.digit_counts.longest, radix);
        let image = infer(words, notation, self.options, warnings)?;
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
        .resolved_by("width")
}
