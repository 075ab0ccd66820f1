//! Reads the cells of one column as numbers, and decides what a comma in a number means.

use rom_image::message;
use rsqrt_core::ValueError;

use super::cells::{is_bus, is_format};
use super::records::{Cell, Separator};
use crate::batch::notation::Notation;
use crate::problem::{Code, Problem, Result, quote};

pub struct Numbers {
    pub notation: Notation,
    /// The decimal mark that the user named.
    declared: Option<char>,
    /// The first line with a decimal point, and the first with a decimal comma.
    point: Option<usize>,
    comma: Option<usize>,
    /// Whether some comma can only be a decimal one.
    comma_is_settled: bool,
    /// The error for the first number whose comma could group thousands. It applies unless a comma is found to be
    /// decimal.
    comma_ambiguity: Option<Problem>,
    /// Whether each value so far could be a bit pattern without its `0x`.
    could_be_bits: bool,
    /// The first line that suggests that the values are bit patterns, and the reason.
    hex_evidence: Option<(usize, &'static str)>,
}

impl Numbers {
    pub fn new(notation: Notation, decimal: Option<&str>) -> Self {
        let declared = decimal.map(|mark| if mark == "comma" { ',' } else { '.' });
        Self {
            notation,
            declared,
            point: None,
            comma: None,
            comma_is_settled: false,
            comma_ambiguity: None,
            could_be_bits: notation.is_values(),
            hex_evidence: None,
        }
    }

    pub fn has_declared_comma(&self) -> bool {
        self.declared == Some(',')
    }

    pub fn note_header(&mut self, text: &str, line: usize) {
        let name = text.to_ascii_lowercase();
        if name == "hex" || name == "bits" || is_bus(text) {
            self.hex_evidence.get_or_insert((line, "this header suggests hexadecimal"));
        }
    }

    /// Fails if `text`, on the first line, reads as a bit pattern but could as well be a header.
    pub fn check_first(&self, text: &str, line: usize) -> Result<()> {
        let is_short_word = text.chars().all(char::is_alphabetic) && !self.notation.is_whole_pattern(text);
        if self.notation.is_bits() && self.notation.is_number(text) && (is_short_word || is_format(text)) {
            let detail =
                format!("{} could be a header or a bit pattern; delete it, or write it with 0x", quote(text));
            return Err(Problem::on_line(Code::AmbiguousInput, line, detail));
        }
        Ok(())
    }

    pub fn read(&mut self, cell: Cell<'_>, line: usize, separator: Separator) -> Result<u64> {
        let text = cell.text;
        if text.len() == self.notation.format.width() as usize
            && text.bytes().all(|byte| b"01".contains(&byte))
            && self.notation.is_values()
        {
            let detail = format!(
                "{} could be a decimal or a bit pattern in binary; write a pattern in hexadecimal, and a decimal with a point",
                quote(text)
            );
            return Err(Problem::on_line(Code::AmbiguousInput, line, detail));
        }
        self.could_be_bits &= self.notation.is_whole_pattern(text);
        let error = match self.notation.parse(text) {
            Ok(value) if text.contains('.') && !text.contains(['x', 'X']) => {
                self.point.get_or_insert(line);
                return self.check_marks(text, line).map(|()| value);
            }
            Ok(value) => {
                if self.could_be_bits && self.notation.format.to_f64(value).is_infinite() {
                    self.hex_evidence.get_or_insert((line, "this is infinite as a decimal"));
                }
                // Zero-padded decimals are rare, and dumps of small integers often have no letter.
                if self.could_be_bits
                    && !self.notation.format.is_float()
                    && text.len() > 1
                    && text.starts_with('0')
                {
                    self.hex_evidence.get_or_insert((line, "this is padded with zeros"));
                }
                return Ok(value);
            }
            Err(error) => error,
        };
        let invalid = |detail| Problem::on_line(Code::InvalidInput, line, detail);
        let with_point = self.notation.parse(&text.replacen(',', ".", 1));
        if let Err(error @ ValueError::OutOfRange(_)) = &with_point {
            return Err(invalid(self.notation.explain(text, error)));
        }
        let Ok(value) = with_point else {
            let ungrouped = text.replace([',', '.', ' ', '\'', '\u{A0}', '\u{202F}'], "");
            let is_grouped = ungrouped != text && self.notation.is_number(&ungrouped);
            let advice =
                if is_grouped { "; give one number a line, without thousands separators" } else { "" };
            return Err(invalid(self.notation.explain(text, &error).then(advice)));
        };
        self.comma.get_or_insert(line);
        self.check_marks(text, line)?;
        let ambiguous = |other: &str| {
            let detail = format!("the comma in {} could be a decimal comma or {other}", quote(text));
            Problem::on_line(Code::AmbiguousInput, line, detail)
                .with_advice(message!("if it is decimal, pass ", decimal = "comma"))
        };
        if self.has_declared_comma() || separator == Separator::Byte(b';') {
            self.comma_is_settled = true;
        } else if separator == Separator::None && !cell.quoted {
            return Err(ambiguous("separate two columns"));
        } else if !could_group_thousands(text) {
            self.comma_is_settled = true;
        } else if self.comma_ambiguity.is_none() {
            self.comma_ambiguity = Some(ambiguous("group thousands"));
        }
        Ok(value)
    }

    /// Fails if the radix, or the meaning of the commas, is still ambiguous after the whole column.
    pub fn finish(&mut self) -> Result<()> {
        if let Some((line, sign)) = self.hex_evidence.filter(|_| self.could_be_bits) {
            let detail = message!(
                "{sign}, and every value in the column could be a bit pattern; ",
                ..self.notation.raw_advice(),
                "; for values, write one with a point"
            );
            return Err(Problem::on_line(Code::AmbiguousInput, line, detail));
        }
        self.comma_ambiguity.take().filter(|_| !self.comma_is_settled).map_or(Ok(()), Err)
    }

    fn check_marks(&self, text: &str, line: usize) -> Result<()> {
        let (code, why) = match (self.declared, self.point, self.comma) {
            (Some(','), Some(_), _) => (Code::InvalidInput, "has a point, but decimal is comma".to_owned()),
            (Some('.'), _, Some(_)) => (Code::InvalidInput, "has a comma, but decimal is point".to_owned()),
            (_, Some(point), Some(comma)) => (
                Code::AmbiguousInput,
                format!(
                    "leaves the decimal mark open: line {point} has a point and line {comma} a comma, \
                     so one may group thousands or separate columns; use one mark throughout"
                ),
            ),
            _ => return Ok(()),
        };
        Err(Problem::on_line(code, line, format!("{} {why}", quote(text))))
    }
}

fn could_group_thousands(text: &str) -> bool {
    text.trim_start_matches(['+', '-']).split_once(',').is_some_and(|(high, low)| {
        (1..=3).contains(&high.len()) && !high.starts_with('0') && low.len() == 3 && !low.contains(['e', 'E'])
    })
}
