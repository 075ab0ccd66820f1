//! `merge`: joins the parts of a sweep into exactly what the unsharded sweep writes.

use std::path::{Path, PathBuf};

use clap::Args;
use rom_image::message;
use rsqrt_core::Cancel;

use super::failure::{Failure, Outcome};
use super::part::Part;
use super::sweep::{read_sweep, report_impossible};
use super::table::TableFlags;
use crate::jobs::sweep::Sweep;
use crate::problem::quote;
use crate::report::row::Row;

#[derive(Args)]
pub struct Merge {
    /// Every part that sweep --shard wrote, in any order
    #[arg(required = true)]
    parts: Vec<PathBuf>,
    /// Refuse the parts unless they are of the sweep in this file
    #[arg(long, value_name = "FILE")]
    sweep: Option<PathBuf>,
    #[command(flatten)]
    table: TableFlags,
}

impl Merge {
    pub fn run(self) -> Outcome {
        crate::os::allow_many_open_files();
        let (sweep, text) = self.sweep.as_deref().map(read_sweep).transpose()?.unzip();
        let named = text.as_deref().zip(self.sweep.as_deref());
        let parts = self.open(named)?;
        let sweep = sweep.map_or_else(|| Sweep::parse(&parts[0].header.sweep, &Cancel::default()), Ok);
        let sweep = sweep.map_err(|problem| Failure::in_file(&parts[0].lines.path, problem.detail))?;
        // A first pass finds every error before any output, so that even standard output gets all rows or none.
        interleave(&sweep, parts, |_| Ok(()))?;
        report_impossible(&sweep);
        let mut table = self.table.open(sweep.measured())?;
        interleave(&sweep, self.open(named)?, |row| table.add(row))?;
        table.finish()
    }

    /// Opens the parts, in shard order. Fails unless they are exactly the shards of one sweep. `named` is the text and
    /// the path of the sweep that `--sweep` requires.
    fn open(&self, named: Option<(&str, &Path)>) -> Outcome<Vec<Part>> {
        let mut parts: Vec<Part> = Vec::new();
        for path in &self.parts {
            let mut part = Part::open(path)?;
            // The text of a sweep may take megabytes, so the parts of one sweep share it.
            if let Some(first) = parts.first().filter(|first| first.header.sweep == part.header.sweep) {
                part.header.sweep = first.header.sweep.clone();
            }
            parts.push(part);
        }
        parts.sort_by_key(|part| part.header.shard.number);
        let (first, name) = (&parts[0].header, parts[0].lines.path.display());
        let (sweep, source) = named.unwrap_or((&first.sweep, &parts[0].lines.path));
        for Part { header, lines } in &parts {
            let fault = if *header.sweep != *sweep {
                format!("it is a part of another sweep than {}", source.display())
            } else if header.rsqrt_lut != crate::BUILD {
                let (theirs, ours) = (quote(&header.rsqrt_lut), quote(crate::BUILD));
                format!(
                    "version {theirs} wrote it, and this is {ours}; use one build for every part and the merge"
                )
            } else if header.shard.count != first.shard.count {
                format!(
                    "it is shard {}, but {name} is one of {}; leave out the parts of other runs",
                    header.shard, first.shard.count
                )
            } else {
                continue;
            };
            return Err(Failure::in_file(&lines.path, fault));
        }
        if let Some([a, b]) =
            parts.array_windows().find(|[a, b]| a.header.shard.number == b.header.shard.number)
        {
            let fault = format!("it overlaps {}: both are shard {}", a.lines.path.display(), a.header.shard);
            return Err(Failure::in_file(&b.lines.path, fault));
        }
        let is_missing =
            |number: &usize| parts.binary_search_by_key(number, |part| part.header.shard.number).is_err();
        let missing: Vec<_> =
            (1..=first.shard.count).filter(is_missing).map(|number| number.to_string()).collect();
        if !missing.is_empty() {
            let count = first.shard.count;
            return Err(Failure::BadInput(message!(
                "of {count} shards, these are missing: ",
                ..missing.join(",")
            )));
        }
        Ok(parts)
    }
}

/// Takes a row from each part in turn, checking it against the design that the sweep has there.
fn interleave(sweep: &Sweep, mut parts: Vec<Part>, mut emit: impl FnMut(&str) -> Outcome) -> Outcome {
    for ((_, design), turn) in sweep.designs(0).zip((0..parts.len()).cycle()) {
        let lines = &mut parts[turn].lines;
        let line = lines.next()?.ok_or_else(|| lines.fault("the part is cut off; run its shard again"))?;
        let row: Row =
            serde_json::from_str(&line).map_err(|_| lines.fault("the row is damaged or cut off"))?;
        if row.resolved.parsed() != Some(design) {
            return Err(lines.fault(format!("a row is missing or out of place; expected that of {design}")));
        }
        emit(&line)?;
    }
    parts.iter_mut().try_for_each(|Part { lines, .. }| match lines.next()? {
        Some(_) => Err(lines.fault("there are more rows than the shard has designs")),
        None => Ok(()),
    })
}
