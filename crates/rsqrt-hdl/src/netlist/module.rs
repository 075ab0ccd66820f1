//! Signals, and the module that they make up.

use std::ops::Range;

use super::bits::{Bit, Bits};
use super::op::Op;

#[derive(Clone, Debug, Default)]
pub(crate) struct Signal {
    pub name: String,
    /// What it and the signals after it do, or nothing.
    pub note: String,
    /// The indices it is declared with. Empty if nothing reads it.
    pub range: Range<u32>,
    /// Whether it is a single wire rather than a vector.
    pub scalar: bool,
    pub op: Op,
    /// The stage whose logic drives it.
    pub stage: u32,
    /// Whether it is a register at the end of that stage.
    pub clocked: bool,
}

/// The one module that a module has within it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Instance {
    /// Its label, and what its name adds to the top module's.
    pub part: &'static str,
    /// The stages that it takes.
    pub stages: Range<u32>,
    /// Each input port, with the whole of a signal.
    pub inputs: Vec<(String, Bits)>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Module {
    /// Each after those it reads.
    pub signals: Vec<Signal>,
    pub stages: u32,
    pub instance: Instance,
    pub output: Bits,
    /// Bits that are declared and never read.
    pub unused: Bits,
}

/// Neighbouring wires that print as one piece of a concatenation.
pub(crate) enum Run<'a> {
    /// A width, and hexadecimal digits.
    Constant(u32, String),
    Slice(&'a Signal, Range<u32>),
    /// One bit of a signal, this many times.
    Repeat(&'a Signal, u32, u32),
}

impl Module {
    /// All the wires of a signal, each at its own index.
    pub fn whole(&self, id: usize) -> Bits {
        let range = self.signals[id].range.clone();
        &Bits::unsigned(range.clone().map(|index| Bit::Wire(id, index))) << range.start
    }

    /// The first stage that can read `signal`.
    pub fn ready(&self, signal: &Signal) -> u32 {
        match signal.op {
            Op::Inner => self.instance.stages.end,
            Op::Product(..) => signal.stage + 1,
            _ => signal.stage,
        }
    }

    /// The signals that have an expression and a reader.
    pub fn driven(&self) -> impl Iterator<Item = &Signal> {
        self.signals
            .iter()
            .filter(|signal| !signal.range.is_empty() && !matches!(signal.op, Op::Input | Op::Inner))
    }

    /// The outputs of the module within, which have the names of its ports.
    pub fn inner_outputs(&self) -> impl Iterator<Item = &Signal> {
        self.signals.iter().filter(|signal| matches!(signal.op, Op::Inner))
    }

    /// The pieces of `bits`, most significant first.
    pub fn runs(&self, bits: &Bits) -> Vec<Run<'_>> {
        let (mut runs, mut rest) = (Vec::new(), &bits.wires[..]);
        while let Some(&first) = rest.first() {
            let leading = |belongs: &dyn Fn(u32, Bit) -> bool| {
                (0..).zip(rest).take_while(|&(step, &wire)| belongs(step, wire)).count() as u32
            };
            let (length, run) = match first {
                Bit::Constant(_) => {
                    let length = leading(&|_, wire| matches!(wire, Bit::Constant(_)));
                    (length, Run::Constant(length, hexadecimal(&rest[..length as usize])))
                }
                Bit::Wire(id, index) => match leading(&|_, wire| wire == first) {
                    1 => {
                        let length = leading(&|step, wire| wire == Bit::Wire(id, index + step));
                        (length, Run::Slice(&self.signals[id], index..index + length))
                    }
                    copies => (copies, Run::Repeat(&self.signals[id], index, copies)),
                },
            };
            runs.push(run);
            rest = &rest[length as usize..];
        }
        runs.reverse();
        runs
    }
}

fn hexadecimal(wires: &[Bit]) -> String {
    let digit = |nibble: &[Bit]| {
        let value =
            nibble.iter().rfold(0, |value, &wire| 2 * value + usize::from(wire == Bit::Constant(true)));
        char::from(b"0123456789ABCDEF"[value])
    };
    let digits: String = wires.chunks(4).rev().map(digit).skip_while(|&digit| digit == '0').collect();
    if digits.is_empty() { "0".into() } else { digits }
}
