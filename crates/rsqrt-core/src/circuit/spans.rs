//! The range of each step: from the table's words up to the seed, and from the error bound after it.

use rayon::prelude::*;

use crate::arithmetic::{Integer, Operation, Span, Step};
use crate::bound::Extremes;
use crate::cancel::{Cancel, Cancelled};
use crate::fixed::pow2;
use crate::model::Model;
use crate::table::WORDS_PER_TASK;

/// How often a cell's offsets are halved to show that its auxiliary product stays below 1.
const MAX_HALVINGS: u32 = 6;

/// For the `steps` from the inputs to the seed. Words that are computed with go a cell at a time,
/// as the steps depend on how they lie to each other.
pub(super) fn of_seed(model: &Model, steps: &[Step], cancel: &Cancel) -> Result<Vec<Span>, Cancelled> {
    let datapath = &model.datapath;
    let (p, bits) = (datapath.fraction_bits, datapath.cell_bits());
    let new_hull = || Hull { input_bits: model.formats.input_bits(), ..Hull::default() };
    if datapath.shared_bits() == bits {
        let mut all = new_hull();
        all.add(model, steps, [Span::field(p), Span::field(1)], 0);
        return Ok(all.spans);
    }
    let halvings = if datapath.auxiliary { MAX_HALVINGS.min(datapath.offset_bits) } else { 0 };
    let cells = (0..model.design.octaves().len() * model.index_count()).into_par_iter();
    let hulls = cells.with_min_len(WORDS_PER_TASK).map(|number| model.counted_cell(number)).try_fold(
        new_hull,
        |mut hull, cell| {
            let first = model.input((cell as u64) << bits);
            let (fraction, odd) = (i128::from(first.fraction), i128::from(first.odd));
            let odd = if datapath.scale.is_some() { Span::field(1) } else { Span::new(odd, odd) };
            hull.add(model, steps, [Span::new(fraction, fraction + (1 << bits) - 1), odd], halvings);
            cancel.check().map(|()| hull)
        },
    );
    hulls.map(|hull| Ok(hull?.spans)).try_reduce(Vec::new, |mut all, more| {
        widen(&mut all, &more);
        Ok(all)
    })
}

#[derive(Default)]
struct Hull {
    /// The fraction bits that an input has.
    input_bits: u32,
    spans: Vec<Span>,
    /// Those of the latest inputs.
    part: Vec<Span>,
}

impl Hull {
    /// Takes in the `inputs`. Where their seed would cost an integer bit, each half gets a closer look.
    fn add(&mut self, model: &Model, steps: &[Step], inputs: [Span; 2], halvings: u32) {
        self.part.clear();
        // A short input is padded with zeros.
        let zeros = model.datapath.fraction_bits.saturating_sub(self.input_bits.max(1));
        self.part.extend([Span { zeros, ..inputs[0] }, inputs[1]]);
        for step in &steps[inputs.len()..] {
            self.part.push(match step.operation {
                Operation::Word(address, next, ref bits) => {
                    let Span { min, max, .. } = self.part[address];
                    let word = |at| model.rom.read(at, next, bits.clone(), model.datapath.index_bits).into();
                    let words = (min as usize..max as usize + 1).map(word).map(|word| Span::new(word, word));
                    words.reduce(Span::hull).expect("a span is not empty")
                }
                ref operation => Span::of(operation, &self.part),
            });
        }
        if halvings == 0 || self.part[steps.len() - 1].max >> model.datapath.working_bits == 0 {
            return widen(&mut self.spans, &self.part);
        }
        let [Span { min, max, .. }, odd] = inputs;
        for half in [Span::new(min, min.midpoint(max)), Span::new(min.midpoint(max) + 1, max)] {
            self.add(model, steps, [half, odd], halvings - 1);
        }
    }
}

fn widen(all: &mut Vec<Span>, more: &[Span]) {
    all.iter_mut().zip(more).for_each(|(all, &more)| *all = all.hull(more));
    all.extend(more.iter().skip(all.len()));
}

/// Goes on from the `spans` up to the seed. Intervals alone can't see that y is close to the true
/// value, so the bound narrows some steps. Returns those whose top bits cancel, each with its `end`.
pub(super) fn after_seed(
    model: &Model,
    steps: &[Step],
    spans: &mut Vec<Span>,
    cancel: &Cancel,
) -> Result<Vec<(usize, u32)>, Cancelled> {
    let (p, w) = (model.datapath.fraction_bits, model.datapath.working_bits);
    let fixed = |value: f64| (value * pow2(w as i32)).floor() as i128;
    let (stages, mut stage) = (Extremes::by_stage(model, cancel)?, 0);
    // The latest y, and then r.
    let (mut value, mut cancelling) = (spans[spans.len() - 1], Vec::new());
    for (at, step) in steps.iter().enumerate().skip(spans.len()) {
        let (mut span, known) = (Span::of(&step.operation, spans), stages[stage]);
        match step.name {
            "residual#" => {
                (span.min, span.max) = (fixed(known.residual.0), fixed(known.residual.1));
                cancelling.push((at, span.end()));
            }
            // From y = 2^w − d, e is at most 2d, so y rises by less than d. From 1 or more it cannot rise.
            "y#" => {
                stage += 1;
                value = Span::new(0, fixed(stages[stage].y.1).min(value.max.max((1 << w) - 1)));
                span = value;
            }
            "rounded" => {
                let [min, max] = [fixed(known.y.0), value.max].map(|y| model.datapath.shorten(Integer(y)).0);
                value = Span::new(min, max);
                span = value;
            }
            // A design's cost counts all the wires of this product.
            "m_r" => span = Span::field(value.end() + p + 1),
            // With T the true value, they are m·(2r ± 1 − 2T)·(2r ± 1 + 2T).
            "excess_below" | "excess_above" => {
                let apart = 2 * ((known.error * pow2(p as i32 + 1)) as i128 + 2) + 1;
                let bits = [apart, 2 * value.max + 1 + (4 << p)].map(|most| Span::new(0, most).end());
                span = Span::ANY;
                cancelling.push((at, p + 1 + bits[0] + bits[1] + 1));
            }
            // It steps toward the true value, which is within both clamps.
            "corrected" => span = Span::new((value.min + 1).min(1 << p), (value.max - 1).max(2 << p)),
            _ => {}
        }
        spans.push(span);
    }
    Ok(cancelling)
}
