//! The errors of a block of inputs that each have a result of their own, found in vector registers.
//!
//! A recurrence, or a float with subnormal results, can't take the [block scan](super::block_scan), and its runs are single
//! inputs. Floating point settles nearly all of them. An input is judged exactly if its error is near a limit or may be an extreme, or if
//! its result is clamped.

use pulp::Arch;

use super::stats::ErrorStats;
use crate::fixed::pow2;
use crate::function::{InputInterval, Octave, vectorised_for};
use crate::model::{LANES, Model};

/// With fewer fraction bits, an octave is quickly judged one input at a time.
const LEAST_INPUT_BITS: u32 = 12;
/// With more places, floating point would leave too many inputs undecided.
const MOST_PLACES: i32 = 30;
/// An error in floating point is off by far less than this share of the largest result.
const MARGIN: f64 = pow2(-48);
/// Errors up to this many ULP are summed as integers, in units of 2^-32 ULP. Larger ones are judged exactly.
const MOST_ERROR: f64 = pow2(19);

/// Whether [`add_block`] serves this `octave`.
pub(super) fn suits(model: &Model, octave: &Octave) -> bool {
    octave.bits >= LEAST_INPUT_BITS
        && (0..=MOST_PLACES).contains(&octave.places)
        && model.ignored_bits(octave) == 0
        && (model.digits().is_some() || model.formats.reach().has_subnormals)
}

/// Adds the inputs from the mantissa `first` on, given their [rounded results](Model::rounded_in), which are below
/// 2^52. None of them may saturate. Returns their final results.
pub(super) fn add_block(
    stats: &mut ErrorStats,
    (model, arch): (&Model, Arch),
    (octave, first): (Octave, u64),
    rounded: &[u64; LANES],
) -> [u64; LANES] {
    let (function, has_step) = (model.layout.function, model.has_exact_step());
    let (ulps, step) = (pow2(octave.places), pow2(i32::from(octave.is_odd()) - octave.bits as i32));
    let (start, margin, least, most) =
        (first as f64 * step, ulps * MARGIN, octave.least as f64, octave.most as f64);
    let ErrorStats { errors, relative_errors: shares, unfaithful_error, .. } = *stats;
    let (mut results, mut are_settled) = ([0; LANES], [0u64; LANES]);
    let (found, settled) = (&mut results, &mut are_settled);
    let [units, not_correct, not_faithful] = vectorised_for!(function, arch, {
        let mut sums = [0u64; 3];
        for lane in 0..LANES {
            // A whole number below 2^52 is the low bits of that number plus 2^52.
            let rounded = f64::from_bits(rounded[lane] | pow2(52).to_bits()) - pow2(52);
            let truth = function.core_value(start + f64::from(lane as i32) * step) * ulps;
            let (is_low, is_high) = (has_step & (truth - rounded > 0.5), has_step & (rounded - truth > 0.5));
            let result = rounded + if is_low { 1.0 } else { 0.0 } - if is_high { 1.0 } else { 0.0 };
            let (error, size) = (result - truth, (result - truth).abs());
            let is_clear =
                ((size - 0.5).abs() > margin) & ((size - 1.0).abs() > margin) & (size < MOST_ERROR);
            let is_ordinary = (errors.0 + margin < error)
                & (error < errors.1 - margin)
                & (shares.0 * truth + margin < error)
                & (error < shares.1 * truth - margin)
                & ((size < 1.0) | (size < unfaithful_error * truth - margin));
            let is_settled = is_clear & is_ordinary & (least <= result) & (result <= most);
            let units = (size + pow2(20)).to_bits() - pow2(20).to_bits();
            sums[0] += if is_settled { units } else { 0 };
            sums[1] += u64::from(is_settled & (size > 0.5));
            sums[2] += u64::from(is_settled & (size > 1.0));
            (found[lane], settled[lane]) =
                ((result + pow2(52)).to_bits().wrapping_sub(pow2(52).to_bits()), is_settled.into());
        }
        sums
    });
    let count: u64 = are_settled.iter().sum();
    stats.inputs += count;
    stats.error_sum.add(units as f64 * pow2(-32));
    stats.not_correctly_rounded += not_correct;
    stats.not_faithful += not_faithful;
    for lane in (0..LANES).take_while(|_| count < LANES as u64).filter(|&lane| are_settled[lane] == 0) {
        let m = first + lane as u64;
        results[lane] =
            model.correct_and_clamp(&octave, m, u128::from(rounded[lane]).min(u128::from(octave.most) + 1));
        stats.add_run(InputInterval { octave, first: m, last: m }, results[lane], 0..0);
    }
    results
}
