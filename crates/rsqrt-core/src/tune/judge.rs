//! Choosing the words of one ROM address.

use super::output::OutputJudge;
use crate::bound::{CellProbes, Outlook};
use crate::fixed::{lsb, pow2};
use crate::function::Reduced;
use crate::model::Model;
use crate::table::{Cell, Parabola};

/// The cells that one thread takes at a time.
pub(super) const CELLS_PER_TASK: usize = 256;
/// Steps end at this share of the error that is left, as finer ones could gain no more than that.
const FINEST_STEP: u64 = 32;

/// Scores candidate words for one ROM address.
pub(super) struct Judge<'a> {
    model: &'a Model,
    /// The words that sampling gave.
    pub start: Cell,
    /// The cells that the words serve: one, or one in each octave if odd exponents are scaled.
    cells: Vec<CellProbes<'a>>,
    /// One for each of those, unless the core rounds.
    outputs: Vec<OutputJudge<'a>>,
    /// A cost below which words are not improved any further.
    pub enough: f64,
}

impl<'a> Judge<'a> {
    pub fn new(model: &'a Model, outlook: Option<&'a Outlook>, index: usize, odd: bool, enough: f64) -> Self {
        let fraction = (index as u64) << model.datapath.cell_bits();
        let start = model.cell(Reduced { odd, fraction });
        let served: &[bool] = if model.datapath.scale.is_some() { &[false, true] } else { &[odd] };
        let cells = served
            .iter()
            .map(|&odd| CellProbes::new(&model.datapath, Reduced { odd, fraction }, start))
            .collect();
        let outputs =
            served.iter().filter_map(|&odd| Some(OutputJudge::new(model, outlook?, index, odd))).collect();
        Self { model, start, cells, outputs, enough }
    }

    /// The bounds on how far results fall below and above the true value, in ULP.
    fn sides(&self, words: Cell) -> (f64, f64) {
        let sides = self.cells.iter().map(|cell| cell.envelope(words).rounded_ulp(&self.model.datapath));
        sides.fold((f64::MIN, f64::MIN), |all, one| (all.0.max(one.0), all.1.max(one.1)))
    }

    /// After an iteration only truncation can put a result above the true value, and no choice of
    /// words changes that.
    pub fn cost(&self, words: Cell) -> f64 {
        self.cost_below(words, f64::INFINITY)
    }

    /// The same, or perhaps less if it is `limit` or more.
    fn cost_below(&self, words: Cell, limit: f64) -> f64 {
        if !self.outputs.is_empty() {
            let cells = self.outputs.iter().zip(&self.cells);
            return cells.map(|(output, cell)| output.cost(cell, words, limit)).fold(0.0, f64::max);
        }
        let (below, above) = self.sides(words);
        if self.model.datapath.iterations > 0 { below } else { below.max(above) }
    }

    /// Half the seed's error in last places of a word, down to a power of two.
    fn first_step(&self, words: Cell) -> u64 {
        let seed = self.cells[0].envelope(words);
        let reach = (seed.high.max(-seed.low) * pow2(self.model.datapath.word_bits as i32) / 2.0) as u64;
        1 << reach.max(1).ilog2()
    }

    /// Calls `improve` with halving steps, and twice with the last if it is one last place.
    /// It returns this cell's words as they then are.
    pub fn in_steps(&self, start: Cell, mut improve: impl FnMut(u64) -> Cell) {
        // A few inputs at a cell's edge may count for far more than the rest, and need finer steps.
        let leverage = self.outputs.iter().filter_map(OutputJudge::leverage).reduce(f64::max);
        let mut step = self.first_step(start) << u32::from(leverage.is_some());
        while step > 1 {
            let words = improve(step);
            step /= 2;
            let is_too_fine = || match leverage {
                None => step * FINEST_STEP < self.first_step(words),
                Some(ulps) => {
                    step as f64 * (2 * FINEST_STEP) as f64 * lsb(self.model.datapath.word_bits) * ulps
                        < self.cost(words)
                }
            };
            if step > 1 && is_too_fine() {
                return;
            }
        }
        improve(1);
        improve(1);
    }

    /// `value` and its neighbours at `step`, as far as a word reaches. Ties go to the first.
    pub fn around(&self, value: u64, step: u64) -> [u64; 3] {
        [value, value.saturating_sub(step), (value + step).min((1 << self.model.datapath.value_bits) - 1)]
    }

    /// `words` with its best `value`, and the cost of that.
    pub fn best_value(&self, words: Cell) -> (f64, Cell) {
        // The best value before this one is no cheaper, and nor is any that was tried with the same step.
        let (mut best, mut former, mut tried) = ((self.cost(words), words), words.value, None);
        if best.0 < self.enough {
            return best;
        }
        self.in_steps(words, |step| {
            let centre = best.1.value;
            if best.0 >= self.enough && tried.replace((centre, step)) != Some((centre, step)) {
                let values = self.around(centre, step).into_iter().filter(|&it| it != centre && it != former);
                let moved = values.map(|value| Cell { value, ..words });
                best = moved.fold(best, |best, words| cheaper(best, (self.cost_below(words, best.0), words)));
                former = if best.1.value == centre { former } else { centre };
            }
            best.1
        });
        best
    }

    /// Tries the roundings of c2 and c1 around the fitted ones, each with its own best c0.
    pub fn best_parabola(&self, shape: Parabola) -> Cell {
        let fitted = self.start;
        let mut best = self.best_value(fitted);
        for curve_move in [0, -1, 1] {
            // Over a cell, t² is closest to t − ⅛: c1 follows c2, and c0 follows both.
            let follow = curve_move as f64 * pow2(shape.slope_point as i32 - shape.curve_point as i32);
            for slope_move in [0, -1, 1].map(|extra| follow.round() as i64 + extra) {
                let moved =
                    |from: u64, by: i64, bits: u32| from.checked_add_signed(by).filter(|to| to >> bits == 0);
                let lift = slope_move as f64 / 2.0 * pow2(-(shape.slope_point as i32))
                    - curve_move as f64 * 0.375 * pow2(-(shape.curve_point as i32));
                let value_move = (lift * pow2(self.model.datapath.word_bits as i32)).round() as i64;
                let value =
                    moved(fitted.value, value_move, self.model.datapath.value_bits).unwrap_or(fitted.value);
                if let (Some(slope), Some(curve)) = (
                    moved(fitted.slope, slope_move, shape.slope_bits),
                    moved(fitted.curve, curve_move, shape.curve_bits),
                ) && (slope_move, curve_move) != (0, 0)
                    && best.0 >= self.enough
                {
                    best = cheaper(best, self.best_value(Cell { value, next: 0, slope, curve }));
                }
            }
        }
        best.1
    }
}

pub(super) fn cheaper<T>(best: (f64, T), other: (f64, T)) -> (f64, T) {
    if other.0 < best.0 { other } else { best }
}
