//! Passes over a netlist, which is built with no notion of time.
//!
//! `cut` breaks its products into DSP blocks (`tile`) and its sums into short adders (`adder`). `stage`
//! gives each signal a stage by fixed rules, or `schedule` by its `delay`. `register` adds the registers
//! between stages, and `share` puts the products on one multiplier. `prune` drops what nothing reads.

mod adder;
mod cut;
mod delay;
mod guard;
mod prune;
mod register;
mod rename;
mod schedule;
mod share;
mod stage;
mod tile;

pub(crate) use delay::RomTiming;
pub(crate) use register::Flow;
