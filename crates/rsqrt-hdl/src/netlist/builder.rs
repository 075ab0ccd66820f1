//! Builds a module, one operation at a time.

use std::collections::HashSet;
use std::ops::Range;

use super::bits::{Bit, Bits, Shape};
use super::memory::Memory;
use super::module::{Instance, Module, Port, Region, Signal};
use super::op::{Op, Term, Test};
use super::repeat::{Folding, Loop};

/// How products are built.
#[derive(Clone, Default)]
pub(crate) struct ProductStyle {
    /// Whether every product is built as rows in logic.
    pub all_in_logic: bool,
    /// The names of any other products that are.
    pub in_logic: Vec<String>,
    /// Whether rows are added one after another, which takes the least logic. Otherwise they form one sum, which a later
    /// pass turns into a tree of adders.
    pub are_chained: bool,
}

#[derive(Default)]
pub(crate) struct Builder {
    pub module: Module,
    pub products: ProductStyle,
    pub folding: Folding,
    /// The step that new signals are part of.
    pub step: u32,
    /// The region that new signals go into.
    pub region: Region,
    /// The notes that the next signal with any wires will get.
    notes: Vec<String>,
    names: HashSet<String>,
}

impl Builder {
    pub fn new(products: &ProductStyle) -> Self {
        Self { products: products.clone(), ..Self::default() }
    }

    /// Continues a module that already has its stages. New signals go into `region`.
    pub fn extending(module: Module, region: Region) -> Self {
        let names = module.signals.iter().map(|signal| signal.name.clone()).collect();
        Self { module, region, names, ..Self::default() }
    }

    /// Adds a comment, for the generated code, on what the next signals do.
    pub fn note(&mut self, note: &str) {
        self.notes.extend(Some(note.to_owned()).filter(|note| !note.is_empty()));
    }

    pub fn input(&mut self, name: &str, width: u32) -> Bits {
        self.add(name, 0..width, false, Op::Input)
    }

    pub fn scalar_input(&mut self, name: &str) -> Bits {
        self.add(name, 0..1, true, Op::Input)
    }

    /// The result of `test`, as one bit. A result that is known in advance is a constant, and needs no signal.
    pub fn flag(&mut self, name: &str, test: Test) -> Bits {
        match test.outcome() {
            Some(outcome) => Bits::unsigned([Bit::Constant(outcome)]),
            None => self.wire(name, test),
        }
    }

    /// Like [`flag`](Self::flag), but always adds a signal, as a port needs one.
    pub fn wire(&mut self, name: &str, test: Test) -> Bits {
        let constant = test.outcome().map(|outcome| Op::Copy(Bits::constant(outcome.into())));
        self.add(name, 0..1, true, constant.unwrap_or(Op::Flag(test)))
    }

    /// Whether any of `bits` is set.
    pub fn any(&mut self, name: &str, bits: &Bits) -> Bits {
        let wires = bits.wires.iter().copied().filter(|&wire| wire != Bit::Constant(false));
        self.flag(name, Test::nonzero(&Bits::unsigned(wires)))
    }

    /// Copies `value` into one whole signal, including its low zeros, as a port needs.
    pub fn port(&mut self, name: &str, value: &Bits) -> Bits {
        self.add(name, 0..value.width(), false, Op::Copy(value.clone()))
    }

    /// Gives `value` a name of its own.
    pub fn name(&mut self, name: &str, value: &Bits) -> Bits {
        self.aligned(name, Shape { bits: 0..value.width(), signed: value.signed }, Op::Copy(value.clone()))
    }

    /// The inverse of each wire of `value`, as an unsigned integer.
    pub fn not(&mut self, name: &str, value: &Bits) -> Bits {
        let first = value.wires.iter().position(|wire| matches!(wire, Bit::Wire(..)));
        let last = value.wires.iter().rposition(|wire| matches!(wire, Bit::Wire(..)));
        let range = first.zip(last).map_or(0..0, |(first, last)| first as u32..last as u32 + 1);
        let inverse = self.add(name, range, false, Op::Not(value.clone()));
        Bits::unsigned(value.wires.iter().enumerate().map(|(at, &wire)| match wire {
            Bit::Constant(level) => Bit::Constant(!level),
            Bit::Wire(..) => inverse.wires[at],
        }))
    }

