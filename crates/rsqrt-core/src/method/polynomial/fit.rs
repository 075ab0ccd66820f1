//! The search for the coefficients of one cell.
//!
//! From the top coefficient down, it tries the few values that are nearest to the least-squares one, the nearest first,
//! and refits the lower coefficients for each. Every input then allows an interval of c0. The first values whose
//! intervals have a c0 in common win, with the c0 that is nearest to its own least-squares value.
//!
//! That defines the words, and must never change. The order in which inputs are tried changes only the time. A short list
//! of [`Constraint`]s rejects nearly all values, and only the others are tried on every input.

use super::horner::{Coefficients, Horner};
use super::least_squares::{AtNodes, LeastSquares, NODES};
use super::target::{Constraint, Target};
use super::widths::{MAX_TERMS, SUM};
use crate::arithmetic::Integer;
use crate::cancel::Cancelled;

/// How many values of each coefficient are tried. c0 takes no tries, as its interval is computed.
const TRIES: [i64; MAX_TERMS] = [0, 7, 7, 5, 3, 3, 1, 1];

/// Looks for an input of the cell that some coefficients miss, beyond those of the list.
pub(super) type FindMiss<'a> = &'a mut dyn FnMut(&Coefficients) -> Result<Option<Constraint>, Cancelled>;

/// Fits the cells of one design.
pub(super) struct Fitter<'a> {
    horner: &'a Horner,
    least_squares: LeastSquares<'a>,
}

impl<'a> Fitter<'a> {
    pub fn new(horner: &'a Horner, target: &Target) -> Self {
        Self { horner, least_squares: LeastSquares::new(horner, target) }
    }

    /// The coefficients of a `cell` that suit every input of `list`, and for which `find_miss` finds nothing. Each miss
    /// joins the list, and the inputs that reject values move to its front.
    pub fn fit(
        &self,
        cell: usize,
        list: &mut Vec<Constraint>,
        find_miss: FindMiss<'_>,
    ) -> Result<Option<Coefficients>, Cancelled> {
        let wanted = self.least_squares.wanted(cell);
        let mut search = CellSearch { fitter: self, wanted, coefficients: [0; MAX_TERMS], list, find_miss };
        Ok(search.try_term(self.horner.widths.degree, &[0; NODES])?.then_some(search.coefficients))
    }

    /// The first values that [`fit`](Self::fit) tries: each coefficient at its least-squares value.
    pub fn least_squares_words(&self, cell: usize) -> Coefficients {
        let first = self.fit(cell, &mut Vec::new(), &mut |_| Ok(None));
        first.ok().flatten().expect("nothing rejects the first values")
    }

    /// What the `higher` sum adds to sum `term` at this `fraction`.
    #[inline]
    fn product(&self, term: usize, higher: i64, fraction: u64) -> i64 {
        let higher = Integer::of(higher as u64 & ((1 << self.horner.widths.sum_width(term + 1)) - 1));
        self.horner.add_product(term, Integer(0), higher, Integer::of(fraction)).0 as i64
    }

    /// The values of a coefficient to try, in order. They keep its sum from wrapping around at any node, if any can.
    fn tries(&self, term: usize, best: f64, products: &AtNodes<i64>) -> impl Iterator<Item = i64> + use<> {
        let (widths, products) = (&self.horner.widths, &products[..self.least_squares.count]);
        let (least, most) = products.iter().fold((i64::MAX, i64::MIN), |(a, z), &it| (a.min(it), z.max(it)));
        let least = -(least >> widths.padding(term));
        let most = (((1 << widths.sum_width(term)) - 1 - most) >> widths.padding(term)).max(least);
        let nearest = (best.round() as i64).clamp(least, most);
        let side = if best < nearest as f64 { -1 } else { 1 };
        let distances =
            (0..TRIES[term]).map(|number| if number % 2 == 1 { (number + 1) / 2 } else { -number / 2 });
        distances.map(move |distance| nearest + side * distance).filter(move |it| (least..=most).contains(it))
    }

