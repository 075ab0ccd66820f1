//! A dataflow graph of operations, and the numbers that record one as they compute.

use std::cell::RefCell;

use super::number::{Number, operators};
use super::operation::Operation;
use super::ranges::Span;
use super::rows::TruncatedRows;

/// An operation, with what the datapath has said about it.
pub(crate) struct Step {
    pub operation: Operation,
    pub name: &'static str,
    pub note: &'static str,
    pub purpose: &'static str,
    /// See [`Wire::modulo`].
    pub modulo_bits: Option<u32>,
    /// See [`Number::usually_not_negative`].
    pub is_usually_not_negative: bool,
}

/// The steps of a computation, in the order in which it takes them.
#[derive(Default)]
pub(crate) struct Graph {
    pub steps: RefCell<Vec<Step>>,
    /// The ranges of the first steps. Later ranges follow from these by interval arithmetic, when they are asked for.
    pub spans: RefCell<Vec<Span>>,
}

impl Graph {
    pub fn add(&self, operation: Operation) -> Wire<'_> {
        let mut steps = self.steps.borrow_mut();
        let (name, note, purpose) = Default::default();
        steps.push(Step {
            operation,
            name,
            note,
            purpose,
            modulo_bits: None,
            is_usually_not_negative: false,
        });
        Wire { graph: self, at: steps.len() - 1 }
    }

    /// Finds the ranges of the first `count` steps.
    pub fn find_spans(&self, count: usize) {
        let (steps, mut spans) = (self.steps.borrow(), self.spans.borrow_mut());
        for step in steps.iter().take(count).skip(spans.len()) {
            let span = Span::of(&step.operation, &spans);
            spans.push(span);
        }
    }
}

/// The value of the step at the position `at` in a graph.
#[derive(Clone, Copy)]
pub(crate) struct Wire<'a> {
    graph: &'a Graph,
    pub at: usize,
}

impl Wire<'_> {
    /// The range of the value.
    pub fn span(self) -> Span {
        self.graph.find_spans(self.at + 1);
        self.graph.spans.borrow()[self.at]
    }

    /// Gives the value a range that the caller has proven. No later step may have been asked for its range.
    pub fn narrow(self, span: Span) -> Self {
        self.graph.find_spans(self.at);
        let mut spans = self.graph.spans.borrow_mut();
        assert!(spans.len() <= self.at + 1, "a later step has used the wider range");
        spans.truncate(self.at);
        spans.push(span);
        self
    }

    /// Says that the value fits `bits` bits, with any sign. The sums and products that lead to it can then be
    /// computed modulo 2^`bits`, however wide they would be.
    pub fn modulo(self, bits: u32) -> Self {
        self.graph.steps.borrow_mut()[self.at].modulo_bits = Some(bits);
        self
    }

    fn with_purpose(self, purpose: &'static str) -> Self {
        self.graph.steps.borrow_mut()[self.at].purpose = purpose;
        self
    }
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
        self.graph.add(Operation::Multiply(self.at, other.at)).with_purpose(purpose)
    }

    fn times_truncated(self, offset: Self, rows: TruncatedRows, purpose: &'static str) -> Self {
        self.graph.add(Operation::TruncatedProduct(self.at, offset.at, rows)).with_purpose(purpose)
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

    fn usually_not_negative(self) -> Self {
        self.graph.steps.borrow_mut()[self.at].is_usually_not_negative = true;
        self
    }
}
