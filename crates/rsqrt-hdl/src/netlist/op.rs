//! What drives a signal.

use std::ops::Range;

use super::bits::{Bit, Bits};

/// A condition on an unsigned integer.
#[derive(Clone, Debug)]
pub(crate) struct Test {
    pub subject: Bits,
    pub relation: Relation,
    pub constant: u128,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    Equal,
    Unequal,
    AtLeast,
}

impl Test {
    pub fn equal(subject: &Bits, constant: u128) -> Self {
        Self { subject: subject.clone(), relation: Relation::Equal, constant }
    }

    pub fn nonzero(subject: &Bits) -> Self {
        Self { subject: subject.clone(), relation: Relation::Unequal, constant: 0 }
    }

    pub fn at_least(subject: &Bits, constant: u128) -> Self {
        Self { subject: subject.clone(), relation: Relation::AtLeast, constant }
    }

    /// The constant, as wide as the subject.
    pub fn bound(&self) -> Bits {
        Bits::constant(self.constant).field(0..self.subject.width())
    }

    /// Whether it holds, if that doesn't depend on any signal.
    pub fn outcome(&self) -> Option<bool> {
        let has_one = self.subject.wires.contains(&Bit::Constant(true));
        let is_zero = if has_one { Some(false) } else { self.subject.lowest().is_none().then_some(true) };
        is_zero.filter(|_| self.constant == 0).map(|is_zero| match self.relation {
            Relation::Equal => is_zero,
            Relation::Unequal => !is_zero,
            Relation::AtLeast => true,
        })
    }

    /// If the subject is one wire: the level at which the test holds.
    pub fn level(&self) -> Option<bool> {
        let is_wire = matches!(self.subject.wires[..], [Bit::Wire(..)]);
        is_wire.then_some((self.constant == 1) != (self.relation == Relation::Unequal))
    }
}

/// One term of a sum.
#[derive(Clone, Debug)]
pub(crate) enum Term {
    Plus(Bits),
    Minus(Bits),
}

impl Term {
    pub fn constant(value: i32) -> Self {
        let magnitude = Bits::constant(value.unsigned_abs().into());
        if value < 0 { Self::Minus(magnitude) } else { Self::Plus(magnitude) }
    }

    pub fn bits(&self) -> &Bits {
        let (Self::Plus(bits) | Self::Minus(bits)) = self;
        bits
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) enum Op {
    /// An input of this module.
    #[default]
    Input,
    /// An output of the module within it.
    Inner,
    Copy(Bits),
    /// Modulo the signal's width.
    Sum(Vec<Term>),
    /// At full width. Both operands are signed, or neither.
    Product(Bits, Bits),
    Flag(Test),
    /// The value of the first test that holds, or else the last value.
    Select(Vec<(Test, Bits)>, Bits),
}

impl Op {
    /// The operands that line up with the result, bit for bit, and the others.
    pub fn operands(&mut self) -> (Vec<&mut Bits>, Vec<&mut Bits>) {
        match self {
            Self::Input | Self::Inner => (vec![], vec![]),
            Self::Copy(value) => (vec![value], vec![]),
            Self::Sum(terms) => {
                (terms.iter_mut().map(|(Term::Plus(bits) | Term::Minus(bits))| bits).collect(), vec![])
            }
            Self::Product(a, b) => (vec![], vec![a, b]),
            Self::Flag(test) => (vec![], vec![&mut test.subject]),
            Self::Select(arms, otherwise) => {
                let (subjects, mut values): (_, Vec<_>) =
                    arms.iter_mut().map(|(test, value)| (&mut test.subject, value)).unzip();
                values.push(otherwise);
                (values, subjects)
            }
        }
    }

    /// The numbers of the signals that it reads.
    pub fn sources(&mut self) -> Vec<usize> {
        let (aligned, others) = self.operands();
        aligned.iter().chain(&others).flat_map(|operand| operand.sources()).collect()
    }

    /// Cuts the operands that line up with the result down to these bits of it.
    pub fn narrow(&mut self, range: Range<u32>) {
        for value in self.operands().0 {
            *value = value.field(range.clone());
        }
        if let Self::Sum(terms) = self {
            terms.retain(|term| term.bits().lowest().is_some());
            terms.sort_by_key(|term| matches!(term, Term::Minus(_)));
        }
    }
}
