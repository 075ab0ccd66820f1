//! Parsing at the edge: query strings, command-line flags and JSON bodies.

pub mod auto_format;
pub mod condition;
pub mod container;
pub mod coverage;
pub mod designs;
pub mod grid;
pub mod job_name;
pub mod json;
pub mod need;
mod params;
pub mod range;
pub mod requirement;
pub mod rom_file;
pub mod routes;
pub mod rtl;
pub mod search;
mod setting;
pub mod sweep;
pub mod target;

pub use params::{ParameterSet, Params};
pub use setting::{Grammar, Kind, Setting, parse_flag};

/// Advice for a body that is one long line.
pub const JOINED_LINES: &str =
    "if the file has several lines, send it with curl --data-binary, as -d joins them";
