//! From the error of y to that of a result, where its last place or the input's width goes with the exponent.
//!
//! The largest results come from the smallest inputs, which have so few bits that a table cell has only a
//! few of them. Those *sparse* octaves are tried input by input. Only the *dense* ones go by the cell's
//! interval, and by then the last place is coarser. Where the bits below the address are zero or unused,
//! the interval leaves them out. This decides tuned words, like `envelope`.

use std::ops::RangeInclusive;

use super::envelope::CellProbes;
use super::interval::{ErrorInterval, SAFETY};
use crate::datapath::Datapath;
use crate::design::Rounding;
use crate::fixed::{larger, lsb, pow2, smaller};
use crate::function::{Octave, Stretch};
use crate::model::Model;
use crate::table::Cell;

/// An octave is sparse if a cell has at most 2 to this power of its inputs.
const SPARSE_BITS: u32 = 2;
/// The dense octaves of one kind that are bounded one by one. The last stands for all after it.
const DENSE_OCTAVES: usize = 5;

/// Some inputs of a model, sorted for bounding their errors.
pub(crate) struct Outlook {
    /// By parity, like the next.
    sparse: [Vec<Stretch>; 2],
    /// Those whose y is always that of the first input of an address, and the others.
    dense: [[Vec<Reach>; 2]; 2],
    index_bits: u32,
}

/// What the bound needs to know of an octave.
#[derive(Clone, Copy)]
pub(crate) struct Reach {
    /// ULP in a unit of y.
    ulps: f64,
    /// How far an input can be above the one that the core sees.
    cut: f64,
    /// How far rounding can lower and raise a result.
    rounding: (f64, f64),
    /// The least error of y that counts. One that offsets the rounding does so less in later octaves.
    least_error: f64,
    least: f64,
    most: f64,
}

/// The limits of y less the true value, and of the true value, for the inputs that the core sees.
#[derive(Clone, Copy)]
struct Absolute {
    low: f64,
    high: f64,
    largest: f64,
    least: f64,
}

impl Absolute {
    fn of(y: ErrorInterval) -> Self {
        let (low, high) = y.absolute();
        Self { low, high, largest: 1.0 / y.x_low.sqrt(), least: 1.0 / y.x_high.sqrt() }
    }
}

impl Outlook {
    pub fn new(model: &Model, patterns: RangeInclusive<u64>) -> Self {
        let (datapath, stretches) = (&model.datapath, model.formats.telling_stretches(patterns));
        let (mut sparse, mut dense) = <([Vec<Stretch>; 2], [Vec<Octave>; 2])>::default();
        for stretch in stretches {
            let (octave, parity) = (stretch.octave, usize::from(stretch.octave.is_odd()));
            if octave.bits <= datapath.index_bits + SPARSE_BITS {
                sparse[parity].push(stretch);
                continue;
            }
            // A result that should saturate falls furthest short where the true value is least, and a
            // later octave's inputs include an earlier one's.
            if octave.is_saturated() {
                dense[parity].clear();
            }
            dense[parity].push(octave);
        }
        let (p, n) = (datapath.fraction_bits, datapath.fraction_bits - datapath.low_bits);
        let sees_only_address = datapath.iterations == 0 && !datapath.auxiliary;
        let reaches = |octaves: Vec<Octave>| {
            let (edges, others) =
                octaves.split_at(octaves.partition_point(|it| sees_only_address || it.bits <= n));
            [(edges, n), (others, p)].map(|(octaves, seen_bits)| {
                let (apart, rest) = octaves.split_at(octaves.len().min(DENSE_OCTAVES - 1));
                let together = rest.first().zip(rest.last()).map(|(first, last)| Reach {
                    rounding: rounding_reach(datapath, i32::MIN / 2),
                    least_error: 0.0,
                    ..Reach::seeing(seen_bits, datapath, &Octave { bits: last.bits, ..*first })
                });
                apart
                    .iter()
                    .map(|octave| Reach::seeing(seen_bits, datapath, octave))
                    .chain(together)
                    .collect()
            })
        };
        Self { sparse, dense: dense.map(reaches), index_bits: datapath.index_bits }
    }