    /// The least and the greatest c0 that one input allows, given the other `coefficients`.
    #[inline]
    fn allowed(&self, coefficients: &Coefficients, input: &Constraint) -> (i64, i64) {
        let (widths, w) = (&self.horner.widths, self.horner.layout.working_bits);
        let product = (1..=widths.degree).rev().fold(0, |product, term| {
            self.product(term - 1, (coefficients[term] << widths.padding(term)) + product, input.fraction)
        });
        let point = widths.lists[SUM][0];
        // The least sum that gives at least this y.
        let sum_from = |y: i64| if point >= w { y << (point - w) } else { -(-y >> (w - point)) };
        let padding = widths.padding(0);
        let (mut least, mut most) = (sum_from(input.least), sum_from(input.most + 1) - 1);
        if self.horner.is_complemented() {
            (least, most) = ((1 << point) - 1 - most, (1 << point) - 1 - least);
        }
        (-((product - least) >> padding), (most - product) >> padding)
    }
}

struct CellSearch<'a, 'b> {
    fitter: &'a Fitter<'a>,
    wanted: AtNodes<f64>,
    coefficients: Coefficients,
    list: &'a mut Vec<Constraint>,
    find_miss: FindMiss<'b>,
}

impl CellSearch<'_, '_> {
    /// Whether some values of this `term` and the lower ones fit. `products` has what the higher terms add to its sum.
    fn try_term(&mut self, term: usize, products: &AtNodes<i64>) -> Result<bool, Cancelled> {
        let Fitter { horner, least_squares } = self.fitter;
        if term == 0 {
            return self.try_constant(|_| *products);
        }
        let (fitter, best) = (self.fitter, least_squares.best(term, &self.wanted, products));
        for coefficient in fitter.tries(term, best, products) {
            self.coefficients[term] = coefficient;
            let lower = |count: usize| {
                let (padded, mut lower) = (coefficient << horner.widths.padding(term), [0; NODES]);
                for node in 0..count {
                    lower[node] =
                        fitter.product(term - 1, padded + products[node], least_squares.offsets[node]);
                }
                lower
            };
            // Most values of c1 are rejected by a few inputs, before their products at the nodes are needed.
            if if term == 1 {
                self.try_constant(lower)?
            } else {
                self.try_term(term - 1, &lower(least_squares.count))?
            } {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether some c0 fits. `products` computes what the higher terms add to sum 0, at a number of nodes.
    fn try_constant(&mut self, products: impl FnOnce(usize) -> AtNodes<i64>) -> Result<bool, Cancelled> {
        let (mut least, mut most, mut culprits) = (i64::MIN, i64::MAX, [0; 2]);
        for at in 0..self.list.len() {
            let (from, to) = self.fitter.allowed(&self.coefficients, &self.list[at]);
            culprits =
                [if from > least { at } else { culprits[0] }, if to < most { at } else { culprits[1] }];
            (least, most) = (least.max(from), most.min(to));
            if least > most {
                culprits.sort_unstable();
                culprits.into_iter().for_each(|at| self.promote(at));
                return Ok(false);
            }
        }
        let least_squares = &self.fitter.least_squares;
        let best = least_squares.best(0, &self.wanted, &products(least_squares.count)).round() as i64;
        while least <= most {
            self.coefficients[0] = best.clamp(least, most);
            let Some(miss) = (self.find_miss)(&self.coefficients)? else { return Ok(true) };
            let (from, to) = self.fitter.allowed(&self.coefficients, &miss);
            assert!(!(from..=to).contains(&self.coefficients[0]), "a miss rules out its c0");
            (least, most) = (least.max(from), most.min(to));
            self.list.insert(0, miss);
        }
        Ok(false)
    }

    /// Moves an input of the list to the front. Only the first few keep their order, as a list can be long.
    fn promote(&mut self, at: usize) {
        const ORDERED: usize = 32;
        let near = at.min(ORDERED);
        self.list.swap(near, at);
        self.list[..=near].rotate_right(1);
    }
}
