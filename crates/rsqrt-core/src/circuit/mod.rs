//! How wide each signal and multiplier of the hardware has to be.
//!
//! The datapath is defined on unbounded integers. Here each signal gets a proven range, from the
//! table's words and the error bound, so that hardware can drop every bit that is known. The cost
//! of a design and its RTL both take their widths from here.

mod extremes;
mod look_up;
mod span;
#[cfg(test)]
mod tests;

pub use span::Span;

use self::extremes::Extremes;
use self::look_up::LookUpSpans;
use crate::design::Rounding;
use crate::exact::{pow2, rescale};
use crate::unit::Unit;

/// The signals of one iteration, which hardware computes as y + (y·e >> (w+1)) with
/// e = max(2^w − t, −2^(w+1)). That equals the model's product, and e is short as t is near 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct IterationSpans {
    /// y, going in.
    pub input: Span,
    /// y·y >> w.
    pub square: Span,
    /// The low bits of the square, without its zeros, that matter: any above them change only bits
    /// of t that are known.
    pub square_bits: u32,
    /// 2^w − t, before its clamp.
    pub residual: Span,
    /// y, coming out.
    pub output: Span,
}

/// One product.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Multiplier {
    /// What it is for.
    pub name: String,
    /// The widths of its operands. If either can be negative, both have a sign bit.
    pub widths: [u32; 2],
}

impl Multiplier {
    fn new(name: impl Into<String>, a: Span, b: Span) -> Self {
        let signed = a.is_signed() || b.is_signed();
        let widths = [a, b].map(|operand| operand.bits() + u32::from(signed && !operand.is_signed()));
        Self { name: name.into(), widths }
    }
}

/// The ranges of a unit's signals, over all inputs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Circuit {
    /// Linear interpolation: a word less the next.
    pub difference: Option<Span>,
    /// Quadratic interpolation: c2.
    pub curve: Option<Span>,
    /// Quadratic interpolation: c1 − t·c2, before its clamp at zero.
    pub slope: Option<Span>,
    /// v after the look-up, before a parabola's clamp at zero.
    pub looked_up: Span,
    /// v after the auxiliary product, or else after the look-up and its clamp.
    pub unscaled: Span,
    /// round(2^S/√2), if odd exponents are scaled.
    pub scale: Option<Span>,
    /// y before the first iteration.
    pub seed: Span,
    /// Each iteration.
    pub iterations: Vec<IterationSpans>,
    /// r, before any exact correction and the clamp. Its `min` is a proven floor.
    pub rounded: Span,
    /// That r is less than this many ULP from the true value.
    pub rounded_error: u64,
    /// Every product.
    pub multipliers: Vec<Multiplier>,
}

impl Unit {
    /// The widths that the hardware needs.
    #[doc(hidden)]
    pub fn circuit(&self) -> Circuit {
        let (seeder, newton) = (&self.seeder, &self.newton);
        let (p, w, seed_bits) = (seeder.fraction_bits, newton.working_bits, seeder.seed_bits);
        let LookUpSpans { difference, curve, slope, looked_up, mut multipliers } = self.look_up_spans();

        let mut unscaled = looked_up.at_least(0);
        if seeder.auxiliary {
            multipliers.push(Multiplier::new("auxiliary", unscaled, Span::field(p + 2)));
            unscaled = Span::unsigned(self.auxiliary_ceiling(), unscaled.zeros.saturating_sub(p + 1));
        }
        let scale =
            seeder.scale.map(|scale| Span::unsigned(scale.value.into(), scale.value.trailing_zeros()));
        let mut zeros = unscaled.zeros;
        if let Some(scale) = scale {
            multipliers.push(Multiplier::new("scale", unscaled, scale));
            zeros = (zeros + scale.zeros).saturating_sub(seed_bits);
        }
        let seed = Span::unsigned(
            rescale(unscaled.max as u128, seed_bits, w),
            (zeros + w).saturating_sub(seed_bits),
        );

        let stages = self.extremes_by_stage();
        let (mut y, mut iterations) = (seed, Vec::new());
        for (number, pair) in (1..).zip(stages.windows(2)) {
            let spans = self.iteration_spans(y, pair[0], pair[1]);
            multipliers.extend([
                Multiplier::new(format!("square {number}"), y, y),
                Multiplier::new(
                    format!("residual {number}"),
                    Span::field(p + 1),
                    Span::field(spans.square_bits),
                ),
                Multiplier::new(format!("update {number}"), y, spans.residual.at_least(-(2 << w))),
            ]);
            iterations.push(spans);
            y = spans.output;
        }

        let last = stages[stages.len() - 1];
        let round = |y: i128| (y + i128::from(newton.rounding_increment())) >> newton.guard_bits;
        let rounded = Span { min: round(self.fixed(last.y.0)), max: round(y.max), zeros: 0 };
        if newton.rounding == Rounding::Correct {
            // (2r±1)²·X is 4·r·(r·X) ± 4·(r·X) + X, so both midpoints share two products.
            multipliers.extend([
                Multiplier::new("correction 1", rounded, Span::field(p + 1)),
                Multiplier::new("correction 2", rounded, Span::field(rounded.bits() + p + 1)),
            ]);
        }
        let rounded_error = (last.error * pow2(p as i32 + 1)) as u64 + 2;
        Circuit {
            difference,
            curve,
            slope,
            looked_up,
            unscaled,
            scale,
            seed,
            iterations,
            rounded,
            rounded_error,
            multipliers,
        }
    }

    fn iteration_spans(&self, input: Span, before: Extremes, after: Extremes) -> IterationSpans {
        let (p, w) = (self.newton.fraction_bits, self.newton.working_bits);
        let square = Span::unsigned((input.max as u128).pow(2) >> w, (2 * input.zeros).saturating_sub(w));
        let residual = Span {
            min: self.fixed(before.residual.0),
            max: self.fixed(before.residual.1),
            zeros: square.zeros.saturating_sub(p),
        };
        let square_bits = (p + residual.zeros + residual.bits() - square.zeros).min(square.bits());
        // From y = 2^w − d, e is at most 2d, so y rises by less than d. From 1 or more it cannot rise.
        let ceiling = input.max.max((1 << w) - 1);
        let output = Span { min: 0, max: self.fixed(after.y.1).min(ceiling), zeros: 0 };
        IterationSpans { input, square, square_bits, residual, output }
    }

    /// `value` with w fraction bits, rounded down.
    fn fixed(&self, value: f64) -> i128 {
        (value * pow2(self.newton.working_bits as i32)).floor() as i128
    }
}
