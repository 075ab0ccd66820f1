//! A design with its table, and the datapath run on those words: one input at a time, or a block.

mod block;
mod plain;
mod trace;

pub(crate) use block::{Block, BlockPath, LANE_BITS, LANES, Stage};
pub(crate) use plain::Model;
pub use trace::Trace;
