//! How many inputs have a true value that the output format cannot hold.

use std::fmt;

use super::inputs::Inputs;
use crate::design::Design;

/// An exact count of the inputs whose true value is above the largest result.
///
/// It displays as "4 of 1024 inputs (0.39%)".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Saturation {
    /// The number of positive finite inputs in the range.
    pub inputs: u64,
    /// How many of them saturate.
    pub saturated: u64,
}

impl Inputs {
    /// The saturation among all the inputs of `design` in their range, even if a measurement takes samples.
    /// It depends only on the formats, and takes no proof.
    pub fn saturation(&self, design: &Design) -> Saturation {
        let formats = design.formats();
        let intervals = formats.intervals(self.patterns(design));
        let saturated = intervals.iter().filter_map(|it| it.within(formats.saturated_mantissas(&it.octave)));
        Saturation {
            inputs: intervals.iter().map(|interval| interval.count()).sum(),
            saturated: saturated.map(|interval| interval.count()).sum(),
        }
    }
}

impl Saturation {
    /// From 0 to 1. It is exactly 0 only if no input saturates, and exactly 1 only if all do.
    pub fn share(self) -> f64 {
        let share = self.saturated as f64 / self.inputs.max(1) as f64;
        if self.saturated < self.inputs { share.min(1f64.next_down()) } else { share }
    }
}

impl fmt::Display for Saturation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} of {} inputs ", self.saturated, self.inputs)?;
        match 100.0 * self.share() {
            0.0 => f.write_str("(0%)"),
            _ if self.saturated == self.inputs => f.write_str("(100%)"),
            ..0.01 => f.write_str("(under 0.01%)"),
            99.99.. => f.write_str("(over 99.99%)"),
            percent => write!(f, "({percent:.2}%)"),
        }
    }
}
