//! From text to designs: query strings, presets and grids.

mod grid;
mod parse;
mod preset;
mod resolve;

pub use grid::{Axis, Grid};
pub use preset::Preset;
pub(crate) use resolve::choose_method;
