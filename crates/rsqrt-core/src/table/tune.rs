//! `sampling=tuned`: words that make the unit's worst error least.
//!
//! The measure is each cell's rigorous bound on the result, so it allows for the sag of a chord,
//! the direction of every truncation, and the iteration's one-sided error. A released design must
//! keep its words, so nothing that decides them here may change.

use rayon::prelude::*;

use super::Rom;
use crate::accuracy::envelope::CellProbes;
use crate::datapath::{Cell, Lookup, Parabola};
use crate::exact::pow2;
use crate::format::Reduced;
use crate::unit::Unit;

/// Steps end at this share of the error that is left, as finer ones could gain no more than that.
const FINEST_STEP: u64 = 32;
/// The cells that one thread takes at a time.
const CELLS_PER_TASK: usize = 256;

/// The tuned unit, unless `sampled` with its midpoint words is at least as accurate. The bound
/// that guides tuning is not the true error, so the two are compared on that as well.
pub(crate) fn best_of_tuned_and(sampled: Unit) -> Unit {
    let tuned = tune(&sampled, usize::MAX);
    let is_better = tuned.rom() != sampled.rom() && tuned.worst_case_ulp() < sampled.worst_case_ulp();
    if is_better { tuned } else { sampled }
}

/// Moves the words of `sampled` to lower the bound, in at most the first `cells` of each table.
pub(crate) fn tune(sampled: &Unit, cells: usize) -> Unit {
    let (design, rom) = (sampled.design(), sampled.rom());
    let (mut words, mut end_words) = (rom.full_words().to_vec(), rom.end_words().to_vec());
    for (number, table) in words.chunks_mut(1 << design.index_bits()).enumerate() {
        let indices = (0..cells.min(table.len())).into_par_iter().with_min_len(CELLS_PER_TASK);
        let judges = indices.map(|index| Judge::new(sampled, index, design.octaves()[number]));
        let tuned: Vec<u128> = match sampled.seeder.lookup {
            Lookup::Hold => judges.map(|judge| judge.best_value(judge.start).1.value.into()).collect(),
            Lookup::Quadratic(shape) => judges.map(|judge| shape.pack(judge.best_parabola(shape))).collect(),
            Lookup::Linear => best_chain(&judges.collect::<Vec<_>>()).into_iter().map(u128::from).collect(),
        };
        table.iter_mut().chain(end_words.get_mut(number)).zip(tuned).for_each(|(word, tuned)| *word = tuned);
    }
    Unit::with_rom(*design, Rom::new(design, words, end_words))
}

/// Scores candidate words for one ROM address.
struct Judge<'a> {
    unit: &'a Unit,
    /// The words that sampling gave.
    start: Cell,
    /// The cells that the words serve: one, or one in each octave if odd exponents are scaled.
    cells: Vec<CellProbes>,
}

impl<'a> Judge<'a> {
    fn new(unit: &'a Unit, index: usize, odd: bool) -> Self {
        let fraction = (index as u64) << unit.seeder.cell_bits();
        let start = unit.cell(Reduced { odd, fraction });
        let served: &[bool] = if unit.seeder.scale.is_some() { &[false, true] } else { &[odd] };
        let cells = served
            .iter()
            .map(|&odd| CellProbes::new(unit.seeder, Reduced { odd, fraction }, start))
            .collect();
        Self { unit, start, cells }
    }

    /// The bounds on how far results fall below and above the true value, in ULP.
    fn sides(&self, words: Cell) -> (f64, f64) {
        let sides = self
            .cells
            .iter()
            .map(|cell| cell.envelope(words).rounded_ulp(self.unit.design(), &self.unit.newton));
        sides.fold((f64::MIN, f64::MIN), |all, one| (all.0.max(one.0), all.1.max(one.1)))
    }

    /// After an iteration only truncation can put a result above the true value, and no choice of
    /// words changes that.
    fn cost(&self, words: Cell) -> f64 {
        let (below, above) = self.sides(words);
        if self.unit.newton.iterations > 0 { below } else { below.max(above) }
    }

    /// Half the seed's error in last places of a word, down to a power of two.
    fn first_step(&self, words: Cell) -> u64 {
        let seed = self.cells[0].envelope(words);
        let reach = (seed.high.max(-seed.low) * pow2(self.unit.seeder.word_bits as i32) / 2.0) as u64;
        1 << reach.max(1).ilog2()
    }

