//! Passes that transform the modules of a netlist. A module is first built with no timing.
//!
//! `cut` breaks products into DSP blocks (`tile`) and sums into short adders (`adder`). `stage` gives each signal a
//! stage by fixed rules, or `schedule` does so by its `delay`. `register` adds the pipeline registers, `share`
//! time-multiplexes one multiplier, and `looped` closes the loops of a serial unit. `prune` drops what nothing reads,
//! `rename` avoids the module's own name, and `guard` finds what Yosys would synthesise wrongly.

mod adder;
mod cut;
mod delay;
mod guard;
mod looped;
mod prune;
mod register;
mod rename;
mod schedule;
mod share;
mod stage;
mod tile;

pub(crate) use delay::RomTiming;
pub(crate) use register::Flow;
