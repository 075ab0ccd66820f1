//! Builds a unit's netlist: the core's circuit, with any ROM inside it, and the number formats and the handshake
//! around it.

mod core;
mod handshake;
mod result;
mod round;
mod table;
#[cfg(test)]
mod tests;
mod timing;
mod top;
mod trim;
mod unpack;

use rsqrt_core::Unit;

pub(crate) use self::table::{rom_bank, whole_rom};
use self::timing::{core_controls, has_fixed_stages, timed};
use crate::netlist::Netlist;
use crate::options::RtlOptions;

/// The netlist that the RTL prints, with the stages, registers and handshake that `options` ask for.
pub(crate) fn netlist<'a>(unit: &'a Unit, options: &RtlOptions) -> Netlist<'a> {
    let circuit = unit.circuit();
    // The scheduler moves logic across the core's ports, so only fixed stages keep the core as a module.
    let has_core = has_fixed_stages(options) && unit.design().normalize();
    let core = has_core.then(|| core::module(unit, &circuit, core_controls(options)));
    let top = top::build(unit, &circuit, options, core.as_ref());
    timed(Netlist::untimed(top, core, table::memories(unit, &circuit)), options)
}

/// The whole unit as one combinational module, from `x` to `y`. The area estimate and the software models use it.
pub(crate) fn untimed(unit: &Unit) -> Netlist<'_> {
    let circuit = unit.circuit();
    let top = top::build(unit, &circuit, &RtlOptions::default(), None);
    Netlist::untimed(top, None, table::memories(unit, &circuit))
}
