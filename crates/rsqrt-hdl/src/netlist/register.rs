//! The pass that turns stages into a pipeline.

use super::bits::{Bit, Bits};
use super::module::{Module, Signal};
use super::op::Op;

impl Module {
    /// Makes each product a register, and delays each value to the stage that reads it. The output is
    /// read after the last.
    pub fn registered(mut self) -> Self {
        let signals = std::mem::take(&mut self.signals);
        let mut pipeline = Pipeline { module: self, copies: Vec::new() };
        for mut signal in signals {
            let (aligned, others) = signal.op.operands();
            aligned.into_iter().chain(others).for_each(|operand| pipeline.delay(operand, signal.stage));
            pipeline.copies.push(vec![pipeline.module.signals.len()]);
            pipeline.module.signals.push(Signal { clocked: matches!(signal.op, Op::Product(..)), ..signal });
        }
        let (mut instance, mut output) = (pipeline.module.instance.clone(), pipeline.module.output.clone());
        instance.inputs.iter_mut().for_each(|(_, value)| pipeline.delay(value, instance.stages.start));
        pipeline.delay(&mut output, pipeline.module.stages);
        Self { instance, output, ..pipeline.module }
    }
}

struct Pipeline {
    module: Module,
    /// By old number: the signal's new one, and those of its copies one, two, ... clocks later.
    copies: Vec<Vec<usize>>,
}

impl Pipeline {
    /// Makes `value` what `stage` sees of it.
    fn delay(&mut self, value: &mut Bits, stage: u32) {
        for wire in &mut value.wires {
            let Bit::Wire(id, _) = wire else { continue };
            let (copies, module) = (&mut self.copies[*id], &mut self.module);
            let ready = module.ready(&module.signals[copies[0]]);
            let clocks = match &module.signals[copies[0]].op {
                Op::Copy(constant) if constant.sources().next().is_none() => 0,
                _ => stage.checked_sub(ready).expect("a signal is read no sooner than it is ready"),
            };
            for clock in copies.len() as u32..=clocks {
                let Signal { name, range, scalar, .. } = module.signals[copies[0]].clone();
                let (name, note, stage) = (format!("{name}_d{clock}"), String::new(), ready + clock - 1);
                let op = Op::Copy(module.whole(copies[copies.len() - 1]));
                copies.push(module.signals.len());
                module.signals.push(Signal { name, note, range, scalar, op, stage, clocked: true });
            }
            *id = copies[clocks as usize];
        }
    }
}
