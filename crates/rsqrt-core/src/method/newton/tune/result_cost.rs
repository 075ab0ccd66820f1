//! The cost of a word for one cell where the core doesn't round: the worst error in the output's own last place.

use crate::arithmetic::Integer;
use crate::bound::ResultBound;
use crate::design::Rounding;
use crate::fixed::{larger, pow2, smaller};
use crate::function::{Octave, Operand, Reduced};
use crate::method::newton::bound::{SeedErrorBound, after_iterations};
use crate::method::newton::datapath::Datapath;
use crate::method::newton::word::Word;

/// Many words give the same rounded result. This share of the error before rounding is added, to tell them apart.
const TIE_BREAK: f64 = pow2(-4);

pub(super) struct ResultCost<'a> {
    datapath: &'a Datapath,
    results: &'a ResultBound,
    inputs: Vec<SparseInput>,
}

/// One input of the cell in a sparse octave. The error of any result follows from the error of one `reference` result.
struct SparseInput {
    octave: Octave,
    input: Reduced,
    reference: u64,
    error: f64,
}

impl<'a> ResultCost<'a> {
    pub fn new(datapath: &'a Datapath, results: &'a ResultBound, index: usize, odd: bool) -> Self {
        let inputs = results.sparse_inputs(usize::from(odd) << datapath.layout.index_bits | index).map(
            |(octave, m)| {
                let (input, reference) = (
                    octave.reduced(m, datapath.layout.fraction_bits),
                    octave.clamp(octave.truth.value(m) as u128),
                );
                SparseInput { octave, input, reference, error: octave.error(reference, m) }
            },
        );
        Self { datapath, results, inputs: inputs.collect() }
    }

    /// About how many ULP a change of 1.0 in the seed moves the largest result of a sparse input, if there is one.
    pub fn sensitivity(&self) -> Option<f64> {
        let ulps =
            |SparseInput { octave, .. }: &SparseInput| smaller(pow2(octave.places), 2.0 * octave.most as f64);
        self.inputs.first().map(ulps)
    }

    /// The worst error in ULP before any exact step: the real error of each sparse input, and the bound on the others.
    /// It stops early at an error that reaches `limit`.
    pub fn cost(&self, cell: &SeedErrorBound<'_>, word: Word, limit: f64) -> f64 {
        let (datapath, layout) = (self.datapath, &self.datapath.layout);
        let sparse = self.inputs.iter().map(|&SparseInput { ref octave, input, reference, error }| {
            let (x, seed) =
                (Operand::of(input, layout.fraction_bits), Integer::of(datapath.seed_with(word, input)));
            let y = (0..layout.iterations).fold(seed, |y, _| datapath.iteration(x, y)).0 as u64;
            let result =
                octave.clamp(octave.round(y, layout.working_bits, layout.rounding != Rounding::Truncate));
            let change =
                (result.abs_diff(reference) as f64).copysign(if result < reference { -1.0 } else { 1.0 });
            let exact = y as f64 * pow2(octave.places - layout.working_bits as i32);
            let unrounded_change = smaller(exact, octave.most as f64) - reference as f64;
            (error + change).abs() + TIE_BREAK * (error + unrounded_change).abs()
        });
        let mut worst = f64::MIN;
        for error in sparse {
            worst = larger(worst, error);
            if worst >= limit {
                return worst;
            }
        }
        let (below, above) = self.results.dense_sides(cell.first.odd, false, |are_low_bits_zero| {
            after_iterations(
                if are_low_bits_zero { cell.at_addresses(word) } else { cell.over_cell(word) },
                layout,
            )
        });
        larger(worst, if layout.iterations > 0 { below } else { larger(below, above) })
    }
}
