//! Turns a netlist into the statements and constant arrays of one function, for either language.

use std::io::{self, Write};
use std::ops::Range;

use super::dialect::Dialect;
use super::expression::Printer;
use crate::netlist::{Bit, Memory, Netlist, Op};
use crate::options::ModuleName;

/// The most characters of words on a line of an array.
const LINE_LENGTH: usize = 100;

/// A line of the function.
pub(super) enum Statement {
    Note(String),
    Let { name: String, value: String, is_read: bool },
    Return(String),
}

/// A constant array that the function reads.
pub(super) struct Array<'a> {
    pub name: String,
    pub width: u32,
    pub length: usize,
    words: Box<dyn Iterator<Item = u128> + 'a>,
}

/// The arrays and statements of the function from `x` to the first output. The netlist must be untimed and pruned.
pub(super) fn function<'a>(
    netlist: &'a Netlist<'_>,
    name: &ModuleName,
    dialect: &Dialect,
) -> (Vec<Array<'a>>, Vec<Statement>) {
    let module = &netlist.top;
    let printer = Printer { module, dialect };
    let (mut arrays, mut statements) = (Vec::new(), Vec::new());
    let mut memories = netlist.memories.iter().zip(&module.instance.inputs);
    for (id, signal) in module.signals.iter().enumerate() {
        if signal.range.is_empty() || matches!(signal.op, Op::Input) {
            continue;
        }
        statements.extend((!signal.note.is_empty()).then(|| Statement::Note(signal.note.clone())));
        let (op, memory) = (
            signal.op_from_bit_zero(),
            matches!(signal.op, Op::InstanceOutput).then(|| memories.next()).flatten(),
        );
        for (variable, bits) in printer.limbs(signal) {
            let mut look_up = |index, length, words| {
                let array = format!("{name}_{variable}_table");
                arrays.push(Array { name: array.clone(), width: bits.len() as u32, length, words });
                format!("{array}[{}]", printer.value(index))
            };
            let value = match (&op, memory) {
                (Op::Table(index, bytes), _) => {
                    look_up(index, bytes.len(), Box::new(bytes.clone().into_iter().map(u128::from)))
                }
                (_, Some((memory, address))) => {
                    look_up(&address.wires, memory.depth, limb_of(memory, bits.clone()))
                }
                _ => printer.expression(&op, bits.clone()),
            };
            let is_read = bits
                .into_iter()
                .any(|at| !module.unused.wires.contains(&Bit::Wire(id, signal.range.start + at)));
            statements.push(Statement::Let { name: variable, value, is_read });
        }
    }
    statements.push(Statement::Return(printer.value(&module.outputs[0].wires)));
    (arrays, statements)
}

/// The widths of the function's argument and of its result.
pub(super) fn widths(netlist: &Netlist<'_>) -> [u32; 2] {
    [netlist.top.input("x").width(), netlist.top.outputs[0].wires.width()]
}

/// These `bits` of each word of `memory`.
fn limb_of<'a>(memory: &'a Memory<'_>, bits: Range<u32>) -> Box<dyn Iterator<Item = u128> + 'a> {
    Box::new(memory.words().map(move |word| word >> bits.start & u128::MAX >> (128 - bits.len())))
}

impl Array<'_> {
    /// Prints the words on indented lines, each with `suffix` and a comma. The number on a line is a power of two.
    pub fn print_words(self, out: &mut dyn Write, suffix: &str) -> io::Result<()> {
        let digits = self.width.div_ceil(4) as usize;
        let per_line = 1 << (LINE_LENGTH / (digits + suffix.len() + "0x, ".len())).ilog2();
        for (at, word) in self.words.enumerate() {
            write!(out, "{}0x{word:0digits$X}{suffix},", if at % per_line == 0 { "\n    " } else { " " })?;
        }
        writeln!(out)
    }
}
