//! `sweep`: a sweep without the service, whole or as one task of a job array.

use std::path::{Path, PathBuf};

use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};
use rsqrt_core::Cancel;

use super::failure::{Failure, Outcome};
use super::input::read_input;
use super::part::{Header, Shard};
use super::table::TableFlags;
use crate::jobs::sweep::Sweep;
use crate::jobs::{self, MAX_SWEEP_BYTES};
use crate::report::compact;
use crate::request::json;

#[derive(Args)]
pub struct RunSweep {
    /// The sweep, as POST /v1/sweeps takes it, or - for standard input
    file: PathBuf,
    /// Do only part I of N, counted from 1, and write it in the form that merge reads
    #[arg(long, value_name = "I/N", conflicts_with_all = ["json", "where", "sort", "pareto"])]
    shard: Option<Shard>,
    #[command(flatten)]
    table: TableFlags,
}

impl RunSweep {
    pub fn run(self) -> Outcome {
        let (sweep, text) = read_sweep(&self.file)?;
        let Some(shard) = self.shard else {
            report_impossible(&sweep);
            let mut table = self.table.open(sweep.measured())?;
            measure(&sweep, Shard::WHOLE, |row| table.add(row))?;
            return table.finish();
        };
        let mut output = self.table.destination.open("part.jsonl")?;
        let header = Header { rsqrt_lut: crate::BUILD.into(), shard, sweep: text.into() };
        output.write((compact(&header) + "\n").as_bytes())?;
        measure(&sweep, shard, |row| output.write([row, "\n"].concat().as_bytes()))?;
        output.finish()
    }
}

/// Reads the sweep in the file at `path`. Also returns its canonical JSON.
pub fn read_sweep(path: &Path) -> Outcome<(Sweep, String)> {
    let bytes = read_input(path, MAX_SWEEP_BYTES)?;
    let parsed = json::decode(&bytes)
        .and_then(|text| Ok((Sweep::parse(&text, &Cancel::default())?, jobs::canonical(&text)?)));
    parsed.map_err(|problem| Failure::in_file(path, problem.detail))
}

/// Measures the designs of `shard`, and passes each row to `emit`. Shows progress only on a
/// terminal.
fn measure(sweep: &Sweep, shard: Shard, mut emit: impl FnMut(&str) -> Outcome) -> Outcome {
    let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} designs, {eta} left");
    let bar = ProgressBar::new(shard.share(sweep.total)).with_style(style.expect("the template is valid"));
    let mut designs = shard.select(sweep.designs(0)).peekable();
    loop {
        let rows = sweep.measure_some(&mut designs, &Cancel::default())?;
        if rows.is_empty() {
            bar.finish_and_clear();
            return Ok(());
        }
        bar.suspend(|| rows.iter().try_for_each(|(_, row)| emit(row)))?;
        bar.inc(rows.len() as u64);
    }
}

pub fn report_impossible(sweep: &Sweep) {
    let impossible = &sweep.impossible;
    if impossible.count > 0 {
        let combinations = impossible.count + sweep.total;
        eprintln!("{} of {combinations} combinations are impossible, and have no row:", impossible.count);
        impossible.reasons.iter().for_each(|reason| eprintln!("  {}: {}", reason.count, reason.reason));
    }
}
