//! Detects whether a list is binary, decimal or hexadecimal, and refuses a list whose radix is ambiguous.

use crate::format::Format;
use crate::image::{MAX_WIDTH, bits_of};
use crate::message;
use crate::message::Message;
use crate::read::gaps::no_words;
use crate::read::number::Radix;
use crate::read::options::Reader;
use crate::read::report::{Result, Warnings};
use crate::read::scan::Token;
use crate::read::width::DigitCounts;

/// This many distinct words with no letter suggest decimal. The chance that as many hexadecimal words all end in 0 to 9
/// is about 1 in 80,000.
const VARIED_WORDS: usize = 24;
/// This many digits are unlikely to be all 0 or 1 by chance.
const VARIED_BITS: usize = 16;
/// With at least this many binary words for each other word, the other words are taken as typing errors.
const BINARY_WORDS_PER_TYPO: usize = 8;

/// What the words of a list look like.
#[derive(Default)]
pub(super) struct Digits<'a> {
    pub has_addresses: bool,
    first: Option<Token<'a>>,
    words: usize,
    digit_counts: DigitCounts,
    /// The number of words with `0x`, of binary words with `0b`, and of words without `0x` that have a character that
    /// is not decimal.
    with_0x: usize,
    with_0b: usize,
    with_letters: usize,
    first_with_letters: Option<Token<'a>>,
    /// The number of words with a digit other than 0 and 1.
    not_binary: usize,
    first_not_binary: Option<Token<'a>>,
    /// The number of words that have three or more digits, all 0 or 1, and are not zero.
    plainly_binary: usize,
    has_minus: bool,
    /// The greatest decimal-looking word, which is a word with no letter and no prefix.
    greatest: Option<Token<'a>>,
    /// The first few distinct decimal-looking words, without their leading zeros.
    distinct: Vec<&'a str>,
    /// Whether a decimal-looking word has a leading zero.
    is_padded: bool,
    /// Bit N is set if a decimal-looking word has the digit N.
    digits_used: u16,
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
        self.digit_counts.add(text.bytes().filter(|&b| b != b'_').count());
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
            if self.distinct.len() < VARIED_WORDS && !self.distinct.contains(&digits) {
                self.distinct.push(digits);
            }
            self.is_padded |= text.len() > 1 && text.starts_with('0');
            self.digits_used = text
                .bytes()
                .filter(u8::is_ascii_digit)
                .fold(self.digits_used, |digits_used, b| digits_used | 1 << (b - b'0'));
        }
    }

    /// Returns the format that the digits or the width show, and fails if they show none.
    pub fn format(&self, options: &Reader, warnings: &mut Warnings) -> Result<Format> {
        let (first, width) = (self.first.ok_or_else(|| no_words(1))?, options.expected_width());
        let ambiguous = |word: Token, why: &str, formats: Message| {
            Err(word.error(message!("{why}; pass ", ..formats)).resolved_by("from"))
        };
        let mut taken_as = |format: Format, why: &str| {
            warnings.note(
                None,
                message!("{why}; ", from = format, " confirms that, and ", from = "mem", " overrules it"),
            );
            Ok(format)
        };
        let (longest, greatest) = (self.digit_counts.longest(), self.greatest.unwrap_or(first));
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
            return ambiguous(
                greatest,
                "has no `0x`, unlike other words, so it could be decimal",
                message!(from = "mem", " if it is not"),
            );
        }
        let suits_hex = width.is_some_and(|width| {
            self.digit_counts.are_equal()
                && longest == width.div_ceil(4) as usize
                && self.fits(Radix::Hexadecimal, width)
        });
        let is_prefixed = self.with_0b == self.words && self.words > 1;
        let is_bits = self.not_binary == 0 && !is_one_digit;
        if is_prefixed || is_bits {
            let bits: usize = self.distinct.iter().map(|word| word.len()).sum();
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
                false => ambiguous(
                    greatest,
                    "could be binary, decimal or hexadecimal",
                    message!(from = "memb", ", ", from = "dec", " or ", from = "mem"),
                ),
            };
        }
        // A few other words among many binary ones are typing errors, not a sign of hexadecimal.
        if let Some(word) = self
            .first_not_binary
            .filter(|_| self.not_binary * BINARY_WORDS_PER_TYPO <= self.plainly_binary && !suits_hex)
        {
            if !word.text.bytes().all(|b| b.is_ascii_hexdigit()) {
                return Ok(Format::Memb);
            }
            return ambiguous(
                word,
                "is not binary, unlike most of the words",
                message!(from = "mem", " or ", from = "dec", ", or correct it"),
            );
        }
        if is_one_digit {
            // A single digit has the same value in every radix.
            let are_bits = self.not_binary == 0 && width.is_none_or(|width| width as usize == longest);
            return Ok(if are_bits { Format::Memb } else { Format::Mem });
        }
        // Hexadecimal words with no letter are either BCD, which is padded with zeros, or small fields, which don't use
        // all ten digits.
        let is_varied =
            self.distinct.len() == VARIED_WORDS && self.digits_used.count_ones() == 10 && !self.is_padded;
        let is_stray = is_varied && VARIED_WORDS * self.with_letters < self.words && !self.has_addresses;
        if let Some(word) = self.first_with_letters.filter(|_| is_stray) {
            return ambiguous(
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
        ambiguous(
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
