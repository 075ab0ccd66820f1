//! Signals, and the module that they make up.

use std::ops::Range;

use super::bits::{Bit, Bits};
use super::op::{Op, Test};
use super::repeat::Loop;

#[derive(Clone, Debug, Default)]
pub(crate) struct Signal {
    pub name: String,
    /// A comment on what this signal and the following ones do. It may be empty.
    pub note: String,
    /// The bit indices that the signal is declared with. Empty if nothing reads the signal.
    pub range: Range<u32>,
    /// Whether the signal is a single wire rather than a vector.
    pub scalar: bool,
    pub op: Op,
    /// The name of the product that this signal computes, in whole or in part. Otherwise empty.
    pub product: String,
    /// The step of a digit recurrence that the signal is part of, counted from 1. Otherwise 0.
    pub step: u32,
    /// Whether the signal holds the state of a [`Loop`].
    pub is_state: bool,
    pub region: Region,
    /// The stage whose logic drives the signal.
    pub stage: u32,
    /// The number of stages after `stage` until the signal can be read.
    pub latency: u32,
    /// Whether the signal is a register at the end of its stage.
    pub clocked: bool,
    /// Whether the signal is the second register of a DSP block, or a product that is to have one.
    pub has_two_registers: bool,
    /// When the register changes, if not in every clock.
    pub enable: Option<Test>,
    /// When the register is cleared, whatever `enable` says.
    pub reset: Option<Test>,
}

/// Where a signal is printed: before, among or after the stages. A signal reads one from a later region only if that
/// one is a register.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Region {
    Front,
    #[default]
    Stages,
    Back,
}

/// An output of a module or an input of its submodule, with the wires that drive it.
#[derive(Clone, Debug)]
pub(crate) struct Port {
    pub name: String,
    pub wires: Bits,
    pub scalar: bool,
}

/// A module's submodule: the core or the ROM. A module has at most one. If it has none, `inputs` is empty.
#[derive(Clone, Debug, Default)]
pub(crate) struct Instance {
    /// The instance's label. The submodule's name is the top module's name with this suffix.
    pub part: &'static str,
    /// The stages of the outer module that the submodule takes.
    pub stages: Range<u32>,
    /// Each input is driven by one whole signal.
    pub inputs: Vec<Port>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Module {
    /// Each signal comes after the signals that it reads, except for feedback through a register.
    pub signals: Vec<Signal>,
    pub stages: u32,
    /// Empty if nothing is clocked.
    pub clock: Bits,
    /// Whether a reset acts at once, and not at the clock's edge.
    pub has_async_reset: bool,
    pub instance: Instance,
    /// The loops that no pass has closed yet.
    pub loops: Vec<Loop>,
    pub outputs: Vec<Port>,
    /// Bits that are declared and never read, in order.
    pub unused: Bits,
}

impl Signal {
    /// The first stage that can read the signal.
    pub fn ready(&self) -> u32 {
        self.stage + self.latency
    }

    pub fn width(&self) -> u32 {
        self.range.len() as u32
    }

    /// The signal's operation, shifted so that the lowest bit of `range` is bit 0. Printers use this form.
    pub fn op_from_bit_zero(&self) -> Op {
        let mut op = self.op.clone();
        op.operands().0.into_iter().for_each(|value| *value = value.field(self.range.clone()));
        if let Op::Table(_, bytes) = &mut op {
            bytes
                .iter_mut()
                .for_each(|byte| *byte = *byte >> self.range.start & u8::MAX >> (8 - self.width()));
        }
        op
    }
}

impl Port {
    pub fn vector(name: &str, wires: &Bits) -> Self {
        Self { name: name.into(), wires: wires.clone(), scalar: false }
    }

    pub fn scalar(name: &str, wire: &Bits) -> Self {
        Self { scalar: true, ..Self::vector(name, wire) }
    }
}

impl Module {
    /// The clocks from its inputs to its outputs.
    pub fn latency(&self) -> u32 {
        self.stages * self.clock.width()
    }

    /// All the wires of a signal, each at its own index.
    pub fn whole(&self, id: usize) -> Bits {
        let range = self.signals[id].range.clone();
        let wire = |index| if index < range.start { Bit::Constant(false) } else { Bit::Wire(id, index) };
        Bits::unsigned((0..range.end.max(range.start)).map(wire))
    }

    /// The span of a signal's bits that are read, once the module is pruned.
    pub fn needed(&self, id: usize) -> Range<u32> {
        let is_read = |&index: &u32| self.unused.wires.binary_search(&Bit::Wire(id, index)).is_err();
        let read = Vec::from_iter(self.signals[id].range.clone().filter(is_read));
        read.first().zip(read.last()).map_or(0..0, |(&low, &high)| low..high + 1)
    }

    /// Each input, with its own wires.
    pub fn inputs(&self) -> impl Iterator<Item = Port> {
        let inputs = self.signals.iter().enumerate().filter(|(_, signal)| matches!(signal.op, Op::Input));
        inputs.map(|(id, input)| Port {
            name: input.name.clone(),
            wires: self.whole(id),
            scalar: input.scalar,
        })
    }

    /// The wires of the input of this name, which the module has.
    pub fn input(&self, name: &str) -> Bits {
        self.inputs().find(|port| port.name == name).expect("the module was built with this input").wires
    }

    /// The signals that have wires, and are not the module's inputs.
    pub fn declared(&self) -> impl Iterator<Item = &Signal> {
        self.signals.iter().filter(|signal| !signal.range.is_empty() && !matches!(signal.op, Op::Input))
    }

    /// The outputs of the submodule. Each signal has the name of its port.
    pub fn instance_outputs(&self) -> impl Iterator<Item = &Signal> {
        self.signals.iter().filter(|signal| matches!(signal.op, Op::InstanceOutput))
    }

    /// The signals that `signal` depends on, some of them more than once.
    pub fn read_by(&self, signal: &Signal) -> impl Iterator<Item = &Signal> {
        let mut sources = Vec::from_iter(signal.op.reads().sources());
        sources.extend(signal.enable.iter().chain(&signal.reset).flat_map(|test| test.subject.sources()));
        if matches!(signal.op, Op::InstanceOutput) {
            sources.extend(self.instance.inputs.iter().flat_map(|port| port.wires.sources()));
        }
        sources.dedup();
        sources.into_iter().map(|id| &self.signals[id])
    }

    /// Each product's number, and its operands.
    pub fn products(&self) -> impl Iterator<Item = (usize, &Bits, &Bits)> {
        self.signals.iter().enumerate().filter_map(|(id, signal)| match &signal.op {
            Op::Product(a, b) => Some((id, a, b)),
            _ => None,
        })
    }
}
