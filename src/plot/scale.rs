//! An axis: its range, its round ticks and their labels.

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};
use plotters::coord::types::RangedCoordf64;

use super::notation::{number, power_of_two};

/// How values are spaced along an axis, and written on it.
#[derive(Clone, Copy, PartialEq)]
pub enum Spacing {
    Linear,
    /// Linear, with ticks at whole numbers only.
    Whole,
    /// Logarithmic: 2, 4, 8.
    Doubling,
    /// Logarithmic: 2⁻²⁴, 2⁻²³.
    Exponent,
    /// Logarithmic: 1, 10, 100.
    Decades,
}

#[derive(Clone)]
pub struct Scale {
    spacing: Spacing,
    /// The two ends, as positions.
    ends: Range<f64>,
    ticks: Vec<f64>,
}

impl Spacing {
    fn position(self, value: f64) -> f64 {
        match self {
            Self::Linear | Self::Whole => value,
            Self::Doubling | Self::Exponent => value.log2(),
            Self::Decades => value.log10(),
        }
    }

    fn value(self, position: f64) -> f64 {
        match self {
            Self::Linear | Self::Whole => position,
            Self::Doubling | Self::Exponent => position.exp2(),
            Self::Decades => 10f64.powf(position),
        }
    }

    /// Round values between two positions.
    fn ticks(self, ends: &Range<f64>, most: usize) -> Vec<f64> {
        if self == Self::Linear {
            return RangedCoordf64::from(ends.clone()).key_points(most);
        }
        let wholes = ends.start.floor() as i64..=ends.end.floor() as i64;
        let step = ((ends.end - ends.start) / most as f64).ceil().max(1.0) as i64;
        let has_room = self == Self::Decades && 3.0 * (ends.end - ends.start) <= most as f64;
        let multiples: &[f64] = if has_room { &[1.0, 2.0, 5.0] } else { &[1.0] };
        let rounds = wholes.filter(|whole| whole % step == 0).map(|whole| self.value(whole as f64));
        let ticks = rounds.flat_map(|round| multiples.iter().map(move |multiple| multiple * round));
        ticks.filter(|&tick| ends.contains(&self.position(tick))).collect()
    }
}

impl Scale {
    /// An axis with a margin around `least` to `most`, and at most `most_ticks` ticks.
    pub fn around(spacing: Spacing, (least, most): (f64, f64), most_ticks: usize) -> Self {
        let spacing = if least <= 0.0 && spacing != Spacing::Whole { Spacing::Linear } else { spacing };
        let (mut from, mut to) = (spacing.position(least), spacing.position(most));
        match spacing {
            Spacing::Exponent => (from, to) = (from.floor(), to.ceil()),
            Spacing::Linear if (from, to) == (0.0, 0.0) => to = 1.0,
            _ => {}
        }
        let margin = match to - from {
            span if span > 1e-9 * to.abs() => 0.06 * span,
            _ if spacing == Spacing::Linear => 0.1 * to.abs(),
            _ => 1.0,
        };
        let ends = from - margin..to + margin;
        let ticks = spacing.ticks(&ends, most_ticks).into_iter();
        Self { spacing, ends, ticks: ticks.filter(|&tick| tick >= 0.0 || least < 0.0).collect() }
    }

    /// An axis for the inputs between `from` and `to`, on which all octaves are equally wide.
    pub fn inputs(from: f64, to: f64, most_ticks: usize) -> Self {
        // The ends must differ as doubles even if the range is very narrow, and must stay below 2^1024, which
        // overflows.
        let last = to.log2().min(1023.99);
        let ends = from.log2().min(last - 1e-9)..last;
        let (spacing, ticks) = match ends.end - ends.start {
            _ if (from, to) == (1.0, 4.0) => (Spacing::Doubling, vec![1.0, 1.25, 1.5, 2.0, 2.5, 3.0, 4.0]),
            1e-4..3.0 if (1e-4..1e6).contains(&from) => {
                (Spacing::Doubling, Spacing::Linear.ticks(&(from..to), most_ticks))
            }
            ..3.0 => (Spacing::Doubling, vec![from, from.sqrt() * to.sqrt()]),
            _ => {
                let is_plain = ends.start >= -4.0 && ends.end <= 13.0;
                let spacing = if is_plain { Spacing::Doubling } else { Spacing::Exponent };
                (spacing, spacing.ticks(&(ends.start..ends.end + 1e-9), most_ticks))
            }
        };
        Self { spacing, ends, ticks }
    }

    /// The characters in the longest label.
    pub fn label_length(&self) -> usize {
        self.ticks.iter().map(|tick| self.format_ext(tick).chars().count()).max().unwrap_or(0)
    }
}

impl Ranged for Scale {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (first, last): (i32, i32)) -> i32 {
        let share = (self.spacing.position(*value) - self.ends.start) / (self.ends.end - self.ends.start);
        first + (share * f64::from(last - first)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        if hint.weight().allow_light_points() { Vec::new() } else { self.ticks.clone() }
    }

    fn range(&self) -> Range<f64> {
        self.spacing.value(self.ends.start)..self.spacing.value(self.ends.end)
    }
}

impl ValueFormatter<f64> for Scale {
    fn format_ext(&self, value: &f64) -> String {
        let is_long_power = *value > 1e4 && value.log2().fract() == 0.0;
        let is_power =
            self.spacing == Spacing::Exponent || (self.spacing == Spacing::Doubling && is_long_power);
        if is_power { power_of_two(value.log2().round() as i32) } else { number(*value, 9) }
    }
}

/// The least and the greatest of `values`, if there are any.
pub fn extent(values: impl IntoIterator<Item = f64>) -> Option<(f64, f64)> {
    values.into_iter().map(|value| (value, value)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
}
