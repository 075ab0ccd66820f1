//! Lists the usual conventions by which a script tabulates a power of x: the sample points, the scale and the rounding.

use std::fmt;

use super::fit::{Fit, Power};
use super::segment::Segment;
use super::typos::WordPair;

/// The intervals of x that a table may span, the most usual first.
const INTERVALS: [(f64, f64); 7] =
    [(1.0, 2.0), (1.0, 4.0), (2.0, 4.0), (0.5, 1.0), (0.25, 1.0), (0.5, 2.0), (0.25, 0.5)];
/// The points at which a word may be sampled, as fractions of its cell.
const SAMPLINGS: [f64; 3] = [0.0, 0.5, 1.0];
/// The most fraction bits of an x that steps by a power of two.
const MOST_STEP_BITS: i32 = 24;
/// Constants that a script may add to x to avoid a division by zero, the most usual first.
const DECIMAL_EPSILONS: [f64; 9] = [1e-5, 1e-6, 1e-8, 1e-3, 1e-4, 1e-7, 1e-2, 1e-9, 1e-12];
/// The largest distance between log2 of a measured scale and a whole number, for the scale to count as a power of two.
const SCALE_TOLERANCE: f64 = 0.05;
/// A bound on the relative floating-point error of a value. A value this near to a rounding boundary may round either
/// way.
const FLOAT_ERROR: f64 = 4.0 * f64::EPSILON;
/// A cell whose position is below this limit is the cell at x = 0. The limit lies between 0.5 and 1, because a fitted
/// offset is inexact and may include the half cell of midpoint sampling.
const ZERO_CELL_LIMIT: f64 = 0.75;

/// The sample points of a table: word i is sampled at x = `start` + (i + `sampling`)·`span`/`cells`.
#[derive(Clone, Copy)]
pub(super) struct Axis {
    start: f64,
    sampling: f64,
    span: f64,
    cells: f64,
}

#[derive(Clone, Copy, PartialEq)]
enum Rounding {
    Nearest,
    Down,
    Up,
}

#[derive(Clone, Copy)]
enum Scale {
    PowerOfTwo(i32),
    /// 2^n − 1, for the given n.
    AllOnes(i32),
    Fitted(f64),
}

/// A formula for the words of a segment.
#[derive(Clone, Copy)]
pub(super) struct Convention {
    pub power: Power,
    axis: Axis,
    /// A small constant that is added to x.
    epsilon: f64,
    scale: Scale,
    rounding: Rounding,
    /// The value at which the words saturate, if the largest words would exceed it.
    limit: Option<u128>,
    /// The word for x = 0, if that word is a special value and not `limit`.
    for_zero: Option<u128>,
}

impl Axis {
    /// The axis that samples the midpoints of cells of width 2^`step_log2`, starting at cell number `first`.
    pub fn of_midpoints(first: usize, step_log2: i32) -> Self {
        let step = 2f64.powi(step_log2);
        Self { start: first as f64 * step, sampling: 0.5, span: step.max(1.0), cells: step.recip().max(1.0) }
    }

    fn x(&self, at: usize) -> f64 {
        (self.start * self.cells + (at as f64 + self.sampling) * self.span) / self.cells
    }

    /// Lists the axes that a table of `length` words with this `fit` may have, the most usual first.
    fn near(fit: &Fit, length: usize) -> Vec<Self> {
        let mut axes = Vec::new();
        for cells in [length as f64, length as f64 - 1.0] {
            for (start, end) in INTERVALS {
                axes.extend(SAMPLINGS.map(|sampling| Self { start, sampling, span: end - start, cells }));
            }
        }
        let halves = (2.0 * fit.offset).round().max(0.0);
        let offsets = [0.0, 1.0, 2.0, halves, halves - 1.0, halves + 1.0].map(|halves| halves / 2.0);
        for (_, &offset) in
            offsets.iter().enumerate().filter(|&(at, it)| *it >= 0.0 && !offsets[..at].contains(it))
        {
            // A table most likely starts near 1, or else starts at 0 and ends near 1.
            let usual_bits = if offset < 1.0 { length as f64 } else { offset }.log2().floor() as i32;
            let mut step_bits = Vec::from_iter(0..=MOST_STEP_BITS);
            step_bits.sort_by_key(|&bits| bits.abs_diff(usual_bits));
            axes.extend(step_bits.into_iter().map(|bits| {
                let cells = 2f64.powi(bits);
                Self { start: offset.floor() / cells, sampling: offset.fract(), span: 1.0, cells }
            }));
        }
        axes
    }
}

