//! Numbers that record how they are computed.

use std::cell::RefCell;
use std::ops::Range;

use super::number::{Number, operators};

/// What gives a [`Node`](crate::Node) its value. Each `usize` is the position of an earlier node.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operation {
    /// An unsigned input of this width.
    Input(u32),
    /// This integer.
    Constant(i128),
    /// These bits of the untrimmed word at a ROM address. With `true` it is the word after that one,
    /// which is the end word after the last of a table.
    Word(usize, bool, Range<u32>),
    /// The sum.
    Add(usize, usize),
    /// The first less the second.
    Subtract(usize, usize),
    /// The product.
    Multiply(usize, usize),
    /// Times 2 to this power, rounded toward minus infinity.
    Shift(usize, i32),
    /// This many low bits.
    Low(usize, u32),
    /// No less than the first limit and no more than the second, where there is one.
    Clamp(usize, Option<i128>, Option<i128>),
    /// 1 if it is negative, or else 0.
    IsNegative(usize),
    /// The second if the first is 1, and the third if it is 0.
    Choose(usize, usize, usize),
}

/// An operation, with the texts that the datapath gave it.
pub(crate) struct Step {
    pub operation: Operation,
    pub name: &'static str,
    pub note: &'static str,
    pub purpose: &'static str,
}

/// The steps of a computation, in the order in which it takes them.
#[derive(Default)]
pub(crate) struct Graph {
    pub steps: RefCell<Vec<Step>>,
    /// See [`Number::is_hardware`].
    pub is_hardware: bool,
}

impl Graph {
    pub fn add(&self, operation: Operation) -> Wire<'_> {
        let mut steps = self.steps.borrow_mut();
        steps.push(Step { operation, name: "", note: "", purpose: "" });
        Wire { graph: self, at: steps.len() - 1 }
    }
}

/// The value of the step `at` some position in a graph.
#[derive(Clone, Copy)]
pub(crate) struct Wire<'a> {
    graph: &'a Graph,
    pub at: usize,
}

operators! {
    [] Wire<'_>, |a, b|
    a.graph.add(Operation::Add(a.at, b.at)),
    a.graph.add(Operation::Subtract(a.at, b.at)),
    a.graph.add(Operation::Shift(a.at, b as i32)),
    a.graph.add(Operation::Shift(a.at, -(b as i32)))
}

impl Number for Wire<'_> {
    fn constant(self, value: i128) -> Self {
        self.graph.add(Operation::Constant(value))
    }

    fn times(self, other: Self, purpose: &'static str) -> Self {
        let product = self.graph.add(Operation::Multiply(self.at, other.at));
        self.graph.steps.borrow_mut()[product.at].purpose = purpose;
        product
    }

    fn low(self, bits: u32) -> Self {
        self.graph.add(Operation::Low(self.at, bits))
    }

    fn limited(self, least: i128, most: Option<i128>) -> Self {
        self.graph.add(Operation::Clamp(self.at, Some(least), most))
    }

    fn is_negative(self) -> Self {
        self.graph.add(Operation::IsNegative(self.at))
    }

    fn choose(self, if_one: Self, if_zero: Self) -> Self {
        self.graph.add(Operation::Choose(self.at, if_one.at, if_zero.at))
    }

    fn named(self, name: &'static str, note: &'static str) -> Self {
        let step = &mut self.graph.steps.borrow_mut()[self.at];
        (step.name, step.note) = (name, note);
        self
    }

    fn is_hardware(self) -> bool {
        self.graph.is_hardware
    }
}
