//! The least-squares value of one coefficient, given the coefficients above it.
//!
//! The words of a design depend on this arithmetic, so it must keep giving the same bits. It uses only the operations
//! that IEEE 754 defines exactly, and so gives them on every platform.

use super::horner::Horner;
use super::target::Target;
use super::widths::{COEFFICIENT, MAX_TERMS, SUM};
use crate::arithmetic::{Integer, TruncatedRows};
use crate::design::Rounding;
use crate::fixed::{lsb, pow2};

/// The most offsets that a cell is fitted at.
pub(super) const NODES: usize = 32;
/// A power of the offset whose own part has less than this share of its squared length repeats the lower powers.
const DEGENERATE: f64 = pow2(-40);

/// A value at each node. Only the first [`LeastSquares::count`] are in use.
pub(super) type AtNodes<T> = [T; NODES];

/// What the cells of one design share.
pub(super) struct LeastSquares<'a> {
    horner: &'a Horner,
    pub count: usize,
    /// The offsets, which crowd toward both ends of the cell as Chebyshev's points do.
    pub offsets: AtNodes<u64>,
    /// What each sum is multiplied by on its way to y.
    factors: [AtNodes<f64>; MAX_TERMS],
    /// The weights whose sum with any values is the coefficient of this term, in the best fit by it and the lower terms.
    weights: [AtNodes<f64>; MAX_TERMS],
    /// For each parity: how far the inputs of a step lie beyond its first on average, in cells, and how far y should be
    /// above the true value to make up for its truncation.
    centres: [(f64, f64); 2],
}

impl<'a> LeastSquares<'a> {
    pub fn new(horner: &'a Horner, target: &Target) -> Self {
        let (layout, step_bits) = (&horner.layout, horner.step_bits());
        let count = (1u64 << step_bits).min(NODES as u64) as usize;
        let offsets = std::array::from_fn(|node| {
            let (node, last) = (node.min(count - 1) as u128, NODES as u128 - 1);
            // 3a² - 2a³ is close to (1 - cos πa)/2.
            let spread = ((1 << step_bits) - 1) * node * node * (3 * last - 2 * node) / last.pow(3);
            (if 1 << step_bits <= NODES as u64 { node } else { spread } as u64)
                << (layout.cell_bits() - step_bits)
        });
        let centres = [false, true].map(|odd| {
            let Some(octave) = target.finest(odd) else { return (0.0, 0.0) };
            let input_bits = octave.bits.saturating_sub(layout.index_bits).max(step_bits);
            let kept = match layout.rounding {
                Rounding::Truncate => octave.places.clamp(2, layout.working_bits as i32) as u32,
                _ => layout.working_bits,
            };
            let point = horner.widths.lists[SUM][0];
            ((lsb(step_bits) - lsb(input_bits)) / 2.0, (lsb(kept.min(point)) - lsb(point)) / 2.0)
        });
        let [factors, weights] = [[[1.0; NODES]; MAX_TERMS]; 2];
        let mut this = Self { horner, count, offsets, factors, weights, centres };
        this.orthogonalise();
        this
    }

    /// Finds the factors, and from them the weights by the Gram-Schmidt process.
    fn orthogonalise(&mut self) {
        let mut parts = [[0.0; NODES]; MAX_TERMS];
        for term in 0..=self.horner.widths.degree {
            if term > 0 {
                self.factors[term] =
                    std::array::from_fn(|node| self.factors[term - 1][node] * self.factor(term - 1, node));
            }
            let mut part = self.factors[term];
            for (lower, weights) in parts.iter().zip(&self.weights).take(term) {
                let share = self.dot(&part, weights);
                part.iter_mut().zip(lower).for_each(|(own, lower)| *own -= share * lower);
            }
            let (length, whole) =
                (self.dot(&part, &part), self.dot(&self.factors[term], &self.factors[term]));
            self.weights[term] = part.map(|it| if length > whole * DEGENERATE { it / length } else { 0.0 });
            parts[term] = part;
        }
    }

    /// What the product of a `term` multiplies the higher sum by, at one node.
    fn factor(&self, term: usize, node: usize) -> f64 {
        let (rows, offset) =
            (self.horner.rows(term), self.horner.offset(term, Integer::of(self.offsets[node])).0 as u64);
        match self.horner.is_truncated {
            true => (0..rows.count())
                .map(|row| TruncatedRows::digit(row, rows.pair(row, offset)) as f64 * lsb(2 * row + 2))
                .sum(),
            false => -(offset as f64) * lsb(rows.offset_bits),
        }
    }

    fn dot(&self, a: &AtNodes<f64>, b: &AtNodes<f64>) -> f64 {
        a.iter().zip(b).take(self.count).fold(0.0, |sum, (a, b)| sum + a * b)
    }

    /// The sum 0 that is wanted at each node of a `cell`.
    pub fn wanted(&self, cell: usize) -> AtNodes<f64> {
        let (layout, first) = (&self.horner.layout, self.horner.layout.first_input(cell));
        let (start, width) =
            (first.value(layout.fraction_bits), lsb(layout.index_bits - u32::from(first.odd)));
        let (beyond, above) = self.centres[usize::from(first.odd)];
        let x = |offset: u64| start + width * (offset as f64 * lsb(layout.cell_bits()) + beyond);
        let wanted = self.offsets.map(|offset| layout.function.core_value(x(offset)) + above);
        let all_ones = 1.0 - lsb(self.horner.widths.lists[SUM][0]);
        if self.horner.is_complemented() { wanted.map(|y| all_ones - y) } else { wanted }
    }

    /// The best coefficient of a `term`, in units of its last place. `products` has what the higher terms add to its sum.
    pub fn best(&self, term: usize, wanted: &AtNodes<f64>, products: &AtNodes<i64>) -> f64 {
        let lists = &self.horner.widths.lists;
        // A constant changes only c0. Taking one out of the higher terms' fits keeps their rounding errors small.
        let level = if term == 0 { 0.0 } else { wanted[0] };
        let rest = std::array::from_fn(|node| {
            (wanted[node] - level) - self.factors[term][node] * products[node] as f64 * lsb(lists[SUM][term])
        });
        self.dot(&rest, &self.weights[term]) * pow2(lists[COEFFICIENT][term] as i32)
    }
}
