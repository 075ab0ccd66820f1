//! The pass that puts registers between the stages.

use crate::netlist::{Bit, Bits, Module, Op, Signal};

/// How values follow each other through the stages.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Flow {
    /// A new value enters in each clock. A signal needs a register for each stage that it passes.
    Pipelined,
    /// One value is in flight at a time. The input is held, so each signal settles, and one register serves all the
    /// later stages.
    Held,
}

impl Module {
    /// Delays each value to the stage that reads it. The outputs are read after the last stage. In a pipeline, a
    /// product that has a stage to itself becomes a register.
    pub fn registered(mut self, flow: Flow) -> Self {
        let signals = std::mem::take(&mut self.signals);
        let mut pipeline = Pipeline { module: self, flow, copies: Vec::new() };
        for mut signal in signals {
            // A time-multiplexed schedule gives no valid stage to a signal that nothing reads.
            if signal.range.is_empty() && flow == Flow::Held {
                signal.op = Op::Copy(Bits::default());
            }
            signal.op.change_operands(|operand| pipeline.delay(operand, signal.stage));
            signal.clocked =
                matches!(signal.op, Op::Product(..)) && signal.latency > 0 && flow == Flow::Pipelined;
            pipeline.copies.push(vec![pipeline.module.signals.len()]);
            pipeline.module.signals.push(signal);
        }
        let (mut instance, mut outputs) = (pipeline.module.instance.clone(), pipeline.module.outputs.clone());
        instance.inputs.iter_mut().for_each(|port| pipeline.delay(&mut port.wires, instance.stages.start));
        outputs.iter_mut().for_each(|port| pipeline.delay(&mut port.wires, pipeline.module.stages));
        let mut loops = pipeline.module.loops.clone();
        // A body and its state are ready only after the last clock, so stage 0 reads them as they are.
        loops.iter_mut().flat_map(|it| &mut it.words).flatten().for_each(|word| pipeline.delay(word, 0));
        Self { instance, outputs, loops, ..pipeline.module }
    }
}

struct Pipeline {
    module: Module,
    flow: Flow,
    /// For each signal, by its old number: its new number, and then the numbers of its copies 1, 2, ... clocks later.
    copies: Vec<Vec<usize>>,
}

impl Pipeline {
    /// Replaces the wires of `value` with the delayed copies that `stage` must read. Adds the missing registers.
    fn delay(&mut self, value: &mut Bits, stage: u32) {
        for wire in &mut value.wires {
            let Bit::Wire(id, _) = wire else { continue };
            let (copies, module) = (&mut self.copies[*id], &mut self.module);
            let ready = module.signals[copies[0]].ready();
            let later = || stage.checked_sub(ready).expect("a signal is read no sooner than it is ready");
            let is_in_loop = || module.loops.iter().any(|it| it.signals.contains(id));
            let clocks = match (&module.signals[copies[0]].op, self.flow) {
                (Op::Copy(constant), _) if constant.sources().next().is_none() => 0,
                (_, Flow::Pipelined) => later(),
                (Op::Product(..), Flow::Held) => 0,
                _ if module.signals[copies[0]].is_state => 0,
                // The body of a loop reads itself before it is ready.
                _ if stage < ready && is_in_loop() => 0,
                (_, Flow::Held) => later().min(1),
            };
            for clock in copies.len() as u32..=clocks {
                let Signal { name, range, scalar, has_two_registers, .. } = &module.signals[copies[0]];
                let copy = Signal {
                    name: format!("{name}_d{clock}"),
                    range: range.clone(),
                    scalar: *scalar,
                    op: Op::Copy(module.whole(copies[copies.len() - 1])),
                    stage: ready + clock - 1,
                    clocked: true,
                    has_two_registers: *has_two_registers && clock == 1,
                    ..Signal::default()
                };
                copies.push(module.signals.len());
                module.signals.push(copy);
            }
            *id = copies[clocks as usize];
        }
    }
}
