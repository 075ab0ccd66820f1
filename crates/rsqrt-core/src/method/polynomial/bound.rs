//! A proven bound on the error of y over one cell, from the cell's coefficients.
//!
//! Let v be the offset less 1/2, so that v is in [-1/2, 1/2]. Each sum is then a polynomial in v with real coefficients,
//! plus a *noise* that lies in an interval: the bits that its product drops, and those of the offset that it doesn't
//! see. The function's Taylor series is subtracted from the polynomial of sum 0, and what is left is sampled.

use super::horner::{Coefficients, Horner};
use super::widths::{COEFFICIENT, MAX_TERMS, OFFSET, SUM};
use crate::arithmetic::TruncatedRows;
use crate::fixed::{EMPTY_INTERVAL, hull, larger, lsb, pow2, smaller};
use crate::model::ErrorInterval;

/// More than floating point can lose. Every value is below 4, and fewer than 64 roundings of 2^-52 act on values near 1.
const ROUNDING: f64 = pow2(-46);
/// The series is cut where its terms fall below this. In the widest cell each term is at most a fifth of the one before.
const LAST_TERM: f64 = pow2(-56);
/// More terms than the series needs for that.
const MAX_SERIES: usize = 28;
/// The difference from the series is sampled at the ends of this many equal pieces.
const PIECES: u32 = 32;

type Interval = (f64, f64);

/// One sum of Horner's rule over a cell.
struct Sum {
    /// The coefficients of its polynomial in v, the lowest power first.
    polynomial: [f64; MAX_TERMS],
    /// The sum less that polynomial.
    noise: Interval,
    /// The sum itself.
    values: Interval,
}

/// Bounds the relative error of y in a `cell` twice: over the inputs whose bits below the address are zero, and over all.
pub(super) fn cell_errors(horner: &Horner, coefficients: &Coefficients, cell: usize) -> [ErrorInterval; 2] {
    let layout = &horner.layout;
    let first = layout.first_input(cell);
    let (x_low, width) = (first.value(layout.fraction_bits), lsb(layout.index_bits - u32::from(first.odd)));
    // The polynomial is the same for both, and only the noise differs.
    let mut difference = None;
    [layout.address_bits - layout.index_bits, layout.cell_bits()].map(|offset_bits| {
        let x_high = x_low + width * (1.0 - lsb(offset_bits));
        let Some(sum) = last_sum(horner, coefficients, offset_bits) else {
            return ErrorInterval::any(x_low, x_high);
        };
        let (low, high) =
            *difference.get_or_insert_with(|| from_function(horner, &sum.polynomial, x_low, width));
        let (low, high) = (low + sum.noise.0 - ROUNDING, high + sum.noise.1 + ROUNDING);
        // Within 1/4 of the function, y does not wrap around.
        if larger(-low, high) >= 0.25 {
            return ErrorInterval::any(x_low, x_high);
        }
        let low = low - larger(lsb(layout.working_bits) - lsb(horner.widths.lists[SUM][0]), 0.0);
        let [a, b] = [x_low, x_high].map(|x| layout.function.core_value(x));
        ErrorInterval::new(smaller(low / a, low / b), larger(high / a, high / b), x_low, x_high)
    })
}