    /// Calls `improve` with halving steps, and twice with the last if it is one last place.
    /// It returns this cell's words as they then are.
    fn in_steps(&self, start: Cell, mut improve: impl FnMut(u64) -> Cell) {
        let mut step = self.first_step(start);
        while step > 1 {
            let words = improve(step);
            step /= 2;
            if step > 1 && step * FINEST_STEP < self.first_step(words) {
                return;
            }
        }
        improve(1);
        improve(1);
    }

    /// `value` and its neighbours at `step`, as far as a word reaches. Ties go to the first.
    fn around(&self, value: u64, step: u64) -> [u64; 3] {
        [value, value.saturating_sub(step), (value + step).min((1 << self.unit.design().value_bits()) - 1)]
    }

    /// `words` with its best `value`, and the cost of that.
    fn best_value(&self, words: Cell) -> (f64, Cell) {
        let mut best = (self.cost(words), words);
        self.in_steps(words, |step| {
            let moved =
                self.around(best.1.value, step).into_iter().skip(1).map(|value| Cell { value, ..words });
            best = moved.map(|words| (self.cost(words), words)).fold(best, cheaper);
            best.1
        });
        best
    }

    /// Tries the roundings of c2 and c1 around the fitted ones, each with its own best c0.
    fn best_parabola(&self, shape: Parabola) -> Cell {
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
                let value_move = (lift * pow2(self.unit.seeder.word_bits as i32)).round() as i64;
                let value =
                    moved(fitted.value, value_move, self.unit.design().value_bits()).unwrap_or(fitted.value);
                if let (Some(slope), Some(curve)) = (
                    moved(fitted.slope, slope_move, shape.slope_bits),
                    moved(fitted.curve, curve_move, shape.curve_bits),
                ) && (slope_move, curve_move) != (0, 0)
                {
                    best = cheaper(best, self.best_value(Cell { value, next: 0, slope, curve }));
                }
            }
        }
        best.1
    }
}

fn cheaper<T>(best: (f64, T), other: (f64, T)) -> (f64, T) {
    if other.0 < best.0 { other } else { best }
}

/// The words of one linearly interpolated table, the end word last.
///
/// Each word serves two cells, so they are chosen together: at each step size, the cheapest path
/// through three candidates a word. A path costs the sum of its cells' 32nd powers, which follows
/// the worst cell closely and still improves the others.
fn best_chain(judges: &[Judge<'_>]) -> Vec<u64> {
    let (first, last) = (&judges[0], &judges[judges.len() - 1]);
    let mut words: Vec<u64> = judges.iter().map(|judge| judge.start.value).chain([last.start.next]).collect();
    first.in_steps(first.start, |step| {
        let candidates: Vec<[u64; 3]> = words.iter().map(|&word| first.around(word, step)).collect();
        let cells = judges.par_iter().zip(candidates.par_windows(2)).with_min_len(CELLS_PER_TASK);
        let costs: Vec<[[f64; 3]; 3]> = cells
            .map(|(judge, pair)| {
                pair[1].map(|next| pair[0].map(|value| judge.cost(Cell { value, next, ..Cell::default() })))
            })
            .collect();
        let worst = costs.iter().fold(f64::MIN_POSITIVE, |worst, cell| worst.max(cell[0][0]));
        let weight = |cost: f64| (0..5).fold(cost / worst, |power, _| power * power);

        let mut totals = [0.0; 3];
        let mut choices = Vec::with_capacity(costs.len());
        for cell in &costs {
            let best =
                cell.map(|by_value| cheapest([0, 1, 2].map(|value| totals[value] + weight(by_value[value]))));
            totals = best.map(|(total, _)| total);
            choices.push(best.map(|(_, value)| value));
        }
        let mut choice = cheapest(totals).1;
        for at in (0..words.len()).rev() {
            words[at] = candidates[at][choice];
            choice = at.checked_sub(1).map_or(0, |cell| choices[cell][choice]);
        }
        Cell { value: words[0], next: words[1], ..Cell::default() }
    });
    words
}

fn cheapest(costs: [f64; 3]) -> (f64, usize) {
    cheaper(cheaper((costs[0], 0), (costs[1], 1)), (costs[2], 2))
}
