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
    has_addresses: bool,
    has_minus: bool,
    /// The greatest of the words that have only the digits 0 to 9.
    greatest: Option<Token<'a>>,
    first: Option<Token<'a>>,
    /// Words with a digit from A to F, or worse.
    with_letters: usize,
    lines: usize,
    last_line: usize,
    /// Whether some line does not start with its own number, counted from 0 in decimal and in hexadecimal.
    breaks_count: [bool; 2],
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
        self.first.get_or_insert(word);
        if word.line != self.last_line {
            for (breaks, radix) in self.breaks_count.iter_mut().zip([10, 16]) {
                *breaks = *breaks || usize::from_str_radix(text, radix) != Ok(self.lines);
            }
            (self.lines, self.last_line) = (self.lines + 1, word.line);
        }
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
            self.with_letters += 1;
        } else if self.greatest.is_none_or(|other| by_size(text) > by_size(other.text)) {
            self.greatest = Some(word);
        }
    }

    /// Refuses what `$readmemh` would take for words, but a spreadsheet's user would not.
    fn check_is_no_table(&self) -> Result<()> {
        let Some(first) = self.first.filter(|_| self.lines > 2) else { return Ok(()) };
        let doubt = if self.words >= 2 * self.lines && self.breaks_count.contains(&false) {
            "starts a column that counts the lines, as addresses would; delete that column"
        } else if first.is("dec") && self.with_letters == 1 {
            "could be a header or a hexadecimal word; delete it"
        } else {
            return Ok(());
        };
        Err(first.error(format!("{doubt}, or pass from=mem to read it as data")))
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
    survey.check_is_no_table()?;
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
    if survey.has_minus && survey.with_letters == 0 {
        return Ok(Format::Dec);
    }
    if width.is_some_and(is_padded_hex) {
        if survey.with_letters > 0 {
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
    if survey.with_letters > 0 || survey.has_addresses {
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
