//! Building a module, one operation at a time.

use std::ops::Range;

use super::bits::{Bit, Bits, Shape};
use super::module::{Instance, Module, Signal};
use super::op::{Op, Term, Test};

#[derive(Default)]
pub(crate) struct Builder {
    module: Module,
    /// For the next signal that has wires.
    notes: Vec<String>,
}

impl Builder {
    /// Says what the next signals do.
    pub fn note(&mut self, note: &str) {
        self.notes.extend(Some(note.to_owned()).filter(|note| !note.is_empty()));
    }

    pub fn input(&mut self, name: &str, width: u32) -> Bits {
        self.add(name, 0..width, width == 1, Op::Input)
    }

    pub fn flag(&mut self, name: &str, test: Test) -> Bits {
        self.add(name, 0..1, true, Op::Flag(test))
    }

    /// Whether any of `bits` is set. If that is known, it takes no signal.
    pub fn any(&mut self, name: &str, bits: &Bits) -> Bits {
        let test = Test::nonzero(&Bits::unsigned(
            bits.wires.iter().copied().filter(|&wire| wire != Bit::Constant(false)),
        ));
        match test.outcome() {
            Some(outcome) => Bits::unsigned([Bit::Constant(outcome)]),
            None => self.flag(name, test),
        }
    }

    /// The same value as one whole signal, zeros and all.
    pub fn port(&mut self, name: &str, value: &Bits) -> Bits {
        self.add(name, 0..value.width(), false, Op::Copy(value.clone()))
    }

    /// The same value under a name of its own.
    pub fn name(&mut self, name: &str, value: &Bits) -> Bits {
        self.aligned(name, Shape { bits: 0..value.width(), signed: value.signed }, Op::Copy(value.clone()))
    }

    /// A sum that is known to have this shape.
    pub fn sum(&mut self, name: &str, shape: Shape, terms: impl Into<Vec<Term>>) -> Bits {
        self.aligned(name, shape, Op::Sum(terms.into()))
    }

    /// The value of the first test that holds, or else `otherwise`, known to have this shape.
    pub fn select(&mut self, name: &str, shape: Shape, arms: &[(Test, Bits)], otherwise: &Bits) -> Bits {
        let mut arms = Vec::from_iter(arms.iter().filter(|(test, _)| test.outcome() != Some(false)).cloned());
        let sure = arms.iter().position(|(test, _)| test.outcome().is_some());
        let otherwise = sure.map_or(otherwise.clone(), |at| arms.split_off(at).remove(0).1);
        self.aligned(name, shape, Op::Select(arms, otherwise))
    }

    /// A product of two values that have these shapes.
    pub fn product(&mut self, name: &str, operands: [(Bits, Shape); 2]) -> Bits {
        let signed = operands.iter().any(|(_, shape)| shape.signed);
        let zeros = operands.iter().map(|(_, shape)| shape.bits.start).sum::<u32>();
        let [a, b] = operands.map(|(value, shape)| {
            let mut wires = value.field(shape.bits).wires;
            wires.extend((signed && !shape.signed).then_some(Bit::Constant(false)));
            Bits { wires, signed }
        });
        &Bits { signed, ..self.add(name, 0..a.width() + b.width(), false, Op::Product(a, b)) } << zeros
    }

    /// Connects the module within.
    pub fn instance(&mut self, part: &'static str, inputs: Vec<(String, Bits)>) {
        self.module.instance = Instance { part, stages: 0..0, inputs };
    }

    /// An output of the module within.
    pub fn inner(&mut self, port: &str, width: u32) -> Bits {
        self.add(port, 0..width, false, Op::Inner)
    }

    pub fn finish(self, output: Bits) -> Module {
        Module { output, ..self.module }
    }

    /// A signal for an operation whose operands line up with its result, less their common zeros.
    fn aligned(&mut self, name: &str, shape: Shape, mut op: Op) -> Bits {
        let lowest = op.operands().0.iter().filter_map(|value| value.lowest()).min();
        self.add(name, lowest.unwrap_or(u32::MAX).min(shape.bits.end)..shape.bits.end, false, op)
            .within(shape)
    }

    fn add(&mut self, name: &str, range: Range<u32>, scalar: bool, op: Op) -> Bits {
        let note = if range.is_empty() { String::new() } else { std::mem::take(&mut self.notes).join(" ") };
        self.module.signals.push(Signal { name: name.into(), note, range, scalar, op, ..Signal::default() });
        self.module.whole(self.module.signals.len() - 1)
    }
}
