//! Dropping the signals and bits that nothing reads.

use std::collections::BTreeSet;

use super::bits::{Bit, Bits};
use super::module::Module;
use super::op::Op;

impl Module {
    /// Works back from the output. Afterward each operand is exactly as wide as it prints.
    pub fn pruned(mut self) -> Self {
        let mut read = vec![BTreeSet::new(); self.signals.len()];
        mark(&mut read, &self.output);
        self.instance.inputs.iter().for_each(|(_, value)| mark(&mut read, value));

        for (id, signal) in self.signals.iter_mut().enumerate().rev() {
            let needed = read[id].first().zip(read[id].last()).map_or(0..0, |(&low, &high)| low..high + 1);
            signal.range = match signal.op {
                // Ports have their widths, and products have the ones that the cost reports.
                Op::Input | Op::Inner | Op::Product(..) => signal.range.clone(),
                Op::Sum(_) => signal.range.start..needed.end,
                Op::Copy(_) | Op::Flag(_) | Op::Select(..) => needed,
            };
            if !signal.range.is_empty() {
                signal.op.narrow(signal.range.clone());
                let (aligned, others) = signal.op.operands();
                aligned.into_iter().chain(others).for_each(|operand| mark(&mut read, operand));
            }
        }

        let unread = self.signals.iter().zip(&read).enumerate().flat_map(|(id, (signal, read))| {
            signal.range.clone().filter(|index| !read.contains(index)).map(move |index| Bit::Wire(id, index))
        });
        self.unused = Bits::unsigned(unread);
        self
    }
}

fn mark(read: &mut [BTreeSet<u32>], value: &Bits) {
    for &wire in &value.wires {
        if let Bit::Wire(id, index) = wire {
            read[id].insert(index);
        }
    }
}
