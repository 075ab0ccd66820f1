//! The registers that Yosys must be told to leave where they are.
//!
//! Yosys 0.23 packs a register that feeds a multiplier into the DSP block. If the adder or
//! multiplier before it is packed too, some wires can be left with no driver, and nothing warns of it.

use crate::netlist::{Bit, Bits, Module, Op, Signal, Term};

/// What goes before the declaration. Other tools are left free to pack the register.
pub(super) const KEEP: &str =
    "  // Yosys 0.23 can pack this into a DSP block wrongly.\n  `ifdef YOSYS (* keep *) `endif\n";

/// Whether `register` holds a product or the result of an addition, and a multiplier reads it.
pub(super) fn needs_keep(module: &Module, register: &Signal) -> bool {
    let is_addition =
        |source: &Signal| matches!(&source.op, Op::Sum(terms) if matches!(terms[..], [_, .., Term::Plus(_)]));
    let follows_arithmetic = match &register.op {
        Op::Copy(value) => sources(module, value).any(is_addition),
        op => matches!(op, Op::Product(..)),
    };
    let reads_it = |operand| sources(module, operand).any(|source| std::ptr::eq(source, register));
    follows_arithmetic
        && module.driven().any(|signal| matches!(&signal.op, Op::Product(a, b) if reads_it(a) || reads_it(b)))
}

fn sources<'a>(module: &'a Module, value: &'a Bits) -> impl Iterator<Item = &'a Signal> {
    value.wires.iter().filter_map(|&wire| match wire {
        Bit::Wire(id, _) => Some(&module.signals[id]),
        Bit::Constant(_) => None,
    })
}
