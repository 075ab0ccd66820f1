//! Builds a sum as a tree of two-operand adders, each as short as it can be.

use crate::netlist::{Bits, Builder, Shape, Term};

/// The sum of `terms` modulo 2^`end`, with no carry chain longer than `most_bits`.
pub(super) fn add_up(net: &mut Builder, name: &str, terms: &[Term], end: u32, most_bits: u32) -> Bits {
    let mut rows = rows(terms, end);
    if rows.iter().all(Term::is_negative) {
        rows.push(Term::Plus(Bits::default()));
    }
    while rows.len() > 1 {
        rows.sort_by_key(|row| row.bits().width());
        let name = if rows.len() > 2 { format!("{name}_sum") } else { name.into() };
        let pairs = rows.chunks(2).map(|pair| match pair {
            [a, b] => Adder { net, name: &name, end, most_bits }.add(a, b),
            odd_one => odd_one[0].clone(),
        });
        rows = pairs.collect();
    }
    rows[0].bits().field(0..end)
}

/// The rows of the adder tree. Zero terms are dropped, and terms of the same sign that don't overlap share a row.
fn rows(terms: &[Term], end: u32) -> Vec<Term> {
    let mut terms = Vec::from_iter(
        terms.iter().map(|term| Term::new(term.bits().on_fewest_wires(end), term.is_negative())),
    );
    terms.retain(|term| term.bits().lowest().is_some());
    terms.sort_by_key(|term| term.bits().lowest());
    let mut rows = Vec::<Term>::new();
    for term in terms {
        let alike = rows.iter_mut().filter(|row| row.is_negative() == term.is_negative());
        match alike.filter_map(|row| Some((row.bits().disjoint_sum(term.bits(), end)?, row))).next() {
            Some((both, row)) => *row = Term::new(both, term.is_negative()),
            None => rows.push(term),
        }
    }
    rows
}

struct Adder<'a> {
    net: &'a mut Builder,
    name: &'a str,
    end: u32,
    most_bits: u32,
}

impl Adder<'_> {
    fn add(self, a: &Term, b: &Term) -> Term {
        let (is_negative, subtracts) =
            (a.is_negative() && b.is_negative(), a.is_negative() != b.is_negative());
        // Order the operands so that b is the one subtracted, or the one that starts higher. Below b's lowest wire, the
        // sum is just a.
        let swaps = if subtracts { a.is_negative() } else { a.bits().lowest() > b.bits().lowest() };
        let (a, b) = if swaps { (b.bits(), a.bits()) } else { (a.bits(), b.bits()) };
        let Some(start) = b.lowest() else { return Term::new(a.clone(), is_negative) };
        let width = |value: &Bits| value.width() + u32::from((a.signed || b.signed) && !value.signed);
        let end = self.end.min(width(a).max(width(b)) + 1);

        let length = (end - start).div_ceil((end - start).div_ceil(self.most_bits));
        let (mut sum, mut carry) = (a.field(0..start), None);
        for low in (start..end).step_by(length as usize) {
            let bits = length.min(end - low);
            let others =
                [b.field(low..low + bits)].into_iter().chain(carry).map(|other| Term::new(other, subtracts));
            let terms = Vec::from_iter([Term::Plus(a.field(low..low + bits))].into_iter().chain(others));
            let part = self.net.sum(self.name, Shape::unsigned(bits + 1), terms);
            (sum, carry) = (part.field(0..bits).above(&sum), Some(part.bit(bits)));
        }
        Term::new(Bits { signed: a.signed || b.signed || subtracts, ..sum }, is_negative)
    }
}
