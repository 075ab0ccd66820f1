//! Tells a cell that holds an input, good or bad, from one of a title or a header.

use rsqrt_core::{NumberFormat, ValueError};

use crate::batch::notation::Notation;

const UNKNOWN_DIGITS: [char; 6] = ['x', 'X', 'z', 'Z', 'u', 'U'];

impl Notation {
    /// Whether `text` is a number, with either decimal mark.
    pub(super) fn is_number(self, text: &str) -> bool {
        let parsed = self.parse(text).or_else(|_| self.parse(&text.replacen(',', ".", 1)));
        matches!(parsed, Ok(_) | Err(ValueError::TooWide(_) | ValueError::OutOfRange(_)))
    }

    /// Whether `text` is a number or looks like a mistyped one. Such a cell must not be skipped as a title.
    pub(super) fn looks_like_input(self, text: &str) -> bool {
        self.is_number(text)
            || self.starts_with_value(text)
            || is_placeholder(text)
            || has_digits_but_no_word(text)
    }

    /// Whether `text` is hexadecimal digits, exactly as many as a bit pattern of the format has.
    pub(super) fn is_whole_pattern(self, text: &str) -> bool {
        text.len() as u32 == self.format.width().div_ceil(4)
            && text.bytes().all(|byte| byte.is_ascii_hexdigit())
    }

    /// Whether `text` starts with a number or a bit pattern. A note may follow, and a simulator's pattern may have
    /// unknown digits.
    fn starts_with_value(self, text: &str) -> bool {
        let head = text.split([' ', '\t', '%', ';', '#', '(']).next().unwrap_or_default();
        let head = head.split("/*").next().unwrap_or_default();
        let width = self.format.width() as usize;
        let is_pattern =
            head.len() == width.div_ceil(4) || (head.len() == width && head.contains(UNKNOWN_DIGITS));
        let is_digit = |c: char| {
            c.is_ascii_hexdigit() || (head.len() > 1 && head == text && UNKNOWN_DIGITS.contains(&c))
        };
        // In hexadecimal, "add these" starts with a number too.
        let is_number = self.is_number(head) && !(self.is_bits() && head.starts_with(char::is_alphabetic));
        is_number || head.starts_with("0x") || (is_pattern && head.chars().all(is_digit) && !is_format(head))
    }
}

/// Whether `text` is a simulator's value with unknown bits, such as `xxxx`, `3fX0` or `UUUU`.
pub fn has_unknown_digits(text: &str) -> bool {
    let digits = text.strip_prefix("0x").unwrap_or(text);
    digits.contains(UNKNOWN_DIGITS)
        && digits.chars().all(|c| c.is_ascii_hexdigit() || UNKNOWN_DIGITS.contains(&c))
}

/// Whether `text` stands for a missing value, as a spreadsheet's `#N/A` does.
fn is_placeholder(text: &str) -> bool {
    text.strip_prefix('#').is_some_and(|rest| rest.starts_with(char::is_alphabetic))
        || ["n/a", "na", "null", "none", "?"].iter().any(|word| word.eq_ignore_ascii_case(text))
}

/// Whether `text` looks like a mistyped number, such as "1.2.3" or "l.5". "1/sqrt(x)" has a word, and "ch2" and
/// "x[7:0]" are names, so they do not.
fn has_digits_but_no_word(text: &str) -> bool {
    let is_word = |word: &str| word.chars().count() >= 3 && !word.chars().all(|c| c.is_ascii_hexdigit());
    let digits = text.chars().filter(char::is_ascii_digit).count();
    let is_name = text.starts_with(char::is_alphabetic) && !text.contains(['.', ',']) && digits < 3;
    digits > 0
        && !(is_name
            || is_bus(text)
            || is_format(text)
            || text.split(|c: char| !c.is_alphabetic()).any(is_word))
}

/// Whether `text` names a signal with its bits, as `x[31:0]` does.
pub fn is_bus(text: &str) -> bool {
    let range = text.strip_suffix(']').and_then(|rest| rest.rsplit_once('[')).map(|(_, range)| range);
    text.starts_with(char::is_alphabetic) && range.is_some_and(|range| range.contains(':'))
}

/// Whether `text` names a number format. Names such as `f16` and `bf16` are valid hexadecimal too.
pub fn is_format(text: &str) -> bool {
    text.parse::<NumberFormat>().is_ok()
}
