//! VHDL expressions. Vectors are `unsigned`, and only ports are `std_logic_vector`.

use std::ops::Range;

use crate::netlist::{Bit, Bits, Module, Op, Relation, Run, Signal, Term, Test};

/// The right-hand side for `signal`. Further lines start with `indent`.
pub(super) fn expression(module: &Module, signal: &Signal, indent: &str) -> String {
    let value = |bits: &Bits| value(module, bits);
    match &signal.op {
        Op::Input | Op::Inner => unreachable!("ports have no expression"),
        Op::Copy(bits) if signal.scalar => element(module, bits),
        Op::Copy(bits) => unqualified(module, bits),
        Op::Sum(terms) => {
            let terms = terms.iter().map(|term| match term {
                Term::Plus(bits) => format!(" + {}", value(bits)),
                Term::Minus(bits) => format!(" - {}", value(bits)),
            });
            let terms: String = terms.collect();
            terms.strip_prefix(" + ").map_or_else(|| format!("0{terms}"), str::to_owned)
        }
        Op::Product(a, b) if a.signed => format!("unsigned(signed({}) * signed({}))", value(a), value(b)),
        Op::Product(a, b) => format!("{} * {}", value(a), value(b)),
        Op::Flag(test) => match test.level() {
            Some(true) => element(module, &test.subject),
            Some(false) => format!("not {}", element(module, &test.subject)),
            None => format!("'1' when {} else '0'", condition(module, test)),
        },
        Op::Select(arms, otherwise) => {
            let gap = if arms.len() > 1 { format!("\n{indent}") } else { " ".into() };
            let arms = arms.iter().map(|(test, bits)| {
                format!("{} when {} else{gap}", unqualified(module, bits), condition(module, test))
            });
            arms.chain([unqualified(module, otherwise)]).collect()
        }
    }
}

fn condition(module: &Module, test: &Test) -> String {
    let relation = match (test.level(), test.relation) {
        (Some(level), _) => return format!("{} = '{}'", element(module, &test.subject), u8::from(level)),
        (None, Relation::Equal) => "=",
        (None, Relation::Unequal) => "/=",
        (None, Relation::AtLeast) => ">=",
    };
    format!("{} {relation} {}", value(module, &test.subject), unqualified(module, &test.bound()))
}

/// `bits` where the context already says that it is an `unsigned`.
fn unqualified(module: &Module, bits: &Bits) -> String {
    match &module.runs(bits)[..] {
        [Run::Slice(..) | Run::Repeat(..)] => value(module, bits),
        runs => concatenation(runs),
    }
}

/// `bits` as an `unsigned`.
pub(super) fn value(module: &Module, bits: &Bits) -> String {
    match &module.runs(bits)[..] {
        [Run::Slice(signal, _)] if signal.scalar => format!("unsigned'(0 => {})", signal.name),
        [Run::Slice(signal, range)] => slice(signal, range),
        only @ [Run::Repeat(..)] => concatenation(only),
        runs => format!("unsigned'({})", concatenation(runs)),
    }
}

fn concatenation(runs: &[Run<'_>]) -> String {
    let piece = |run: &Run<'_>| match *run {
        Run::Constant(width, ref digits) => format!("{width}x\"{digits}\""),
        Run::Slice(signal, ref range) if range.len() == 1 => bit(signal, range.start),
        Run::Slice(signal, ref range) => slice(signal, range),
        Run::Repeat(signal, index, copies) => format!("unsigned'(1 to {copies} => {})", bit(signal, index)),
    };
    Vec::from_iter(runs.iter().map(piece)).join(" & ")
}

/// The whole of a signal, as the type that a port has.
pub(super) fn actual(module: &Module, bits: &Bits) -> String {
    match &module.runs(bits)[..] {
        [Run::Slice(signal, _)] if signal.scalar || is_port(signal) => signal.name.clone(),
        _ => format!("std_logic_vector({})", value(module, bits)),
    }
}

/// One wire, as a `std_logic`.
fn element(module: &Module, bits: &Bits) -> String {
    match bits.wires[0] {
        Bit::Constant(level) => format!("'{}'", u8::from(level)),
        Bit::Wire(id, index) => bit(&module.signals[id], index),
    }
}

fn bit(signal: &Signal, index: u32) -> String {
    if signal.scalar { signal.name.clone() } else { format!("{}({index})", signal.name) }
}

fn slice(signal: &Signal, range: &Range<u32>) -> String {
    let text = match *range == signal.range {
        true => signal.name.clone(),
        false => format!("{}({} downto {})", signal.name, range.end - 1, range.start),
    };
    if is_port(signal) { format!("unsigned({text})") } else { text }
}

fn is_port(signal: &Signal) -> bool {
    matches!(signal.op, Op::Input | Op::Inner)
}

pub(super) fn subtype(signal: &Signal) -> String {
    let vector = if is_port(signal) { "std_logic_vector" } else { "unsigned" };
    match signal.scalar {
        true => "std_logic".into(),
        false => format!("{vector}({} downto {})", signal.range.end - 1, signal.range.start),
    }
}
