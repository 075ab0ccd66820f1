//! Inputs whose true value is too large for the output format.

use rom_image::{Message, message};
use rsqrt_core::{Design, NumberFormat, Saturation};

use crate::request::auto_format::narrowest_fixed;
use crate::request::range::{Range, inputs_within, true_values};

/// Describes the inputs of a range that saturate.
pub struct Overflow {
    pub saturation: Saturation,
    range: String,
    formula: &'static str,
    output: NumberFormat,
    /// Roughly which inputs saturate, such as "x below about 2.50e-1".
    inputs: String,
    /// An output format in which no input saturates.
    wider_format: NumberFormat,
}

impl Overflow {
    /// Looks at the inputs in `range`, or at all inputs. Returns `None` if none of them saturates.
    pub fn of(design: &Design, range: Option<&Range>) -> Option<Self> {
        let inputs = design.describe_saturating_inputs()?;
        let saturation = Some(inputs_within(range).saturation(design)).filter(|found| found.saturated > 0)?;
        let output = design.output_format();
        Some(Self {
            saturation,
            range: Range::or_of(range, design).as_ref().map_or("(0,inf)", Range::text).into(),
            formula: design.function().formula(),
            output,
            inputs,
            wider_format: wider_format(output, true_values(design, range).1),
        })
    }

    pub fn is_total(&self) -> bool {
        self.saturation.saturated == self.saturation.inputs
    }

    /// Why a verdict with `saturation=refuse` fails.
    pub fn refusal(&self) -> Message {
        message!("saturation is refuse, and ", ..self.cause(), "; ", ..self.remedy())
    }

    pub fn warning(&self) -> Message {
        message!(..self.cause(), ". A saturated result counts as accurate; ", ..self.remedy())
    }

    pub fn cause(&self) -> String {
        let Self { saturation, range, output, inputs, formula, .. } = self;
        format!("{saturation} in {range} saturate: for {inputs}, {formula} is too large for {output}")
    }

    pub fn remedy(&self) -> Message {
        message!(output_format = self.wider_format, " holds every result")
    }
}

/// A `share` above 0 as a percentage. It is rounded up, so that it never reads as 0.
pub fn percent(share: f64) -> String {
    format!("{}%", (share * 1e4).ceil() / 100.0)
}

/// The fixed-point format `output` with enough integer bits for `value`, or a float if that is too wide.
fn wider_format(output: NumberFormat, value: f64) -> NumberFormat {
    // The margin is for the rounding of `value`.
    let (kind, value) = (if output.is_signed() { 's' } else { 'u' }, value * (1.0 + 1e-12));
    let float = if NumberFormat::F32.to_f64(NumberFormat::F32.largest()) > value {
        NumberFormat::F32
    } else {
        NumberFormat::F64
    };
    narrowest_fixed(kind, output.fraction_bits(), value).unwrap_or(float)
}
