//! Choosing the word of one ROM address.

use super::result_cost::ResultCost;
use crate::bound::{ResultBound, core_error_sides};
use crate::fixed::{lsb, pow2};
use crate::function::Reduced;
use crate::method::newton::bound::{SeedErrorBound, after_iterations};
use crate::method::newton::datapath::Datapath;
use crate::method::newton::word::{Parabola, Word};
use crate::rom::Rom;

/// The cells that one thread takes at a time.
pub(super) const CELLS_PER_TASK: usize = 256;
/// The steps stop when they are below one part in this many of the error that is left. Finer steps could gain no more
/// than that.
const FINEST_STEP: u64 = 32;

/// Gives the cost of any word for one ROM address, and looks for the cheapest.
pub(super) struct WordTuner<'a> {
    datapath: &'a Datapath,
    /// The word that sampling gave.
    pub start: Word,
    /// The cells that the word serves: one, or one in each octave if odd exponents are scaled.
    cells: Vec<SeedErrorBound<'a>>,
    /// One for each of those cells. Empty if the core rounds.
    outputs: Vec<ResultCost<'a>>,
    /// A word whose cost is below this is not improved any further.
    pub enough: f64,
}

impl<'a> WordTuner<'a> {
    /// For word `index` of the table for [1,2), or for [2,4) if `odd`. There are no `results` if the core rounds.
    pub fn new(
        datapath: &'a Datapath,
        rom: &Rom,
        results: Option<&'a ResultBound>,
        (index, odd): (usize, bool),
        enough: f64,
    ) -> Self {
        let fraction = (index as u64) << datapath.layout.cell_bits();
        let start = datapath.word_for(rom, Reduced { odd, fraction });
        let served: &[bool] = if datapath.scale.is_some() { &[false, true] } else { &[odd] };
        let cells = served
            .iter()
            .map(|&odd| SeedErrorBound::new(datapath, Reduced { odd, fraction }, start))
            .collect();
        let outputs =
            served.iter().filter_map(|&odd| Some(ResultCost::new(datapath, results?, index, odd))).collect();
        Self { datapath, start, cells, outputs, enough }
    }

    /// How many ULP the core's own results can be below the true value, and how many above.
    fn sides(&self, word: Word) -> (f64, f64) {
        let layout = &self.datapath.layout;
        let sides = self
            .cells
            .iter()
            .map(|it| core_error_sides(layout, after_iterations(it.over_cell(word), layout)));
        sides.fold((f64::MIN, f64::MIN), |all, one| (all.0.max(one.0), all.1.max(one.1)))
    }

    /// The bound on the error of the results, in ULP. After an iteration, only the error below the true value counts.
    /// Only truncation can then put a result above it, and no word changes that.
    pub fn cost(&self, word: Word) -> f64 {
        self.cost_below(word, f64::INFINITY)
    }

    /// The [cost](Self::cost) if that is below `limit`. Otherwise, any value from `limit` up to the cost.
    fn cost_below(&self, word: Word, limit: f64) -> f64 {
        if !self.outputs.is_empty() {
            let cells = self.outputs.iter().zip(&self.cells);
            return cells.map(|(output, cell)| output.cost(cell, word, limit)).fold(0.0, f64::max);
        }
        let (below, above) = self.sides(word);
        if self.datapath.layout.iterations > 0 { below } else { below.max(above) }
    }

    /// Half the seed's error, counted in last places of a word and rounded down to a power of two.
    fn first_step(&self, word: Word) -> u64 {
        let seed = self.cells[0].over_cell(word);
        let half_error = (seed.high.max(-seed.low) * pow2(self.datapath.word_bits as i32) / 2.0) as u64;
        1 << half_error.max(1).ilog2()
    }

    /// Calls `improve` with steps that halve each time. A step of one last place, if it comes to that, is given twice.
    /// `improve` returns the word of this address as it then is.
    pub fn in_steps(&self, start: Word, mut improve: impl FnMut(u64) -> Word) {
        // A sparse input may be far more sensitive to the word than the others, and then needs finer steps.
        let sensitivity = self.outputs.iter().filter_map(ResultCost::sensitivity).reduce(f64::max);
        let mut step = self.first_step(start) << u32::from(sensitivity.is_some());
        while step > 1 {
            let word = improve(step);
            step /= 2;
            let is_too_fine = || match sensitivity {
                None => step * FINEST_STEP < self.first_step(word),
                Some(ulps) => {
                    step as f64 * (2 * FINEST_STEP) as f64 * lsb(self.datapath.word_bits) * ulps
                        < self.cost(word)
                }
            };
            if step > 1 && is_too_fine() {
                return;
            }
        }
        improve(1);
        improve(1);
    }

    /// `value`, and the values one `step` below and above it, within the range of a word. On a tie the first wins.
    pub fn around(&self, value: u64, step: u64) -> [u64; 3] {
        [value, value.saturating_sub(step), (value + step).min((1 << self.datapath.value_bits) - 1)]
    }

    /// `word` with the best `value` that the steps find, and its cost.
    pub fn best_value(&self, word: Word) -> (f64, Word) {
        // Two things need no second try: the value that was best before this one, and a step that has already been
        // tried from this value.
        let (mut best, mut former, mut tried) = ((self.cost(word), word), word.value, None);
        if best.0 < self.enough {
            return best;
        }
        self.in_steps(word, |step| {
            let centre = best.1.value;
            if best.0 >= self.enough && tried.replace((centre, step)) != Some((centre, step)) {
                let values = self.around(centre, step).into_iter().filter(|&it| it != centre && it != former);
                let moved = values.map(|value| Word { value, ..word });
                best = moved.fold(best, |best, word| cheaper(best, (self.cost_below(word, best.0), word)));
                former = if best.1.value == centre { former } else { centre };
            }
            best.1
        });
        best
    }

    /// Tries the roundings of c2 and c1 around the fitted ones, each with its own best c0.
    pub fn best_parabola(&self, shape: Parabola) -> Word {
        let fitted = self.start;
        let mut best = self.best_value(fitted);
        for curve_move in [0, -1, 1] {
            // Over a cell, the best straight line for t² is t - 1/8. So c1 makes up for a change of c2, and c0 for both.
            let follow = curve_move as f64 * pow2(shape.slope_point as i32 - shape.curve_point as i32);
            for slope_move in [0, -1, 1].map(|extra| follow.round() as i64 + extra) {
                let moved =
                    |from: u64, by: i64, bits: u32| from.checked_add_signed(by).filter(|to| to >> bits == 0);
                let lift = slope_move as f64 / 2.0 * pow2(-(shape.slope_point as i32))
                    - curve_move as f64 * 0.375 * pow2(-(shape.curve_point as i32));
                let value_move = (lift * pow2(self.datapath.word_bits as i32)).round() as i64;
                let value = moved(fitted.value, value_move, self.datapath.value_bits).unwrap_or(fitted.value);
                if let (Some(slope), Some(curve)) = (
                    moved(fitted.slope, slope_move, shape.slope_bits),
                    moved(fitted.curve, curve_move, shape.curve_bits),
                ) && (slope_move, curve_move) != (0, 0)
                    && best.0 >= self.enough
                {
                    best = cheaper(best, self.best_value(Word { value, next: 0, slope, curve }));
                }
            }
        }
        best.1
    }
}

pub(super) fn cheaper<T>(best: (f64, T), other: (f64, T)) -> (f64, T) {
    if other.0 < best.0 { other } else { best }
}
