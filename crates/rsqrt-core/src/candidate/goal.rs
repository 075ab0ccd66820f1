//! What a search is for.

use std::fmt::Debug;
use std::panic::RefUnwindSafe;

use super::resources::{Rates, Resources};
use crate::cancel::{Cancel, Cancelled};
use crate::requirement::Requirement;
use crate::unit::Unit;

/// The cost that matters most. A front is of storage bits against multiplier bits, or of area or resources
/// against DSP blocks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Minimize {
    /// [`Cost::storage_bits`](crate::Cost::storage_bits).
    #[default]
    StorageBits,
    /// [`Cost::multiplier_bits`](crate::Cost::multiplier_bits).
    MultiplierBits,
    /// [`Hardware::area`].
    Area,
    /// The first of [`Hardware::blocks_and_latency`].
    DspBlocks,
    /// [`Resources::size`].
    Resources,
}

/// The accuracy that a search must reach, the cost that it lowers, and the limits that it keeps.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Goal {
    /// The accuracy that every result must have.
    pub requirement: Requirement,
    /// By default `storage_bits`.
    pub minimize: Minimize,
    /// Whether to find only the first design of the front, which is much quicker. By default not.
    pub best_only: bool,
    /// The most DSP blocks. By default any number. Products that don't fit go into logic only if the
    /// [`Hardware`](Hardware::most_dsp_blocks) has that limit too.
    pub max_dsp_blocks: Option<u32>,
    /// The most clocks from an input to its result. By default any number.
    pub max_latency: Option<u32>,
    /// Whether only designs that are proven monotonic will do. By default not.
    pub monotonic: bool,
    /// The most [`Resources::luts`]. By default any number.
    pub max_luts: Option<u32>,
    /// The most [`Resources::flip_flops`]. By default any number.
    pub max_flip_flops: Option<u32>,
    /// The most [`Resources::block_rams`]. By default any number.
    pub max_block_rams: Option<u32>,
    /// The most clocks from one input to the next. Above 1, the search may choose a serial unit, and a digit recurrence
    /// for any function. By default the [`Hardware`] alone decides.
    pub max_interval: Option<u32>,
}

/// The costs that only a netlist can tell. `rsqrt_hdl::RtlOptions` gives them.
pub trait Hardware: Debug + Send + Sync + RefUnwindSafe {
    /// The area of the whole unit, in 4-input LUTs.
    fn area(&self, unit: &Unit) -> u32;

    /// Like [`area`](Self::area), but it can be cancelled. A search calls this one.
    fn measure_area(&self, unit: &Unit, cancel: &Cancel) -> Result<u32, Cancelled> {
        cancel.check().map(|()| self.area(unit))
    }

    /// The unit's DSP blocks, and the clocks from an input to its result.
    fn blocks_and_latency(&self, unit: &Unit) -> (u32, u32);

    /// What the unit takes on a device, and its latency. The hardware may place the unit's parts to suit the `goal`. By
    /// default it has only its [`area`](Self::area) and its DSP blocks.
    fn resources_and_latency(
        &self,
        unit: &Unit,
        _goal: &Goal,
        cancel: &Cancel,
    ) -> Result<(Resources, u32), Cancelled> {
        let (luts, (dsp_blocks, latency)) = (self.measure_area(unit, cancel)?, self.blocks_and_latency(unit));
        Ok((Resources { luts, dsp_blocks, size: luts.into(), ..Resources::default() }, latency))
    }

    /// The least clocks from one input to the next.
    fn interval(&self, _unit: &Unit) -> u32 {
        1
    }

    /// Other hardware, if that spreads the work of `unit` over clocks in a way that suits the `goal` better.
    #[doc(hidden)]
    fn retimed_for(
        &self,
        _unit: &Unit,
        _goal: &Goal,
        _cancel: &Cancel,
    ) -> Result<Option<Box<dyn Hardware>>, Cancelled> {
        Ok(None)
    }

    /// Whether it has an option that only a recurrence has a use for.
    #[doc(hidden)]
    fn needs_steps(&self) -> bool {
        false
    }

    /// Whether it loads its ROM from a file, so that a design must have a ROM.
    #[doc(hidden)]
    fn loads_rom(&self) -> bool {
        false
    }

    #[doc(hidden)]
    fn rates(&self) -> Rates {
        Rates::default()
    }

    /// Whether a search for the least resources may build products in logic although no limit calls for that.
    #[doc(hidden)]
    fn may_choose_products(&self) -> bool {
        false
    }

    /// The DSP blocks of one product of unsigned operands with these widths. It guides the choice of widths.
    fn blocks_of_product(&self, _widths: [u32; 2]) -> u32 {
        1
    }

    /// The most DSP blocks that this hardware uses, if it builds the products that don't fit them in logic.
    fn most_dsp_blocks(&self) -> Option<u32> {
        None
    }

    /// How many DSP blocks the products of `unit` would take that are built in logic because they don't fit.
    fn blocks_moved_to_logic(&self, _unit: &Unit) -> u32 {
        0
    }
}

impl Minimize {
    pub(crate) fn is_of_hardware(self) -> bool {
        matches!(self, Self::Area | Self::DspBlocks | Self::Resources)
    }

    /// Whether it is a cost of the multipliers, and not of size.
    pub(crate) fn is_of_products(self) -> bool {
        matches!(self, Self::MultiplierBits | Self::DspBlocks)
    }
}

impl Goal {
    /// A goal with the default of every other field.
    pub fn new(requirement: Requirement) -> Self {
        let minimize = Minimize::default();
        Self {
            requirement,
            minimize,
            best_only: false,
            max_dsp_blocks: None,
            max_latency: None,
            monotonic: false,
            max_luts: None,
            max_flip_flops: None,
            max_block_rams: None,
            max_interval: None,
        }
    }

    /// Whether [`max_interval`](Self::max_interval) is above 1.
    pub fn allows_serial(&self) -> bool {
        self.max_interval.is_some_and(|clocks| clocks > 1)
    }

    /// The clocks by which an `interval` is over its limit.
    pub fn excess_interval(&self, interval: u32) -> u32 {
        self.max_interval.map_or(0, |most| interval.saturating_sub(most))
    }

    /// Whether a limit takes a whole netlist of each design.
    pub(crate) fn has_limits(&self) -> bool {
        self.max_dsp_blocks.is_some() || self.max_latency.is_some() || self.counts_resources()
    }

    /// Whether the cost or a limit is of [`Resources`] other than the DSP blocks.
    pub fn counts_resources(&self) -> bool {
        self.minimize == Minimize::Resources
            || self.max_luts.or(self.max_flip_flops).or(self.max_block_rams).is_some()
    }

    /// How far a unit is over the other limits, with all its resources and clocks added together. It is 0 within them.
    pub fn excess(&self, resources: &Resources, latency: u32) -> u32 {
        let figures = [
            (resources.luts, self.max_luts),
            (resources.flip_flops, self.max_flip_flops),
            (resources.dsp_blocks, self.max_dsp_blocks),
            (resources.block_rams, self.max_block_rams),
            (latency, self.max_latency),
        ];
        figures.into_iter().filter_map(|(found, most)| found.checked_sub(most?)).sum()
    }
}
