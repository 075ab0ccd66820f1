//! An estimate of the combinational unit in 4-input LUTs.
//!
//! The netlist is taken apart into single bits (`cells`), and those that reach the result are counted by
//! kind. Tables count by their words (`diagram`). Each count has a weight that is fitted to Yosys.

mod cells;
mod counts;
mod diagram;
mod packing;

use rsqrt_core::{Cancel, Cancelled, Unit};

use self::cells::Cells;
use self::counts::Counts;
use crate::logic::untimed;
use crate::memory::Memory;

/// The LUTs for one of each of [`Counts::list`]. `benches/run.sh area` fits them.
const WEIGHTS: [f64; 8] = [0.83, 0.68, 0.81, 1.95, 2.03, 2.96, 1.88, 0.93];

pub(crate) fn area(unit: &Unit, cancel: &Cancel) -> Result<u32, Cancelled> {
    let luts =
        count(unit, cancel)?.into_iter().zip(WEIGHTS).map(|((_, count), weight)| count as f64 * weight);
    Ok(luts.sum::<f64>().round() as u32)
}

/// What the estimate is a weighted sum of, by name. It serves the fit, and may change in any version.
#[doc(hidden)]
pub fn area_counts(unit: &Unit) -> [(&'static str, u64); 8] {
    uncancelled(|cancel| count(unit, cancel))
}

/// Runs `work` with a flag that nobody else holds.
pub(crate) fn uncancelled<T>(work: impl FnOnce(&Cancel) -> Result<T, Cancelled>) -> T {
    work(&Cancel::default()).expect("nobody else holds the flag")
}

fn count(unit: &Unit, cancel: &Cancel) -> Result<[(&'static str, u64); 8], Cancelled> {
    unit.prepare_circuit(cancel)?;
    let memories = Memory::all(unit).into_iter().map(|memory| memory.words().collect());
    Ok(Counts::list(&packing::count(&Cells::of(&untimed(unit), memories.collect()), cancel)?))
}
