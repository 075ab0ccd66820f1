//! Judging one cell's words by the error in the output's own last place, for a core that doesn't round.

use crate::arithmetic::Integer;
use crate::bound::{CellProbes, Outlook};
use crate::fixed::{larger, pow2, smaller};
use crate::function::{Octave, Reduced};
use crate::model::Model;
use crate::table::Cell;

/// A rounded result stays the same over many words. This much of the error of y tells those apart.
const TIE_BREAK: f64 = pow2(-4);

pub(super) struct OutputJudge<'a> {
    model: &'a Model,
    outlook: &'a Outlook,
    inputs: Vec<Sparse>,
}

/// One of the cell's few inputs in an octave, with some result for it and that result's error.
struct Sparse {
    octave: Octave,
    input: Reduced,
    result: u64,
    error: f64,
}

impl<'a> OutputJudge<'a> {
    pub fn new(model: &'a Model, outlook: &'a Outlook, index: usize, odd: bool) -> Self {
        let inputs = outlook.sparse_inputs(usize::from(odd) << model.datapath.index_bits | index).map(
            |(octave, m)| {
                let result = octave.clamp(octave.truth.value(m) as u128);
                Sparse {
                    octave,
                    input: octave.reduced(m, model.datapath.fraction_bits),
                    result,
                    error: octave.error(result, m),
                }
            },
        );
        Self { model, outlook, inputs: inputs.collect() }
    }

    /// About how many ULP a unit of the seed moves the largest result of a sparse input, if there is one.
    pub fn leverage(&self) -> Option<f64> {
        let ulps = |Sparse { octave, .. }: &Sparse| smaller(pow2(octave.places), 2.0 * octave.most as f64);
        self.inputs.first().map(ulps)
    }

    /// In ULP and before any exact step: the true error of the sparse inputs, and the bound on the others.
    /// It stops at the first that reaches `limit`.
    pub fn cost(&self, cell: &CellProbes<'_>, words: Cell, limit: f64) -> f64 {
        let datapath = &self.model.datapath;
        let sparse = self.inputs.iter().map(|&Sparse { ref octave, input, result, error }| {
            let x = self.model.operand(input);
            let y = datapath.refine(x, datapath.seed(words.map(Integer::of), x)).0 as u64;
            let rounded = octave.clamp(self.model.round_in(octave, y));
            let moved = (rounded.abs_diff(result) as f64).copysign(if rounded < result { -1.0 } else { 1.0 });
            let exact = y as f64 * pow2(octave.places - datapath.working_bits as i32);
            let unrounded = smaller(exact, octave.most as f64) - result as f64;
            (error + moved).abs() + TIE_BREAK * (error + unrounded).abs()
        });
        let mut worst = f64::MIN;
        for error in sparse {
            worst = larger(worst, error);
            if worst >= limit {
                return worst;
            }
        }
        let (below, above) = self.outlook.dense_sides(datapath, cell, words, false);
        larger(worst, if datapath.iterations > 0 { below } else { larger(below, above) })
    }
}
