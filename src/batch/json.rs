//! Reads inputs from JSON: `{"inputs": [...]}`, or the bare list.

use std::borrow::Cow;

use rom_image::{Message, message};

use super::inputs::BatchBuilder;
use super::notation::Notation;
use crate::problem::{Code, Problem, Result, shorten};
use crate::request::json::Json;

pub(super) fn read(text: &str, notation: Notation, inputs: &mut BatchBuilder<'_>) -> Result<()> {
    let body = Json::parse(text).map_err(|problem| {
        let has_bare_special = text.contains("NaN") || text.contains("Infinity");
        if has_bare_special { problem.with_advice(r#"write "nan" and "inf" as strings"#) } else { problem }
    })?;
    let list = if body.is_array() {
        body
    } else {
        let advice = "a design's parameters go in the query string";
        let fields = body.object("")?.only(&["inputs"]).map_err(|problem| problem.with_advice(advice))?;
        fields.require("inputs", "a list of numbers or strings")?
    };
    list.for_each("inputs", |element| {
        let (input, spelling) = parse(element, notation).map_err(|reason| {
            let name = format!("inputs[{}]", inputs.count());
            let offset = element.source().as_ptr().addr() - text.as_ptr().addr();
            let line = 1 + text[..offset].matches('\n').count();
            Problem::new(Code::InvalidInput, message!("{name}: ", ..reason)).about(&name).at(Some(line))
        })?;
        inputs.push(input, spelling.trim())
    })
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
