//! The range of y over all inputs. Where it stays in [1/2, 1], the hardware needs no clamp.

use std::collections::HashSet;

use super::horner::Horner;
use crate::cancel::{Cancel, Cancelled};
use crate::fixed::{larger, pow2};
use crate::function::Reduced;
use crate::model::{Core, SAFETY, Steps};
use crate::rom::Rom;

/// The most steps that are tried at one end of a cell. The bound covers the others.
const MOST_TRIED_STEPS: u64 = 1 << 12;

/// The least and the greatest y, and a bound on the distance from y to the true value, for every input that the core can
/// get.
///
/// The bound alone can't show that y stays in [1/2, 1], as the function comes that close to both ends. So the steps at
/// which the bound leaves that interval are tried.
pub(super) fn y_range(horner: &Horner, rom: &Rom, cancel: &Cancel) -> Result<(u64, u64, f64), Cancelled> {
    let (layout, function) = (&horner.layout, horner.layout.function);
    let (one, steps) = (1u64 << layout.working_bits, 1u64 << horner.step_bits());
    let (mut least, mut most) = (one / 2, one - 1);
    // y depends only on the word and the offset. So a word that is a copy adds nothing to the range.
    let mut seen = HashSet::new();
    for cell in
        horner.cells().0.into_iter().filter(|&cell| seen.insert(rom.full_words()[horner.address_of(cell)]))
    {
        cancel.check()?;
        let (error, first) = (horner.seed_errors(rom, cell)[0], layout.first_input(cell));
        // Steps are counted from the end of the cell that has the largest true value.
        let input = |step: u64| {
            let step = if function.is_falling() { step } else { steps - 1 - step };
            Reduced {
                fraction: first.fraction + (step << (layout.cell_bits() - horner.step_bits())),
                ..first
            }
        };
        let limit = |step: u64, error: f64| {
            function.core_value(input(step).value(layout.fraction_bits))
                * (1.0 + error)
                * pow2(layout.working_bits as i32)
        };
        for (tried, step) in (0..steps).enumerate() {
            let bound = ((limit(step, error.high) * (1.0 + SAFETY)) as u64).min(one + one / 4 - 1);
            if bound <= most || tried as u64 == MOST_TRIED_STEPS {
                most = most.max(bound);
                break;
            }
            most = most.max(horner.seed_of(rom, input(step)));
        }
        for (tried, step) in (0..steps).rev().enumerate() {
            let bound = ((limit(step, error.low) * (1.0 - SAFETY)).ceil() as u64).max(one / 4);
            if bound >= least || tried as u64 == MOST_TRIED_STEPS {
                least = least.min(bound);
                break;
            }
            least = least.min(horner.seed_of(rom, input(step)));
        }
    }
    Ok((least, most, largest_error(horner, rom)))
}

/// The error in the cells that an input can reach, whether or not it is in any `input_range`.
fn largest_error(horner: &Horner, rom: &Rom) -> f64 {
    let (layout, (least, most)) = (&horner.layout, horner.formats.hardware_exponents().into_inner());
    let is_reached = |&cell: &usize| {
        least < most || layout.index_and_parity(cell).1 == layout.function.is_upper_octave(least)
    };
    let errors = (0..layout.cell_count())
        .filter(is_reached)
        .map(|cell| horner.seed_error(rom, cell).absolute(layout.function));
    errors.fold(0.0, |most, (low, high)| larger(most, larger(-low, high)))
}
