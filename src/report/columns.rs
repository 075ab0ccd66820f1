//! The columns of a job's rows. The CSV has them in this order, and `where`, `sort` and `pareto` name them.
//!
//! The database's view `job_results` has the same columns, so a new one needs a migration too.

use std::borrow::Cow;
use std::cell::OnceCell;

use rsqrt_core::{ConvergenceTest, Design, Parameter, ParameterKind};
use rsqrt_hdl::DeviceFamily;
use serde_json::{Value, json};

use super::design::{is_newer_than_releases, to_json};
use super::row::{Convergence, Row};
use super::summary::Summary;

/// What the cells of a column hold. Any cell may be empty.
#[derive(Clone, Copy)]
pub enum Kind {
    /// A number, or text that spells one, such as `inf`.
    Number,
    Flag,
    Choice(&'static [&'static str]),
    Text,
}

type OfIteration = fn(&Convergence, usize) -> Value;

#[derive(Clone, Copy)]
enum Source {
    /// A field of the row's `design`.
    Field(Parameter),
    /// A parameter that `design` may leave out at its default.
    Resolved(Parameter),
    Figure(Kind, fn(&Row) -> Value),
    Iteration(usize, OfIteration),
    Summary(fn(&Summary) -> Value),
}

#[derive(Clone)]
pub struct Column {
    name: Cow<'static, str>,
    source: Source,
}

const fn figure(name: &'static str, kind: Kind, read: fn(&Row) -> Value) -> Column {
    Column::new(name, Source::Figure(kind, read))
}

const fn of_summary(name: &'static str, read: fn(&Summary) -> Value) -> Column {
    Column::new(name, Source::Summary(read))
}

/// The columns between the parameters and the convergence.
const COLUMNS: &[Column] = &[
    figure("query", Kind::Text, |row| json!(row.resolved.query)),
    figure("rom_bits", Kind::Number, |row| json!(row.cost.rom_bits)),
    figure("storage_bits", Kind::Number, |row| json!(row.cost.storage_bits)),
    figure("multiplier_bits", Kind::Number, |row| json!(row.cost.multiplier_bits)),
    figure("multipliers", Kind::Text, |row| {
        json!(row.cost.multipliers.iter().map(|[a, b]| format!("{a}x{b}")).collect::<Vec<_>>().join(" "))
    }),
    figure("method", Kind::Choice(&["exhaustive", "sampled"]), |row| json!(row.accuracy.method)),
    // Two columns, so that no cell has a comma and `cut` and `awk` can read the file.
    figure("range_from", Kind::Number, |row| json!(range_ends(row).0)),
    figure("range_to", Kind::Number, |row| json!(range_ends(row).1)),
    figure("inputs", Kind::Number, |row| json!(row.accuracy.inputs)),
    figure("max_ulp", Kind::Number, |row| json!(row.accuracy.max_ulp)),
    figure("mean_ulp", Kind::Number, |row| json!(row.accuracy.mean_ulp)),
    figure("worst_input", Kind::Text, |row| json!(row.accuracy.worst_input)),
    figure("not_faithful", Kind::Number, |row| json!(row.accuracy.not_faithful)),
    figure("not_correctly_rounded", Kind::Number, |row| json!(row.accuracy.not_correctly_rounded)),
    figure("monotonic", Kind::Flag, |row| json!(row.accuracy.monotonic)),
    figure("seed_accuracy_bits", Kind::Number, |row| json!(row.accuracy.seed_accuracy_bits)),
    figure("bound_ulp", Kind::Number, |row| json!(row.accuracy.bound_ulp)),
    figure("faithful", Kind::Flag, |row| json!(row.accuracy.faithful)),
    figure("correctly_rounded", Kind::Flag, |row| json!(row.accuracy.correctly_rounded)),
];

