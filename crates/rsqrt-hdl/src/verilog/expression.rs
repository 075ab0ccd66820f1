//! Verilog expressions. Every operand has the width of its result, except in a product.

use std::ops::Range;

use crate::netlist::{Bits, Module, Op, Relation, Run, Signal, Term, Test};

/// The right-hand side for `signal`. Further lines start with `indent`.
pub(super) fn expression(module: &Module, signal: &Signal, indent: &str) -> String {
    let value = |bits: &Bits| value(module, bits);
    match &signal.op {
        Op::Input | Op::Inner => unreachable!("ports have no expression"),
        Op::Copy(bits) => value(bits),
        Op::Sum(terms) => {
            let terms = terms.iter().map(|term| match term {
                Term::Plus(bits) => format!(" + {}", value(bits)),
                Term::Minus(bits) => format!(" - {}", value(bits)),
            });
            terms.collect::<String>().trim_start_matches([' ', '+']).into()
        }
        Op::Product(a, b) if a.signed => format!("$signed({}) * $signed({})", value(a), value(b)),
        Op::Product(a, b) => format!("{} * {}", value(a), value(b)),
        Op::Flag(test) => condition(module, test),
        Op::Select(arms, otherwise) => {
            let gap = if arms.len() > 1 { format!("\n{indent}") } else { " ".into() };
            let arms = arms
                .iter()
                .map(|(test, bits)| format!("{} ? {} :{gap}", condition(module, test), value(bits)));
            arms.chain([value(otherwise)]).collect()
        }
    }
}

fn condition(module: &Module, test: &Test) -> String {
    let subject = value(module, &test.subject);
    let relation = match (test.level(), test.relation) {
        (Some(true), _) => return subject,
        (Some(false), _) => return format!("!{subject}"),
        (None, Relation::Equal) => "==",
        (None, Relation::Unequal) => "!=",
        (None, Relation::AtLeast) => ">=",
    };
    format!("{subject} {relation} {}", value(module, &test.bound()))
}

pub(super) fn value(module: &Module, bits: &Bits) -> String {
    match &pieces(module, bits)[..] {
        [only] => only.clone(),
        pieces => format!("{{{}}}", pieces.join(", ")),
    }
}

pub(super) fn pieces(module: &Module, bits: &Bits) -> Vec<String> {
    let piece = |run| match run {
        Run::Constant(width, digits) => format!("{width}'h{digits}"),
        Run::Slice(signal, range) => slice(signal, range),
        Run::Repeat(signal, index, copies) => format!("{{{copies}{{{}}}}}", slice(signal, index..index + 1)),
    };
    module.runs(bits).into_iter().map(piece).collect()
}

fn slice(signal: &Signal, range: Range<u32>) -> String {
    match range.len() {
        _ if range == signal.range => signal.name.clone(),
        1 => format!("{}[{}]", signal.name, range.start),
        _ => format!("{}[{}:{}]", signal.name, range.end - 1, range.start),
    }
}

/// The range and name that declare `signal`.
pub(super) fn declared(signal: &Signal) -> String {
    let Signal { name, range, .. } = signal;
    if signal.scalar { name.clone() } else { format!("[{}:{}] {name}", range.end - 1, range.start) }
}
