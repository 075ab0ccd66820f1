//! Building a module, one operation at a time.

use std::borrow::Borrow;
use std::ops::Range;

use super::{Bit, Bits, Instance, Module, Op, Shape, Signal, Term, Test};

pub(crate) struct Builder {
    module: Module,
    pipelined: bool,
    /// By signal: the stage that can read it, and its copies one, two, ... clocks later.
    timing: Vec<(u32, Vec<usize>)>,
}

impl Builder {
    /// Starts with the first stage, which does what `purpose` says.
    pub fn new(pipelined: bool, purpose: &str) -> Self {
        Self {
            module: Module { stages: vec![purpose.into()], ..Module::default() },
            pipelined,
            timing: Vec::new(),
        }
    }

    /// Ends a stage, with registers if the module is pipelined, and starts the next.
    pub fn stage(&mut self, purpose: impl Into<String>) {
        self.module.stages.push(purpose.into());
    }

    /// Adds to what the current stage is said to do.
    pub fn also(&mut self, purpose: &str) {
        let now = self.now() as usize;
        self.module.stages[now] += &format!(" {purpose}");
    }

    /// Goes on in the current stage if `value` is ready in it, and otherwise starts the next.
    pub fn wait_for(&mut self, value: &Bits, purpose: &str) {
        let is_pending = |&wire: &Bit| matches!(wire, Bit::Wire(id, _) if self.timing[id].0 > self.now());
        if value.wires.iter().any(is_pending) { self.stage(purpose) } else { self.also(purpose) }
    }

    pub fn input(&mut self, name: &str, width: u32) -> Bits {
        self.add(name, 0..width, Op::Input)
    }

    pub fn input_flag(&mut self, name: &str) -> Bits {
        self.add_scalar(name, Op::Input)
    }

    pub fn flag(&mut self, name: &str, test: Test) -> Bits {
        self.add_scalar(name, Op::Flag(test))
    }

    /// The same value under a name of its own.
    pub fn name(&mut self, name: &str, value: &Bits) -> Bits {
        self.aligned(name, Shape { bits: 0..value.width(), signed: value.signed }, Op::Copy(value.clone()))
    }

    /// A sum that is known to have this shape.
    pub fn sum(&mut self, name: &str, shape: impl Into<Shape>, terms: impl Into<Vec<Term>>) -> Bits {
        self.aligned(name, shape.into(), Op::Sum(terms.into()))
    }

    /// The value of the first test that holds, or else `otherwise`, known to have this shape.
    pub fn select(
        &mut self,
        name: &str,
        shape: impl Into<Shape>,
        arms: impl Into<Vec<(Test, Bits)>>,
        otherwise: &Bits,
    ) -> Bits {
        self.aligned(name, shape.into(), Op::Select(arms.into(), otherwise.clone()))
    }

    /// A product of two values with these shapes, for the next stage to read.
    pub fn product(
        &mut self,
        name: &str,
        a: (&Bits, impl Into<Shape>),
        b: (impl Borrow<Bits>, impl Into<Shape>),
    ) -> Bits {
        let operands: [(&Bits, Shape); 2] = [(a.0, a.1.into()), (b.0.borrow(), b.1.into())];
        let signed = operands.iter().any(|(_, shape)| shape.signed);
        let zeros = operands.iter().map(|(_, shape)| shape.bits.start).sum::<u32>();
        let [a, b] = operands.map(|(value, shape)| {
            let mut wires = value.field(shape.bits).wires;
            wires.extend((signed && !shape.signed).then_some(Bit::Constant(false)));
            Bits { wires, signed }
        });
        let product = self.add(name, 0..a.width() + b.width(), Op::Product(a, b));
        self.register_last();
        &Bits { signed, ..product } << zeros
    }

    /// Connects the module within, whose outputs can be read `latency` stages on.
    pub fn instance(
        &mut self,
        part: &'static str,
        inputs: Vec<(String, Bits)>,
        outputs: &[(String, u32)],
        latency: u32,
    ) -> Vec<Bits> {
        let inputs = inputs.into_iter().map(|(port, value)| (port, self.delayed(&value))).collect();
        self.module.instance = Instance { part, stage: self.now(), inputs, outputs: Vec::new() };
        let mut connect = |(port, width): &(String, u32)| {
            let value = self.add(port, 0..*width, Op::Inner);
            self.timing[self.module.signals.len() - 1].0 += latency;
            self.module.instance.outputs.push((port.clone(), value.clone()));
            value
        };
        outputs.iter().map(&mut connect).collect()
    }

    /// Ends the last stage, and with it the module.
    pub fn finish(mut self, output: &Bits) -> Module {
        self.stage("");
        self.module.output = self.delayed(output);
        self.module.stages.pop();
        self.module.pruned()
    }

    fn now(&self) -> u32 {
        self.module.stages.len() as u32 - 1
    }

    /// A signal for an operation whose operands line up with its result, less their common zeros.
    fn aligned(&mut self, name: &str, shape: Shape, mut op: Op) -> Bits {
        let lowest = op.operands().0.iter().filter_map(|value| value.lowest()).min();
        match lowest.filter(|&start| start < shape.bits.end) {
            Some(start) => self.add(name, start..shape.bits.end, op).within(shape),
            None => Bits::default().within(shape),
        }
    }

    fn add_scalar(&mut self, name: &str, op: Op) -> Bits {
        let flag = self.add(name, 0..1, op);
        self.module.signals[self.timing.len() - 1].scalar = true;
        flag
    }

    fn add(&mut self, name: &str, range: Range<u32>, mut op: Op) -> Bits {
        let (aligned, others) = op.operands();
        for operand in aligned.into_iter().chain(others) {
            *operand = self.delayed(operand);
        }
        let id = self.push(Signal {
            name: name.into(),
            range,
            scalar: false,
            op,
            stage: self.now(),
            clocked: false,
        });
        self.whole(id)
    }

    fn push(&mut self, signal: Signal) -> usize {
        self.timing.push((signal.stage + u32::from(signal.clocked), Vec::new()));
        self.module.signals.push(signal);
        self.timing.len() - 1
    }

    fn register_last(&mut self) {
        let last = self.timing.len() - 1;
        self.module.signals[last].clocked = self.pipelined;
        self.timing[last].0 += 1;
    }

    fn whole(&self, id: usize) -> Bits {
        let range = self.module.signals[id].range.clone();
        &Bits::unsigned(range.clone().map(|index| Bit::Wire(id, index))) << range.start
    }

    /// `value` as the current stage sees it.
    fn delayed(&mut self, value: &Bits) -> Bits {
        let wires = value.wires.iter().map(|&wire| match wire {
            Bit::Wire(id, index) if self.pipelined => Bit::Wire(self.current_copy(id), index),
            _ => wire,
        });
        Bits { wires: wires.collect(), signed: value.signed }
    }

    fn current_copy(&mut self, id: usize) -> usize {
        let ready = self.timing[id].0;
        let clocks = self.now().checked_sub(ready).expect("a signal is read no sooner than it is ready");
        let mut copy = id;
        for clock in 0..clocks {
            if self.timing[id].1.len() == clock as usize {
                let Signal { name, range, scalar, .. } = &self.module.signals[id];
                let next = self.push(Signal {
                    name: format!("{name}_d{}", clock + 1),
                    range: range.clone(),
                    scalar: *scalar,
                    op: Op::Copy(self.whole(copy)),
                    stage: ready + clock,
                    clocked: true,
                });
                self.timing[id].1.push(next);
            }
            copy = self.timing[id].1[clock as usize];
        }
        copy
    }
}
