//! The large parts of a unit's netlist, and what feeds each.

use std::collections::BTreeSet;
use std::ops::Range;

use rsqrt_core::Unit;

use crate::RtlOptions;
use crate::logic::{Logic, block, untimed};
use crate::memory::Memory;
use crate::netlist::{Module, Op, Signal};

/// A port, the ROM or a multiplier.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Part {
    /// What it is.
    pub kind: PartKind,
    /// The stages that it works in, counted from 0. Empty for a port, and if the unit has no registers.
    pub stages: Range<u32>,
    /// The earlier parts that reach it through no other, by their places in the outline.
    pub sources: Vec<usize>,
}

/// What a [`Part`] is.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PartKind {
    /// The port of x.
    Input,
    /// The table.
    #[non_exhaustive]
    Rom {
        /// The memories, which are read at once.
        banks: usize,
        /// The words in each.
        depth: usize,
        /// The stored bits of a word.
        width: u32,
    },
    /// A product, with any adders that join its pieces.
    #[non_exhaustive]
    Multiplier {
        /// What it is for, as in [`Unit::cost`].
        name: String,
        /// The widths of its operands.
        widths: [u32; 2],
        /// The DSP blocks that it has to itself.
        dsp_blocks: u32,
    },
    /// The port of y.
    Output,
}

/// The parts of the RTL that `options` give for `unit`, from its input to its output.
pub fn outline(unit: &Unit, options: &RtlOptions) -> Vec<Part> {
    let (whole, timed) = (untimed(unit), Logic::new(unit, options));
    let (memories, mut names) = (Memory::all(unit), unit.cost().multipliers.into_iter().map(|it| it.name));
    let mut parts = vec![Part { kind: PartKind::Input, stages: 0..0, sources: Vec::new() }];
    // By signal: the nearest parts that it comes from.
    let mut origins = Vec::<BTreeSet<usize>>::new();
    for signal in &whole.signals {
        let from = |ids: &mut dyn Iterator<Item = usize>| ids.flat_map(|id| &origins[id]).copied().collect();
        let (kind, stages, sources): (_, _, BTreeSet<_>) = match &signal.op {
            Op::Product(a, b) => {
                let pieces = Vec::from_iter(placed(&timed).filter(|(it, _)| it.product == signal.product));
                let blocks = pieces.iter().map(|(piece, _)| match &piece.op {
                    Op::Product(a, b) => block(options).count([a.width(), b.width()], a.signed),
                    _ => 0,
                });
                let (name, widths) =
                    (names.next().expect("the cost has every product"), [a.width(), b.width()]);
                let kind = PartKind::Multiplier { name, widths, dsp_blocks: blocks.sum() };
                (
                    kind,
                    span(pieces.into_iter().map(|(_, stages)| stages)),
                    from(&mut signal.op.reads().sources()),
                )
            }
            // The second bank's word follows the first's.
            Op::Inner if matches!(parts[parts.len() - 1].kind, PartKind::Rom { .. }) => {
                origins.push([parts.len() - 1].into());
                continue;
            }
            Op::Inner => {
                let (banks, depth, width) = (memories.len(), memories[0].depth(), memories[0].width());
                let words = placed(&timed).filter(|(it, _)| matches!(it.op, Op::Inner));
                let addresses = &mut whole.instance.inputs.iter().flat_map(|port| port.wires.sources());
                (
                    PartKind::Rom { banks, depth, width },
                    span(words.map(|(_, stages)| stages)),
                    from(addresses),
                )
            }
            op => {
                let own = if matches!(op, Op::Input) { [0].into() } else { from(&mut op.reads().sources()) };
                origins.push(own);
                continue;
            }
        };
        origins.push([parts.len()].into());
        let stages = if timed.latency > 0 { stages } else { 0..0 };
        parts.push(Part { kind, stages, sources: sources.into_iter().collect() });
    }
    let last = BTreeSet::from_iter(whole.outputs[0].wires.sources().flat_map(|id| &origins[id]));
    parts.push(Part { kind: PartKind::Output, stages: 0..0, sources: last.into_iter().copied().collect() });
    parts
}

/// The signals of both modules, with their stages in the whole unit. The core's ports are left out.
fn placed(logic: &Logic) -> impl Iterator<Item = (&Signal, Range<u32>)> {
    fn within(module: &Module, first: u32) -> impl Iterator<Item = (&Signal, Range<u32>)> {
        module.signals.iter().map(move |it| (it, first + it.stage..first + it.ready().max(it.stage + 1)))
    }
    let top = within(&logic.top, 0).filter(|(it, _)| logic.core.is_none() || !matches!(it.op, Op::Inner));
    top.chain(logic.core.iter().flat_map(|core| within(core, logic.top.instance.stages.start)))
}

fn span(stages: impl Iterator<Item = Range<u32>>) -> Range<u32> {
    stages.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)).unwrap_or(0..0)
}