impl Convention {
    /// Lists the usual conventions that are near `fit`, the simplest first, and then the fitted curve itself. The
    /// file's words are `width` bits wide.
    pub fn near(fit: Fit, segment: &Segment, width: u32) -> impl Iterator<Item = Self> {
        let axes = Axis::near(&fit, segment.length);
        let binary_epsilons = (1..=MOST_STEP_BITS).map(|bits| 0.5f64.powi(bits));
        let epsilons = [0.0].into_iter().chain(DECIMAL_EPSILONS).chain(binary_epsilons);
        let plain = move |axis, epsilon, scale| Self {
            power: fit.power,
            axis,
            epsilon,
            scale,
            rounding: Rounding::Nearest,
            limit: None,
            for_zero: None,
        };
        let last = segment.length - 1;
        let scaled = epsilons.flat_map(move |epsilon| {
            axes.clone().into_iter().filter_map(move |axis| {
                let log_scale = |at: usize| {
                    let word = fit.power.of(fit.scale, at as f64 + fit.offset);
                    (word / fit.power.of(1.0, axis.x(at) + epsilon)).log2()
                };
                let bits = log_scale(last).round();
                let is_near =
                    [last / 4, last].iter().all(|&at| (log_scale(at) - bits).abs() < SCALE_TOLERANCE);
                let scales = [Scale::PowerOfTwo(bits as i32), Scale::AllOnes(bits as i32)];
                is_near.then(|| scales.map(|scale| plain(axis, epsilon, scale)))
            })
        });
        let roundings = [Rounding::Nearest, Rounding::Down, Rounding::Up];
        let usual = scaled.flatten().flat_map(move |it| roundings.map(|rounding| Self { rounding, ..it }));
        // Round the constants to the digits that are printed, so that the printed formula gives the same words.
        let shown = |value: f64| format!("{value:.14e}").parse().unwrap_or(value);
        let axis = Axis { start: shown(fit.offset), sampling: 0.0, span: 1.0, cells: 1.0 };
        let fitted = plain(axis, 0.0, Scale::Fitted(shown(fit.scale)));
        usual.chain([fitted]).flat_map(move |it| it.with_limits(segment, width))
    }

    /// Lists this convention with each limit at which the largest words of `segment` may saturate, and then with no limit
    /// if its words are finite.
    fn with_limits(self, segment: &Segment, width: u32) -> impl Iterator<Item = Self> + use<> {
        let from_largest = |count: usize| if self.power.rises() { segment.length - 1 - count } else { count };
        let [first, second, third] = [0, 1, 2].map(|count| segment.word(from_largest(count)));
        let all_ones = |word: u128| (word + 1).next_power_of_two() - 1;
        let starts_at_zero = self.value(0).is_infinite();
        let for_zero = (starts_at_zero && [segment.hidden_bit, second].contains(&first)).then_some(first);
        let top = self.rounded(self.value(from_largest(for_zero.is_some().into())));
        let is_run =
            (first == second || second == third) && second < self.rounded(self.value(from_largest(1)));
        let widest = if segment.hidden_bit == 0 { (1 << width) - 1 } else { all_ones(segment.hidden_bit) };
        // A first word above the limit would be a typo. But if that word is near the curve, it refutes the limit.
        let is_refuted = |limit: u128| first.abs_diff(top) < top.saturating_sub(limit) / 2;
        let below_first = Some(all_ones(second)).filter(|&limit| !is_refuted(limit));
        let limits = [is_run.then_some(second), Some(widest), Some(all_ones(first)), below_first];
        let binding = limits.into_iter().enumerate().filter_map(move |(at, limit)| {
            limit.filter(|&word| word < top && !limits[..at].contains(&limit)).map(Some)
        });
        binding.chain((top < u128::MAX).then_some(None)).map(move |limit| Self { limit, for_zero, ..self })
    }

