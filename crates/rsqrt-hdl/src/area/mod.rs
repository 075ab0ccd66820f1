//! Estimates the area of a netlist: the LUTs of its combinational form.
//!
//! The netlist is taken apart into one-bit [cells](crate::cells), and each of their `counts` has a weight.

mod counts;

use rsqrt_core::{Cancel, Cancelled, Unit};

pub(crate) use self::counts::Counts;
use crate::cells::Cells;
use crate::logic;
use crate::netlist::Netlist;
use crate::options::RtlOptions;

/// The 4-input LUTs for one of each of [`Counts::weighed`]. `benches/run.sh weights` fits these to Yosys.
const WEIGHTS: [f64; 8] = [0.83, 0.68, 0.81, 1.95, 2.03, 2.96, 1.88, 0.93];

/// The LUTs for one of [`Counts::restorers`]. Yosys merges some of them with their sums. `benches/run.sh recurrence-sizes`
/// checks this weight.
const RESTORER_WEIGHT: f64 = 0.5;

/// The estimated LUTs of a unit. A serial recurrence has no combinational form, so it counts its loops and their control.
pub(crate) fn of_unit(unit: &Unit, options: &RtlOptions, cancel: &Cancel) -> Result<u32, Cancelled> {
    unit.prepare_circuit(cancel)?;
    let cells = match options.is_serial_recurrence(unit.design()) {
        true => Cells::of_timed(&logic::netlist(unit, &options.serial_form_alone()), false),
        false => Cells::of(&logic::untimed_under(unit, options)),
    };
    luts(&cells, cancel)
}

pub(crate) fn luts(cells: &Cells, cancel: &Cancel) -> Result<u32, Cancelled> {
    let counts = Counts::of(cells, cancel)?;
    // Some weights are below 1 because synthesis merges gates and sums with their neighbours. The registers of a
    // serial unit are too close together for that.
    let weights = if cells.is_timed { WEIGHTS.map(|weight| weight.max(1.0)) } else { WEIGHTS };
    let luts = counts.weighed().into_iter().zip(weights).map(|((_, count), weight)| count as f64 * weight);
    let restorers = counts.restorers as f64 * RESTORER_WEIGHT;
    Ok((luts.sum::<f64>() + restorers).round() as u32 + counts.whole_luts as u32)
}

/// The counts that [`luts`] adds up, for an untimed netlist that has no core module.
pub(crate) fn count(netlist: &Netlist<'_>, cancel: &Cancel) -> Result<Counts, Cancelled> {
    Counts::of(&Cells::of(netlist), cancel)
}