/// The last columns. They follow the convergence and the parameters about formats, because a script may rely on the
/// positions of the older columns.
const LAST_COLUMNS: &[Column] = &[
    figure("saturated", Kind::Number, |row| json!(row.accuracy.saturated)),
    figure("accurate_bits", Kind::Number, |row| json!(row.accuracy.accurate_bits)),
    figure("area", Kind::Number, |row| json!(row.cost.area)),
    figure("dsp_blocks", Kind::Number, |row| json!(row.cost.dsp_blocks)),
    figure("latency", Kind::Number, |row| json!(row.cost.latency)),
    figure("saturated_share", Kind::Number, |row| json!(row.accuracy.saturated_share)),
    figure("relative_bits", Kind::Number, |row| json!(row.accuracy.relative_bits)),
    // The column `method` says how the accuracy was found.
    Column::new("design_method", Source::Resolved(Parameter::Method)),
    // As the query spells it, so that the cell has no comma.
    figure("input_range", Kind::Text, |row| {
        json!(row.resolved.query.split('&').find_map(|it| it.strip_prefix("input_range=")))
    }),
    Column::new("fit", Source::Field(Parameter::Fit)),
    Column::new("degree", Source::Field(Parameter::Degree)),
    Column::new("products", Source::Field(Parameter::Products)),
    Column::new("sum_bits", Source::Field(Parameter::SumBits)),
    Column::new("coefficient_bits", Source::Field(Parameter::CoefficientBits)),
    Column::new("offset_bits", Source::Field(Parameter::OffsetBits)),
    figure("device", Kind::Choice(DeviceFamily::NAMES), |row| {
        json!(row.cost.resources.as_ref().map(|it| &it.device))
    }),
    figure("luts", Kind::Number, |row| json!(row.cost.resources.as_ref().map(|it| it.luts))),
    figure("flip_flops", Kind::Number, |row| json!(row.cost.resources.as_ref().map(|it| it.flip_flops))),
    figure("block_rams", Kind::Number, |row| json!(row.cost.resources.as_ref().map(|it| it.block_rams))),
    figure("share", Kind::Number, |row| json!(row.cost.resources.as_ref().and_then(|it| it.share))),
    figure("gate_equivalents", Kind::Number, |row| {
        json!(row.cost.resources.as_ref().and_then(|it| it.gate_equivalents))
    }),
    Column::new("function", Source::Resolved(Parameter::Function)),
    Column::new("steps", Source::Field(Parameter::Steps)),
    figure("interval", Kind::Number, |row| json!(row.cost.interval)),
];

/// The columns of a sweep with `convergence`. Those of each iteration follow them.
const CONVERGENCE_COLUMNS: &[Column] = &[
    figure("mean_iterations", Kind::Number, |row| {
        json!(row.convergence.as_ref().and_then(|it| it.mean_iterations))
    }),
    figure("diverged_fraction", Kind::Number, |row| {
        json!(row.convergence.as_ref().map(|it| it.diverged_fraction))
    }),
];
const ITERATION_COLUMNS: [(&str, OfIteration); 3] = [
    ("converged_at", |it, index| json!(it.histogram.get(index))),
    ("mean_error", |it, index| json!(it.errors.get(index).map(|error| error.mean))),
    ("max_error", |it, index| json!(it.errors.get(index).map(|error| error.max))),
];

/// The columns of a sweep with `inputs.values`, which come after all the others.
const SUMMARY_COLUMNS: &[Column] = &[
    of_summary("max_relative_error", |it| json!(it.errors.max_relative_error)),
    of_summary("mean_relative_error", |it| json!(it.errors.mean_relative_error)),
    of_summary("p99_relative_error", |it| json!(it.errors.p99_relative_error)),
    of_summary("bias", |it| json!(it.errors.bias)),
    of_summary("values_max_ulp", |it| json!(it.max_ulp)),
    of_summary("values_saturated", |it| json!(it.saturated)),
    of_summary("values_rounded_to_zero", |it| json!(it.rounded_to_zero)),
];

/// The released parameters about formats, or else the other released ones. A newer parameter needs its own entry at the
/// end of [`LAST_COLUMNS`], so that no column moves.
fn parameters(are_about_formats: bool) -> impl Iterator<Item = Parameter> {
    let released =
        Parameter::ALL.iter().copied().filter(|&it| it != Parameter::Method && !is_newer_than_releases(it));
    released.filter(move |parameter| parameter.is_about_formats() == are_about_formats)
}

fn range_ends(row: &Row) -> (&str, &str) {
    row.accuracy.range.trim_matches(['[', '(', ')', ']']).split_once(',').unwrap_or_default()
}

