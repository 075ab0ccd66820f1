//! Batches of inputs as JSON, text, NumPy arrays or packed values, and the answers to them.

pub mod answer;
pub mod binary;
mod builder;
mod comparison;
mod distribution;
mod error_stats;
mod input_stats;
mod json;
mod notation;
mod npy;
mod packed;
mod plan;
mod read;
mod settings;
mod shift;
#[cfg(test)]
mod tests;
mod text;
mod unpack;
mod verdict;
mod window;

pub use builder::{Batch, PIECE, measuring_memory};
pub use plan::{Context, Form, MAX_BYTES, MAX_INPUTS, Plan};
pub use read::{read_one, summarise};
pub use settings::{OF_TEXT, PARAMETERS, TRACE};
pub use window::{WINDOW_BYTES, Window};
