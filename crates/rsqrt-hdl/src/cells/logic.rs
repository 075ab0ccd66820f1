//! Takes apart the logic of a netlist: its tests, multiplexers, sums, products and tables.

use std::collections::HashMap;

use super::cell::{Block, Cell, Column, Factors, Kind, Net};
use crate::netlist::{Bit, Bits, Netlist, Op, Signal, Term, Test};

#[derive(Default)]
pub(crate) struct Cells {
    pub cells: Vec<Cell>,
    /// The words of each memory, and then those of each small table.
    pub tables: Vec<Vec<u128>>,
    pub blocks: Vec<Block>,
    /// The cells that synthesis must keep. Besides the outputs, these drive the registers' controls and feedback.
    pub outputs: Vec<usize>,
    /// The net for each bit of each signal of the current module.
    pub(super) nets: Vec<Vec<Net>>,
    /// Whether the netlist has its registers.
    pub is_timed: bool,
    /// Whether the signal that is being taken apart is in a step of a recurrence.
    is_in_step: bool,
    /// The inverter of each cell that has one.
    pub(super) inverters: HashMap<usize, Net>,
}

impl Cells {
    /// Takes apart an untimed netlist that has no core module.
    pub fn of(netlist: &Netlist<'_>) -> Self {
        let (module, mut this, mut memory) = (&netlist.top, Self::with_memories(netlist), 0..);
        for signal in &module.signals {
            let nets = match &signal.op {
                Op::InstanceOutput => {
                    let number = memory.next().expect("the numbers never end");
                    this.table(signal, number, &module.instance.inputs[number].wires)
                }
                _ => this.logic(signal),
            };
            this.nets.push(in_place(signal, nets));
        }
        let outputs = module.outputs.iter().flat_map(|port| cells(this.nets_of(&port.wires))).collect();
        Self { outputs, ..this }
    }

    pub(super) fn with_memories(netlist: &Netlist<'_>) -> Self {
        Self {
            tables: netlist.memories.iter().map(|memory| memory.words().collect()).collect(),
            ..Self::default()
        }
    }

    pub(super) fn logic(&mut self, signal: &Signal) -> Vec<Net> {
        self.is_in_step = signal.step > 0;
        let nets = self.operation(signal);
        self.is_in_step = false;
        nets
    }

    fn operation(&mut self, signal: &Signal) -> Vec<Net> {
        let range = signal.range.clone();
        match &signal.op {
            Op::Input | Op::InstanceOutput => range.map(|_| self.add(Kind::Input, [])).collect(),
            Op::Copy(value) => self.nets_of(&value.field(range)),
            Op::Not(value) => {
                self.nets_of(&value.field(range)).into_iter().map(|net| self.inverse(net)).collect()
            }
            Op::Flag(test) => vec![self.test(test)],
            Op::Select(arms, otherwise) if !signal.product.is_empty() => {
                let digit = Vec::from_iter(arms.iter().flat_map(|(test, _)| self.nets_of(&test.subject)));
                let bit = |at| {
                    let values = arms.iter().map(|(_, value)| value).chain([otherwise]);
                    let values = Vec::from_iter(values.flat_map(|value| self.nets_of(&value.bit(at))));
                    match values[0] {
                        Net::Constant(_) if values.iter().all(|&net| net == values[0]) => values[0],
                        _ => self.add(Kind::RowBit, values.into_iter().chain(digit.iter().copied())),
                    }
                };
                range.map(bit).collect()
            }
            Op::Select(arms, otherwise) => {
                let mut nets = self.nets_of(&otherwise.field(range.clone()));
                for (test, value) in arms.iter().rev() {
                    let (test, value) = (self.test(test), self.nets_of(&value.field(range.clone())));
                    nets =
                        nets.into_iter().zip(value).map(|(old, new)| self.choose(test, new, old)).collect();
                }
                nets
            }
            Op::Sum(terms) => self.sum(signal, terms),
            Op::Product(a, b) => self.product(a, b),
            Op::Table(index, bytes) => {
                self.tables.push(bytes.iter().map(|&byte| byte.into()).collect());
                self.table(signal, self.tables.len() - 1, index)
            }
        }
    }

    pub(super) fn nets_of(&self, bits: &Bits) -> Vec<Net> {
        let net = |&wire: &Bit| match wire {
            Bit::Constant(level) => Net::Constant(level),
            Bit::Wire(id, index) => self.nets[id][index as usize],
        };
        bits.wires.iter().map(net).collect()
    }

    pub(super) fn add(&mut self, kind: Kind, inputs: impl IntoIterator<Item = Net>) -> Net {
        let is_in_a_lut = matches!(kind, Kind::Gate | Kind::Mask | Kind::RowBit | Kind::Table(..));
        let inputs =
            cells(inputs.into_iter().map(|net| self.inverted(net).filter(|_| is_in_a_lut).unwrap_or(net)));
        self.cells.push(Cell { kind, inputs, is_of_step: self.is_in_step });
        Net::Cell(self.cells.len() - 1)
    }

    /// If an inverter drives `net`, the net that it reads.
    fn inverted(&self, net: Net) -> Option<Net> {
        let Net::Cell(cell) = net else { return None };
        matches!(self.cells[cell].kind, Kind::Inverter).then(|| Net::Cell(self.cells[cell].inputs[0]))
    }

    fn inverse(&mut self, net: Net) -> Net {
        match net {
            Net::Constant(level) => Net::Constant(!level),
            Net::Cell(_) if !self.is_timed => net,
            Net::Cell(cell) => {
                self.inverted(net).or(self.inverters.get(&cell).copied()).unwrap_or_else(|| {
                    let inverse = self.add(Kind::Inverter, [net]);
                    self.inverters.insert(cell, inverse);
                    inverse
                })
            }
        }
    }

