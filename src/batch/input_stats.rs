//! Counts the inputs of a batch that need a warning: those that saturate, round to zero or infinity, or lie outside the
//! `range`.

use std::ops::RangeInclusive;

use rom_image::{Message, message};
use rsqrt_core::{Design, NumberFormat};

use super::notation::{Notation, has_hex_prefix, is_finite_nonzero};
use crate::request::Params;
use crate::request::range::Range;

/// A list of at least this many bit patterns, with no letter in any, is more likely decimal than hexadecimal.
const LONG_LIST: usize = 16;

/// The counts, which are updated as the inputs are read.
#[derive(Clone)]
pub struct InputStats {
    design: Design,
    /// The input format, if the sign passes to the result.
    signed: Option<NumberFormat>,
    /// The magnitudes that saturate: those of positive inputs, and those of negative ones.
    saturating: [RangeInclusive<u64>; 2],
    /// The `range` that was given, and its magnitudes.
    range: Option<(String, RangeInclusive<u64>)>,
    pub saturated: usize,
    pub rounded_to_zero: usize,
    rounded_to_infinity: usize,
    out_of_range: usize,
    /// How many bit patterns were read as hexadecimal. `None` once one of them has a letter or `0x`.
    digit_only_patterns: Option<usize>,
}

impl InputStats {
    /// Any `range` in `params` must already have been checked.
    pub fn new(design: &Design, params: &Params) -> Self {
        let range = Range::or_of(params.range().ok().flatten().as_ref(), design);
        Self {
            design: *design,
            signed: design.passes_sign().then(|| design.input_format()),
            saturating: [false, true].map(|are_negative| design.saturating_magnitudes(are_negative)),
            range: range.map(|range| (range.text().into(), design.magnitudes_within(Some(range.values)))),
            saturated: 0,
            rounded_to_zero: 0,
            rounded_to_infinity: 0,
            out_of_range: 0,
            digit_only_patterns: Some(0),
        }
    }

    /// Whether [`add`](Self::add) can count anything. If not, the caller may skip it.
    pub fn needs_each_input(&self) -> bool {
        !self.saturating[0].is_empty() || self.range.is_some()
    }

    #[inline]
    pub fn add(&mut self, input: u64) {
        let negated = self.signed.and_then(|format| format.magnitude_if_negative(input));
        let input = negated.unwrap_or(input);
        self.saturated += usize::from(self.saturating[usize::from(negated.is_some())].contains(&input));
        self.out_of_range +=
            usize::from(self.range.as_ref().is_some_and(|(_, range)| !range.contains(&input)));
    }

    /// Counts `input`, a number rounded to the input format, if the rounding made it zero or infinite.
    pub fn note_rounding(&mut self, input: u64, was_finite_nonzero: impl FnOnce() -> bool) {
        let value = self.design.input_format().to_f64(input);
        if (value == 0.0 || value.is_infinite()) && was_finite_nonzero() {
            *(if value == 0.0 { &mut self.rounded_to_zero } else { &mut self.rounded_to_infinity }) += 1;
        }
    }

    /// Notes that `input` was read from `text`.
    pub fn note_text(&mut self, input: u64, text: &str, notation: Notation) {
        if notation.is_values() {
            self.note_rounding(input, || is_finite_nonzero(text));
        } else if notation.is_bits() {
            let is_hexadecimal = || has_hex_prefix(text) || text.contains(char::is_alphabetic);
            self.digit_only_patterns =
                self.digit_only_patterns.filter(|_| !is_hexadecimal()).map(|count| count + 1);
        }
    }

    pub fn warnings(&self) -> Vec<Message> {
        let (input, output) = (self.design.input_format(), self.design.output_format());
        let range = self.range.as_ref().map_or("", |(text, _)| text);
        let counts = [
            (
                self.saturated,
                format!(
                    "gave a saturated result: {} is too large for {output}, and ulp_error does not count that",
                    self.design.function().formula()
                ),
            ),
            (self.rounded_to_zero, format!("rounded to zero in {input}, and got the result for zero")),
            (
                self.rounded_to_infinity,
                format!("rounded to infinity in {input}, and got the result for infinity"),
            ),
            (self.out_of_range, format!("lay outside the range {range}, where no verdict holds")),
        ];
        let counted = counts.into_iter().filter(|&(count, _)| count > 0);
        let counted = counted.map(|(count, what)| message!("{count} of the inputs {what}"));
        let decimal = self.digit_only_patterns.filter(|&count| count >= LONG_LIST).map(|count| {
            message!(
                "the {count} bit patterns were read as hexadecimal, but none has a letter; \
                 if they are decimal, pass ",
                input = "codes"
            )
        });
        counted.chain(decimal).collect()
    }
}
