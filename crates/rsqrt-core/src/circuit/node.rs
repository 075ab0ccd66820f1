//! The steps of a datapath, each with the wires that it needs.

use std::ops::Range;

use super::spans;
use crate::arithmetic::{Graph, Operation, Span, Step};
use crate::cancel::{Cancel, Cancelled};
use crate::function::MidpointTests;
use crate::model::{Datapath, Model};

/// One step of a unit's hardware, from [`Unit::circuit`](crate::Unit::circuit).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Node {
    /// What the node computes. Its value is the result of the operation, cut off above `bits`.
    pub operation: Operation,
    /// The bit positions that have wires. The bits below them are zero. The bits above are known, or never matter.
    pub bits: Range<u32>,
    /// Whether the wires are read as two's complement.
    pub signed: bool,
    /// The name in the RTL. Empty if the node is only wiring, or part of a longer sum.
    pub name: String,
    /// What the node does, in a sentence, or nothing.
    pub note: String,
    /// For a product, its name in the cost.
    pub(super) purpose: String,
}

/// The hardware of a model: its core, or all of a direct table. A recurrence has no nodes.
pub(crate) fn nodes(model: &Model, cancel: &Cancel) -> Result<Vec<Node>, Cancelled> {
    let graph = Graph::default();
    match &model.datapath {
        Datapath::Raw(steps) => steps.record(&graph),
        Datapath::Digits(_) => {}
        Datapath::Core(core) => {
            let (x, seed) = core.record_seed(&graph);
            *graph.spans.borrow_mut() = spans::of_seed(model, &graph.steps.borrow(), cancel)?;
            let (y, known) = core.record_y((&model.rom, &model.cells), x, seed, cancel)?;
            if model.rounds_in_core {
                model.layout.record_rounding(x, y, known);
            }
        }
    }
    Ok(with_widths(graph))
}

/// See [`Unit::exact_step`](crate::Unit::exact_step). `core` is the circuit of the core.
pub(crate) fn exact_step_nodes(model: &Model, core: &[Node]) -> Vec<Node> {
    let graph = Graph::default();
    if model.has_exact_step() && !model.rounds_in_core {
        let widths =
            [model.design.rounded_bits(core[core.len() - 1].bits.end), model.formats.input_bits() + 1];
        let [r, m] = widths.map(|bits| graph.add(Operation::Input(bits)));
        // A falling function has a tie only at half an ULP, and a normal float is far above that.
        let has_ties = !model.layout.function.is_falling()
            || !model.formats.output.is_float()
            || model.formats.reach().has_subnormals;
        let ties_to_even = model.formats.ties_to_even() && has_ties;
        model.layout.function.record_midpoint_tests(MidpointTests { r, m, ties_to_even });
    }
    with_widths(graph)
}

fn with_widths(graph: Graph) -> Vec<Node> {
    graph.find_spans(usize::MAX);
    let (steps, spans) = (graph.steps.into_inner(), graph.spans.into_inner());
    let needed = needed_bits(&steps);
    let node = |(at, step): (usize, &Step)| {
        let number = || steps[..=at].iter().filter(|other| other.name == step.name).count().to_string();
        let text = |text: &str| if text.contains('#') { text.replace('#', &number()) } else { text.into() };
        let span = spans[at];
        let end = if span.is_bounded() { span.end().min(needed[at].max(span.zeros + 1)) } else { needed[at] };
        assert!(end < u32::MAX / 2, "a step that may not fit 128 bits must lead to one with a modulus");
        let (operation, name, note) = match without_idle_limits(&step.operation, &spans) {
            Operation::Clamp(value, None, None) => (Operation::Shift(value, 0), "", ""),
            operation => (operation, step.name, step.note),
        };
        let (name, note, purpose) = (text(name), text(note), text(step.purpose));
        Node { operation, bits: span.zeros..end, signed: span.min < 0, name, note, purpose }
    };
    steps.iter().enumerate().map(node).collect()
}

/// Removes from a clamp each limit that its operand can never pass.
fn without_idle_limits(operation: &Operation, spans: &[Span]) -> Operation {
    let &Operation::Clamp(value, least, most) = operation else { return operation.clone() };
    let Span { min, max, .. } = spans[value];
    Operation::Clamp(value, least.filter(|&least| min < least), most.filter(|&most| max > most))
}

/// How many low bits of each step can change the last step. The low bits of a sum or a product depend on no higher
/// bits of its operands. So if a step is computed modulo a power of two, the steps before it can be too.
fn needed_bits(steps: &[Step]) -> Vec<u32> {
    const ALL: u32 = u32::MAX;
    let mut needed = vec![0; steps.len()];
    needed.last_mut().into_iter().for_each(|last| *last = ALL);
    for (at, step) in steps.iter().enumerate().rev() {
        needed[at] = step.modulo_bits.unwrap_or(needed[at]);
        let own = needed[at];
        let operands: &[(usize, u32)] = match step.operation {
            Operation::Input(_) | Operation::Constant(_) => &[],
            Operation::Add(a, b) | Operation::Subtract(a, b) | Operation::Multiply(a, b) => {
                &[(a, own), (b, own)]
            }
            Operation::Shift(a, places) => &[(a, own.saturating_add_signed(-places))],
            Operation::Choose(flag, a, b) => &[(flag, ALL), (a, own), (b, own)],
            Operation::TruncatedProduct(a, b, _) => &[(a, ALL), (b, ALL)],
            Operation::Low(a, _)
            | Operation::Word(a, ..)
            | Operation::Clamp(a, ..)
            | Operation::IsNegative(a) => &[(a, ALL)],
        };
        operands.iter().for_each(|&(operand, bits)| needed[operand] = needed[operand].max(bits));
    }
    needed
}
