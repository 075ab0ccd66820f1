//! Samples of any pairing of formats.

use std::ops::{Range, RangeInclusive};

use rayon::prelude::*;

use super::inputs::splitmix64;
use super::ledger::Ledger;
use super::runs::plain_ledger;
use crate::cancel::{Cancel, Cancelled};
use crate::function::Stretch;
use crate::model::Model;

/// The inputs that one thread takes at a time.
const PER_TASK: u64 = 1 << 13;

/// `count` inputs among `patterns`. Each octave is as likely as another, or the small inputs, whose
/// errors are the largest, would never come up.
pub(super) fn random(
    model: &Model,
    patterns: RangeInclusive<u64>,
    (count, seed): (u64, u64),
    cancel: &Cancel,
) -> Result<Ledger, Cancelled> {
    let (end, stretches) = (*patterns.end(), model.formats.stretches(patterns));
    let input = |number: u64| {
        let stretch = stretches[(splitmix64(seed, 2 * number) % stretches.len() as u64) as usize];
        sample(stretch, splitmix64(seed, 2 * number + 1))
    };
    in_order(count, cancel, |numbers| one_by_one(model, numbers.map(input), end))
}

/// The first and last input of each table cell, from the least input up to where each cell of both
/// parities has had one that doesn't saturate.
pub(super) fn cell_edges(
    model: &Model,
    patterns: RangeInclusive<u64>,
    cancel: &Cancel,
) -> Result<Ledger, Cancelled> {
    let (end, index_bits) = (*patterns.end(), model.datapath.index_bits);
    let (mut all, mut octaves_left) = (Ledger::EMPTY, 2);
    let stretches = model.formats.telling_stretches(patterns);
    for stretch in stretches.into_iter().filter(|stretch| !stretch.octave.is_saturated()) {
        let bits = index_bits.min(stretch.octave.bits);
        let edges = |index: u64| {
            stretch.cell(index, bits).into_iter().flat_map(|cell| {
                let ends = [cell.first, cell.last].into_iter().take(cell.count().min(2) as usize);
                ends.map(move |m| Stretch { first: m, last: m, ..cell })
            })
        };
        all = all.merge(in_order(1 << bits, cancel, |cells| one_by_one(model, cells.flat_map(edges), end))?);
        octaves_left -= u32::from(bits == index_bits);
        if octaves_left == 0 {
            break;
        }
    }
    Ok(all)
}

/// The one input of `stretch` that `dice` picks.
pub(crate) fn sample(stretch: Stretch, dice: u64) -> Stretch {
    let m = stretch.first + dice % stretch.count();
    Stretch { first: m, last: m, ..stretch }
}

/// Each of `inputs` is a stretch of one. Rises are looked for up to the bit pattern `end`.
pub(crate) fn one_by_one(model: &Model, inputs: impl Iterator<Item = Stretch>, end: u64) -> Ledger {
    inputs.map(|input| plain_ledger(model, input, end)).fold(Ledger::EMPTY, Ledger::merge)
}

fn in_order(
    count: u64,
    cancel: &Cancel,
    task: impl Fn(Range<u64>) -> Ledger + Sync,
) -> Result<Ledger, Cancelled> {
    let tasks = (0..count.div_ceil(PER_TASK)).into_par_iter().map(|number| {
        cancel.check()?;
        Ok(task(number * PER_TASK..count.min((number + 1) * PER_TASK)))
    });
    Ok(tasks.collect::<Result<Vec<_>, _>>()?.into_iter().fold(Ledger::EMPTY, Ledger::merge))
}
