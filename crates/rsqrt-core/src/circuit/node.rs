//! The steps with their widths.

use std::ops::Range;

use super::spans;
use crate::arithmetic::{Graph, Operation, Span, Step};
use crate::cancel::{Cancel, Cancelled};
use crate::model::Model;

/// One step of a unit's hardware, from [`Unit::circuit`](crate::Unit::circuit).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Node {
    /// What it computes. Its value is that, cut off above `bits`.
    pub operation: Operation,
    /// Where it has wires. The bits below are zero. Those above are known, or never matter.
    pub bits: Range<u32>,
    /// Whether the wires are read as two's complement.
    pub signed: bool,
    /// Its name in the RTL. Empty if it is only wiring, or part of a longer sum.
    pub name: String,
    /// What it does, in a sentence, or nothing.
    pub note: String,
    /// For a product, its name in the cost.
    pub(super) purpose: String,
}

pub(crate) fn nodes(model: &Model, cancel: &Cancel) -> Result<Vec<Node>, Cancelled> {
    if !model.design.normalize() {
        let (address, word) = (model.design.address_bits(), model.design.full_word_bits());
        let node = |operation, end, name: &str| Node {
            operation,
            bits: 0..end,
            signed: false,
            name: name.into(),
            note: String::new(),
            purpose: String::new(),
        };
        return Ok(vec![
            node(Operation::Input(address), address, "address"),
            node(Operation::Word(0, false, 0..word), word, "word"),
        ]);
    }
    let graph = Graph { is_hardware: true, ..Graph::default() };
    let (x, seed) = model.datapath.record_seed(&graph);
    let y = model.datapath.refine(x, seed);
    if model.design.rounds_in_core() {
        model.datapath.round(x, y);
    }
    let steps = graph.steps.take();
    let mut spans = spans::of_seed(model, &steps[..=seed.at], cancel)?;
    let cancelling = spans::after_seed(model, &steps, &mut spans, cancel)?;
    let needed = needed_bits(&steps, &cancelling);
    let node = |(at, step): (usize, &Step)| {
        let number = || steps[..=at].iter().filter(|other| other.name == step.name).count().to_string();
        let text = |text: &str| if text.contains('#') { text.replace('#', &number()) } else { text.into() };
        let span = spans[at];
        let end = if span == Span::ANY { needed[at] } else { span.end().min(needed[at].max(span.zeros + 1)) };
        assert!(end < u32::MAX / 2, "a step with no range leads to one whose top bits cancel");
        let (operation, name, note) = match without_idle_limits(&step.operation, &spans) {
            Operation::Clamp(value, None, None) => (Operation::Shift(value, 0), "", ""),
            operation => (operation, step.name, step.note),
        };
        let (name, note, purpose) = (text(name), text(note), text(step.purpose));
        Node { operation, bits: span.zeros..end, signed: span.min < 0, name, note, purpose }
    };
    Ok(steps.iter().enumerate().map(node).collect())
}

fn without_idle_limits(operation: &Operation, spans: &[Span]) -> Operation {
    let &Operation::Clamp(value, least, most) = operation else { return operation.clone() };
    let Span { min, max, .. } = spans[value];
    Operation::Clamp(value, least.filter(|&least| min < least), most.filter(|&most| max > most))
}

/// How many low bits of each step can change the result. The low bits of a sum or a product depend on
/// no higher ones, so a step whose top bits cancel spares those of the steps before it.
fn needed_bits(steps: &[Step], cancelling: &[(usize, u32)]) -> Vec<u32> {
    const ALL: u32 = u32::MAX;
    let mut needed = vec![0; steps.len()];
    needed[steps.len() - 1] = ALL;
    for (at, step) in steps.iter().enumerate().rev() {
        if let Some(&(_, end)) = cancelling.iter().find(|(step, _)| *step == at) {
            needed[at] = end;
        }
        let own = needed[at];
        let operands: &[(usize, u32)] = match step.operation {
            Operation::Input(_) | Operation::Constant(_) => &[],
            Operation::Add(a, b) | Operation::Subtract(a, b) | Operation::Multiply(a, b) => {
                &[(a, own), (b, own)]
            }
            Operation::Shift(a, places) => &[(a, own.saturating_add_signed(-places))],
            Operation::Choose(flag, a, b) => &[(flag, ALL), (a, own), (b, own)],
            Operation::Low(a, _)
            | Operation::Word(a, ..)
            | Operation::Clamp(a, ..)
            | Operation::IsNegative(a) => &[(a, ALL)],
        };
        operands.iter().for_each(|&(operand, bits)| needed[operand] = needed[operand].max(bits));
    }
    needed
}
