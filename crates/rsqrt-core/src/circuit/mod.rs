//! The datapath as hardware: its dataflow graph, with a proven range for each step, and what the graph costs.
//!
//! The steps are defined on unbounded integers. Their ranges let the hardware leave out every bit that is known.

mod cost;
mod node;
mod spans;

pub use cost::{Cost, Multiplier};
pub(crate) use cost::{cost, cost_of, storage_bits};
pub use node::Node;
pub(crate) use node::{exact_step_nodes, nodes};
