//! The pass that gives each signal a stage by its delay.

use std::cmp::{Reverse, min_by_key};
use std::collections::{HashMap, HashSet};

use super::delay::{RomTiming, delay};
use super::share::{Multiplier, TURNAROUND};
use crate::device::{Delays, Device};
use crate::netlist::{Bit, Module, Op};

impl Module {
    /// In `stages` whose longest is as short as it can be. By default, in the fewest that are each no
    /// longer than a multiplier. Stages that are left over come last.
    pub fn scheduled(self, stages: Option<u32>, rom: RomTiming, device: &Device) -> Self {
        let Delays { multiplier, shortest_stage, .. } = device.delays;
        let mut plan = Plan::new(self, rom, device, HashMap::new());
        plan.is_spread = plan.module.products().count() > device.max_nearby_dsp_blocks;
        let fewest = plan.early(multiplier);
        let stages = stages.unwrap_or(fewest);
        plan.is_spread &= stages >= fewest;
        let (mut least, mut most) = (shortest_stage, plan.delays.iter().sum::<u32>() + multiplier);
        while least < most {
            let period = least.midpoint(most);
            (least, most) = if plan.early(period) <= stages { (least, period) } else { (period + 1, most) };
        }
        assert!(plan.early(most) <= stages, "only a clocked ROM needs a second stage");
        plan.put_off(most, stages);
        plan.finish(stages)
    }

    /// For one multiplier that takes each product in turns. The first stage only takes the inputs.
    pub fn scheduled_in_turns(self, rom: RomTiming, device: &Device) -> Self {
        let turns = Multiplier::new(&self, device.dsp).turns();
        let mut plan = Plan { first: 1, ..Plan::new(self, rom, device, turns) };
        let stages = plan.early(device.delays.multiplier);
        plan.finish(stages)
    }
}

struct Plan {
    module: Module,
    rom: RomTiming,
    /// By signal, as is the next: the wires that it reads.
    reads: Vec<HashSet<Bit>>,
    delays: Vec<u32>,
    /// The clocks that each product has the multiplier for, if it is shared.
    turns: HashMap<usize, u32>,
    /// The first stage that can have logic.
    first: u32,
    /// Whether logic's results take a stage to travel to a block. Their first register is tied to the logic.
    is_spread: bool,
}

impl Plan {
    fn new(module: Module, rom: RomTiming, device: &Device, turns: HashMap<usize, u32>) -> Self {
        let reads = module.signals.iter().map(|signal| match signal.op {
            _ if signal.range.is_empty() => HashSet::new(),
            Op::Inner => module.instance.inputs.iter().flat_map(|port| port.wires.wires.clone()).collect(),
            _ => signal.op.reads().wires.into_iter().collect(),
        });
        let delays = module
            .signals
            .iter()
            .map(|signal| if signal.range.is_empty() { 0 } else { delay(signal, rom, device) });
        Self {
            reads: reads.collect(),
            delays: delays.collect(),
            module,
            rom,
            turns,
            first: 0,
            is_spread: false,
        }
    }

    /// The stages that `source` spends on its way to `reader`.
    fn travel(&self, source: usize, reader: usize) -> u32 {
        let [from, to] = [source, reader].map(|id| &self.module.signals[id].op);
        let is_block = matches!(from, Op::Product(..)) || matches!(from, Op::Inner) && self.rom.is_clocked;
        u32::from(self.is_spread && matches!(to, Op::Product(..)) && !is_block)
    }

    /// Puts each signal in the first stage that has time for it, and returns the number of stages. One that
    /// takes longer than the `period` has a stage to itself.
    fn early(&mut self, period: u32) -> u32 {
        // By signal: the stage in which it is ready, and how far into that.
        let (mut ready, mut free) = (Vec::<(u32, u32)>::new(), 0);
        for id in 0..self.delays.len() {
            let start =
                if matches!(self.module.signals[id].op, Op::Input) { (0, 0) } else { (self.first, 0) };
            let arrivals =
                sources(&self.reads[id]).map(|it| (ready[it].0 + self.travel(it, id), ready[it].1));
            let ((mut stage, mut time), signal) =
                (arrivals.fold(start, Ord::max), &mut self.module.signals[id]);
            if time > 0 && self.delays[id] > 0 && time + self.delays[id] > period {
                (stage, time) = (stage + 1, 0);
            }
            (signal.takes, time) = match self.turns.get(&id) {
                Some(&turns) => {
                    stage = stage.max(free);
                    free = stage + turns;
                    (turns + TURNAROUND, 0)
                }
                None if matches!(signal.op, Op::Inner) && self.rom.is_clocked => (1, self.rom.after),
                None => (0, time + self.delays[id]),
            };
            signal.stage = stage;
            ready.push((signal.ready(), time));
        }
        ready.iter().map(|&(stage, _)| stage).fold(self.first, Ord::max) + 1
    }

    /// Moves signals toward their readers where that saves registers. Then a product that no reader shares
    /// a stage with takes its stage.
    fn put_off(&mut self, period: u32, stages: u32) {
        // By wire, the last stage that reads it. By signal, the first, and how much of that its readers take.
        let outputs = self.module.outputs.iter().flat_map(|port| port.wires.wires.iter());
        let mut held = HashMap::<Bit, u32>::from_iter(outputs.map(|&wire| (wire, stages)));
        let mut wanted = vec![(stages, 0); self.delays.len()];
        for id in (0..wanted.len()).rev() {
            let (signal, (first, rest)) = (&mut self.module.signals[id], wanted[id]);
            let fits = first < stages && (rest == 0 || rest + self.delays[id] <= period);
            let latest = if fits { first } else { first.saturating_sub(1) };
            if latest > signal.stage && !matches!(signal.op, Op::Input | Op::Inner) {
                let waits =
                    |wire| latest.saturating_sub(held.get(wire).map_or(0, |&it| it).max(signal.stage));
                if self.reads[id].iter().map(waits).sum::<u32>() <= signal.width() * (latest - signal.stage) {
                    signal.stage = latest;
                }
            }
            if matches!(signal.op, Op::Product(..)) && signal.stage < first {
                signal.takes = 1;
            }
            let rest = self.delays[id] + if signal.stage == first { rest } else { 0 };
            for &wire in &self.reads[id] {
                held.entry(wire).and_modify(|last| *last = signal.stage.max(*last)).or_insert(signal.stage);
            }
            let stage = signal.stage;
            for source in sources(&self.reads[id]) {
                let need = (stage - self.travel(source, id), rest);
                wanted[source] = min_by_key(wanted[source], need, |&(first, rest)| (first, Reverse(rest)));
            }
        }
    }

    fn finish(self, stages: u32) -> Module {
        let mut module = Module { stages, ..self.module };
        let rom_stages = module.inner_outputs().next().map(|word| word.stage..word.ready());
        module.instance.stages = rom_stages.unwrap_or_default();
        module
    }
}

fn sources(wires: &HashSet<Bit>) -> impl Iterator<Item = usize> {
    wires.iter().filter_map(|&wire| if let Bit::Wire(id, _) = wire { Some(id) } else { None })
}
