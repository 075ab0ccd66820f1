//! Takes apart what only a timed netlist has: registers, the core's module, and products in DSP blocks.

use std::collections::{BTreeSet, HashMap};

use super::cell::{Block, Kind, Net, Register};
use super::logic::{Cells, cells, in_place};
use crate::netlist::{Bits, Module, Netlist, Op, Region, Signal};

struct Builder<'a> {
    cells: Cells,
    netlist: &'a Netlist<'a>,
    has_dsp_blocks: bool,
    signals: usize,
    /// The register that takes each cell's output in every clock, or whenever its stage advances. Synthesis merges
    /// registers that have the same inputs.
    delayed: Vec<Option<Net>>,
}

impl Cells {
    /// Takes apart a netlist that has its registers. Unless the device `has_dsp_blocks`, each product is in logic.
    pub fn of_timed(netlist: &Netlist<'_>, has_dsp_blocks: bool) -> Self {
        let mut cells = Self::with_memories(netlist);
        cells.is_timed = true;
        let mut builder = Builder { cells, netlist, has_dsp_blocks, signals: 0, delayed: Vec::new() };
        let outputs = builder.module(&netlist.top, &HashMap::new());
        builder.cells.outputs.extend(outputs.into_iter().flat_map(super::logic::cells));
        builder.cells
    }

    /// Whether `value` starts with the lowest bit of a DSP block's result, or of the register after it.
    pub(super) fn starts_a_block(&self, value: &[Net]) -> bool {
        let Some(&Net::Cell(cell)) = value.iter().find(|&&net| net != Net::Constant(false)) else {
            return false;
        };
        let source = match self.cells[cell].kind {
            Kind::Register(_) => self.cells[cell].inputs.first().copied(),
            _ => Some(cell),
        };
        source.is_some_and(|source| matches!(self.cells[source].kind, Kind::BlockBit(_, 0)))
    }

    fn block(&mut self, a: &Bits, b: &Bits) -> Vec<Net> {
        let mut operands = [a, b].map(|operand| {
            let mut nets = self.nets_of(operand);
            while match nets[..] {
                [.., below, top] if a.signed => below == top,
                [.., top] => !a.signed && top == Net::Constant(false),
                [] => false,
            } {
                nets.pop();
            }
            nets
        });
        let (width, number) = (a.width() + b.width(), self.blocks.len());
        // A product by zero or by a power of two is only wiring.
        let is_wiring = |nets: &Vec<Net>| {
            cells(nets.iter().copied()).is_empty()
                && nets.iter().filter(|&&net| net == Net::Constant(true)).count() < 2
        };
        if operands.iter().any(is_wiring) {
            return self.product(a, b);
        }
        // Synthesis takes the zeros off the bottom of each operand, and shifts the result instead.
        let mut zeros = 0;
        for nets in &mut operands {
            let count = nets.iter().take_while(|&&net| net == Net::Constant(false)).count();
            zeros += nets.drain(..count).count();
        }
        let lowest = self.add(Kind::BlockBit(number, 0), operands.concat());
        self.blocks.push(Block { operands, is_signed: a.signed });
        std::iter::repeat_n(Net::Constant(false), zeros)
            .chain([lowest])
            .chain((1..width - zeros as u32).map(|bit| self.add(Kind::BlockBit(number, bit), [lowest])))
            .collect()
    }
}

