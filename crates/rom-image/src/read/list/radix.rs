//! Tells whether a bare list is in binary, decimal or hexadecimal, or refuses to guess.

use crate::format::Format;
use crate::image::{MAX_WIDTH, bits_of};
use crate::message;
use crate::message::Message;
use crate::read::gaps::no_words;
use crate::read::number::Radix;
use crate::read::options::Reader;
use crate::read::report::{Result, Warnings};
use crate::read::scan::Token;
use crate::read::width::Lengths;

/// So many different hexadecimal words all end in 0 to 9 about once in 80,000 tables.
const VARIED_WORDS: usize = 24;
/// So many digits are not all 0 or 1 by chance.
const VARIED_BITS: usize = 16;

/// What the words of a list look like.
#[derive(Default)]
pub(super) struct Digits<'a> {
    pub has_addresses: bool,
    first: Option<Token<'a>>,
    words: usize,
    lengths: Lengths,
    /// Words with `0x`, with `0b` before zeros and ones, and with any other digit that is not decimal.
    with_0x: usize,
    with_0b: usize,
    with_letters: usize,
    first_with_letters: Option<Token<'a>>,
    /// Words with a digit other than 0 and 1.
    not_binary: usize,
    first_not_binary: Option<Token<'a>>,
    /// Words of three or more zeros and ones, not all zeros.
    plainly_binary: usize,
    has_minus: bool,
    /// Of the words that have only the digits 0 to 9: the greatest, the first that differ without their
    /// leading zeros, whether any has those, and a bit for each digit that they use.
    greatest: Option<Token<'a>>,
    different: Vec<&'a str>,
    is_padded: bool,
    used: u16,
}

impl<'a> Digits<'a> {
    pub fn add(&mut self, word: Token<'a>) {
        let text = word.text;
        let is_binary = |text: &str| text.bytes().all(|b| b"01_".contains(&b));
        // The reader refuses an empty cell in any radix.
        if text == "\"\"" {
            return;
        }
        self.words += 1;
        self.first.get_or_insert(word);
        self.lengths.add(text.bytes().filter(|&b| b != b'_').count());
        if !is_binary(text) {
            self.not_binary += 1;
            self.first_not_binary.get_or_insert(word);
        } else if text.len() >= 3 && text.contains('1') {
            self.plainly_binary += 1;
        }
        self.has_minus |= text.starts_with('-');
        if Radix::Hexadecimal.strip_prefix(text).is_some() {
            self.with_0x += 1;
        } else if !text.bytes().all(|b| b.is_ascii_digit() || b"_+-".contains(&b)) {
            self.with_letters += 1;
            self.first_with_letters.get_or_insert(word);
            self.with_0b += usize::from(Radix::Binary.strip_prefix(text).is_some_and(is_binary));
        } else {
            let digits = significant(word);
            if self
                .greatest
                .map(significant)
                .is_none_or(|other| (digits.len(), digits) > (other.len(), other))
            {
                self.greatest = Some(word);
            }
            if self.different.len() < VARIED_WORDS && !self.different.contains(&digits) {
                self.different.push(digits);
            }
            self.is_padded |= text.len() > 1 && text.starts_with('0');
            self.used =
                text.bytes().filter(u8::is_ascii_digit).fold(self.used, |used, b| used | 1 << (b - b'0'));
        }
    }

