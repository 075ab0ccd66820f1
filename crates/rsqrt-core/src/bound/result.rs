//! The bound on the results of all octaves, for formats where the core doesn't round.
//!
//! With fixed point, the worst errors in ULP are in the largest results. In a falling function, those come from the
//! smallest inputs, which have so few bits that each cell of the table holds only a few of them. A bound over the whole
//! cell would be far too pessimistic there. So the octaves are of two kinds:
//!
//! - In a *sparse* octave, the few inputs of each cell are simply tried.
//! - A *dense* octave takes the method's bound for the cell. Its results are smaller, so that costs fewer ULP.

use std::ops::RangeInclusive;

use super::octave::{AbsoluteError, OctaveBound};
use crate::fixed::{larger, smaller};
use crate::function::{InputInterval, Octave};
use crate::model::{ErrorInterval, Layout, Model, SAFETY};

/// An octave is sparse if a cell holds at most 2 to this power of its inputs.
const SPARSE_BITS: u32 = 2;
/// This many dense octaves of one kind get a bound each. The later ones have far smaller errors, and share a bound.
const SEPARATE_OCTAVES: usize = 4;

/// The octaves of some inputs, sorted into sparse and dense. Each array has the even exponents and then the odd.
pub(crate) struct ResultBound {
    layout: Layout,
    sparse: [Vec<InputInterval>; 2],
    /// Two lists for each parity. In the first, y is always the y of an input whose bits below the address are zero:
    /// either the inputs are that short, or y ignores those bits. The second list has the other octaves.
    dense: [[Vec<OctaveBound>; 2]; 2],
}

impl ResultBound {
    pub fn new(model: &Model, patterns: RangeInclusive<u64>) -> Self {
        let layout = model.layout;
        let (mut sparse, mut dense) = <([Vec<InputInterval>; 2], [Vec<Octave>; 2])>::default();
        for inputs in model.formats.distinct_intervals(patterns) {
            let (mut octave, parity) = (inputs.octave, usize::from(inputs.octave.is_odd()));
            if octave.bits <= layout.index_bits + SPARSE_BITS {
                sparse[parity].push(inputs);
                continue;
            }
            // Of the saturated octaves only the last counts. A result falls furthest short of the largest value
            // where the true value is least, and the longest mantissas give all the reduced inputs.
            if octave.is_saturated() {
                octave = dense[parity].drain(..).fold(octave, |own, earlier| own.with_bits_of(&earlier));
            }
            dense[parity].push(octave);
        }
        let sees_only_address = layout.iterations == 0 && layout.seed_ignores_bits >= layout.low_bits();
        let bounds = |octaves: Vec<Octave>| {
            let (short, others): (Vec<_>, Vec<_>) =
                octaves.into_iter().partition(|it| sees_only_address || it.bits <= layout.address_bits);
            [(short, layout.address_bits), (others, layout.fraction_bits)].map(|(octaves, seen_bits)| {
                let (separate, rest) = octaves.split_at(octaves.len().min(SEPARATE_OCTAVES));
                let ends = rest.first().zip(rest.last());
                let shared = ends.map(|(first, last)| OctaveBound::of_many(seen_bits, &layout, first, last));
                separate
                    .iter()
                    .map(|octave| OctaveBound::seeing(seen_bits, &layout, octave))
                    .chain(shared)
                    .collect()
            })
        };
        Self { layout, sparse, dense: dense.map(bounds) }
    }

    /// The octave and the mantissa of each input of a sparse octave in one `cell` of [1,4).
    pub fn sparse_inputs(&self, cell: usize) -> impl Iterator<Item = (Octave, u64)> {
        let (index, odd) = self.layout.index_and_parity(cell);
        let parts =
            self.sparse[usize::from(odd)].iter().filter_map(move |it| it.cell(index, self.layout.index_bits));
        parts.flat_map(|part| (part.first..=part.last).map(move |m| (part.octave, m)))
    }

    /// How many ULP the results of the dense octaves can be below the true value in one cell, and how many above.
    ///
    /// `y_error(true)` bounds y over the cell's inputs whose bits below the address are zero, and `y_error(false)`
    /// over all its inputs.
    #[inline]
    pub fn dense_sides(
        &self,
        odd: bool,
        has_exact_step: bool,
        y_error: impl Fn(bool) -> ErrorInterval,
    ) -> (f64, f64) {
        let mut all = (0.0, 0.0);
        let lists = self.dense[usize::from(odd)].iter().zip([true, false]);
        for (octaves, are_low_bits_zero) in lists.filter(|(it, _)| !it.is_empty()) {
            let y = AbsoluteError::of(y_error(are_low_bits_zero), self.layout.function);
            let sides = octaves.iter().map(|octave| octave.sides(y, has_exact_step));
            all = sides.fold(all, |all, one| (larger(all.0, one.0), larger(all.1, one.1)));
        }
        all
    }

    /// The most ULP that a result in one `cell` of [1,4) can be off by.
    pub fn bound_ulp(&self, model: &Model, cell: usize) -> f64 {
        let (core, odd) = (model.core(), self.layout.index_and_parity(cell).1);
        let [at_addresses, anywhere] = core.seed_errors(&model.rom, cell);
        let y_error =
            |are_low_bits_zero| core.y_error(if are_low_bits_zero { at_addresses } else { anywhere });
        let (below, above) = self.dense_sides(odd, model.has_exact_step(), y_error);
        let tried = self.sparse_inputs(cell).map(|(octave, m)| {
            let verdict = octave.verdict(model.result_in(&octave, m), m);
            smaller(verdict.ulp * (1.0 + SAFETY), if verdict.correctly_rounded { 0.5 } else { f64::MAX })
        });
        tried.fold(larger(below, above), larger)
    }
}