/// The fraction of y, up to a whole number, for offsets that have `offset_bits`. None if a higher sum may wrap around in the cell.
fn last_sum(horner: &Horner, coefficients: &Coefficients, offset_bits: u32) -> Option<Sum> {
    let widths = &horner.widths;
    let coefficient =
        |term: usize| horner.stored(term, coefficients[term]) as f64 * lsb(widths.lists[COEFFICIENT][term]);
    let top = coefficient(widths.degree);
    let mut sum = Sum { polynomial: [0.0; MAX_TERMS], noise: (0.0, 0.0), values: (top, top) };
    sum.polynomial[0] = top;
    for term in (0..widths.degree).rev() {
        // The product is (start - t)·sum + constant + dropped, where t is the offset without its unseen bits.
        let (start, constant, dropped) = product_form(horner, term);
        let seen = widths.lists[OFFSET][term];
        let unseen = larger(lsb(seen) - lsb(offset_bits), 0.0);
        let product = times((start - 1.0 + lsb(seen), start), sum.values);
        let noise = times((start - 1.0, start), sum.noise);
        let mut constant = constant + coefficient(term);
        let mut values = (constant + product.0 + dropped.0, constant + product.1 + dropped.1);
        if term > 0 {
            // A sum is a whole number of its last places, so a margin of less than one place loses nothing.
            let (modulus, margin) = (lsb(widths.zeros[term]), lsb(widths.zeros[term]) * ROUNDING);
            let place = lsb(widths.lists[SUM][term]);
            values =
                (((values.0 - margin) / place).ceil() * place, ((values.1 + margin) / place).floor() * place);
            let wraps = (values.0 / modulus).floor() * modulus;
            (constant, values) = (constant - wraps, (values.0 - wraps, values.1 - wraps));
            if values.1 >= modulus {
                return None;
            }
        }
        let polynomial = std::array::from_fn(|power| match power {
            0 => constant + (start - 0.5) * sum.polynomial[0],
            _ => (start - 0.5) * sum.polynomial[power] - sum.polynomial[power - 1],
        });
        let noise = (noise.0 + dropped.0, noise.1 + dropped.1 + unseen * sum.values.1);
        sum = Sum { polynomial, noise, values };
    }
    if horner.is_complemented() {
        sum.polynomial = sum.polynomial.map(|coefficient| -coefficient);
        sum.polynomial[0] += 1.0 - lsb(widths.lists[SUM][0]);
        sum.noise = (-sum.noise.1, -sum.noise.0);
    }
    Some(sum)
}

/// The factor of a `term`'s product at offset 0, the constant that its rows add, and what its dropped bits add.
fn product_form(horner: &Horner, term: usize) -> (f64, f64, Interval) {
    let (rows, place) = (horner.rows(term), lsb(horner.widths.lists[SUM][term]));
    if !horner.is_truncated {
        let dropped_bits = (rows.dropped_bits + rows.offset_bits as i32).max(0) as u32;
        return (0.0, 0.0, (0.0, place * (1.0 - lsb(dropped_bits))));
    }
    let (mut start, mut constant, mut lost) = (0.0, 0.0, 0.0);
    for row in 0..rows.count() {
        let shift = rows.shift(row);
        start += TruncatedRows::digit(row, 0) as f64 * lsb(2 * row + 2);
        constant += TruncatedRows::constant(row) as f64 * pow2(rows.value_bits as i32 - shift);
        // The ones' complement loses one last place of the row, and the shift loses the rest of a place of the sum.
        lost += larger(pow2(-shift), 1.0);
    }
    (start, constant * place, (-lost * place, 0.0))
}

fn times(a: Interval, b: Interval) -> Interval {
    let products = [a.0 * b.0, a.0 * b.1, a.1 * b.0, a.1 * b.1];
    products.into_iter().fold(EMPTY_INTERVAL, |all, one| hull(all, (one, one)))
}

/// The range of `polynomial` less the function, up to a whole number, over the cell that starts at `x_low`.
fn from_function(horner: &Horner, polynomial: &[f64; MAX_TERMS], x_low: f64, width: f64) -> Interval {
    let (function, middle) = (horner.layout.function, x_low + width / 2.0);
    let (mut difference, mut length) = ([0.0; MAX_SERIES], 0);
    difference[..MAX_TERMS].copy_from_slice(polynomial);
    let mut term = function.core_value(middle);
    while length <= horner.widths.degree || term.abs() * lsb(length as u32) > LAST_TERM {
        difference[length] -= term;
        term *= (function.power() - length as f64) / (length + 1) as f64 * (width / middle);
        length += 1;
    }
    difference[0] -= difference[0].round();
    let at = |v: f64| difference[..length].iter().rfold(0.0, |sum, &coefficient| sum * v + coefficient);
    let samples = (0..=PIECES).map(|piece| at(f64::from(piece) / f64::from(PIECES) - 0.5));
    let (low, high) = samples.fold(EMPTY_INTERVAL, |all, one| hull(all, (one, one)));
    // Between two samples, a curve leaves their chord by at most its second derivative times an eighth of their
    // distance squared.
    let second_derivative: f64 = (2..length)
        .map(|power| difference[power].abs() * (power * (power - 1)) as f64 * lsb(power as u32 - 2))
        .sum();
    let between = second_derivative / f64::from(8 * PIECES * PIECES);
    (low - between, high + between)
}
