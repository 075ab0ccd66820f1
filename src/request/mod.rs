//! Parsing at the edge: query strings, command-line flags and JSON bodies.

pub mod container;
pub mod json;
mod params;
pub mod requirement;
mod setting;
pub mod target;

use rsqrt_core::nearest_name;

pub use params::{Params, Takes};
pub use setting::{Kind, MAX_SAFE_INTEGER, Setting};

use crate::problem::{Code, Problem, quote};

/// Advice for a body that is one long line.
pub const JOINED_LINES: &str =
    "if the file has several lines, send it with curl --data-binary, as -d joins them";

/// The problem with `name`, which is none of `known`.
fn unknown(noun: &str, name: &str, known: &[&str]) -> Problem {
    let advice = match nearest_name(name, known.iter().copied()) {
        Some(nearest) => format!("did you mean {nearest}?"),
        None if known.is_empty() => "none is taken here".to_owned(),
        None => format!("allowed here: {}", known.join(", ")),
    };
    Problem::new(Code::UnknownParameter, format!("unknown {noun} {}; {advice}", quote(name))).about(name)
}
