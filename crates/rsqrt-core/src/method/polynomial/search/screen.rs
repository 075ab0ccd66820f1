//! Screening widths: fitting cells to a sample of their inputs, which is far quicker than a whole fit.

use rayon::prelude::*;

use super::variant::Variant;
use crate::cancel::{Cancel, Cancelled};
use crate::design::{Design, Rounding};
use crate::function::InputInterval;
use crate::method::polynomial::build::WholeFitter;
use crate::method::polynomial::fit::Fitter;
use crate::method::polynomial::horner::{Coefficients, Horner};
use crate::method::polynomial::parameters::fit_of;
use crate::method::polynomial::target::{Constraint, Target};
use crate::proof::{Inputs, splitmix64};

/// The sample has about this many inputs of an octave.
const PER_OCTAVE: u64 = 1 << 12;
/// They are picked from this many times as many inputs, unless the fit leaves no margin. Then they are picked from all.
const LOOKED_AT: u64 = 64;
/// A limit in ULP below this leaves no margin.
const NO_MARGIN: f64 = 0.501;
/// An octave asks little of y if this many octaves before it have more inputs than the sample takes, and finer results.
const DENSE_OCTAVES: usize = 6;
/// The cells that a whole fit does side by side, before it looks for a miss.
const CELLS_AT_ONCE: usize = 2;

/// The inputs that are likeliest to miss: those whose true value is so near a limit that y has the least room.
pub(super) struct Sample {
    pub target: Target,
    /// For even exponents, and for odd ones.
    inputs: [Vec<Constraint>; 2],
    /// Whether it has every input.
    pub is_complete: bool,
}

impl Sample {
    pub fn new(variant: &Variant, cancel: &Cancel) -> Result<Self, Cancelled> {
        let design = &variant.degrees[0][0];
        let target = Target::new(&Horner::new(design), fit_of(design));
        let has_margin = target.fit.limit_ulp(0.0) >= NO_MARGIN || design.rounding() == Rounding::Correct;
        let mut dense = 0;
        let octaves = target.octaves.iter().take_while(|it| {
            dense += usize::from(it.count() > PER_OCTAVE && !it.octave.is_saturated());
            (!has_margin || dense <= DENSE_OCTAVES) && Inputs::default().can_try_all(design)
        });
        let found = Vec::from_iter(octaves)
            .into_par_iter()
            .with_max_len(1)
            .map(|inputs| Ok((inputs.octave.is_odd(), tightest(&target, inputs, has_margin, cancel)?)));
        let mut inputs = [Vec::new(), Vec::new()];
        for (odd, found) in found.collect::<Result<Vec<_>, _>>()? {
            inputs[usize::from(odd)].extend(found);
        }
        let is_complete = target.octaves.iter().all(|it| it.count() <= PER_OCTAVE);
        Ok(Self { target, inputs, is_complete })
    }
}

/// About [`PER_OCTAVE`] of the `inputs`, with the first and the last.
fn tightest(
    target: &Target,
    inputs: &InputInterval,
    has_margin: bool,
    cancel: &Cancel,
) -> Result<Vec<Constraint>, Cancelled> {
    /// No more inputs of an octave than this are looked at, even if there is no margin.
    const MOST: u64 = 1 << 24;
    let InputInterval { octave, first, last } = *inputs;
    let looked_at = inputs.count().min(if has_margin { PER_OCTAVE * LOOKED_AT } else { MOST });
    let (share, mut kept) = (PER_OCTAVE as f64 / looked_at as f64, vec![first, last]);
    for number in 0..looked_at {
        if number % PER_OCTAVE == 0 {
            cancel.check()?;
        }
        let m =
            first + if looked_at == inputs.count() { number } else { splitmix64(1, number) % inputs.count() };
        let value = octave.value(m);
        let end = value + target.fit.limit_ulp(value) * if number % 2 == 0 { 1.0 } else { -1.0 };
        // A true value that saturates is a whole number, and says nothing of the room.
        let distance = if value < octave.most as f64 { (end - (end + 0.5) as i64 as f64).abs() } else { 0.5 };
        if 2.0 * distance <= share && (kept.len() as u64) < 2 * PER_OCTAVE {
            kept.push(m);
        }
    }
    Ok(kept.into_iter().map(|m| target.constraint(&octave, m)).collect())
}

/// The sample of each served cell of one depth. The cell that missed most recently is first.
pub(super) struct Screen<'a> {
    target: &'a Target,
    cells: Vec<(usize, Vec<Constraint>)>,
}

/// The coefficients of some cells.
pub(super) type Words = Vec<(usize, Coefficients)>;

impl<'a> Screen<'a> {
    pub fn new(horner: &Horner, sample: &'a Sample) -> Self {
        let (layout, (cells, served)) = (&horner.layout, horner.cells());
        let mut lists = vec![Vec::new(); layout.cell_count()];
        for (odd, inputs) in sample.inputs.iter().enumerate() {
            for input in inputs {
                lists[odd << layout.index_bits | (input.fraction >> layout.cell_bits()) as usize]
                    .push(*input);
            }
        }
        // The function curves most at the start of each octave, so those cells are the hardest.
        let mut cells =
            Vec::from_iter(cells[..served].iter().map(|&cell| (cell, std::mem::take(&mut lists[cell]))));
        cells.sort_by_key(|&(cell, _)| layout.index_and_parity(cell));
        Self { target: &sample.target, cells }
    }

    /// The words that fit the sample in the first `count` cells. None if a cell has no such words.
    pub fn fit(
        &mut self,
        horner: &Horner,
        count: usize,
        cancel: &Cancel,
    ) -> Result<Option<Words>, Cancelled> {
        let (fitter, mut words) = (Fitter::new(horner, self.target), Vec::new());
        for at in 0..count.min(self.cells.len()) {
            cancel.check()?;
            let (cell, list) = &mut self.cells[at];
            let Some(coefficients) = fitter.fit(*cell, list, &mut |_| Ok(None))? else {
                self.cells[..=at].rotate_right(1);
                return Ok(None);
            };
            words.push((*cell, coefficients));
        }
        Ok(Some(words))
    }

    /// The least-squares words of every cell.
    pub fn least_squares(&self, horner: &Horner) -> Words {
        let fitter = Fitter::new(horner, self.target);
        self.cells.iter().map(|&(cell, _)| (cell, fitter.least_squares_words(cell))).collect()
    }

    /// The words of `design` in the first of this many equal `parts` of the cells, if each of those cells has a fit. The
    /// inputs that missed on the way join the sample.
    pub fn fit_whole(
        &mut self,
        design: &Design,
        parts: usize,
        cancel: &Cancel,
    ) -> Result<Option<Words>, Cancelled> {
        let (horner, mut words) = (Horner::new(design), Vec::new());
        let fitter = WholeFitter::new(design, &horner, self.target);
        let (size, count) = (CELLS_AT_ONCE.max(self.cells.len() / 16), self.cells.len().div_ceil(parts));
        for start in (0..count).step_by(size) {
            let end = count.min(start + size);
            let found = self.cells[start..end].par_iter_mut().map(|(cell, list)| {
                Ok(fitter.fit(*cell, list, cancel)?.map(|coefficients| (*cell, coefficients)))
            });
            let found = found.collect::<Result<Vec<_>, _>>()?;
            if let Some(at) = found.iter().position(Option::is_none) {
                self.cells[..=start + at].rotate_right(1);
                return Ok(None);
            }
            words.extend(found.into_iter().flatten());
        }
        Ok(Some(words))
    }
}
