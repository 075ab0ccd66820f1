//! Building a module, one operation at a time.

use std::collections::HashSet;
use std::ops::Range;

use super::bits::{Bit, Bits, Shape};
use super::memory::Memory;
use super::module::{Instance, Module, Place, Port, Signal};
use super::op::{Op, Term, Test};

#[derive(Default)]
pub(crate) struct Builder {
    pub module: Module,
    /// Of the next signals.
    pub place: Place,
    /// For the next signal that has wires.
    notes: Vec<String>,
    names: HashSet<String>,
}

impl Builder {
    /// Adds to a module that has its stages.
    pub fn around(module: Module, place: Place) -> Self {
        let names = module.signals.iter().map(|signal| signal.name.clone()).collect();
        Self { module, place, notes: Vec::new(), names }
    }

    /// Says what the next signals do.
    pub fn note(&mut self, note: &str) {
        self.notes.extend(Some(note.to_owned()).filter(|note| !note.is_empty()));
    }

    pub fn input(&mut self, name: &str, width: u32) -> Bits {
        self.add(name, 0..width, false, Op::Input)
    }

    pub fn scalar_input(&mut self, name: &str) -> Bits {
        self.add(name, 0..1, true, Op::Input)
    }

    /// If its outcome is known, it takes no signal.
    pub fn flag(&mut self, name: &str, test: Test) -> Bits {
        match test.outcome() {
            Some(outcome) => Bits::unsigned([Bit::Constant(outcome)]),
            None => self.wire(name, test),
        }
    }

    /// A flag that is a signal even then, as a port needs.
    pub fn wire(&mut self, name: &str, test: Test) -> Bits {
        let constant = test.outcome().map(|outcome| Op::Copy(Bits::constant(outcome.into())));
        self.add(name, 0..1, true, constant.unwrap_or(Op::Flag(test)))
    }

    /// Whether any of `bits` is set.
    pub fn any(&mut self, name: &str, bits: &Bits) -> Bits {
        let wires = bits.wires.iter().copied().filter(|&wire| wire != Bit::Constant(false));
        self.flag(name, Test::nonzero(&Bits::unsigned(wires)))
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
        let product = |net: &mut Self| net.add(name, 0..a.width() + b.width(), false, Op::Product(a, b));
        &Bits { signed, ..self.of_product(name, product) } << zeros
    }

    /// Marks the signals that `build` adds as pieces of the product `name`.
    pub fn of_product(&mut self, name: &str, build: impl FnOnce(&mut Self) -> Bits) -> Bits {
        let first = self.module.signals.len();
        let value = build(self);
        self.module.signals[first..].iter_mut().for_each(|signal| signal.product = name.into());
        value
    }

    /// Some bits of the byte at `index`.
    pub fn table(&mut self, name: &str, bits: Range<u32>, index: &Bits, bytes: Vec<u8>) -> Bits {
        self.add(name, bits, false, Op::Table(index.clone(), bytes))
    }

    /// A register, which can be read before [`drive`](Self::drive) says what it takes.
    pub fn register(&mut self, name: &str, width: u32) -> Bits {
        self.add(name, 0..width, width == 1, Op::Copy(Bits::default()))
    }

    pub fn drive(&mut self, register: &Bits, op: Op, enable: Option<Test>, reset: Option<Test>) {
        let signal = &mut self.module.signals[register.sources().next().expect("a register has wires")];
        (signal.op, signal.clocked, signal.enable, signal.reset) = (op, true, enable, reset);
    }

    /// Connects the module within.
    pub fn instance(&mut self, part: &'static str, inputs: Vec<Port>) {
        self.module.instance = Instance { part, stages: 0..0, inputs };
    }

    /// An output of the module within.
    pub fn inner(&mut self, port: &str, width: u32) -> Bits {
        self.add(port, 0..width, false, Op::Inner)
    }

    /// Instantiates the ROM module, and returns the word that each memory holds at its address. A module has only one
    /// instance, so one call must read all the memories.
    pub fn read_memories(&mut self, memories: &[Memory<'_>], addresses: &[Bits]) -> Vec<Bits> {
        assert!(self.module.instance.inputs.is_empty(), "a module has only one instance");
        let ports = memories.iter().zip(addresses).map(|(memory, address)| {
            let name = memory.name_of("address");
            Port::vector(&name, &self.port(&name, &address.field(0..memory.address_bits())))
        });
        let ports = ports.collect();
        self.instance("rom", ports);
        self.note("Read the ROM.");
        memories.iter().map(|memory| self.inner(&memory.name_of("word"), memory.width)).collect()
    }

    pub fn finish(self, outputs: Vec<Port>) -> Module {
        Module { outputs, ..self.module }
    }

    /// A signal for an operation whose operands line up with its result, less their common zeros.
    fn aligned(&mut self, name: &str, shape: Shape, mut op: Op) -> Bits {
        let lowest = op.operands().0.iter().filter_map(|value| value.lowest()).min();
        self.add(name, lowest.unwrap_or(u32::MAX).min(shape.bits.end)..shape.bits.end, false, op)
            .within(shape)
    }

    /// A name that is in use gets a number.
    fn add(&mut self, stem: &str, range: Range<u32>, scalar: bool, op: Op) -> Bits {
        let note = if range.is_empty() { String::new() } else { std::mem::take(&mut self.notes).join(" ") };
        let (id, mut name) = (self.module.signals.len(), stem.to_owned());
        let mut number = 1;
        while !self.names.insert(name.clone()) {
            number += 1;
            name = format!("{stem}_{number}");
        }
        self.module.signals.push(Signal {
            name,
            note,
            range,
            scalar,
            op,
            place: self.place,
            ..Signal::default()
        });
        self.module.whole(id)
    }
}
