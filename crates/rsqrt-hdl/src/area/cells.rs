//! Takes a netlist apart into one-bit cells. Constants are propagated, and plain wiring needs no cell.

use crate::netlist::{Bit, Bits, Netlist, Op, Signal, Term, Test};

/// What one wire carries: a constant, or the output of the cell with this number.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Net {
    Constant(bool),
    Cell(usize),
}

#[derive(Clone, Copy)]
pub(super) enum Kind {
    Input,
    /// Any function of its inputs.
    Gate,
    /// One column of a sum, including its carry out. The number says how many bits the column adds.
    Sum(u32),
    /// One column of a product, including its carries out. The numbers are its partial product bits and its full
    /// adders.
    Product(Factors, u32, u32),
    /// The result bit of a column of a sum.
    SumBit,
    /// One bit of a product's row, or the result bit of a column of that row's adder.
    RowBit,
    /// A table's number, and the index of one bit of its words.
    Table(usize, u32),
}

#[derive(Clone, Copy)]
pub(super) enum Factors {
    Different,
    Same,
    OneConstant,
}

pub(super) struct Cell {
    pub kind: Kind,
    /// The numbers of the cells that this one reads. They all come earlier.
    pub inputs: Vec<usize>,
}

#[derive(Default)]
pub(super) struct Cells {
    pub cells: Vec<Cell>,
    pub tables: Vec<Vec<u128>>,
    pub outputs: Vec<usize>,
    /// The net for each bit of each signal.
    nets: Vec<Vec<Net>>,
}

impl Cells {
    /// Takes apart an untimed netlist that has no core module.
    pub fn of(netlist: &Netlist<'_>) -> Self {
        let tables = netlist.memories.iter().map(|memory| memory.words().collect()).collect();
        let (module, mut this, mut memory) = (&netlist.top, Self { tables, ..Self::default() }, 0..);
        for signal in &module.signals {
            let nets = match &signal.op {
                Op::InstanceOutput => {
                    let number = memory.next().expect("the numbers never end");
                    this.table(signal, number, &module.instance.inputs[number].wires)
                }
                _ => this.logic(signal),
            };
            let below = std::iter::repeat_n(Net::Constant(false), signal.range.start as usize);
            this.nets.push(below.chain(nets).collect());
        }
        let outputs = module.outputs.iter().flat_map(|port| cells(this.nets_of(&port.wires))).collect();
        Self { outputs, ..this }
    }

    fn logic(&mut self, signal: &Signal) -> Vec<Net> {
        let range = signal.range.clone();
        match &signal.op {
            Op::Input | Op::InstanceOutput => range.map(|_| self.add(Kind::Input, [])).collect(),
            Op::Copy(value) => self.nets_of(&value.field(range)),
            // An inverter goes into the LUT that reads it.
            Op::Not(value) => {
                let inverse = |net| if let Net::Constant(level) = net { Net::Constant(!level) } else { net };
                self.nets_of(&value.field(range)).into_iter().map(inverse).collect()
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

    fn nets_of(&self, bits: &Bits) -> Vec<Net> {
        let net = |&wire: &Bit| match wire {
            Bit::Constant(level) => Net::Constant(level),
            Bit::Wire(id, index) => self.nets[id][index as usize],
        };
        bits.wires.iter().map(net).collect()
    }

    fn add(&mut self, kind: Kind, inputs: impl IntoIterator<Item = Net>) -> Net {
        self.cells.push(Cell { kind, inputs: cells(inputs) });
        Net::Cell(self.cells.len() - 1)
    }

    fn test(&mut self, test: &Test) -> Net {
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
            _ => self.add(Kind::Gate, [test, when_set, otherwise]),
        }
    }

    fn sum(&mut self, signal: &Signal, terms: &[Term]) -> Vec<Net> {
        let values =
            Vec::from_iter(terms.iter().map(|term| self.nets_of(&term.bits().field(signal.range.clone()))));
        let mut carry = None;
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
            carry = Some(self.add(Kind::Sum(height), column.into_iter().chain(carry)));
            self.add(if signal.product.is_empty() { Kind::SumBit } else { Kind::RowBit }, carry)
        };
        (0..signal.width() as usize).map(digit).collect()
    }

    /// A signed operand is sign-extended through all the columns.
    fn product(&mut self, a: &Bits, b: &Bits) -> Vec<Net> {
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

    fn table(&mut self, signal: &Signal, number: usize, address: &Bits) -> Vec<Net> {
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

/// The numbers of the different cells among `nets`.
fn cells(nets: impl IntoIterator<Item = Net>) -> Vec<usize> {
    let cells = nets.into_iter().filter_map(|net| if let Net::Cell(cell) = net { Some(cell) } else { None });
    let mut cells = Vec::from_iter(cells);
    cells.sort_unstable();
    cells.dedup();
    cells
}
