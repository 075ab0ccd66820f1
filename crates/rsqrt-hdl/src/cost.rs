//! The cost of the RTL, in clocks, area and the resources of a device.

use rsqrt_core::{Cancel, Cancelled, Goal, Hardware, Rates, Resources, Unit};

use crate::device::{Device, Family};
use crate::netlist::Netlist;
use crate::options::{DeviceFamily, Multipliers, Pipeline, RomStyle, RtlOptions};
use crate::{area, logic, resources, timing_choice};

/// The figures that are read from a unit's netlist.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RtlCost {
    /// The clocks from an input to its result, if nothing stalls. It is 0 with no registers.
    pub latency: u32,
    /// The least clocks from one input to the next.
    pub interval: u32,
    /// The blocks of [`RtlOptions::dsp`] that the products need. With a device, those of `resources`.
    pub dsp_blocks: u32,
    /// An estimate of the whole unit in 4-input LUTs. It includes the ROM and the multipliers, but no registers. Of the
    /// options, only `multipliers` and `dsp_limit` change it, and those that make a recurrence serial.
    pub area: u32,
    /// An estimate of what the RTL takes in the [family](RtlOptions::family) of the options.
    pub resources: Resources,
}

impl RtlCost {
    /// The cost of the RTL that `options` give for `unit`.
    pub fn new(unit: &Unit, options: &RtlOptions) -> Self {
        uncancelled(|cancel| Self::measure(unit, options, cancel))
    }

    /// Like [`new`](Self::new), but can be cancelled. The deepest table takes seconds.
    pub fn measure(unit: &Unit, options: &RtlOptions, cancel: &Cancel) -> Result<Self, Cancelled> {
        let area = area::of_unit(unit, options, cancel)?;
        let netlist = logic::netlist(unit, options);
        let resources = resources::estimate(&netlist, options, cancel)?;
        let dsp_blocks =
            options.device().map_or_else(|| blocks_of_products(&netlist, options), |_| resources.dsp_blocks);
        Ok(Self { latency: netlist.latency, interval: netlist.interval, dsp_blocks, area, resources })
    }
}

impl DeviceFamily {
    /// The name of a typical part of the family, and the share of it that `resources` take. That share is the mean of the
    /// shares of its LUTs, flip-flops, DSP blocks and block RAMs. Standard cells have no part.
    pub fn share_of_part(self, resources: &Resources) -> Option<(&'static str, f64)> {
        const KINDS_OF_RESOURCE: f64 = 4.0;
        let part = Family::of(self).part.as_ref()?;
        Some((part.name, resources.size as f64 / f64::from(part.luts) / KINDS_OF_RESOURCE))
    }
}

impl RtlOptions {
    /// The same options, without a `dsp_limit` that all the products of `unit` fit, or any other option that it has
    /// no use for. They give the same hardware.
    #[must_use]
    pub fn simplified_for(&self, unit: &Unit) -> Self {
        let limit = self.dsp_limit().filter(|_| logic::blocks_moved_to_logic(unit, self) > 0);
        self.with_products(self.multipliers(), limit).without_idle_options(unit.design())
    }

    /// The options under which a search for `goal` prices `unit`. With a [`device`](Self::device) and
    /// [`Minimize::Resources`](rsqrt_core::Minimize::Resources), they place the products and the ROM where those take the
    /// least. They also have the smallest serial form that the goal allows. Any option that was given stays.
    pub fn chosen_for(&self, unit: &Unit, goal: &Goal, cancel: &Cancel) -> Result<Self, Cancelled> {
        let retimed = timing_choice::best_for(unit, self, goal, cancel)?;
        Ok(resources::best_for(unit, retimed.as_ref().unwrap_or(self), goal, cancel)?.options)
    }
}

/// Lets a [search](rsqrt_core::Search::for_goal) compare designs by these figures.
impl Hardware for RtlOptions {
    fn area(&self, unit: &Unit) -> u32 {
        uncancelled(|cancel| area::of_unit(unit, self, cancel))
    }

    fn measure_area(&self, unit: &Unit, cancel: &Cancel) -> Result<u32, Cancelled> {
        area::of_unit(unit, self, cancel)
    }

    fn blocks_and_latency(&self, unit: &Unit) -> (u32, u32) {
        let netlist = logic::netlist(unit, self);
        let on_device = |_| uncancelled(|cancel| resources::estimate(&netlist, self, cancel)).dsp_blocks;
        (self.device().map_or_else(|| blocks_of_products(&netlist, self), on_device), netlist.latency)
    }

    fn resources_and_latency(
        &self,
        unit: &Unit,
        goal: &Goal,
        cancel: &Cancel,
    ) -> Result<(Resources, u32), Cancelled> {
        resources::best_for(unit, self, goal, cancel).map(|choice| (choice.resources, choice.latency))
    }

    fn interval(&self, unit: &Unit) -> u32 {
        if self.pipeline() == Pipeline::Shared { logic::netlist(unit, self).interval } else { 1 }
    }

    fn retimed_for(
        &self,
        unit: &Unit,
        goal: &Goal,
        cancel: &Cancel,
    ) -> Result<Option<Box<dyn Hardware>>, Cancelled> {
        Ok(timing_choice::best_for(unit, self, goal, cancel)?
            .map(|options| Box::new(options) as Box<dyn Hardware>))
    }

    fn needs_steps(&self) -> bool {
        self.option_of_steps().is_some()
    }

    fn loads_rom(&self) -> bool {
        self.rom() == RomStyle::File
    }

    fn rates(&self) -> Rates {
        resources::rates(self)
    }

    fn may_choose_products(&self) -> bool {
        self.device().is_some() && !self.pins_multipliers()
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

/// The counts that the estimate of resources weighs, by name. These too may change in any version.
#[doc(hidden)]
pub fn resource_counts(unit: &Unit, options: &RtlOptions) -> Vec<(String, u64)> {
    uncancelled(|cancel| resources::Counts::of(&logic::netlist(unit, options), options, cancel))
        .named()
        .collect()
}

fn blocks_of_products(netlist: &Netlist<'_>, options: &RtlOptions) -> u32 {
    logic::product_sizes(netlist, options).iter().map(|product| product.blocks).sum()
}

fn counts(unit: &Unit) -> area::Counts {
    uncancelled(|cancel| area::count(&logic::untimed(unit), cancel))
}

/// Runs `work` with a [`Cancel`] that nothing can set.
fn uncancelled<T>(work: impl FnOnce(&Cancel) -> Result<T, Cancelled>) -> T {
    work(&Cancel::default()).expect("nobody else holds the flag")
}
