//! Reads inputs from JSON: `{"inputs": [...]}`, or the bare list.
//!
//! A body that comes in parts is cut between two elements of its list. Each part is then closed to a body of its own.

use std::borrow::Cow;

use rom_image::{Message, message};

use super::builder::BatchBuilder;
use super::notation::Notation;
use crate::problem::{Code, Problem, Result, shorten};
use crate::request::json::Json;

/// The text around the elements: in an object, and in a bare list.
const OBJECT: Brackets = (r#"{"inputs":["#, "]}");
const LIST: Brackets = ("[", "]");

type Brackets = (&'static str, &'static str);

#[derive(Default)]
pub(super) struct JsonReader {
    /// The brackets of the body, once a part of it has been read.
    brackets: Option<Brackets>,
    earlier_lines: usize,
}

impl JsonReader {
    /// Reads the whole elements in `part`, and returns how many of its bytes that used.
    pub fn read(&mut self, part: &str, is_last: bool, inputs: &mut BatchBuilder<'_>) -> Result<usize> {
        if is_last && self.brackets.is_none() {
            return self.read_body(part, inputs).map(|()| part.len());
        }
        let opening = self.brackets.map_or("", |(opening, _)| opening);
        let mut body = [opening, part].concat();
        let (brackets, count) =
            (if body.trim_start().starts_with('{') { OBJECT } else { LIST }, inputs.count());
        let mut used = part.len();
        if !is_last {
            let Some(comma) = last_separator(&body, brackets.1.len()) else { return Ok(0) };
            used = comma + 1 - opening.len();
            body.replace_range(comma.., brackets.1);
        }
        self.read_body(&body, inputs)?;
        if inputs.count() == count {
            let detail = "the body is not valid JSON: a comma in the list lacks its element";
            return Err(Problem::on_line(Code::InvalidBody, self.earlier_lines + 1, detail));
        }
        self.brackets = Some(brackets);
        self.earlier_lines += part[..used].matches('\n').count();
        Ok(used)
    }

    fn read_body(&self, text: &str, inputs: &mut BatchBuilder<'_>) -> Result<()> {
        let body = Json::parse_part(text, self.brackets.map(|_| self.earlier_lines)).map_err(|problem| {
            let has_bare_special = text.contains("NaN") || text.contains("Infinity");
            if has_bare_special {
                problem.with_advice(r#"write "nan" and "inf" as strings"#)
            } else {
                problem
            }
        })?;
        let list = if body.is_array() {
            body
        } else {
            let advice = "a design's parameters go in the query string";
            let fields = body.object("")?.only(&["inputs"]).map_err(|problem| problem.with_advice(advice))?;
            fields.require("inputs", "a list of numbers or strings")?
        };
        list.for_each("inputs", |element| {
            let (input, spelling) = parse(element, inputs.notation).map_err(|reason| {
                let name = format!("inputs[{}]", inputs.count());
                let offset = element.source().as_ptr().addr() - text.as_ptr().addr();
                let line = self.earlier_lines + 1 + text[..offset].matches('\n').count();
                Problem::new(Code::InvalidInput, message!("{name}: ", ..reason)).about(&name).at(Some(line))
            })?;
            inputs.add_text(input, spelling.trim())
        })
    }
}

/// The offset of the last comma in `text` that is in no string, and within exactly `depth` brackets.
fn last_separator(text: &str, depth: usize) -> Option<usize> {
    let (mut open, mut is_in_string, mut is_escaped, mut last) = (0usize, false, false, None);
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            _ if std::mem::take(&mut is_escaped) => {}
            b'"' => is_in_string = !is_in_string,
            _ if is_in_string => is_escaped = byte == b'\\',
            b'[' | b'{' => open += 1,
            b']' | b'}' => open = open.saturating_sub(1),
            b',' if open == depth => last = Some(at),
            _ => {}
        }
    }
    last
}

/// Parses one element. A number is read from its digits, because going through an `f64` would round it twice.
fn parse(element: Json<'_>, notation: Notation) -> Result<(u64, Cow<'_, str>), Message> {
    let found = || shorten(element.source());
    let text = match element.string() {
        Some(text) => text,
        None if !element.is_number() => return Err(message!(..found(), " is not a number or a string")),
        None if notation.is_bits() => {
            return Err(message!(
                ..found(),
                " could be decimal or hex; with ",
                input = "bits",
                ", give strings of hex digits; for decimal, pass ",
                input = "codes"
            ));
        }
        None => element.source().into(),
    };
    let input = notation.parse(text.trim()).map_err(|error| notation.explain(&text, &error))?;
    Ok((input, text))
}
