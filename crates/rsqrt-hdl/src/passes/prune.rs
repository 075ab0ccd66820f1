//! The pass that drops the signals and bits that nothing reads.

use crate::netlist::{Bit, Bits, Module, Op, PerWire};

impl Module {
    /// Works back from the outputs. A signal that reads itself or a later one keeps all its bits.
    pub fn pruned(mut self) -> Self {
        let mut read = PerWire::new(&self);
        mark(&mut read, &self.clock);
        self.outputs.iter().chain(&self.instance.inputs).for_each(|port| mark(&mut read, &port.wires));
        self.loops.iter().flat_map(|it| &it.words).flatten().for_each(|word| mark(&mut read, word));
        let mut reads_ahead = Vec::new();
        for (id, signal) in self.signals.iter_mut().enumerate() {
            signal.enable.iter().chain(&signal.reset).for_each(|test| mark(&mut read, &test.subject));
            reads_ahead.push(false);
            signal.op.visit_wires(|source, _| reads_ahead[id] |= source >= id);
            if reads_ahead[id] {
                signal.op.narrow(signal.range.clone());
                signal.op.visit_wires(|source, index| read[(source, index)] = true);
            }
        }

        for (id, signal) in self.signals.iter_mut().enumerate().rev().filter(|&(id, _)| !reads_ahead[id]) {
            let mut indices = signal.range.clone().filter(|&index| read[(id, index)]);
            let needed = indices.next().map_or(0..0, |low| low..indices.next_back().unwrap_or(low) + 1);
            signal.range = match signal.op {
                // Ports keep their widths, and products keep the widths that the unit's cost reports.
                Op::Input | Op::InstanceOutput | Op::Product(..) => signal.range.clone(),
                // A DSP block takes in only a register that has every bit of its product.
                _ if signal.has_two_registers => signal.range.clone(),
                Op::Sum(_) => signal.range.start..needed.end,
                Op::Copy(_) | Op::Not(_) | Op::Flag(_) | Op::Select(..) | Op::Table(..) => needed,
            };
            if !signal.range.is_empty() {
                signal.op.narrow(signal.range.clone());
                signal.op.visit_wires(|source, index| read[(source, index)] = true);
            }
        }

        let unread = self
            .signals
            .iter()
            .enumerate()
            .flat_map(|(id, signal)| signal.range.clone().map(move |index| (id, index)));
        self.unused =
            Bits::unsigned(unread.filter(|&wire| !read[wire]).map(|(id, index)| Bit::Wire(id, index)));
        self
    }

    /// Like [`pruned`](Self::pruned), but also drops each product that nothing reads.
    pub fn pruned_with_products(self) -> Self {
        let mut module = self.pruned();
        loop {
            let idle = module.products().map(|(id, ..)| id).filter(|&id| module.needed(id).is_empty());
            let Some(id) = idle.last() else { return module };
            module.signals[id].op = Op::Copy(Bits::default());
            module = module.pruned();
        }
    }
}

fn mark(read: &mut PerWire<bool>, value: &Bits) {
    value.driven().for_each(|wire| read[wire] = true);
}
