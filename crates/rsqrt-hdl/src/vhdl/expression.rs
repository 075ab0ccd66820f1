//! VHDL expressions. Vectors are `unsigned`, and only ports are `std_logic_vector`.

use std::ops::Range;

use crate::netlist::{Bit, Bits, Module, Op, Port, Run, Signal, Term, Test};

/// The most words on each line of a constant array, which keeps those lines short.
pub(super) const MAX_WORDS_PER_LINE: usize = 8;

/// The right-hand side for `signal`. Further lines start with `indent`.
pub(super) fn expression(module: &Module, signal: &Signal, indent: &str) -> String {
    let value = |bits: &Bits| value(module, bits);
    let op = signal.op_from_bit_zero();
    let guarded = guarded(module, &op, signal.width());
    let operand = |bits: &Bits| match guarded.contains(&bits) {
        true => format!("(not (not {}))", value(bits)),
        false => value(bits),
    };
    match &op {
        Op::Input | Op::InstanceOutput => unreachable!("ports have no expression"),
        Op::Copy(bits) if signal.scalar => element(module, bits),
        Op::Copy(bits) => unqualified(module, bits),
        Op::Not(bits) => format!("not {}", value(bits)),
        Op::Sum(terms) => {
            let terms = terms.iter().map(|term| match term {
                Term::Plus(bits) => format!(" + {}", operand(bits)),
                Term::Minus(bits) => format!(" - {}", value(bits)),
            });
            let terms: String = terms.collect();
            terms.strip_prefix(" + ").map_or_else(|| format!("0{terms}"), str::to_owned)
        }
        Op::Product(a, b) if a.signed => format!("unsigned(signed({}) * signed({}))", operand(a), operand(b)),
        Op::Product(a, b) => format!("{} * {}", operand(a), operand(b)),
        Op::Flag(test) => match test.literals() {
            Some(literals) => joined(test, &literals, |wire, level| {
                format!("{}{}", if level { "" } else { "not " }, element(module, wire))
            }),
            None => format!("'1' when {} else '0'", condition(module, test)),
        },
        Op::Table(index, _) => format!("{}_words(to_integer({}))", signal.name, value(index)),
        Op::Select(arms, otherwise) => {
            let gap = if arms.len() > 1 { format!("\n{indent}") } else { " ".into() };
            let arms = arms.iter().map(|(test, bits)| {
                format!("{} when {} else{gap}", unqualified(module, bits), condition(module, test))
            });
            arms.chain([unqualified(module, otherwise)]).collect()
        }
    }
}

/// The operands that are inverted twice, so that Yosys does not pack them wrongly. A `keep` attribute would not work,
/// because GHDL passes no attribute on to Yosys.
pub(super) fn guarded<'a>(module: &Module, op: &'a Op, width: u32) -> Vec<&'a Bits> {
    [module.fragile_operands(op), module.fragile_terms(op, width)].concat()
}

pub(super) fn condition(module: &Module, test: &Test) -> String {
    let Some(literals) = test.literals() else {
        let relation = if test.holds_if_equal { "=" } else { "/=" };
        return format!("{} {relation} {}", value(module, &test.subject), literal(&test.bound()));
    };
    joined(test, &literals, |wire, level| format!("{} = '{}'", element(module, wire), u8::from(level)))
}

fn joined(test: &Test, literals: &[(Bits, bool)], each: impl Fn(&Bits, bool) -> String) -> String {
    let literals = Vec::from_iter(literals.iter().map(|(wire, level)| each(wire, *level)));
    literals.join(if test.holds_if_equal { " and " } else { " or " })
}

fn literal(constant: &Bits) -> String {
    bit_string(constant.width(), |bits| constant.digits(bits))
}

/// The literal for a word of a ROM or a table. A ROM can have millions of words, so this avoids building [`Bits`].
pub(super) fn word_literal(word: u128, width: u32) -> String {
    bit_string(width, |bits| match (bits, width as usize / bits) {
        (4, digits) => format!("{word:0digits$X}"),
        (_, digits) => format!("{word:0digits$b}"),
    })
}

/// A bit string literal. `digits` prints the value with 4 bits or 1 bit to a digit. Before VHDL-2008, the width of a
/// hexadecimal literal must be a multiple of 4.
fn bit_string(width: u32, digits: impl Fn(usize) -> String) -> String {
    if width.is_multiple_of(4) { format!("x\"{}\"", digits(4)) } else { format!("\"{}\"", digits(1)) }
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
        Run::Constant(ref bits) => literal(bits),
        Run::Slice(signal, ref range) if range.len() == 1 => bit(signal, range.start),
        Run::Slice(signal, ref range) => slice(signal, range),
        Run::Repeat(signal, index, copies) => format!("unsigned'(1 to {copies} => {})", bit(signal, index)),
    };
    Vec::from_iter(runs.iter().map(piece)).join(" & ")
}

/// The expression that drives a port, converted to the port's type.
pub(super) fn actual(module: &Module, Port { wires, scalar, .. }: &Port) -> String {
    match &module.runs(wires)[..] {
        _ if *scalar => element(module, wires),
        [Run::Slice(signal, range)] if is_port(signal) && !signal.scalar && *range == signal.range => {
            signal.name.clone()
        }
        _ => format!("std_logic_vector({})", value(module, wires)),
    }
}

/// One wire, as a `std_logic`.
pub(super) fn element(module: &Module, bits: &Bits) -> String {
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
    matches!(signal.op, Op::Input | Op::InstanceOutput)
}

/// Declares `signal`, and any table that it reads.
pub(super) fn declaration(signal: &Signal) -> String {
    let (name, vector) = (&signal.name, if is_port(signal) { "std_logic_vector" } else { "unsigned" });
    let subtype = match signal.scalar {
        true => "std_logic".into(),
        false => format!("{vector}({} downto {})", signal.range.end - 1, signal.range.start),
    };
    let declaration = format!("  signal {name} : {subtype};\n");
    let Op::Table(_, bytes) = signal.op_from_bit_zero() else { return declaration };
    let words = Vec::from_iter(bytes.iter().map(|&byte| word_literal(byte.into(), signal.width())));
    let lines = Vec::from_iter(words.chunks(MAX_WORDS_PER_LINE).map(|line| line.join(", "))).join(",\n    ");
    format!(
        "  type {name}_array is array (0 to {}) of {subtype};\n  \
         constant {name}_words : {name}_array := (\n    {lines}\n  );\n{declaration}",
        bytes.len() - 1
    )
}
