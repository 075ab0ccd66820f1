//! The cost of the RTL, in clocks, DSP blocks and LUTs.

use rsqrt_core::{Cancel, Cancelled, Hardware, Unit};

use crate::device::Device;
use crate::options::RtlOptions;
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
    /// An estimate of the whole unit in 4-input LUTs. It includes the ROM and the multipliers, but no registers. No
    /// option changes it.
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
}

/// The counts that the area estimate weighs, by name. They serve to fit the weights, and may change in any version.
#[doc(hidden)]
pub fn area_counts(unit: &Unit) -> [(&'static str, u64); 8] {
    uncancelled(|cancel| area::count(&logic::untimed(unit), &Device::new(&RtlOptions::default()), cancel))
}

fn luts(unit: &Unit, options: &RtlOptions, cancel: &Cancel) -> Result<u32, Cancelled> {
    unit.prepare_circuit(cancel)?;
    area::luts(&logic::untimed(unit), &Device::new(options), cancel)
}

/// Runs `work` with a [`Cancel`] that nothing can set.
fn uncancelled<T>(work: impl FnOnce(&Cancel) -> Result<T, Cancelled>) -> T {
    work(&Cancel::default()).expect("nobody else holds the flag")
}
