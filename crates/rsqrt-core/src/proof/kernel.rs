//! A group of blocks through the datapath, by the fastest way that suits it.

use bytemuck::cast;

use super::shortcut;
use super::walk::{Summary, Walk};
use crate::arithmetic::instructions::{Kernel, Vector};
use crate::arithmetic::{Lanes, Number};
use crate::function::Operand;
use crate::model::{Block, BlockPath, LANE_BITS, LANES, Stage};
use crate::table::Cell;

/// The blocks in a group: the lanes of the widest vector. Narrower ones find the same in them.
const BLOCKS: usize = 8;
/// The inputs in a group.
pub(crate) const GROUP: usize = BLOCKS * LANES;

/// Summarises the blocks of the group at `position`, counting errors above `limit`.
pub(crate) fn summarise(path: BlockPath<'_>, position: u64, limit: f64) -> [Summary; BLOCKS] {
    Group { path, position, limit: Some(limit) }.run_on(path.arch).expect("only the shortcut can fail")
}

/// The same for a limit of ½, if the shortcut suits the design and its assumptions hold.
pub(super) fn try_shortcut(path: BlockPath<'_>, position: u64) -> Option<[Summary; BLOCKS]> {
    let group = Group { path, position, limit: None };
    shortcut::suits(path, position..position + GROUP as u64).then(|| group.run_on(path.arch))?
}

struct Group<'a> {
    path: BlockPath<'a>,
    position: u64,
    /// None for the shortcut.
    limit: Option<f64>,
}

impl Kernel for Group<'_> {
    type Output = Option<[Summary; BLOCKS]>;

    #[inline(always)]
    fn run<V: Vector, const N: usize>(self, v: V) -> Self::Output {
        let (model, mut group) = (self.path.model, [Summary::default(); BLOCKS]);
        for (found, start) in
            group.as_chunks_mut::<N>().0.iter_mut().zip((self.position..).step_by(N * LANES))
        {
            let walk = &Walk::new(v, model.input(start), model.datapath.fraction_bits);
            *found = match self.limit {
                Some(limit) => by_the_steps(walk, self.path, limit),
                None if model.datapath.auxiliary => shortcut::run::<V, N, false>(walk, model)?,
                None => shortcut::run::<V, N, true>(walk, model)?,
            };
        }
        Some(group)
    }
}

/// The steps and their error in one loop that stays in registers, if the stages all fit them, as for
/// nearly any design that one would build. Otherwise each block goes through the stages first.
#[inline(always)]
fn by_the_steps<V: Vector, const N: usize>(
    walk: &Walk<V, N>,
    path: BlockPath<'_>,
    limit: f64,
) -> [Summary; N] {
    let (Walk { v, firsts, .. }, model, mut datapath) = (*walk, path.model, path.model.datapath);
    // An even octave has no use for the scaled seed.
    datapath.scale = datapath.scale.filter(|_| firsts[0].odd);

    let cells = firsts.map(|first| model.cell(first));
    let (value, next) = (&cells.map(|cell| cell.value), &cells.map(|cell| cell.next));
    let (slope, curve) = (&cells.map(|cell| cell.slope), &cells.map(|cell| cell.curve));
    let seeds = (datapath.shared_bits() >= LANE_BITS).then(|| walk.seeds(model));
    let falls = cells.iter().all(|cell| cell.next <= cell.value);
    let seeds_fit = seeds.is_some() || (falls && datapath.cell_bits() >= LANE_BITS && path.fits(Stage::Seed));
    if seeds_fit && (datapath.iterations == 0 || path.fits(Stage::Iteration)) && path.fits(Stage::Rounding) {
        return walk.run::<true>(
            seeds.is_some(),
            0.0,
            limit,
            #[inline(always)]
            |mantissa| {
                let x = Operand { mantissa, odd: mantissa.constant(firsts[0].odd.into()) };
                let seed = match &seeds {
                    Some(seeds) => walk.opaque(seeds),
                    None => {
                        datapath.seed(Cell { value, next, slope, curve }.map(|words| walk.opaque(words)), x)
                    }
                };
                [walk.in_ulp(seed, datapath.guard_bits), walk.in_ulp(datapath.finish(x, seed), 0)]
            },
        );
    }
    // Each input's seed and result, side by side with those of the other blocks.
    let (mut block, mut seeds, mut results) = (Block::new(path), [[0; N]; LANES], [[0; N]; LANES]);
    for (at, first) in firsts.into_iter().enumerate() {
        block.start(first);
        seeds.iter_mut().zip(&block.y).for_each(|(seeds, &y)| seeds[at] = y);
        block.finish();
        results.iter_mut().zip(&block.y).for_each(|(results, &y)| results[at] = y);
    }
    walk.run::<true>(false, 0.0, limit, |mantissas| {
        let first = cast::<_, [u64; N]>(mantissas.1[0])[0] as usize % LANES;
        let of = |values: &[[u64; N]; LANES]| Lanes::of(v, |at| values[first + at]);
        [walk.in_ulp(of(&seeds), datapath.guard_bits), walk.in_ulp(of(&results), 0)]
    })
}
