//! Batches of inputs as JSON, text or packed values, and the answers to them.

pub mod answer;
mod json;
pub mod packed;
mod text;

use rsqrt_core::{Cancel, NumberFormat, ValueError};

use crate::problem::{Code, Problem, Result};
use crate::report::need::design_and;
use crate::request::{Kind, Params, Setting, Takes};

/// The most bytes of a batch, and of its packed results.
pub const MAX_BYTES: usize = 256 << 20;
/// The most inputs in JSON or text.
pub const MAX_INPUTS: usize = 1 << 22;

pub const TAKES: Takes = design_and(&[TRACE, INPUT, COLUMN, DECIMAL]);

pub const TRACE: Setting = Setting::new(
    "trace",
    Kind::Flag,
    "Add the address, the words, the seed and each iterate to every result.",
);
pub const INPUT: Setting = Setting::new(
    "input",
    Kind::Choice(|| vec!["values", "bits"]),
    "With bits, every input is a bit pattern in hexadecimal, with or without 0x.",
);
pub const COLUMN: Setting = Setting::new(
    "column",
    Kind::Text(r"\S"),
    "For text with several columns: the one that holds the inputs, by its header or its number from 1.",
);
pub const DECIMAL: Setting = Setting::new(
    "decimal",
    Kind::Choice(|| vec!["point", "comma"]),
    "For text: the decimal mark, where the text itself leaves it open.",
);

/// The bit patterns of the inputs in `body`. JSON is told from text by content, because `curl`
/// labels every body as a form.
pub fn read(body: &[u8], format: NumberFormat, params: &Params, cancel: &Cancel) -> Result<Vec<u64>> {
    let advice = "send packed values with --data-binary and Content-Type: application/octet-stream";
    let text = crate::request::json::decode(body).map_err(|problem| problem.with_advice(advice))?;
    read_text(&text, format, params, cancel)
}

pub fn read_text(text: &str, format: NumberFormat, params: &Params, cancel: &Cancel) -> Result<Vec<u64>> {
    let notation = Notation::new(format, params);
    let mut inputs = Inputs { values: Vec::new(), cancel };
    if text::is_json(text) {
        params.refuse(&[COLUMN, DECIMAL], "text, and this body is JSON")?;
        json::read(text, notation, &mut inputs)?;
    } else {
        text::read(text, notation, params, &mut inputs)?;
    }
    Ok(inputs.values)
}

/// The bit pattern of one input.
pub fn read_one(text: &str, format: NumberFormat, params: &Params) -> Result<u64> {
    let notation = Notation::new(format, params);
    notation.parse(text).map_err(|error| Problem::new(Code::InvalidInput, notation.explain(text, &error)))
}

/// How an input is spelt.
#[derive(Clone, Copy)]
struct Notation {
    format: NumberFormat,
    bits: bool,
}

impl Notation {
    fn new(format: NumberFormat, params: &Params) -> Self {
        Self { format, bits: params.text(&INPUT) == Some("bits") }
    }

    fn parse(self, text: &str) -> Result<u64, ValueError> {
        let parse =
            |text: &str| if self.bits { self.format.parse_bits(text) } else { self.format.parse(text) };
        parse(text).or_else(|error| if text.is_ascii() { Err(error) } else { parse(&to_ascii(text)) })
    }

    /// Why `text` is not an input, with advice if it is a bit pattern without its `0x`.
    fn explain(self, text: &str, error: &ValueError) -> String {
        let is_bare_hex =
            !self.bits && text.contains(|c: char| c.is_ascii_digit()) && self.format.parse_bits(text).is_ok();
        let advice =
            if is_bare_hex { "; for hexadecimal bit patterns without 0x, pass input=bits" } else { "" };
        format!("{} is not an input: {error}{advice}", crate::problem::quote(text))
    }
}

/// Undoes what word processors and East Asian keyboards do to a number.
fn to_ascii(text: &str) -> String {
    let plain = |c| match c {
        '\u{2212}' | '\u{2013}' => '-',
        '\u{FF01}'..='\u{FF5E}' => char::from((u32::from(c) - 0xFEE0) as u8),
        _ => c,
    };
    text.replace('∞', "inf").chars().map(plain).collect()
}

/// The inputs read so far.
struct Inputs<'a> {
    values: Vec<u64>,
    cancel: &'a Cancel,
}

impl Inputs<'_> {
    fn push(&mut self, value: u64) -> Result<()> {
        self.cancel.check()?;
        if self.values.len() == MAX_INPUTS {
            let detail = format!(
                "there are more than {MAX_INPUTS} inputs, the limit for JSON and text; \
                 split the batch, or send it packed as application/octet-stream"
            );
            return Err(Problem::new(Code::TooManyInputs, detail));
        }
        self.values.push(value);
        Ok(())
    }
}
