//! The block diagram of a unit: its ports, ROM and multipliers or its recurrence, and how they are connected.

mod parts;

use rsqrt_core::Unit;

pub(crate) use self::parts::parts;
pub use self::parts::{Part, PartKind};
use crate::device::Device;
use crate::logic;
use crate::options::RtlOptions;

/// The parts of the RTL that `options` give for `unit`, from its input to its output.
pub fn outline(unit: &Unit, options: &RtlOptions) -> Vec<Part> {
    if unit.design().is_recurrence() {
        return parts::of_recurrence(&logic::netlist(unit, options), unit.design().steps());
    }
    let products = unit.cost().multipliers.into_iter().map(|multiplier| (multiplier.name, multiplier.widths));
    parts(&logic::untimed(unit), &logic::netlist(unit, options), products, &Device::new(options))
}