/// What a job has measured beside cost and accuracy. All its rows have the same columns.
#[derive(Clone, Copy, Default)]
pub struct Measured {
    /// The `max_iterations` of its convergence test, or 0.
    pub iterations: usize,
    pub has_summary: bool,
}

impl Measured {
    pub const EVERYTHING: Self =
        Self { iterations: *ConvergenceTest::MAX_ITERATIONS.end() as usize, has_summary: true };

    pub fn of(row: &Row) -> Self {
        let iterations = row.convergence.as_ref().map_or(0, |it| it.histogram.len());
        Self { iterations, has_summary: row.summary.is_some() }
    }

    pub fn columns(self) -> Vec<Column> {
        let mut columns =
            Vec::from_iter(parameters(false).map(|it| Column::new(it.name(), Source::Field(it))));
        columns.extend_from_slice(COLUMNS);
        columns.extend_from_slice(if self.iterations > 0 { CONVERGENCE_COLUMNS } else { &[] });
        for index in 0..self.iterations {
            columns.extend(ITERATION_COLUMNS.map(|(name, read)| Column {
                name: format!("{name}_{}", index + 1).into(),
                source: Source::Iteration(index, read),
            }));
        }
        columns.extend(parameters(true).map(|it| Column::new(it.name(), Source::Resolved(it))));
        columns.extend_from_slice(LAST_COLUMNS);
        columns.extend_from_slice(if self.has_summary { SUMMARY_COLUMNS } else { &[] });
        columns
    }
}

impl Column {
    const fn new(name: &'static str, source: Source) -> Self {
        Self { name: Cow::Borrowed(name), source }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// The parameter that the column shows, if it shows one.
    pub fn parameter(&self) -> Option<Parameter> {
        if let Source::Field(parameter) | Source::Resolved(parameter) = self.source {
            Some(parameter)
        } else {
            None
        }
    }

    pub fn kind(&self) -> Kind {
        match self.source {
            Source::Field(parameter) | Source::Resolved(parameter) => match parameter.kind() {
                ParameterKind::Integer(..) | ParameterKind::PowerOfTwo(_) => Kind::Number,
                ParameterKind::Flag => Kind::Flag,
                ParameterKind::Choice(names) => Kind::Choice(names),
                _ => Kind::Text,
            },
            Source::Figure(kind, _) => kind,
            Source::Iteration(..) | Source::Summary(_) => Kind::Number,
        }
    }
}

/// The cells of one row.
pub struct Cells<'a> {
    row: &'a Row,
    /// The row's query is parsed once, and only if a cell needs it.
    design: OnceCell<Option<Design>>,
}

impl<'a> Cells<'a> {
    pub fn of(row: &'a Row) -> Self {
        Self { row, design: OnceCell::new() }
    }

    fn field(&self, parameter: Parameter) -> Option<Value> {
        self.row.resolved.design.0.get(parameter.name()).cloned()
    }

    /// The value of `parameter`, if it applies. If the row's `design` leaves it out, it is read from the query.
    pub fn resolved(&self, parameter: Parameter) -> Option<Value> {
        let from_query = || self.design.get_or_init(|| self.row.resolved.parsed()).as_ref()?.get(parameter);
        self.field(parameter).or_else(|| from_query().map(to_json))
    }

    /// Null for an empty cell.
    pub fn get(&self, column: &Column) -> Value {
        let row = self.row;
        let value = match column.source {
            Source::Field(parameter) => self.field(parameter),
            Source::Resolved(parameter) => self.resolved(parameter),
            Source::Figure(_, read) => Some(read(row)),
            Source::Iteration(index, read) => row.convergence.as_ref().map(|it| read(it, index)),
            Source::Summary(read) => row.summary.as_ref().map(read),
        };
        value.unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn the_header_names_each_column_once_and_has_every_parameter() {
        let columns = Measured::EVERYTHING.columns();
        let names = Vec::from_iter(columns.iter().map(Column::name));
        assert_eq!(BTreeSet::from_iter(&names).len(), names.len(), "{names:?}");
        for &parameter in Parameter::ALL {
            let name = if parameter == Parameter::Method { "design_method" } else { parameter.name() };
            assert!(names.contains(&name), "{name}");
        }
    }
}
