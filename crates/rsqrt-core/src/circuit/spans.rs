//! The range of each step from the inputs to the seed, found from the real words of the ROM.

use rayon::prelude::*;

use crate::arithmetic::{Operation, Span, Step};
use crate::cancel::{Cancel, Cancelled};
use crate::model::Model;
use crate::rom::{Field, WORDS_PER_TASK};

/// The ranges of `steps`, of which the first two are the inputs and the last is the seed.
///
/// Interval arithmetic over the whole table would be too wide, because a difference of two fields is small only
/// within one word. So each cell is done alone, and the ranges of all cells are joined.
pub(super) fn of_seed(model: &Model, steps: &[Step], cancel: &Cancel) -> Result<Vec<Span>, Cancelled> {
    let (layout, tables) = (&model.layout, model.design.rom_shape().tables);
    let (p, bits) = (layout.fraction_bits, layout.cell_bits());
    let new_ranges = || Ranges { input_bits: model.formats.input_bits(), ..Ranges::default() };
    // A seed that is constant in each cell, or reads no word, gains nothing from that.
    if layout.seed_ignores_bits == bits || tables == 0 {
        let mut ranges = new_ranges();
        ranges.add(model, steps, [Span::field(p), Span::field(1)], 0);
        return Ok(ranges.joined);
    }
    let halvings = model.core().most_range_halvings();
    let cells = (0..tables * model.cells.per_octave()).into_par_iter().with_min_len(WORDS_PER_TASK);
    let parts = cells.try_fold(new_ranges, |mut ranges, position| {
        let first = layout.first_input(model.cells.at(position));
        let (fraction, odd) = (i128::from(first.fraction), i128::from(first.odd));
        // A lone table serves both octaves.
        let odd = if tables < model.cells.octaves { Span::field(1) } else { Span::new(odd, odd) };
        ranges.add(model, steps, [Span::new(fraction, fraction + (1 << bits) - 1), odd], halvings);
        cancel.check().map(|()| ranges)
    });
    parts.map(|ranges| Ok(ranges?.joined)).try_reduce(Vec::new, |mut all, more| {
        join(&mut all, &more);
        Ok(all)
    })
}

#[derive(Default)]
struct Ranges {
    /// The fraction bits that an input has.
    input_bits: u32,
    /// The range of each step over all inputs so far.
    joined: Vec<Span>,
    /// The range of each step over the latest inputs.
    latest: Vec<Span>,
}

impl Ranges {
    /// Adds the `inputs`. If their seed seems to need an integer bit, each half of them is tried alone, which
    /// gives closer ranges.
    fn add(&mut self, model: &Model, steps: &[Step], inputs: [Span; 2], halvings: u32) {
        self.latest.clear();
        // A short input is padded with zeros.
        let zeros = model.layout.fraction_bits.saturating_sub(self.input_bits.max(1));
        self.latest.extend([Span { zeros, ..inputs[0] }, inputs[1]]);
        for step in &steps[inputs.len()..] {
            self.latest.push(match step.operation {
                Operation::Word(address, next, ref bits) => {
                    let (Span { min, max, .. }, field) =
                        (self.latest[address], Field::new(next, bits.clone()));
                    let word = |at| model.rom.read(at, field, model.layout.index_bits).into();
                    let words = (min as usize..max as usize + 1).map(word).map(|word| Span::new(word, word));
                    words.reduce(Span::hull).expect("a span is not empty")
                }
                ref operation => Span::of(operation, &self.latest),
            });
        }
        if halvings == 0 || self.latest[steps.len() - 1].max >> model.layout.working_bits == 0 {
            return join(&mut self.joined, &self.latest);
        }
        let [Span { min, max, .. }, odd] = inputs;
        for half in [Span::new(min, min.midpoint(max)), Span::new(min.midpoint(max) + 1, max)] {
            self.add(model, steps, [half, odd], halvings - 1);
        }
    }
}

/// Widens each range of `all` to hold the range of the same step in `more`.
fn join(all: &mut Vec<Span>, more: &[Span]) {
    all.iter_mut().zip(more).for_each(|(all, &more)| *all = all.hull(more));
    all.extend(more.iter().skip(all.len()));
}
