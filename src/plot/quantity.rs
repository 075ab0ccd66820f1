//! What an axis of a job's plot can show. Each has the name of its column in the CSV.

use std::sync::LazyLock;

use rsqrt_core::{Parameter, ParameterKind};

use super::caption;
use super::scale::{Scale, Spacing};
use crate::report::columns::{Cells, Column, Measured};

/// A linear axis becomes logarithmic when the ratio of its ends is above this.
const WIDE_RATIO: f64 = 50.0;
const CONVERGENCE: &str = "convergence";
const VALUES: &str = "inputs.values";

#[derive(Clone, Copy)]
pub enum Quantity {
    Parameter(Parameter),
    Measure(&'static Measure),
}

/// A measured cost or error. Less is always better.
pub struct Measure {
    column: Column,
    label: &'static str,
    /// The field of a sweep that has it measured, unless every job has it.
    asked_by: Option<&'static str>,
    spacing: Spacing,
}

static MEASURES: LazyLock<Vec<Measure>> = LazyLock::new(|| {
    let columns = Measured::EVERYTHING.columns();
    let measure = |(name, label, asked_by, spacing)| {
        let column = columns.iter().find(|it| it.name() == name).expect("the CSV has every measure");
        Measure { column: column.clone(), label, asked_by, spacing }
    };
    let measures = [
        ("storage_bits", "storage bits", None, Spacing::Linear),
        ("multiplier_bits", "multiplier bits", None, Spacing::Linear),
        ("area", "area in LUT4s", None, Spacing::Linear),
        ("dsp_blocks", "DSP blocks", None, Spacing::Whole),
        ("latency", "latency in clocks", None, Spacing::Whole),
        ("interval", "clocks per result", None, Spacing::Whole),
        ("luts", "LUTs", None, Spacing::Linear),
        ("flip_flops", "flip-flops", None, Spacing::Linear),
        ("block_rams", "block RAMs", None, Spacing::Whole),
        ("share", "share of the device", None, Spacing::Linear),
        ("gate_equivalents", "gate equivalents", None, Spacing::Linear),
        ("max_ulp", "worst error in ULP", None, Spacing::Linear),
        ("mean_ulp", "mean error in ULP", None, Spacing::Linear),
        ("mean_iterations", "mean iterations", Some(CONVERGENCE), Spacing::Linear),
        ("diverged_fraction", "share that diverges", Some(CONVERGENCE), Spacing::Linear),
        ("mean_error_1", "mean absolute error after one iteration", Some(CONVERGENCE), Spacing::Exponent),
        ("max_relative_error", "worst relative error", Some(VALUES), Spacing::Linear),
        ("mean_relative_error", "mean relative error", Some(VALUES), Spacing::Linear),
        ("p99_relative_error", "99th percentile of the error", Some(VALUES), Spacing::Linear),
    ];
    measures.map(measure).into()
});

impl Quantity {
    pub fn all() -> impl Iterator<Item = Self> {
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
            Self::Measure(measure) => measure.column.name(),
        }
    }

    /// Its name in words.
    pub fn label(self) -> String {
        match self {
            Self::Parameter(parameter) => caption::spaced(parameter.name()),
            Self::Measure(measure) => measure.label.into(),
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

    /// `None` if the cell is empty or infinite.
    pub(super) fn read(self, cells: &Cells<'_>) -> Option<f64> {
        match self {
            Self::Parameter(parameter) => cells.resolved(parameter)?.as_f64(),
            Self::Measure(measure) => cells.get(&measure.column).as_f64(),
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
