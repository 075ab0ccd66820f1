//! Tells whether a bare list is in binary, decimal or hexadecimal.

use super::number::Radix;
use super::report::{ReadError, Result, Warnings};
use super::scan::{Scanner, Token};
use super::width::Lengths;
use super::{ReadOptions, list};
use crate::image::bits_of;
use crate::{Format, MAX_WIDTH};

/// What the words of a list look like.
#[derive(Default)]
struct Survey<'a> {
    words: usize,
    lengths: Lengths,
    /// Words with a digit other than 0 and 1.
    not_binary: usize,
    first_not_binary: Option<Token<'a>>,
    /// Words of three or more zeros and ones, not all zeros.
    plainly_binary: usize,
    with_binary_prefix: usize,
    has_hex_digits: bool,
    has_addresses: bool,
    has_minus: bool,
    /// The greatest of the words that have only the digits 0 to 9.
    greatest: Option<Token<'a>>,
}

impl<'a> Survey<'a> {
    fn of(text: &'a str) -> Result<Self> {
        let mut survey = Self::default();
        let mut scanner = Scanner::new(text, &list::SYNTAX);
        while let Some(token) = scanner.next()? {
            if token.is("@") {
                survey.has_addresses = true;
                scanner.next()?;
            } else if !token.is_any(&[",", ";"]) {
                survey.add(list::unquoted(token));
            }
        }
        Ok(survey)
    }

    fn add(&mut self, word: Token<'a>) {
        let text = word.text;
        let is_binary = |text: &str| text.bytes().all(|b| b"01_".contains(&b));
        self.words += 1;
        self.lengths.add(text.bytes().filter(|&b| b != b'_').count());
        if !is_binary(text) {
            self.not_binary += 1;
            self.first_not_binary.get_or_insert(word);
        } else if text.len() >= 3 && text.contains('1') {
            self.plainly_binary += 1;
        }
        self.with_binary_prefix += usize::from(Radix::Binary.strip_prefix(text).is_some_and(is_binary));
        self.has_minus |= text.starts_with('-');
        if !text.bytes().all(|b| b.is_ascii_digit() || b"_+-".contains(&b)) {
            self.has_hex_digits = true;
        } else if self.greatest.is_none_or(|other| by_size(text) > by_size(other.text)) {
            self.greatest = Some(word);
        }
    }

    /// A few other words among many binary ones are typing errors, not a sign of hexadecimal.
    fn looks_binary(&self) -> bool {
        self.not_binary * 8 <= self.plainly_binary
    }

    fn fits(&self, radix: Radix, width: u32) -> bool {
        self.greatest.is_none_or(|word| {
            u128::from_str_radix(&word.text.replace('_', ""), radix as u32)
                .is_ok_and(|value| bits_of(value) <= width)
        })
    }
}

fn by_size(digits: &str) -> (usize, &str) {
    let significant = digits.trim_start_matches('0');
    (significant.len(), significant)
}

/// The format of a list. Where its digits suit two radixes, the width decides, with a warning.
pub(super) fn format_of_list(text: &str, options: &ReadOptions, warnings: &mut Warnings) -> Result<Format> {
    let survey = Survey::of(text)?;
    let width = options.expected_width();
    let digits = survey.lengths.longest();
    let mut taken_as = |format: Format, why: &str, other: Format| {
        warnings.note(None, format!("{why}; from={format} confirms that, and from={other} overrules it"));
        Ok(format)
    };
    let is_padded_hex = |width: u32| {
        survey.lengths.are_even()
            && digits == width.div_ceil(4) as usize
            && survey.fits(Radix::Hexadecimal, width)
    };

    if digits <= 1 {
        // One digit has the same value in every radix.
        let one_bit = survey.not_binary == 0 && width.is_none_or(|width| width == 1);
        return Ok(if one_bit { Format::Memb } else { Format::Mem });
    }
    if survey.has_minus && !survey.has_hex_digits {
        return Ok(Format::Dec);
    }
    if width.is_some_and(is_padded_hex) {
        if survey.has_hex_digits {
            return Ok(Format::Mem);
        }
        let why = "no word has a digit from A to F, but their length suits the width, so they are read as hexadecimal";
        return taken_as(Format::Mem, why, if survey.not_binary == 0 { Format::Memb } else { Format::Dec });
    }
    if survey.with_binary_prefix == survey.words && survey.words > 1 {
        return taken_as(
            Format::Memb,
            "every word starts with `0b`, so they are read as binary",
            Format::Mem,
        );
    }
    if survey.looks_binary() {
        if let Some(word) = survey.first_not_binary
            && word.text.bytes().all(|b| b.is_ascii_hexdigit())
        {
            return Err(word
                .error("is not binary, unlike most of the words; correct it, or pass from=mem or from=dec"));
        }
        if width == u32::try_from(digits).ok() || digits > MAX_WIDTH as usize / 4 {
            return Ok(Format::Memb);
        }
        return taken_as(Format::Memb, "every digit is 0 or 1, so the words are read as binary", Format::Mem);
    }
    if survey.has_hex_digits || survey.has_addresses {
        return Ok(Format::Mem);
    }
    if width
        .is_some_and(|width| survey.fits(Radix::Decimal, width) && !survey.fits(Radix::Hexadecimal, width))
    {
        let why = "the words fit the width in decimal but not in hexadecimal, so they are read as decimal";
        return taken_as(Format::Dec, why, Format::Mem);
    }
    let complaint =
        "could be decimal or hexadecimal, as no word has a digit from A to F; pass from=dec or from=mem";
    Err(survey.greatest.map_or_else(|| ReadError::new(complaint), |word| word.error(complaint)))
}
