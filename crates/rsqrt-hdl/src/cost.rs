//! The cost of the RTL, in clocks, DSP blocks and LUTs.

use rsqrt_core::{Cancel, Cancelled, Hardware, Unit};

use crate::device::Device;
use crate::options::{Multipliers, RtlOptions};
use crate::{area, logic};

/// The figures that are read from a unit's netlist.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RtlCost {
    /// The clocks from an input to its result, if nothing stalls. It is 0 with no registers.
    pub latency: u32,
    /// The least clocks from one input to the next.
    pub interval: u32,
    /// The blocks of [`RtlOptions::dsp`] that the products need.
    pub dsp_blocks: u32,
    /// An estimate of the whole unit in 4-input LUTs. It includes the ROM and the multipliers, but no registers. Of the
    /// options, only `multipliers` and `dsp_limit` change it.
    pub area: u32,
}

impl RtlCost {
    /// The cost of the RTL that `options` give for `unit`.
    pub fn new(unit: &Unit, options: &RtlOptions) -> Self {
        uncancelled(|cancel| Self::measure(unit, options, cancel))
    }

    /// Like [`new`](Self::new), but can be cancelled. The deepest table takes seconds.
    pub fn measure(unit: &Unit, options: &RtlOptions, cancel: &Cancel) -> Result<Self, Cancelled> {
        let area = luts(unit, options, cancel)?;
        let netlist = logic::netlist(unit, options);
        let dsp_blocks = area::dsp_blocks(&netlist, &Device::new(options));
        Ok(Self { latency: netlist.latency, interval: netlist.interval, dsp_blocks, area })
    }
}

impl RtlOptions {
    /// The same options, without a `dsp_limit` that all the products of `unit` fit. They give the same hardware.
    #[must_use]
    pub fn simplified_for(&self, unit: &Unit) -> Self {
        if logic::blocks_moved_to_logic(unit, self) == 0 { self.without_dsp_limit() } else { self.clone() }
    }
}

/// Lets a [search](rsqrt_core::Search::for_goal) compare designs by these figures.
impl Hardware for RtlOptions {
    fn area(&self, unit: &Unit) -> u32 {
        uncancelled(|cancel| luts(unit, self, cancel))
    }

    fn measure_area(&self, unit: &Unit, cancel: &Cancel) -> Result<u32, Cancelled> {
        luts(unit, self, cancel)
    }

    fn blocks_and_latency(&self, unit: &Unit) -> (u32, u32) {
        let netlist = logic::netlist(unit, self);
        (area::dsp_blocks(&netlist, &Device::new(self)), netlist.latency)
    }

    fn blocks_of_product(&self, widths: [u32; 2]) -> u32 {
        Device::new(self).dsp.count(widths, false)
    }

    fn most_dsp_blocks(&self) -> Option<u32> {
        if self.multipliers() == Multipliers::Logic { Some(0) } else { self.dsp_limit() }
    }

    fn blocks_moved_to_logic(&self, unit: &Unit) -> u32 {
        logic::blocks_moved_to_logic(unit, self)
    }
}

/// The counts that the area estimate weighs, by name. They serve to fit the weights, and may change in any version.
#[doc(hidden)]
pub fn area_counts(unit: &Unit) -> [(&'static str, u64); 8] {
    counts(unit).weighed()
}

/// The LUTs that the area estimate adds to its weighed [counts](area_counts). This too may change in any version.
#[doc(hidden)]
pub fn unweighed_luts(unit: &Unit) -> u64 {
    counts(unit).whole_luts
}

fn counts(unit: &Unit) -> area::Counts {
    uncancelled(|cancel| area::count(&logic::untimed(unit), &Device::new(&RtlOptions::default()), cancel))
}

fn luts(unit: &Unit, options: &RtlOptions, cancel: &Cancel) -> Result<u32, Cancelled> {
    unit.prepare_circuit(cancel)?;
    area::luts(&logic::untimed_under(unit, options), &Device::new(options), cancel)
}

/// Runs `work` with a [`Cancel`] that nothing can set.
fn uncancelled<T>(work: impl FnOnce(&Cancel) -> Result<T, Cancelled>) -> T {
    work(&Cancel::default()).expect("nobody else holds the flag")
}