impl Builder<'_> {
    /// Adds the cells of `module`, whose inputs of these names are `bound` to nets. Returns the nets of its outputs.
    fn module(&mut self, module: &Module, bound: &HashMap<&str, Vec<Net>>) -> Vec<Vec<Net>> {
        let outer = std::mem::replace(&mut self.cells.nets, vec![Vec::new(); module.signals.len()]);
        let (kept, first, mut memory) = (module.kept_registers(), self.signals, 0..);
        self.signals += module.signals.len();
        let register = |id: usize| {
            let signal = &module.signals[id];
            let is_kept = kept.contains(signal.name.as_str()) || module.may_lose_its_enable(signal);
            let (has_enable, has_reset) = (signal.enable.is_some(), signal.reset.is_some());
            Register {
                signal: first + id,
                index: 0,
                has_enable,
                has_reset,
                is_kept,
                is_state: signal.is_state,
            }
        };
        let (order, mut is_known, mut is_feedback) =
            (order(module), vec![false; module.signals.len()], vec![false; module.signals.len()]);
        for &id in order.iter().filter(|&&id| !module.signals[id].range.is_empty()) {
            module.signals[id].op.visit_wires(|source, _| is_feedback[source] |= !is_known[source]);
            is_known[id] = true;
        }
        // A register that is read before its input is known gets its cells first.
        for (id, signal) in module.signals.iter().enumerate().filter(|&(id, _)| is_feedback[id]) {
            // The state of a loop gets its registers later, where their inputs are known.
            let kind = |index| {
                if signal.is_state { Kind::Input } else { Kind::Register(Register { index, ..register(id) }) }
            };
            let cell = |index| self.cells.add(kind(index), []);
            let nets = signal.range.clone().map(cell).collect();
            self.cells.nets[id] = in_place(signal, nets);
        }
        for (id, signal) in order.into_iter().map(|id| (id, &module.signals[id])) {
            let mut nets = match &signal.op {
                _ if signal.range.is_empty() => Vec::new(),
                Op::Input if bound.contains_key(signal.name.as_str()) => bound[signal.name.as_str()].clone(),
                Op::InstanceOutput if module.instance.part == "core" => self.core(module),
                Op::InstanceOutput => {
                    let number = memory.next().expect("the numbers never end");
                    self.word(module, signal, number, first + id)
                }
                Op::Product(a, b) if self.has_dsp_blocks => self.cells.block(a, b),
                _ => self.cells.logic(signal),
            };
            if is_feedback[id] {
                if signal.is_state {
                    nets = self.registers(signal, nets, Register { is_kept: true, ..register(id) });
                }
                self.cells.outputs.extend(cells(nets));
                continue;
            }
            if signal.clocked {
                nets = self.registers(signal, nets, register(id));
                self.cells
                    .outputs
                    .extend(cells(nets.iter().copied().filter(|_| kept.contains(signal.name.as_str()))));
            }
            self.cells.nets[id] = in_place(signal, nets);
        }
        let mut controls = Vec::new();
        for test in module.declared().flat_map(|signal| signal.enable.iter().chain(&signal.reset)) {
            controls.extend((!controls.contains(&test)).then_some(test));
        }
        let controls = Vec::from_iter(controls.into_iter().map(|test| self.cells.test(test)));
        self.cells.outputs.extend(cells(controls));
        let outputs = module.outputs.iter().map(|port| self.cells.nets_of(&port.wires)).collect();
        self.cells.nets = outer;
        outputs
    }

    /// The inputs of the submodule of `module`, without its clock and its clock enable.
    fn data_inputs(module: &Module) -> impl Iterator<Item = (&str, &Bits)> {
        let ports = module.instance.inputs.iter().map(|port| (port.name.as_str(), &port.wires));
        ports.filter(|(name, _)| !["clk", "ce"].contains(name))
    }

    fn core(&mut self, top: &Module) -> Vec<Net> {
        let bound = Self::data_inputs(top).map(|(name, wires)| (name, self.cells.nets_of(wires))).collect();
        self.module(self.netlist.core.as_ref().expect("the top module has an instance of it"), &bound)
            .remove(0)
    }

    /// The word of the memory with this `number`, after any register of the ROM module.
    fn word(&mut self, module: &Module, word: &Signal, number: usize, signal: usize) -> Vec<Net> {
        let (_, address) = Self::data_inputs(module).nth(number).expect("each memory has an address");
        let nets = self.cells.table(word, number, address);
        match self.netlist.rom_controls().count() {
            0 => nets,
            controls => self.registers(
                word,
                nets,
                Register { signal, has_enable: controls > 1, ..Register::default() },
            ),
        }
    }

    fn registers(&mut self, signal: &Signal, inputs: Vec<Net>, register: Register) -> Vec<Net> {
        self.delayed.resize(self.cells.cells.len(), None);
        let may_merge = signal.region == Region::Stages && !register.is_kept;
        let delay = |(index, input): (u32, Net)| {
            let mut add = || self.cells.add(Kind::Register(Register { index, ..register }), [input]);
            match input {
                Net::Constant(_) if !register.has_reset => input,
                Net::Cell(cell) if may_merge => *self.delayed[cell].get_or_insert_with(add),
                _ => add(),
            }
        };
        signal.range.clone().zip(inputs).map(delay).collect()
    }
}

/// The numbers of the signals, with the registers that delay the submodule's inputs moved before its outputs. The
/// state of a loop comes last.
fn order(module: &Module) -> Vec<usize> {
    let outputs = module.signals.iter().position(|signal| matches!(signal.op, Op::InstanceOutput));
    let first_output = outputs.unwrap_or(module.signals.len());
    let mut waiting = Vec::from_iter(Builder::data_inputs(module).flat_map(|(_, wires)| wires.sources()));
    let mut moved = BTreeSet::new();
    while let Some(id) = waiting.pop() {
        if id > first_output && moved.insert(id) {
            waiting.extend(module.signals[id].op.reads().sources());
        }
    }
    let rest = (first_output..module.signals.len()).filter(|id| !moved.contains(id));
    let mut order = Vec::from_iter((0..first_output).chain(moved.iter().copied()).chain(rest));
    order.sort_by_key(|&id| module.signals[id].is_state);
    order
}