    pub(super) fn test(&mut self, test: &Test) -> Net {
        let (subject, bound) = (self.nets_of(&test.subject), self.nets_of(&test.bound()));
        let differs = |(net, bound): (&Net, &Net)| matches!(net, Net::Constant(_)) && net != bound;
        match cells(subject.iter().copied())[..] {
            _ if subject.iter().zip(&bound).any(differs) => Net::Constant(!test.holds_if_equal),
            [] => Net::Constant(test.holds_if_equal),
            // Any inversion is free, as it goes into the reader's LUT.
            [only] => Net::Cell(only),
            _ => self.add(Kind::Gate, subject),
        }
    }

    fn choose(&mut self, test: Net, when_set: Net, otherwise: Net) -> Net {
        match test {
            Net::Constant(true) => when_set,
            _ if test == Net::Constant(false) || when_set == otherwise => otherwise,
            _ if cells([when_set, otherwise]).is_empty() => test,
            _ if cells([when_set, otherwise]).len() == 1 => self.add(Kind::Mask, [test, when_set, otherwise]),
            _ => self.add(Kind::Gate, [test, when_set, otherwise]),
        }
    }

    fn sum(&mut self, signal: &Signal, terms: &[Term]) -> Vec<Net> {
        let values =
            Vec::from_iter(terms.iter().map(|term| self.nets_of(&term.bits().field(signal.range.clone()))));
        let follows_block = values.len() == 2 && values.iter().any(|value| self.starts_a_block(value));
        let (mut carry, is_row) = (None, !self.is_timed && !signal.product.is_empty());
        let digit = |at: usize| {
            let column = Vec::from_iter(values.iter().map(|value| value[at]));
            let height = column.iter().filter(|&&net| net != Net::Constant(false)).count() as u32;
            let borrows =
                column.iter().zip(terms).any(|(net, term)| matches!(net, Net::Cell(_)) && term.is_negative());
            // No carry starts below the first column that adds two bits, or subtracts one.
            if carry.is_none() && height <= 1 && !borrows {
                return column
                    .into_iter()
                    .find(|&net| net != Net::Constant(false))
                    .unwrap_or(Net::Constant(false));
            }
            let wires = column.iter().filter(|net| matches!(net, Net::Cell(_))).count() as u32;
            // Above its terms, a sum that only adds has one more bit: the carry itself.
            if let Some(last) =
                carry.filter(|_| self.is_timed && height == 0 && terms.len() == 2 && !terms[1].is_negative())
            {
                carry = None;
                return last;
            }
            let kind = Kind::Sum(Column {
                height,
                wires,
                subtracts: borrows,
                is_first: carry.is_none(),
                idle_below: if carry.is_none() { at as u32 } else { 0 },
                follows_block,
            });
            carry = Some(self.add(kind, column.into_iter().chain(carry)));
            self.add(if is_row { Kind::RowBit } else { Kind::SumBit }, carry)
        };
        (0..signal.width() as usize).map(digit).collect()
    }

    /// A signed operand is sign-extended through all the columns.
    pub(super) fn product(&mut self, a: &Bits, b: &Bits) -> Vec<Net> {
        let (width, (long, short)) =
            (a.width() + b.width(), if a.width() < b.width() { (b, a) } else { (a, b) });
        let factors = match [a, b].map(|operand| cells(self.nets_of(operand)).is_empty()) {
            [false, false] if a == b => Factors::Same,
            [false, false] => Factors::Different,
            _ => Factors::OneConstant,
        };
        let (long, short) = (self.nets_of(&long.field(0..width)), self.nets_of(short));
        let (mut place, mut adders) = (None, 0);
        let digit = |at: usize| {
            let pairs = short.iter().zip(long[..=at].iter().rev());
            let height = pairs.filter(|(a, b)| ![a, b].contains(&&&Net::Constant(false))).count() as u32;
            let inputs = [long[at]].into_iter().chain(short.get(at).copied()).chain(place);
            // Each full adder removes two bits from its column, and adds one bit to the next column.
            adders = (height + adders).saturating_sub(1) / 2;
            *place.insert(self.add(Kind::Product(factors, height, adders), inputs))
        };
        (0..width as usize).map(digit).collect()
    }

    pub(super) fn table(&mut self, signal: &Signal, number: usize, address: &Bits) -> Vec<Net> {
        // Only some words are read if bits of the address are constant.
        let (address, words) = (self.nets_of(address), &mut self.tables[number]);
        for (bit, net) in address.iter().enumerate().rev() {
            if let &Net::Constant(level) = net {
                *words = words.chunks(1 << bit).skip(level.into()).step_by(2).flatten().copied().collect();
            }
        }
        let (first, varying) = (words[0], words.iter().fold(0, |bits, word| bits | (word ^ words[0])));
        let net = |bit: u32| match varying >> bit & 1 {
            0 => Net::Constant(first >> bit & 1 == 1),
            _ => self.add(Kind::Table(number, bit), address.iter().copied()),
        };
        signal.range.clone().map(net).collect()
    }
}

/// The `nets` of `signal`, each at its own index.
pub(super) fn in_place(signal: &Signal, nets: Vec<Net>) -> Vec<Net> {
    std::iter::repeat_n(Net::Constant(false), signal.range.start as usize).chain(nets).collect()
}

/// The numbers of the different cells among `nets`.
pub(super) fn cells(nets: impl IntoIterator<Item = Net>) -> Vec<usize> {
    let cells = nets.into_iter().filter_map(|net| if let Net::Cell(cell) = net { Some(cell) } else { None });
    let mut cells = Vec::from_iter(cells);
    cells.sort_unstable();
    cells.dedup();
    cells
}