    /// A sum that is known to have this shape. A sum of constants is a constant, and needs no signal.
    pub fn sum(&mut self, name: &str, shape: Shape, terms: impl Into<Vec<Term>>) -> Bits {
        let terms = terms.into();
        let constant = terms.iter().try_fold(0u128, |sum, term| {
            let value = term.bits().as_constant().filter(|_| shape.bits.end <= u128::BITS)?;
            Some(if term.is_negative() { sum.wrapping_sub(value) } else { sum.wrapping_add(value) })
        });
        match constant {
            Some(constant) => Bits::constant(constant).with_shape(shape),
            None => self.aligned(name, shape, Op::Sum(terms)),
        }
    }

    /// A priority multiplexer: the value of the first test that holds, or else `otherwise`. The result is known to have
    /// this shape.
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

    /// Looks up `index` in a small table of `bytes`, and keeps these `bits` of the byte.
    pub fn table(&mut self, name: &str, bits: Range<u32>, index: &Bits, bytes: Vec<u8>) -> Bits {
        self.add(name, bits, false, Op::Table(index.clone(), bytes))
    }

    /// Declares a register. It can be read before [`drive`](Self::drive) gives it an input.
    pub fn register(&mut self, name: &str, width: u32) -> Bits {
        self.add(name, 0..width, width == 1, Op::Copy(Bits::default()))
    }

    pub fn drive(&mut self, register: &Bits, op: Op, enable: Option<Test>, reset: Option<Test>) {
        let signal = &mut self.module.signals[register.sources().next().expect("a register has wires")];
        (signal.op, signal.clocked, signal.enable, signal.reset) = (op, true, enable, reset);
    }

    /// Adds a [`Loop`], and returns its state. Each word of `first` has a name and its first value, and may have no wires.
    pub fn repeat<const N: usize>(
        &mut self,
        name: &'static str,
        clocks: u32,
        first: [(&str, Bits); N],
        body: impl FnOnce(&mut Self, [Bits; N]) -> [Bits; N],
    ) -> [Bits; N] {
        let start = self.module.signals.len();
        let state = first.map(|(name, value)| self.port(name, &value));
        self.module.signals[start..].iter_mut().for_each(|signal| signal.is_state = true);
        let pairs = state.clone().into_iter().zip(body(self, state.clone()));
        let words = pairs.filter(|(word, _)| word.width() > 0).map(<[Bits; 2]>::from).collect();
        self.module.loops.push(Loop { name, clocks, words, signals: start..self.module.signals.len() });
        state
    }

    /// Instantiates the submodule `part`, with these inputs.
    pub fn instance(&mut self, part: &'static str, inputs: Vec<Port>) {
        self.module.instance = Instance { part, stages: 0..0, inputs };
    }

    /// Declares an output of the submodule.
    pub fn instance_output(&mut self, port: &str, width: u32) -> Bits {
        self.add(port, 0..width, false, Op::InstanceOutput)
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
        memories.iter().map(|memory| self.instance_output(&memory.name_of("word"), memory.width)).collect()
    }

    pub fn finish(self, outputs: Vec<Port>) -> Module {
        Module { outputs, ..self.module }
    }

    /// Adds a signal whose operands line up with its result. Low bits that are zero in every operand get no wires.
    fn aligned(&mut self, name: &str, shape: Shape, mut op: Op) -> Bits {
        let lowest = op.operands().0.iter().filter_map(|value| value.lowest()).min();
        self.add(name, lowest.unwrap_or(u32::MAX).min(shape.bits.end)..shape.bits.end, false, op)
            .with_shape(shape)
    }

    /// Adds a signal named `stem`, with a number after it if that name is in use.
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
            step: self.step,
            region: self.region,
            ..Signal::default()
        });
        self.module.whole(id)
    }
}
