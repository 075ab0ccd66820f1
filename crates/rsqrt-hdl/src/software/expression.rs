//! Prints expressions on unsigned integers, for both languages. A variable's bits above its signal's width are always
//! zero.

use std::ops::Range;

use super::dialect::Dialect;
use crate::netlist::{Bit, Bits, Module, Op, Run, Signal, Test};

pub(super) struct Printer<'a> {
    pub module: &'a Module,
    pub dialect: &'a Dialect,
}

impl Printer<'_> {
    /// The variables of `signal`, each with its bits, counted from the bottom of the signal's range.
    pub fn limbs(&self, signal: &Signal) -> Vec<(String, Range<u32>)> {
        let name = |number| match signal.width() > self.dialect.limb_bits {
            true => format!("{}_limb{number}", signal.name),
            false => signal.name.clone(),
        };
        self.spans(signal.width()).enumerate().map(|(number, bits)| (name(number), bits)).collect()
    }

    fn spans(&self, width: u32) -> impl Iterator<Item = Range<u32>> {
        let step = self.dialect.limb_bits;
        (0..width).step_by(step as usize).map(move |low| low..width.min(low.saturating_add(step)))
    }

    /// The expression for these `bits` of an operation that reads no array.
    pub fn expression(&self, op: &Op, bits: Range<u32>) -> String {
        let (mask, choose) = (self.ones(bits.len() as u32), self.dialect.choose);
        match op {
            Op::Input | Op::InstanceOutput | Op::Table(..) => unreachable!("these have no expression"),
            Op::Copy(value) => self.value(&value.field(bits)),
            Op::Not(value) => format!("{} ^ {mask}", self.operand(&value.field(bits))),
            Op::Sum(terms) => {
                let signed = terms
                    .iter()
                    .map(|term| (if term.is_negative() { '-' } else { '+' }, self.operand(term.bits())));
                let sum = String::from_iter(signed.map(|(sign, operand)| format!(" {sign} {operand}")));
                format!("({}) & {mask}", sum.trim_start_matches([' ', '+']))
            }
            Op::Product(a, b) if a.signed => {
                format!("({} * {}) & {mask}", self.extended(a), self.extended(b))
            }
            Op::Product(a, b) => format!("{} * {}", self.operand(a), self.operand(b)),
            Op::Flag(test) => choose(&self.condition(test), &self.ones(1), &self.ones(0)),
            Op::Select(arms, otherwise) => {
                let last = self.operand(&otherwise.field(bits.clone()));
                arms.iter().rfold(last, |rest, (test, value)| {
                    choose(&self.condition(test), &self.operand(&value.field(bits.clone())), &rest)
                })
            }
        }
    }

    fn condition(&self, test: &Test) -> String {
        let (relation, joint) =
            if test.holds_if_equal { ("==", self.dialect.and) } else { ("!=", self.dialect.or) };
        let compare = |bits: Range<u32>| {
            let [subject, bound] =
                [&test.subject, &test.bound()].map(|it| self.operand(&it.field(bits.clone())));
            format!("{subject} {relation} {bound}")
        };
        Vec::from_iter(self.spans(test.subject.width()).map(compare)).join(&format!(" {joint} "))
    }

    /// Sign-extends a signed operand.
    fn extended(&self, operand: &Bits) -> String {
        let sign = self.constant(&(&Bits::constant(1) << (operand.width() - 1)));
        match operand.sign().lowest() {
            Some(_) => format!("(({} ^ {sign}) - {sign})", self.operand(operand)),
            None => self.operand(operand),
        }
    }

    /// The expression for wires that fit one variable, as an unsigned integer.
    pub fn value(&self, bits: &Bits) -> String {
        let (mut parts, mut place) = (Vec::new(), bits.width());
        let mut put = |width: u32, text: Option<String>| {
            place -= width;
            parts.extend(
                text.map(|text| if place == 0 { text } else { format!("{} << {place}", bracketed(text)) }),
            );
        };
        for run in self.module.runs(bits) {
            match run {
                Run::Constant(constant) => put(constant.width(), None),
                Run::Slice(signal, range) => {
                    self.slices(signal, range).for_each(|(width, text)| put(width, Some(text)))
                }
                Run::Repeat(signal, index, copies) => {
                    let bit = String::from_iter(self.slices(signal, index..index + 1).map(|(_, text)| text));
                    put(copies, Some(format!("{} * {}", bracketed(bit), self.ones(copies))));
                }
            }
        }
        if parts.is_empty() || bits.wires.contains(&Bit::Constant(true)) {
            parts.push(self.constant(bits));
        }
        if parts.len() == 1 {
            parts.remove(0)
        } else {
            Vec::from_iter(parts.into_iter().map(bracketed)).join(" | ")
        }
    }

    fn operand(&self, bits: &Bits) -> String {
        bracketed(self.value(bits))
    }

    /// For each limb that holds part of `range`, the top limb first: the width of that part, and its expression.
    fn slices(&self, signal: &Signal, range: Range<u32>) -> impl Iterator<Item = (u32, String)> {
        let (start, end) = (range.start - signal.range.start, range.end - signal.range.start);
        self.limbs(signal).into_iter().rev().filter_map(move |(name, limb)| {
            let (low, high) = (start.max(limb.start), end.min(limb.end));
            let width = high.checked_sub(low).filter(|&width| width > 0)?;
            let shifted = if low > limb.start { format!("{name} >> {}", low - limb.start) } else { name };
            Some((
                width,
                if high < limb.end {
                    format!("{} & {}", bracketed(shifted), self.ones(width))
                } else {
                    shifted
                },
            ))
        })
    }

    fn constant(&self, bits: &Bits) -> String {
        format!("0x{}{}", bits.hexadecimal(), self.dialect.suffix)
    }

    fn ones(&self, count: u32) -> String {
        self.constant(&Bits::unsigned((0..count).map(|_| Bit::Constant(true))))
    }
}

fn bracketed(text: String) -> String {
    if text.contains(' ') { format!("({text})") } else { text }
}
