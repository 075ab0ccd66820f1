//! The examples in the OpenAPI document. The code that answers requests computes them.

use rsqrt_core::{Cancel, ConvergenceTest, Design, Unit};
use serde_json::{Value, json};

use crate::jobs::view::JobView;
use crate::jobs::{self, Kind};
use crate::report::accuracy::{Accuracy, AccuracyReport};
use crate::report::check::CheckReport;
use crate::report::design::DesignReport;
use crate::report::rom_file::Source;
use crate::report::row::Row;
use crate::request::Params;
use crate::request::coverage::Coverage;
use crate::store::{Job, State};

pub const JOB_ID: &str = "7c9e6679-7425-40de-944b-e07fc1f90ae7";
/// The words of [`small_design`], with an error in the last one.
pub const ROM_FILE: &str = "F1\nDA\nC9\nB8\n";

/// 2026-01-01T00:00:00Z, in milliseconds since 1970.
const CREATED_AT: u64 = 1_767_225_600_000;
const VALID: &str = "the example is valid";

pub fn unit() -> Unit {
    Unit::new("preset=mlt-b".parse().expect(VALID))
}

pub fn design() -> DesignReport {
    DesignReport::new(&unit(), &Default::default(), None, Vec::new(), &Cancel::default()).expect(VALID)
}

/// A design that is quick to measure.
fn small_design() -> Design {
    "format=bf16&address_bits=2&word_bits=8&iterations=1".parse().expect(VALID)
}

/// The last digits of a logarithm differ between platforms, and the document must be the same on all.
pub fn round_logarithm(bits: &mut f64) {
    *bits = (*bits * 1e6).round() / 1e6;
}

fn round(accuracy: &mut Accuracy) {
    accuracy.relative_bits.iter_mut().chain([&mut accuracy.seed_accuracy_bits]).for_each(round_logarithm);
}

pub fn accuracy() -> AccuracyReport {
    let report = AccuracyReport::measure(
        &Unit::new(small_design()),
        &Coverage::default(),
        &Params::default(),
        &Cancel::default(),
    );
    let mut report = report.expect(VALID);
    round(&mut report.accuracy);
    report
}

pub fn check() -> CheckReport {
    let unit = Unit::new(small_design());
    let mut report = CheckReport::new(
        &unit,
        Source::unbounded(ROM_FILE.as_bytes(), &Cancel::default()),
        &Params::default(),
    )
    .expect(VALID);
    report.accuracy.iter_mut().for_each(round);
    report
}

pub fn row() -> Row {
    let test = ConvergenceTest::new(-8, 2);
    let mut row = Row::of_unit(
        &Unit::new(small_design()),
        &Coverage::default(),
        &Default::default(),
        test,
        &Cancel::default(),
    )
    .expect(VALID);
    round(&mut row.accuracy);
    row
}

pub fn request(kind: Kind) -> Value {
    match kind {
        Kind::Sweep => json!({
            "name": "interpolation",
            "grid": {"preset": "mlt-2k", "address_bits": {"from": 11, "to": 12}, "interpolation_factor": [2, 4, 8]},
            "inputs": {"samples": 10000, "seed": 1, "range": "[1,2)"},
            "convergence": {"tolerance_log2": -23, "max_iterations": 8},
        }),
        Kind::Search => {
            json!({"design": {"format": "f16", "iterations": 1}, "target": "faithful", "minimize": "storage_bits"})
        }
    }
}

pub fn job(kind: Kind, state: State) -> JobView {
    let new = jobs::prepare(kind, request(kind).to_string().as_bytes(), None, 1, &Cancel::default())
        .expect(VALID)
        .job;
    let (created_at, has_started) = (CREATED_AT, state != State::Queued);
    let job = Job {
        number: 1,
        id: JOB_ID.into(),
        kind: new.kind.into(),
        name: new.name,
        request: new.request,
        long_request: None,
        version: "0.1.2+5d41402abc4b".into(),
        state,
        completed: if has_started { new.total / 2 } else { 0 },
        total: new.total,
        seconds_left: (state == State::Running).then_some(0.2),
        checkpoint: None,
        restarts: 0,
        findings: new.findings,
        error: None,
        created_at,
        started_at: has_started.then_some(created_at + 5),
        finished_at: state.is_final().then_some(created_at + 250),
    };
    JobView::new(job).expect(VALID)
}
