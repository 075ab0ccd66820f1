//! Building a design's model: the words of all its cells.

use pulp::Arch;
use rayon::prelude::*;

use super::fit::Fitter;
use super::horner::{Coefficients, Horner};
use super::parameters::fit_of;
use super::scan::Scan;
use super::target::{Constraint, Target};
use crate::cancel::{Cancel, Cancelled};
use crate::design::Design;
use crate::model::{CompiledCore, Model, VectorPlan};
use crate::proof::Inputs;
use crate::rom::Rom;

/// A cell with no fit takes its least-squares words, and the proof then reports the miss.
pub(super) fn build(design: Design, cancel: &Cancel) -> Result<Model, Cancelled> {
    let horner = Horner::new(&design);
    let target = Target::new(&horner, fit_of(&design));
    let (fitter, (cells, served)) = (WholeFitter::new(&design, &horner, &target), horner.cells());
    let found = cells[..served].par_iter().map(|&cell| {
        let fitted = fitter.fit(cell, &mut Vec::new(), cancel)?;
        Ok((cell, fitted.unwrap_or_else(|| fitter.fitter.least_squares_words(cell))))
    });
    Ok(model(design, horner, found.collect::<Result<Vec<_>, _>>()?))
}

/// Fits cells to all their inputs.
pub(super) struct WholeFitter<'a> {
    pub fitter: Fitter<'a>,
    horner: &'a Horner,
    target: &'a Target,
    /// None if the inputs are too many to try. Every cell then takes its least-squares words.
    plan: Option<VectorPlan>,
}

impl<'a> WholeFitter<'a> {
    pub fn new(design: &Design, horner: &'a Horner, target: &'a Target) -> Self {
        let plan = Inputs::default().can_try_all(design).then(|| horner.vector_plan(Arch::new()));
        Self { fitter: Fitter::new(horner, target), horner, target, plan }
    }

    /// See [`Fitter::fit`]. Whatever inputs of the cell are in `list`, the answer is the same.
    pub fn fit(
        &self,
        cell: usize,
        list: &mut Vec<Constraint>,
        cancel: &Cancel,
    ) -> Result<Option<Coefficients>, Cancelled> {
        cancel.check()?;
        let Some(plan) = self.plan else { return Ok(Some(self.fitter.least_squares_words(cell))) };
        let mut scan = Scan::new(self.horner, self.target, plan, cell);
        self.fitter.fit(cell, list, &mut |coefficients| scan.find_miss(coefficients, cancel))
    }
}

/// The model that has these coefficients in each served cell.
pub(super) fn model(
    design: Design,
    horner: Horner,
    cells: impl IntoIterator<Item = (usize, Coefficients)>,
) -> Model {
    let mut words = vec![None; design.rom_depth()];
    cells.into_iter().for_each(|(cell, it)| words[horner.address_of(cell)] = Some(horner.pack(&it)));
    fill_gaps(&mut words);
    let words = words.into_iter().map(|word| word.expect("some cell is served")).collect();
    Model::with_core(design, horner, Rom::new(&design, words, Vec::new()))
}

/// Where one half of `words` has none, it becomes a copy of the other half. A ROM in logic then needs no multiplexer
/// between the two.
fn fill_gaps(words: &mut [Option<u128>]) {
    if words.len() < 2 || words.iter().all(Option::is_none) {
        return;
    }
    let (low, high) = words.split_at_mut(words.len() / 2);
    fill_gaps(low);
    fill_gaps(high);
    if low[0].is_none() {
        low.copy_from_slice(high);
    } else if high[0].is_none() {
        high.copy_from_slice(low);
    }
}
