//! What an axis of a job's plot can show. Each has the name of its column in the CSV.

use rsqrt_core::{Parameter, ParameterKind};

use super::scale::{Scale, Spacing};
use crate::report::row::Row;

/// A linear axis becomes logarithmic when the ratio of its ends is above this.
const WIDE_RATIO: f64 = 50.0;
const CONVERGENCE: &str = "convergence";

#[derive(Clone, Copy)]
pub enum Quantity {
    Parameter(Parameter),
    Measure(&'static Measure),
}

/// A measured cost or error. Less is always better.
pub struct Measure {
    name: &'static str,
    /// The field of a sweep that has it measured, unless every job has it.
    asked_by: Option<&'static str>,
    spacing: Spacing,
    read: fn(&Row) -> Option<f64>,
}

const fn always(name: &'static str, spacing: Spacing, read: fn(&Row) -> Option<f64>) -> Measure {
    Measure { name, asked_by: None, spacing, read }
}

const fn of_convergence(name: &'static str, spacing: Spacing, read: fn(&Row) -> Option<f64>) -> Measure {
    Measure { name, asked_by: Some(CONVERGENCE), spacing, read }
}

const fn of_values(name: &'static str, read: fn(&Row) -> Option<f64>) -> Measure {
    Measure { name, asked_by: Some("inputs.values"), spacing: Spacing::Linear, read }
}

const MEASURES: &[Measure] = &[
    always("storage_bits", Spacing::Linear, |row| Some(row.cost.storage_bits as f64)),
    always("multiplier_bits", Spacing::Linear, |row| Some(row.cost.multiplier_bits as f64)),
    always("area", Spacing::Linear, |row| row.cost.area.map(f64::from)),
    always("dsp_blocks", Spacing::Whole, |row| row.cost.dsp_blocks.map(f64::from)),
    always("latency", Spacing::Whole, |row| row.cost.latency.map(f64::from)),
    always("luts", Spacing::Linear, |row| Some(row.cost.resources.as_ref()?.luts.into())),
    always("flip_flops", Spacing::Linear, |row| Some(row.cost.resources.as_ref()?.flip_flops.into())),
    always("block_rams", Spacing::Whole, |row| Some(row.cost.resources.as_ref()?.block_rams.into())),
    always("share", Spacing::Linear, |row| row.cost.resources.as_ref()?.share),
    always("gate_equivalents", Spacing::Linear, |row| {
        Some(row.cost.resources.as_ref()?.gate_equivalents? as f64)
    }),
    always("max_ulp", Spacing::Linear, |row| Some(row.accuracy.max_ulp)),
    always("mean_ulp", Spacing::Linear, |row| Some(row.accuracy.mean_ulp)),
    of_convergence("mean_iterations", Spacing::Linear, |row| row.convergence.as_ref()?.mean_iterations),
    of_convergence("diverged_fraction", Spacing::Linear, |row| {
        Some(row.convergence.as_ref()?.diverged_fraction)
    }),
    of_convergence("mean_error_1", Spacing::Exponent, |row| {
        Some(row.convergence.as_ref()?.errors.first()?.mean)
    }),
    of_values("max_relative_error", |row| Some(row.summary.as_ref()?.errors.max_relative_error?.0)),
    of_values("mean_relative_error", |row| Some(row.summary.as_ref()?.errors.mean_relative_error?.0)),
    of_values("p99_relative_error", |row| Some(row.summary.as_ref()?.errors.p99_relative_error?.0)),
];

impl Quantity {
    fn all() -> impl Iterator<Item = Self> {
        let is_number =
            |p: &Parameter| matches!(p.kind(), ParameterKind::Integer(..) | ParameterKind::PowerOfTwo(_));
        let parameters = Parameter::ALL.iter().copied().filter(is_number);
        MEASURES.iter().map(Self::Measure).chain(parameters.map(Self::Parameter))
    }

    pub fn names() -> Vec<&'static str> {
        Self::all().map(Self::name).collect()
    }

    pub fn from_name(name: &str) -> Option<Self> {
        Self::all().find(|quantity| quantity.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Parameter(parameter) => parameter.name(),
            Self::Measure(measure) => measure.name,
        }
    }

    pub(super) fn is_measure(self) -> bool {
        matches!(self, Self::Measure(_))
    }

    pub(super) fn needs_convergence(self) -> bool {
        self.asked_by() == Some(CONVERGENCE)
    }

    pub(super) fn asked_by(self) -> Option<&'static str> {
        if let Self::Measure(measure) = self { measure.asked_by } else { None }
    }

    pub(super) fn read(self, row: &Row) -> Option<f64> {
        match self {
            Self::Parameter(parameter) => row.resolved.value(parameter)?.as_f64(),
            Self::Measure(measure) => (measure.read)(row).filter(|value| value.is_finite()),
        }
    }

    /// An axis for values from `least` to `most`.
    pub(super) fn scale(self, (least, most): (f64, f64), most_ticks: usize) -> Scale {
        let spacing = match self {
            Self::Parameter(p) if matches!(p.kind(), ParameterKind::PowerOfTwo(_)) => Spacing::Doubling,
            Self::Parameter(_) => Spacing::Whole,
            Self::Measure(Measure { spacing: Spacing::Linear, .. }) if most > WIDE_RATIO * least => {
                Spacing::Decades
            }
            Self::Measure(measure) => measure.spacing,
        };
        Scale::around(spacing, (least, most), most_ticks)
    }
}