    /// The inputs of sparse octaves in one cell of [1,4), counting from 1.0.
    pub fn sparse_inputs(&self, cell: usize) -> impl Iterator<Item = (Octave, u64)> {
        let index = cell as u64 & ((1 << self.index_bits) - 1);
        let parts =
            self.sparse[cell >> self.index_bits].iter().filter_map(move |it| it.cell(index, self.index_bits));
        parts.flat_map(|part| (part.first..=part.last).map(move |m| (part.octave, m)))
    }

    /// For a cell with these `words`: how many ULP the results of dense octaves can be below and above the
    /// true value.
    pub fn dense_sides(
        &self,
        datapath: &Datapath,
        cell: &CellProbes<'_>,
        words: Cell,
        corrects: bool,
    ) -> (f64, f64) {
        let [edges, others] = &self.dense[usize::from(cell.first.odd)];
        let mut all = (0.0, 0.0);
        for (reaches, on_edges) in
            [(edges, true), (others, false)].into_iter().filter(|(it, _)| !it.is_empty())
        {
            let seed = if on_edges { cell.envelope_of_edges(words) } else { cell.envelope(words) };
            let y = Absolute::of(seed.iterated(datapath));
            let sides = reaches.iter().map(|reach| reach.sides(y, corrects));
            all = sides.fold(all, |all, one| (larger(all.0, one.0), larger(all.1, one.1)));
        }
        all
    }

    /// The most ULP that a result in one cell of [1,4) can be off by.
    pub fn bound_ulp(&self, model: &Model, cell: usize) -> f64 {
        let probes = CellProbes::of(model, cell);
        let (below, above) = self.dense_sides(&model.datapath, &probes, probes.near, model.corrects());
        let tried = self.sparse_inputs(cell).map(|(octave, m)| {
            let verdict = octave.verdict(model.result_in(&octave, m), m);
            smaller(verdict.ulp * (1.0 + SAFETY), if verdict.correctly_rounded { 0.5 } else { f64::MAX })
        });
        tried.fold(larger(below, above), larger)
    }
}

impl Reach {
    pub fn new(datapath: &Datapath, octave: &Octave) -> Self {
        Self::seeing(datapath.fraction_bits, datapath, octave)
    }

    /// Where y goes by only the top `seen_bits` of the fraction.
    fn seeing(seen_bits: u32, datapath: &Datapath, octave: &Octave) -> Self {
        let step = |bits: u32| lsb(bits) * f64::from(1 + u8::from(octave.is_odd()));
        Self {
            ulps: pow2(octave.places),
            cut: larger(step(seen_bits) - step(octave.bits), 0.0),
            rounding: rounding_reach(datapath, octave.places),
            least_error: f64::MIN,
            least: octave.least as f64,
            most: octave.most as f64,
        }
    }

    /// From the interval of y: the most ULP that a result can be off by.
    pub fn bound_ulp(&self, datapath: &Datapath, y: ErrorInterval) -> f64 {
        let (below, above) = self.sides(Absolute::of(y), datapath.rounding == Rounding::Correct);
        larger(below, above)
    }

    #[inline]
    fn sides(&self, Absolute { low, high, largest, least }: Absolute, corrects: bool) -> (f64, f64) {
        // The true value falls by at most its first slope over the bits that are cut.
        let (fall, outward) = (0.5 * self.cut * largest * largest * largest, 1.0 + SAFETY);
        let side = |rounding: f64, error: f64| {
            let ulp = rounding * outward + larger(error + error.abs() * SAFETY, self.least_error) * self.ulps;
            if corrects { larger(ulp - 1.0, 0.5) } else { ulp }
        };
        let (below, above) = (side(self.rounding.0, -low), side(self.rounding.1, high + fall * outward));
        // What the true value is above the largest result doesn't count, and no result is above that.
        let excess = (least - fall) * self.ulps * (1.0 - SAFETY) - self.most * outward;
        let room = smaller(largest * self.ulps, self.most) * outward - self.least;
        match excess > 0.0 {
            true => (smaller(below - excess, room), 0.0),
            false => (smaller(below, room), smaller(above, (self.most - self.least) * outward)),
        }
    }
}

/// How far rounding to `places` fraction bits can lower and raise y, in ULP.
fn rounding_reach(datapath: &Datapath, places: i32) -> (f64, f64) {
    datapath.rounding_reach((datapath.kept_bits() as i32 - places).clamp(0, 100) as u32)
}
