//! The pass that gives each signal a stage by its delay: ASAP scheduling, and then ALAP moves that save registers.

use std::cmp::{Reverse, min_by_key};
use std::collections::HashMap;

use super::delay::{RomTiming, delay};
use super::share::{MULTIPLY_ADD_CLOCKS, Multiplier};
use crate::device::{Delays, Device};
use crate::netlist::{Bits, Loop, Module, Op, PerWire};

impl Module {
    /// Divides the module into `stages` with the shortest possible critical path. The default is the fewest stages that
    /// are each no slower than a DSP block. Any spare stages come last.
    pub fn scheduled(self, stages: Option<u32>, rom: RomTiming, device: &Device) -> Self {
        let Delays { multiplier, shortest_stage, .. } = device.delays;
        let mut scheduler = Scheduler::new(self, rom, device, HashMap::new());
        scheduler.has_routing_stages = scheduler.module.products().count() > device.max_nearby_dsp_blocks;
        scheduler.has_two_product_registers = device.has_two_product_registers;
        let fewest = scheduler.asap(multiplier);
        let stages = stages.unwrap_or(fewest);
        scheduler.has_routing_stages &= stages >= fewest;
        scheduler.has_two_product_registers &= stages >= fewest;
        let (mut least, mut most) = (shortest_stage, scheduler.delays.iter().sum::<u32>() + multiplier);
        while least < most {
            let period = least.midpoint(most);
            (least, most) =
                if scheduler.asap(period) <= stages { (least, period) } else { (period + 1, most) };
        }
        assert!(scheduler.asap(most) <= stages, "only a clocked ROM needs a second stage");
        scheduler.alap(most, stages);
        scheduler.finish(stages)
    }

    /// Schedules the module for one time-multiplexed multiplier. The first stage only registers the inputs.
    pub fn scheduled_for_sharing(self, rom: RomTiming, device: &Device) -> Self {
        let slots = Multiplier::new(&self, device.dsp).slots();
        let mut scheduler = Scheduler { first_stage: 1, ..Scheduler::new(self, rom, device, slots) };
        let stages = scheduler.asap(device.delays.multiplier);
        scheduler.finish(stages)
    }

    /// Schedules a module that has loops, and no product. The body of a loop is never divided, however slow it is.
    pub fn scheduled_with_loops(self, device: &Device) -> Self {
        let mut scheduler = Scheduler::new(self, RomTiming::default(), device, HashMap::new());
        let stages = scheduler.asap(device.delays.multiplier);
        scheduler.finish(stages)
    }
}

/// A module that is being scheduled.
struct Scheduler {
    module: Module,
    rom: RomTiming,
    /// For each signal, the wires that it reads, and the signals that drive them.
    reads: Vec<Vec<(usize, u32)>>,
    sources: Vec<Vec<usize>>,
    /// For each signal, the delay of its operation.
    delays: Vec<u32>,
    /// For each product, the number of time slots that it needs on the shared multiplier. Empty if none is shared.
    slots: HashMap<usize, u32>,
    /// The first stage that can have logic.
    first_stage: u32,
    /// Whether a register is added before the DSP blocks, to cover the routing delay. The register at the end of the
    /// previous stage can't do that, as it is placed next to its logic.
    has_routing_stages: bool,
    /// Whether each product passes two registers before anything reads it.
    has_two_product_registers: bool,
}

impl Scheduler {
    fn new(module: Module, rom: RomTiming, device: &Device, slots: HashMap<usize, u32>) -> Self {
        let reads = Vec::from_iter(module.signals.iter().map(|signal| {
            match signal.op {
                _ if signal.range.is_empty() => Vec::new(),
                Op::InstanceOutput => {
                    Bits::unsigned(module.instance.inputs.iter().flat_map(|port| port.wires.wires.clone()))
                        .distinct()
                }
                _ => signal.op.reads().distinct(),
            }
        }));
        let sources =
            reads.iter().map(|wires| wires.chunk_by(|a, b| a.0 == b.0).map(|run| run[0].0).collect());
        let delays = module
            .signals
            .iter()
            .map(|signal| if signal.range.is_empty() { 0 } else { delay(signal, rom, device) });
        Self {
            sources: sources.collect(),
            reads,
            delays: delays.collect(),
            module,
            rom,
            slots,
            first_stage: 0,
            has_routing_stages: false,
            has_two_product_registers: false,
        }
    }

    /// The extra stages that cover the routing delay from `source` to `reader`: 0 or 1.
    fn routing_stages(&self, source: usize, reader: usize) -> u32 {
        let [from, to] = [source, reader].map(|id| &self.module.signals[id].op);
        let is_block =
            matches!(from, Op::Product(..)) || matches!(from, Op::InstanceOutput) && self.rom.is_clocked;
        u32::from(self.has_routing_stages && matches!(to, Op::Product(..)) && !is_block)
    }

    fn has_two_registers(&self, id: usize) -> bool {
        self.has_two_product_registers && matches!(self.module.signals[id].op, Op::Product(..))
    }

