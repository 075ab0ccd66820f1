//! Batches of inputs as JSON, text, NumPy arrays or packed values, and the answers to them.

pub mod answer;
mod input_stats;
mod inputs;
mod json;
mod notation;
mod npy;
pub mod packed;
mod read;
mod settings;
mod text;

pub use inputs::{Batch, Context, MAX_BYTES, MAX_INPUTS};
pub use read::read_one;
pub use settings::{COLUMN, DECIMAL, PARAMETERS, TRACE};
