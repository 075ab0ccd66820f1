//! Finds the large parts of a netlist, and the parts that feed each one.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::device::Device;
use crate::netlist::{Module, Netlist, Op, Signal};

/// A port, the ROM, a multiplier or a recurrence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Part {
    /// The kind of part.
    pub kind: PartKind,
    /// The stages in which the part works, counted from 0. Empty for a port, and if the unit has no registers.
    pub stages: Range<u32>,
    /// The parts that feed this one directly, as indices into the outline. They all come earlier.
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
        /// The number of memories. They are read at the same time.
        banks: usize,
        /// The number of words in each memory.
        depth: usize,
        /// The stored bits of a word.
        width: u32,
    },
    /// A product, with any adders that sum its partial products.
    #[non_exhaustive]
    Multiplier {
        /// The product's purpose, as [`Unit::cost`](rsqrt_core::Unit::cost) names it.
        name: String,
        /// The widths of its operands.
        widths: [u32; 2],
        /// The DSP blocks that only this product uses.
        dsp_blocks: u32,
    },
    /// The port of y.
    Output,
    /// The steps of a digit recurrence.
    #[non_exhaustive]
    Recurrence {
        /// The steps that a result takes.
        steps: u32,
        /// The steps that have logic of their own. They are fewer if they are used in a loop.
        built: u32,
    },
}

/// Finds the parts and their connections in the `untimed` netlist, and their stages in the `timed` one. `products` has
/// the name and the widths of each product, in order. Neighbouring memories of the same shape are the banks of one part.
pub(crate) fn parts(
    untimed: &Netlist<'_>,
    timed: &Netlist<'_>,
    mut products: impl Iterator<Item = (String, [u32; 2])>,
    device: &Device,
) -> Vec<Part> {
    let (module, memories, mut memory_numbers) = (&untimed.top, &untimed.memories, 0..);
    let mut parts = vec![Part { kind: PartKind::Input, stages: 0..0, sources: Vec::new() }];
    // For each signal, the nearest parts that feed it.
    let mut origins = Vec::<BTreeSet<usize>>::new();
    for (id, signal) in module.signals.iter().enumerate() {
        let from = |ids: &mut dyn Iterator<Item = usize>| ids.flat_map(|id| &origins[id]).copied().collect();
        let (kind, stages, sources): (_, _, BTreeSet<_>) = match &signal.op {
            _ if !signal.product.is_empty() && id > 0 && module.signals[id - 1].product == signal.product => {
                origins.push([parts.len() - 1].into());
                continue;
            }
            _ if !signal.product.is_empty() => {
                let rows = module.signals[id..].iter().take_while(|it| it.product == signal.product);
                let operands = Vec::from_iter(rows.flat_map(|row| Vec::from_iter(row.op.reads().sources())));
                let pieces =
                    Vec::from_iter(with_stages(timed).filter(|(it, _)| it.product == signal.product));
                let blocks = pieces.iter().map(|(piece, _)| match &piece.op {
                    Op::Product(a, b) => device.dsp.count([a.width(), b.width()], a.signed),
                    _ => 0,
                });
                let (name, widths) = products.next().expect("the cost has every product");
                let kind = PartKind::Multiplier { name, widths, dsp_blocks: blocks.sum() };
                (
                    kind,
                    span(pieces.into_iter().map(|(_, stages)| stages)),
                    from(&mut operands.into_iter().filter(|&source| source < id)),
                )
            }
            Op::InstanceOutput => {
                let number = memory_numbers.next().expect("the numbers never end");
                let memory = &memories[number];
                if number > 0 && memory.has_shape_of(&memories[number - 1]) {
                    origins.push([parts.len() - 1].into());
                    continue;
                }
                let banks = memories[number..].iter().take_while(|next| next.has_shape_of(memory)).count();
                let words = with_stages(timed).filter(|(it, _)| matches!(it.op, Op::InstanceOutput));
                let addresses = &module.instance.inputs[number..number + banks];
                (
                    PartKind::Rom { banks, depth: memory.depth, width: memory.width },
                    span(words.map(|(_, stages)| stages)),
                    from(&mut addresses.iter().flat_map(|port| port.wires.sources())),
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
    let last = BTreeSet::from_iter(module.outputs[0].wires.sources().flat_map(|id| &origins[id]));
    parts.push(Part { kind: PartKind::Output, stages: 0..0, sources: last.into_iter().copied().collect() });
    parts
}

/// The parts of a recurrence of this many `steps`. Nothing else in such a unit is large enough to show.
pub(crate) fn of_recurrence(timed: &Netlist<'_>, steps: u32) -> Vec<Part> {
    let signals = || with_stages(timed).filter(|(signal, _)| signal.step > 0);
    let built =
        if timed.interval > 1 { signals().map(|(signal, _)| signal.step).max().unwrap_or(1) } else { steps };
    let stages = if timed.latency > 0 { span(signals().map(|(_, stages)| stages)) } else { 0..0 };
    vec![
        Part { kind: PartKind::Input, stages: 0..0, sources: Vec::new() },
        Part { kind: PartKind::Recurrence { steps, built }, stages, sources: vec![0] },
        Part { kind: PartKind::Output, stages: 0..0, sources: vec![1] },
    ]
}

/// The signals of both modules, with their stages in the module unit. The core's ports are left out.
fn with_stages<'a>(netlist: &'a Netlist<'_>) -> impl Iterator<Item = (&'a Signal, Range<u32>)> {
    fn within(module: &Module, first: u32) -> impl Iterator<Item = (&Signal, Range<u32>)> {
        module.signals.iter().map(move |it| (it, first + it.stage..first + it.ready().max(it.stage + 1)))
    }
    let top = within(&netlist.top, 0)
        .filter(|(it, _)| netlist.core.is_none() || !matches!(it.op, Op::InstanceOutput));
    top.chain(netlist.core.iter().flat_map(|core| within(core, netlist.top.instance.stages.start)))
}

/// The shortest range that covers all the `stages`.
fn span(stages: impl Iterator<Item = Range<u32>>) -> Range<u32> {
    stages.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)).unwrap_or(0..0)
}
