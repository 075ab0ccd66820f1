//! The commands on a user's ROM file: `check` and `convert`.

use std::path::{Path, PathBuf};

use clap::Args;
use rsqrt_core::{Cancel, Unit};

use super::flags::{Flags, Mirrors};
use super::output::{Destination, print};
use super::search::resolve;
use super::{Failure, Outcome, read_input};
use crate::problem::{Code, Problem};
use crate::report::check::{self, CheckReport};
use crate::report::{convert, pretty, rom_file};
use crate::request::Takes;

#[derive(Args)]
pub struct Check {
    /// The ROM file, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    flags: Flags<Self>,
}

impl Mirrors for Check {
    const TAKES: Takes = check::TAKES;
}

impl Check {
    pub fn run(self) -> Outcome {
        let params = self.flags.params()?;
        let design = (!check::has_no_design(&params)).then(|| resolve(&params)).transpose()?;
        let bytes = read_input(&self.file, rom_file::MAX_BYTES)?;
        let (file, cancel) = (rom_file::Source::unbounded(&bytes), Cancel::default());
        let report = match design {
            Some(design) => CheckReport::new(&Unit::new(design), file, &params, &cancel),
            None => CheckReport::identify(file, &params, &cancel),
        };
        let report = report.map_err(blame(&self.file))?;
        print(pretty(&report).as_bytes())?;
        // The report often goes to a file, or nowhere.
        report.warnings.iter().for_each(|warning| warn(&self.file, warning.line, &warning.message));
        // A Makefile rule that forgot --require must not pass a wrong ROM.
        Ok(report.enforce(params.text(&check::REQUIRE).unwrap_or("match"))?)
    }
}

#[derive(Args)]
pub struct Convert {
    /// The ROM file, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    flags: Flags<Self>,
}

impl Mirrors for Convert {
    const TAKES: Takes = convert::TAKES;
}

impl Convert {
    pub fn run(self) -> Outcome {
        let params = self.flags.params()?;
        let to = convert::target(&params)?;
        let output = self.destination.open(to.file_name())?;
        let bytes = read_input(&self.file, rom_file::MAX_BYTES)?;
        let reading =
            convert::read(rom_file::Source::unbounded(&bytes), &params).map_err(blame(&self.file))?;
        reading.warnings.iter().for_each(|warning| warn(&self.file, warning.line, &warning.message));
        let mut converted = Vec::new();
        convert::write(&mut converted, &reading, to, &params)?;
        output.write_whole(&converted)
    }
}

/// Names the file in a fault of its own.
fn blame(file: &Path) -> impl FnOnce(Problem) -> Failure {
    move |problem| match problem.code {
        Code::InvalidRomFile => Failure::in_file(file, problem),
        _ => problem.into(),
    }
}

fn warn(file: &Path, line: Option<usize>, message: &str) {
    let line = line.map(|line| format!(" line {line}:")).unwrap_or_default();
    super::warn(format_args!("{}:{line} {message}", file.display()));
}
