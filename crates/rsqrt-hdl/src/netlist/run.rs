//! Groups wires into the pieces of a printed concatenation.

use std::ops::Range;

use super::bits::{Bit, Bits};
use super::module::{Module, Signal};

/// Neighbouring wires that print as one piece of a concatenation.
pub(crate) enum Run<'a> {
    Constant(Bits),
    Slice(&'a Signal, Range<u32>),
    /// A signal, the index of one bit, and the number of copies of that bit.
    Repeat(&'a Signal, u32, u32),
}

impl Module {
    /// The pieces of `bits`, most significant first.
    pub fn runs(&self, bits: &Bits) -> Vec<Run<'_>> {
        let (mut runs, mut rest) = (Vec::new(), &bits.wires[..]);
        while let Some(&first) = rest.first() {
            let leading = |belongs: &dyn Fn(u32, Bit) -> bool| {
                (0..).zip(rest).take_while(|&(step, &wire)| belongs(step, wire)).count() as u32
            };
            let (length, run) = match first {
                Bit::Constant(_) => {
                    let length = leading(&|_, wire| matches!(wire, Bit::Constant(_)));
                    (length, Run::Constant(Bits::unsigned(rest[..length as usize].iter().copied())))
                }
                Bit::Wire(id, index) => match leading(&|_, wire| wire == first) {
                    1 => {
                        let length = leading(&|step, wire| wire == Bit::Wire(id, index + step));
                        (length, Run::Slice(&self.signals[id], index..index + length))
                    }
                    copies => (copies, Run::Repeat(&self.signals[id], index, copies)),
                },
            };
            runs.push(run);
            rest = &rest[length as usize..];
        }
        runs.reverse();
        runs
    }
}

impl Bits {
    /// The constant wires as digits of `bits` bits each, where `bits` is 1 to 4. Other wires count as zero.
    pub fn digits(&self, bits: usize) -> String {
        let digit = |wires: &[Bit]| {
            let value =
                wires.iter().rfold(0, |value, &wire| 2 * value + usize::from(wire == Bit::Constant(true)));
            char::from(b"0123456789ABCDEF"[value])
        };
        self.wires.chunks(bits).rev().map(digit).collect()
    }

    /// The constant wires in hexadecimal, with no leading zero.
    pub fn hexadecimal(&self) -> String {
        format!("{:0>1}", self.digits(4).trim_start_matches('0'))
    }
}
