//! Looking for a miss where the core doesn't round, or the inputs are narrowed to a range.

use pulp::Arch;

use crate::bound::{Reach, envelope};
use crate::cancel::Cancel;
use crate::function::Stretch;
use crate::model::{BlockPath, LANE_BITS, Model};
use crate::proof::{Ledger, Requirement, Runs, plain_ledger, step_bits};

/// A proof takes 2 to this power steps at a time, and a glance takes this many blocks of a cell.
const PIECE_BITS: u32 = 14;
const GLANCED_BLOCKS: u64 = 8;

/// The bit pattern of an input that misses `requirement`, among those of `stretches` in some `cells` of [1,4).
/// With `glance` it tries only a sample. Once it is cancelled, any input is a miss.
pub(super) fn miss_in_cells(
    model: &Model,
    requirement: Requirement,
    stretches: &[Stretch],
    mut cells: impl Iterator<Item = usize>,
    glance: bool,
    cancel: &Cancel,
) -> Option<u64> {
    let (datapath, path) = (&model.datapath, std::cell::LazyCell::new(|| BlockPath::new(model, Arch::new())));
    cells.find_map(|cell| {
        let (index, odd) = (cell as u64 & ((1 << datapath.index_bits) - 1), cell >> datapath.index_bits == 1);
        let y = envelope(model, cell).iterated(datapath);
        let is_unproven = |it: &&Stretch| {
            let bound = || Reach::new(datapath, &it.octave).bound_ulp(datapath, y);
            it.octave.is_odd() == odd && !requirement.allows(bound(), || bound() / it.octave.value(it.last))
        };
        let parts = stretches.iter().filter(is_unproven).filter_map(|it| it.cell(index, datapath.index_bits));
        parts.flat_map(|part| pieces(model, part, glance)).find_map(|piece| {
            if cancel.check().is_err() {
                return Some(piece.first + piece.octave.offset);
            }
            let mut runs = Runs::new(model, piece.octave);
            runs.cover(*path, piece, y);
            miss(requirement, &runs.finish(piece.last, 0))
        })
    })
}

/// The same among all of `stretches`, for a direct table.
pub(super) fn miss_in_words(model: &Model, requirement: Requirement, stretches: &[Stretch]) -> Option<u64> {
    stretches.iter().find_map(|&stretch| miss(requirement, &plain_ledger(model, stretch, 0)))
}

fn pieces(model: &Model, part: Stretch, glance: bool) -> impl Iterator<Item = Stretch> + use<> {
    let bits = step_bits(model, &part.octave) + if glance { LANE_BITS } else { PIECE_BITS };
    let (first, last) = (u128::from(part.first) >> bits, u128::from(part.last) >> bits);
    let stride = if glance { ((last - first) as u64 / GLANCED_BLOCKS).max(1) } else { 1 };
    let numbers = (first..last).step_by(stride as usize).chain([last]);
    numbers.filter_map(move |number| part.within(number << bits, (number + 1) << bits))
}

fn miss(requirement: Requirement, ledger: &Ledger) -> Option<u64> {
    (!requirement.is_met(ledger.verdict(), ledger.unfaithful_error)).then_some(ledger.worst)
}