    /// ASAP scheduling: puts each signal in the first stage that has time for it, and returns the number of stages. An
    /// operation that takes longer than the `period` has a stage to itself.
    fn asap(&mut self, period: u32) -> u32 {
        // `ready` has, for each signal, the stage in which it is ready and its arrival time within that stage. `free`
        // is the first stage in which the shared multiplier is free.
        let (mut ready, mut free) = (Vec::<(u32, u32)>::new(), 0);
        for id in 0..self.delays.len() {
            if let Some(number) = self.module.loops.iter().position(|it| it.signals.start == id) {
                self.place_loop(number, period, &mut ready);
            }
            if id < ready.len() {
                continue;
            }
            let start =
                if matches!(self.module.signals[id].op, Op::Input) { (0, 0) } else { (self.first_stage, 0) };
            let arrivals =
                self.sources[id].iter().map(|&it| (ready[it].0 + self.routing_stages(it, id), ready[it].1));
            let ((mut stage, mut time), signal) =
                (arrivals.fold(start, Ord::max), &mut self.module.signals[id]);
            if time > 0 && self.delays[id] > 0 && time + self.delays[id] > period {
                (stage, time) = (stage + 1, 0);
            }
            (signal.latency, time) = match self.slots.get(&id) {
                Some(&slots) => {
                    stage = stage.max(free);
                    free = stage + slots;
                    (slots + MULTIPLY_ADD_CLOCKS, 0)
                }
                None if matches!(signal.op, Op::InstanceOutput) && self.rom.is_clocked => (1, self.rom.after),
                None => (0, time + self.delays[id]),
            };
            signal.stage = stage;
            let stage = signal.ready();
            ready.push(if self.has_two_registers(id) { (stage + 2, 0) } else { (stage, time) });
        }
        ready.iter().map(|&(stage, _)| stage).fold(self.first_stage, Ord::max) + 1
    }

    /// Gives stages to the signals of the loop with this `number`, and adds them to `ready`. The state takes its first
    /// value at the end of the stage in which everything that the loop reads has settled.
    fn place_loop(&mut self, number: usize, period: u32, ready: &mut Vec<(u32, u32)>) {
        let Loop { signals, clocks, .. } = self.module.loops[number].clone();
        let sources =
            self.sources[signals.clone()].iter().flatten().filter(|&&source| source < signals.start);
        let first = sources.map(|&source| ready[source].0).max().unwrap_or(0);
        for id in signals {
            let signal = &mut self.module.signals[id];
            (signal.stage, signal.latency) =
                if signal.is_state { (first, clocks + 1) } else { (first + 1, clocks) };
            ready.push((signal.ready(), if signal.is_state { 0 } else { period }));
        }
    }

    /// ALAP scheduling, where it saves registers: moves signals later, toward their readers. A product with no reader
    /// in its own stage then takes the whole stage, so that its DSP block has an output register.
    fn alap(&mut self, period: u32, stages: u32) {
        // `held` has the last stage that reads each wire. `wanted` has the first stage that reads each signal, and the
        // delay that follows the signal within that stage.
        let mut held = PerWire::<u32>::new(&self.module);
        self.module.outputs.iter().flat_map(|port| port.wires.driven()).for_each(|wire| held[wire] = stages);
        let mut wanted = vec![(stages, 0); self.delays.len()];
        for id in (0..wanted.len()).rev() {
            let (signal, (first, rest)) = (&mut self.module.signals[id], wanted[id]);
            let fits = first < stages && (rest == 0 || rest + self.delays[id] <= period);
            let latest = if fits { first } else { first.saturating_sub(1) };
            if latest > signal.stage && !matches!(signal.op, Op::Input | Op::InstanceOutput) {
                let waits = |&wire| latest.saturating_sub(held[wire].max(signal.stage));
                if self.reads[id].iter().map(waits).sum::<u32>() <= signal.width() * (latest - signal.stage) {
                    signal.stage = latest;
                }
            }
            if matches!(signal.op, Op::Product(..)) && signal.stage < first {
                signal.latency = 1;
            }
            let rest = self.delays[id] + if signal.stage == first { rest } else { 0 };
            for &wire in &self.reads[id] {
                held[wire] = held[wire].max(signal.stage);
            }
            let stage = signal.stage;
            for &source in &self.sources[id] {
                let need = match self.has_two_registers(source) {
                    // The second register takes all of the stage before the reader's.
                    true => (stage - 1, period),
                    false => (stage - self.routing_stages(source, id), rest),
                };
                wanted[source] = min_by_key(wanted[source], need, |&(first, rest)| (first, Reverse(rest)));
            }
        }
    }

    fn finish(mut self, stages: u32) -> Module {
        for id in 0..self.delays.len() {
            self.module.signals[id].has_two_registers = self.has_two_registers(id);
        }
        let mut module = Module { stages, ..self.module };
        let rom_stages = module.instance_outputs().next().map(|word| word.stage..word.ready());
        module.instance.stages = rom_stages.unwrap_or_default();
        module
    }
}
