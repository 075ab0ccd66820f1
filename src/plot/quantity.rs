//! What an axis of a job's plot can show. Each has the name of its column in the CSV.

use std::sync::LazyLock;

use rsqrt_core::{Parameter, ParameterKind};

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
    /// The field of a sweep that has it measured, unless every job has it.
    asked_by: Option<&'static str>,
    spacing: Spacing,
}

static MEASURES: LazyLock<Vec<Measure>> = LazyLock::new(|| {
    let columns = Measured::EVERYTHING.columns();
    let measure = |(name, asked_by, spacing)| {
        let column = columns.iter().find(|it| it.name() == name).expect("the CSV has every measure");
        Measure { column: column.clone(), asked_by, spacing }
    };
    let measures = [
        ("storage_bits", None, Spacing::Linear),
        ("multiplier_bits", None, Spacing::Linear),
        ("area", None, Spacing::Linear),
        ("dsp_blocks", None, Spacing::Whole),
        ("latency", None, Spacing::Whole),
        ("interval", None, Spacing::Whole),
        ("luts", None, Spacing::Linear),
        ("flip_flops", None, Spacing::Linear),
        ("block_rams", None, Spacing::Whole),
        ("share", None, Spacing::Linear),
        ("gate_equivalents", None, Spacing::Linear),
        ("max_ulp", None, Spacing::Linear),
        ("mean_ulp", None, Spacing::Linear),
        ("mean_iterations", Some(CONVERGENCE), Spacing::Linear),
        ("diverged_fraction", Some(CONVERGENCE), Spacing::Linear),
        ("mean_error_1", Some(CONVERGENCE), Spacing::Exponent),
        ("max_relative_error", Some(VALUES), Spacing::Linear),
        ("mean_relative_error", Some(VALUES), Spacing::Linear),
        ("p99_relative_error", Some(VALUES), Spacing::Linear),
    ];
    measures.map(measure).into()
});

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
            Self::Measure(measure) => measure.column.name(),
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
