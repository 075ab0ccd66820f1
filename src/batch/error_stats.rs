//! Measures the errors of a batch, for its summary.

use rsqrt_core::{Design, Outcome};

use super::distribution::Distribution;
use super::input_stats::InputStats;
use crate::report::summary::Summary;
use crate::report::{Hex, Real};

/// One input of a batch.
#[derive(Clone, Copy)]
struct Input {
    /// The bit pattern in the input format.
    bits: u64,
    /// The value that was sent, unless the bit pattern itself was.
    value: Option<f64>,
}

#[derive(Default)]
pub struct ErrorStats {
    count: u64,
    /// The number of results that have an error in ULP.
    measured: u64,
    ulp_sum: f64,
    /// The largest error in ULP, and the first input that has it.
    worst: Option<(f64, u64)>,
    not_faithful: u64,
    not_correctly_rounded: u64,
    relative: Distribution,
    /// The first input with the largest relative error.
    worst_relative: Option<Input>,
    /// The relative errors that an exact unit would have.
    rounding: Distribution,
}

impl ErrorStats {
    /// `values` are those that were sent for the bit patterns `inputs`. Any at the end that are `None` may be left out.
    pub fn measure(design: &Design, inputs: &[u64], values: &[Option<f64>], outcomes: &[Outcome]) -> Self {
        let mut stats = Self { count: inputs.len() as u64, ..Self::default() };
        for (place, (&bits, outcome)) in inputs.iter().zip(outcomes).enumerate() {
            let input = Input { bits, value: values.get(place).copied().flatten() };
            if let Some(error) = outcome.error {
                stats.measured += 1;
                stats.ulp_sum += error.ulp;
                stats.not_faithful += u64::from(!error.faithful);
                stats.not_correctly_rounded += u64::from(!error.correctly_rounded);
                if stats.worst.is_none_or(|(ulp, _)| error.ulp > ulp) {
                    stats.worst = Some((error.ulp, input.bits));
                }
            }
            if let Some((whole, of_rounding)) = relative_errors(design, input, outcome) {
                if stats.worst_relative.is_none() || whole.abs() > stats.relative.largest() {
                    stats.worst_relative = Some(input);
                }
                stats.relative.add(whole);
                stats.rounding.add(of_rounding);
            }
        }
        stats
    }

    /// Adds the statistics of `later` results. On a tie, the earlier worst input is kept.
    pub fn merge(&mut self, later: &Self) {
        self.count += later.count;
        self.measured += later.measured;
        self.ulp_sum += later.ulp_sum;
        self.not_faithful += later.not_faithful;
        self.not_correctly_rounded += later.not_correctly_rounded;
        if later.worst.map(|(ulp, _)| ulp) > self.worst.map(|(ulp, _)| ulp) {
            self.worst = later.worst;
        }
        if self.worst_relative.is_none() || later.relative.largest() > self.relative.largest() {
            self.worst_relative = later.worst_relative;
        }
        self.relative.merge(&later.relative);
        self.rounding.merge(&later.rounding);
    }

    pub fn summary(&self, design: &Design, input_stats: &InputStats) -> Summary {
        let (format, errors) = (design.input_format(), self.relative.report());
        Summary {
            count: self.count,
            special: self.count - self.measured,
            saturated: input_stats.saturated as u64,
            rounded_to_zero: input_stats.rounded_to_zero as u64,
            max_ulp: self.worst.map(|(ulp, _)| ulp),
            mean_ulp: self.worst.map(|_| self.ulp_sum / self.measured as f64),
            worst_input: self.worst.map(|(_, input)| Hex::new(input, format.width()).to_string()),
            not_faithful: self.not_faithful,
            not_correctly_rounded: self.not_correctly_rounded,
            positive_values: self.relative.count(),
            relative_bits: errors.max_relative_error.map(|Real(error)| Real(0.0 - error.log2())),
            errors,
            worst_value: self.worst_relative.map(|input| input.value.unwrap_or(format.to_f64(input.bits))),
            input_rounding: self.rounding.report(),
        }
    }
}

/// The relative error of the result against the value that was sent, and that of an exact unit with the same input
/// format. Returns `None` unless the value is finite, and is positive or has a sign that passes to the result.
#[inline]
fn relative_errors(design: &Design, input: Input, outcome: &Outcome) -> Option<(f64, f64)> {
    if let (None, Some(error)) = (input.value, outcome.error) {
        return Some((error.relative, 0.0));
    }
    let (function, rounded) = (design.function(), design.input_format().to_f64(input.bits));
    let value = Some(input.value.unwrap_or(rounded)).filter(|value| value.is_finite());
    let value = value.filter(|&value| value > 0.0 || (value < 0.0 && design.passes_sign()))?;
    let error_of = |result: f64| result / function.value(value) - 1.0;
    let of_rounding = error_of(function.value(rounded));
    // The unit's own error is known to more digits than its result has as a double.
    let whole = match outcome.error {
        Some(error) => error.relative + of_rounding + error.relative * of_rounding,
        None => error_of(design.output_format().to_f64(outcome.output)),
    };
    Some((if whole.is_nan() { f64::INFINITY } else { whole }, of_rounding))
}
