//! The registers that Yosys must be told to leave where they are.
//!
//! Yosys 0.23 packs a register that feeds a multiplier into the DSP block. If the adder or
//! multiplier before it is packed too, some wires can be left with no driver, and nothing warns of it.

use std::collections::BTreeSet;

use crate::netlist::{Bits, Module, Op, Signal, Term};

/// What goes before the declaration. Other tools are left free to pack the register.
pub(super) const KEEP: &str =
    "  // Yosys 0.23 can pack this into a DSP block wrongly.\n  `ifdef YOSYS (* keep *) `endif\n";

/// Whether `register` holds a product or the result of an addition, and a multiplier reads it.
pub(super) fn needs_keep(module: &Module, register: &Signal) -> bool {
    let is_addition =
        |source: &Signal| matches!(&source.op, Op::Sum(terms) if matches!(terms[..], [_, .., Term::Plus(_)]));
    let follows_arithmetic = match &register.op {
        Op::Copy(value) => sources(module, value).into_iter().any(is_addition),
        op => matches!(op, Op::Product(..)),
    };
    let reads_it = |operand| sources(module, operand).iter().any(|&source| std::ptr::eq(source, register));
    follows_arithmetic
        && module.driven().any(|signal| matches!(&signal.op, Op::Product(a, b) if reads_it(a) || reads_it(b)))
}

/// The signals that drive `value`, past any that are only another name.
fn sources<'a>(module: &'a Module, value: &Bits) -> Vec<&'a Signal> {
    let drivers = BTreeSet::from_iter(value.sources()).into_iter().map(|id| match &module.signals[id] {
        Signal { op: Op::Copy(value), clocked: false, .. } => sources(module, value),
        signal => vec![signal],
    });
    drivers.flatten().collect()
}
