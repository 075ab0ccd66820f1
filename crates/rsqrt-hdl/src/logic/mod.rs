//! Builds a unit's netlist: the core's circuit, with any ROM inside it, and the number formats and the handshake
//! around it.

mod core;
mod correction;
mod flags;
mod handshake;
mod normaliser;
mod placement;
mod recurrence;
mod result;
mod round;
mod rows;
mod scale;
mod shifter;
mod sign;
mod table;
#[cfg(test)]
mod tests;
mod timing;
mod top;
mod trim;
mod unnormalised;
mod unpack;

use rsqrt_core::Unit;

pub(crate) use self::placement::{ProductSize, product_sizes};
pub(crate) use self::table::{rom_bank, whole_rom};
use self::timing::{core_controls, has_fixed_stages, timed};
use crate::netlist::{Folding, Memory, Netlist, ProductStyle};
use crate::options::{Normalizer, RtlOptions};

/// The netlist that the RTL prints, with the stages, registers and handshake that `options` ask for.
pub(crate) fn netlist<'a>(unit: &'a Unit, options: &RtlOptions) -> Netlist<'a> {
    timed_in_style(unit, options, &placed(unit, options).0)
}

/// The memories of every netlist of `unit`.
pub(crate) fn memories(unit: &Unit) -> Vec<Memory<'_>> {
    table::memories(unit, &unit.circuit())
}

/// The DSP blocks that `dsp_limit` saves, by building products in logic.
pub(crate) fn blocks_moved_to_logic(unit: &Unit, options: &RtlOptions) -> u32 {
    placed(unit, options).1
}

fn placed(unit: &Unit, options: &RtlOptions) -> (ProductStyle, u32) {
    placement::place(options, |style| timed_in_style(unit, options, style))
}

fn timed_in_style<'a>(unit: &'a Unit, options: &RtlOptions, style: &ProductStyle) -> Netlist<'a> {
    let options = &options.for_design(unit.design());
    let is_serial = options.is_serial_recurrence(unit.design());
    let folding = Folding {
        steps_in_loop: is_serial.then(|| options.steps_per_clock()),
        shifts_serially: is_serial && options.normalizer() == Normalizer::Serial,
    };
    // A unit with loops has no shared multiplier. Only a flag can need a product in it.
    let all_in_logic = style.all_in_logic || is_serial;
    let style =
        ProductStyle { are_chained: has_fixed_stages(options) || is_serial, all_in_logic, ..style.clone() };
    let circuit = unit.circuit();
    // The scheduler moves logic across the core's ports, so only fixed stages keep the core as a module.
    let has_core = has_fixed_stages(options) && unit.design().normalize() && !unit.design().is_recurrence();
    let core = has_core.then(|| core::module(unit, &circuit, core_controls(options), &style));
    let top = top::build(unit, &circuit, options, core.as_ref(), (&style, folding));
    timed(Netlist::untimed(top, core, table::memories(unit, &circuit)), options)
}

/// The whole unit as one combinational module, from `x` to `y`. The outline and the software models use it.
pub(crate) fn untimed(unit: &Unit) -> Netlist<'_> {
    untimed_under(unit, &RtlOptions::default())
}

/// The [`untimed`] unit, with the products that `options` put in logic as rows. The area estimate uses it.
pub(crate) fn untimed_under<'a>(unit: &'a Unit, options: &RtlOptions) -> Netlist<'a> {
    let (circuit, style) = (unit.circuit(), ProductStyle { are_chained: true, ..placed(unit, options).0 });
    let top = top::build(unit, &circuit, &RtlOptions::default(), None, (&style, Folding::default()));
    Netlist::untimed(top, None, table::memories(unit, &circuit))
}
