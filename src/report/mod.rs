//! The reports that users see, the same over HTTP, on the command line and in a bundle.

pub mod accuracy;
pub mod caution;
pub mod check;
pub mod columns;
pub mod convert;
pub mod csv;
pub mod design;
mod diagnosis;
mod hex;
pub mod presets;
mod readings;
mod real;
pub mod resources;
pub mod rom_file;
pub mod row;
pub mod saturation;
pub mod summary;

use serde::Serialize;

pub use hex::{Hex, hex_digits};
pub use real::Real;

/// A report as compact JSON.
pub fn compact(report: &impl Serialize) -> String {
    serde_json::to_string(report).expect("a report has only text keys")
}

/// A report as the text of a JSON file.
pub fn pretty(report: &impl Serialize) -> String {
    serde_json::to_string_pretty(report).expect("a report has only text keys") + "\n"
}
