//! How an input or a captured result is spelt: as a value, as a bit pattern in hexadecimal, or as a raw code in decimal.

use rom_image::{Message, message};
use rsqrt_core::{Design, NumberFormat, ValueError};

use super::settings::{EXPECTED_AS, INPUT};
use crate::problem::quote;
use crate::request::Params;

/// The distance from an ASCII character to its full-width form in Unicode.
const FULL_WIDTH_OFFSET: u32 = 0xFEE0;

/// The value of the setting `input` or `expected_as`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    Values,
    Bits,
    Codes,
}

impl Meaning {
    fn named(name: Option<&str>) -> Self {
        match name {
            Some("bits") => Self::Bits,
            Some("codes") => Self::Codes,
            _ => Self::Values,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Notation {
    pub format: NumberFormat,
    meaning: Meaning,
    is_of_results: bool,
}

impl Notation {
    pub fn of_inputs(design: &Design, params: &Params) -> Self {
        Self {
            format: design.input_format(),
            meaning: Meaning::named(params.text(&INPUT)),
            is_of_results: false,
        }
    }

    /// The notation of captured results.
    pub fn of_results(design: &Design, params: &Params) -> Self {
        let meaning = Meaning::named(params.text(&EXPECTED_AS).or(params.text(&INPUT)));
        Self { format: design.output_format(), meaning, is_of_results: true }
    }

    pub fn is_bits(self) -> bool {
        self.meaning == Meaning::Bits
    }

    pub fn is_values(self) -> bool {
        self.meaning == Meaning::Values
    }

    pub fn parse(self, text: &str) -> Result<u64, ValueError> {
        let parse = |text: &str| match self.meaning {
            Meaning::Values => self.format.parse(text),
            Meaning::Bits => self.format.parse_bits(text),
            Meaning::Codes if has_hex_prefix(text) => self.format.parse_bits(text),
            // A column of floats spells 256 as 256.0. Only one zero is accepted, as 256.000 could mean 256 thousand.
            Meaning::Codes => {
                let digits = text.strip_suffix(".0").unwrap_or(text);
                self.code(digits.parse().map_err(|_| ValueError::NotANumber)?)
            }
        };
        parse(text).or_else(|error| if text.is_ascii() { Err(error) } else { parse(&to_ascii(text)) })
    }

    /// The double that is nearest to `text`, which has been read as an input. Returns `None` for a bit pattern.
    pub fn value(self, text: &str) -> Option<f64> {
        if !self.is_values() {
            return None;
        }
        text.parse().ok().or_else(|| {
            let double = Self { format: NumberFormat::F64, ..self };
            let bits = is_finite_nonzero(text).then(|| double.parse(&text.replacen(',', ".", 1)).ok())??;
            Some(f64::from_bits(bits))
        })
    }

    /// Converts `code` to a bit pattern. A negative code is in two's complement, and needs a signed format.
    pub fn code(self, code: i128) -> Result<u64, ValueError> {
        let (least, most) = self.codes();
        match (least..=most).contains(&code) {
            true => Ok((code & most) as u64),
            false => Err(ValueError::TooWide(self.format)),
        }
    }

    fn codes(self) -> (i128, i128) {
        let count = 1i128 << self.format.width();
        (if self.format.is_signed() { -count / 2 } else { 0 }, count - 1)
    }

    /// Why `text` can't be read, with advice if it is a raw code or a bit pattern without its `0x`.
    pub fn explain(self, text: &str, error: &ValueError) -> Message {
        let reads_as = |meaning| meaning != self.meaning && Self { meaning, ..self }.parse(text).is_ok();
        let is_raw = text.contains(|c: char| c.is_ascii_digit())
            && (reads_as(Meaning::Bits) || reads_as(Meaning::Codes));
        let advice = if is_raw { message!("; ", ..self.raw_advice()) } else { message!() };
        let (least, most) = self.codes();
        let why = match self.meaning {
            Meaning::Codes => format!("a code of {} is a whole number from {least} to {most}", self.format),
            _ => error.to_string(),
        };
        let noun = if self.is_of_results { "a result" } else { "an input" };
        message!(..quote(text), " is not {noun}: {why}", ..advice)
    }

    pub fn raw_advice(self) -> Message {
        let pass =
            |meaning| Message::option(if self.is_of_results { EXPECTED_AS } else { INPUT }.name, meaning);
        message!(
            "for raw bit patterns, pass ",
            ..pass("codes"),
            " if they are decimal, or ",
            ..pass("bits"),
            " if they are hexadecimal"
        )
    }
}

pub fn has_hex_prefix(text: &str) -> bool {
    text.starts_with("0x") || text.starts_with("0X")
}

/// Whether `text`, which has been read as a value, spells a finite number that is not zero.
pub fn is_finite_nonzero(text: &str) -> bool {
    let text = to_ascii(text).to_ascii_lowercase();
    let digits = match text.trim_start_matches(['+', '-']).strip_prefix("0x") {
        // With neither a point nor an exponent, it is a bit pattern.
        Some(hex) if !hex.contains(['.', 'p']) => return false,
        Some(hex) => return hex.split('p').next().unwrap_or_default().contains(|c| !"0._".contains(c)),
        None => text.split('e').next().unwrap_or_default(),
    };
    digits.contains(|c| ('1'..='9').contains(&c))
}

/// Replaces the Unicode minus, dash, infinity and full-width characters that word processors and East Asian keyboards
/// put in numbers.
fn to_ascii(text: &str) -> String {
    let plain = |c| match c {
        '\u{2212}' | '\u{2013}' => '-',
        '\u{FF01}'..='\u{FF5E}' => char::from((u32::from(c) - FULL_WIDTH_OFFSET) as u8),
        _ => c,
    };
    text.replace('∞', "inf").chars().map(plain).collect()
}