    /// The format, which the digits or the width must show.
    pub fn format(&self, options: &Reader, warnings: &mut Warnings) -> Result<Format> {
        let (first, width) = (self.first.ok_or_else(|| no_words(1))?, options.expected_width());
        let open = |word: Token, why: &str, formats: Message| {
            Err(word.error(message!("{why}; pass ", ..formats)).settled_by("from"))
        };
        let mut taken_as = |format: Format, why: &str| {
            warnings.note(
                None,
                message!("{why}; ", from = format, " confirms that, and ", from = "mem", " overrules it"),
            );
            Ok(format)
        };
        let (longest, greatest) = (self.lengths.longest(), self.greatest.unwrap_or(first));
        let is_one_digit = self.greatest.is_none_or(|word| significant(word).len() <= 1);

        if first.text.contains('.') || (self.has_minus && self.with_letters + self.with_0x == 0) {
            return Ok(Format::Dec);
        }
        if first.is("dec") && self.with_letters == 1 && self.words > 2 {
            return Err(first.error(message!(
                "could be a header or a hexadecimal word; delete it, or pass ",
                from = "mem",
                " to read it as data"
            )));
        }
        if self.with_0x > 0 && self.with_letters == 0 && !is_one_digit {
            return open(
                greatest,
                "has no `0x`, unlike other words, so it could be decimal",
                message!(from = "mem", " if it is not"),
            );
        }
        let suits_hex = width.is_some_and(|width| {
            self.lengths.are_even()
                && longest == width.div_ceil(4) as usize
                && self.fits(Radix::Hexadecimal, width)
        });
        let is_prefixed = self.with_0b == self.words && self.words > 1;
        let is_bits = self.not_binary == 0 && !is_one_digit;
        if is_prefixed || is_bits {
            let bits: usize = self.different.iter().map(|word| word.len()).sum();
            let is_plain = is_prefixed
                || bits >= VARIED_BITS
                || width.is_some_and(|width| !self.fits(Radix::Decimal, width));
            return match is_plain && !suits_hex {
                _ if is_bits
                    && (width == u32::try_from(longest).ok() || longest > MAX_WIDTH as usize / 4) =>
                {
                    Ok(Format::Memb)
                }
                true if is_prefixed => {
                    taken_as(Format::Memb, "every word starts with `0b`, so they are read as binary")
                }
                true => taken_as(Format::Memb, "every digit is 0 or 1, so the words are read as binary"),
                false => open(
                    greatest,
                    "could be binary, decimal or hexadecimal",
                    message!(from = "memb", ", ", from = "dec", " or ", from = "mem"),
                ),
            };
        }
        // A few other words among many binary ones are typing errors, not a sign of hexadecimal.
        if let Some(word) =
            self.first_not_binary.filter(|_| self.not_binary * 8 <= self.plainly_binary && !suits_hex)
        {
            if !word.text.bytes().all(|b| b.is_ascii_hexdigit()) {
                return Ok(Format::Memb);
            }
            return open(
                word,
                "is not binary, unlike most of the words",
                message!(from = "mem", " or ", from = "dec", ", or correct it"),
            );
        }
        if is_one_digit {
            // That has the same value in every radix.
            let are_bits = self.not_binary == 0 && width.is_none_or(|width| width as usize == longest);
            return Ok(if are_bits { Format::Memb } else { Format::Mem });
        }
        // Hexadecimal with no letter is BCD, which is padded, or small fields, which don't use every digit.
        let is_varied =
            self.different.len() == VARIED_WORDS && self.used.count_ones() == 10 && !self.is_padded;
        let is_stray = is_varied && VARIED_WORDS * self.with_letters < self.words && !self.has_addresses;
        if let Some(word) = self.first_with_letters.filter(|_| is_stray) {
            return open(
                word,
                "is not decimal, unlike dozens of the words",
                message!(from = "mem", ", or correct it"),
            );
        }
        if self.with_letters > 0 || self.has_addresses {
            return Ok(Format::Mem);
        }
        if width
            .is_some_and(|width| self.fits(Radix::Decimal, width) && !self.fits(Radix::Hexadecimal, width))
        {
            return taken_as(
                Format::Dec,
                "the words fit the width in decimal but not in hexadecimal, so they are read as decimal",
            );
        }
        if is_varied {
            return taken_as(
                Format::Dec,
                "dozens of different words have no digit from A to F, so they are read as decimal",
            );
        }
        open(
            greatest,
            "could be decimal or hexadecimal, as no word has a digit from A to F",
            message!(from = "dec", " or ", from = "mem"),
        )
    }

    fn fits(&self, radix: Radix, width: u32) -> bool {
        self.greatest.is_none_or(|word| {
            u128::from_str_radix(&word.text.replace('_', ""), radix as u32)
                .is_ok_and(|value| bits_of(value) <= width)
        })
    }
}

fn significant(word: Token<'_>) -> &str {
    word.text.trim_start_matches('0')
}