    pub fn is_fitted(&self) -> bool {
        matches!(self.scale, Scale::Fitted(_))
    }

    /// The value of word `at`, before rounding.
    pub fn value(&self, at: usize) -> f64 {
        let scale = match self.scale {
            Scale::PowerOfTwo(bits) => 2f64.powi(bits),
            Scale::AllOnes(bits) => 2f64.powi(bits) - 1.0,
            Scale::Fitted(scale) => scale,
        };
        self.power.of(scale, (self.axis.x(at) + self.epsilon).max(0.0))
    }

    fn rounded(&self, value: f64) -> u128 {
        let word = match self.rounding {
            Rounding::Nearest => value.round(),
            Rounding::Down => value.floor(),
            Rounding::Up => value.ceil(),
        };
        (word as u128).min(self.limit.unwrap_or(u128::MAX))
    }

    /// Pairs word `at` of `segment` with the word that this formula gives.
    pub fn pair(&self, segment: &Segment, at: usize) -> WordPair {
        let (value, found) = (self.value(at), segment.word(at));
        let [least, most] = [1.0 - FLOAT_ERROR, 1.0 + FLOAT_ERROR].map(|share| self.rounded(value * share));
        let expected = match self.for_zero {
            Some(word) if at == 0 => word,
            _ if (least..=most).contains(&found) => found,
            _ => self.rounded(value),
        };
        let position = self.axis.start * self.axis.cells / self.axis.span + at as f64;
        WordPair {
            address: segment.address(at),
            found: found - segment.hidden_bit,
            expected: expected.saturating_sub(segment.hidden_bit),
            distance: found.abs_diff(expected),
            // A root has an ordinary value at zero.
            position: match position < ZERO_CELL_LIMIT {
                true if self.power.rises() => ZERO_CELL_LIMIT,
                true => 0.0,
                false => position,
            },
        }
    }
}

impl fmt::Display for Convention {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let scale = match self.scale {
            Scale::PowerOfTwo(bits) => format!("2^{bits}"),
            Scale::AllOnes(bits) => format!("(2^{bits} - 1)"),
            Scale::Fitted(scale) => scale.to_string(),
        };
        let x = match self.epsilon {
            0.0 => "x".to_owned(),
            epsilon if DECIMAL_EPSILONS.contains(&epsilon) => format!("(x + {epsilon:e})"),
            epsilon => format!("(x + 2^{})", epsilon.log2().round()),
        };
        let value = match self.power {
            Power::InverseRoot => format!("{scale} / sqrt({})", x.trim_matches(['(', ')'])),
            Power::InverseRootCubed => format!("{scale} / {x}^(3/2)"),
            Power::Reciprocal => format!("{scale} / {x}"),
            Power::Root => format!("{scale} * sqrt({})", x.trim_matches(['(', ')'])),
        };
        let rounding = match self.rounding {
            Rounding::Nearest => "round",
            Rounding::Down => "floor",
            Rounding::Up => "ceil",
        };
        match self.limit {
            Some(limit) => write!(f, "min({limit}, {rounding}({value}))"),
            None => write!(f, "{rounding}({value})"),
        }?;
        write!(f, " at x = {}", self.axis)?;
        self.for_zero.map_or(Ok(()), |word| write!(f, ", but {word} at x = 0"))
    }
}

impl fmt::Display for Axis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { start, sampling, span, cells } = *self;
        let start = if start == 0.0 { String::new() } else { format!("{start} + ") };
        let span = if span == 1.0 { String::new() } else { format!("{span}*") };
        let place = match sampling {
            0.0 => "i",
            0.5 => "(i + 1/2)",
            _ => "(i + 1)",
        };
        let cells = if cells == 1.0 { String::new() } else { format!("/{cells}") };
        write!(f, "{start}{span}{place}{cells}")
    }
}
