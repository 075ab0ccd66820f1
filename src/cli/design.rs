//! The commands on one design: `export`, `accuracy` and `check`.

use std::io::Cursor;
use std::path::PathBuf;

use clap::Args;
use clap::builder::PossibleValuesParser;
use rsqrt_core::{Cancel, Design, Unit};

use super::flags::{Flags, Mirrors};
use super::output::Destination;
use super::{Failure, Outcome, read_input};
use crate::files::{self, File, Order};
use crate::problem::Code;
use crate::report::accuracy::{self, AccuracyReport};
use crate::report::check::{self, CheckReport};
use crate::report::coverage::Coverage;
use crate::report::{need, pretty, rom_file};
use crate::request::target::TARGET;
use crate::request::{Params, Takes};

/// A design that was searched for is named, so that a build can pin it.
fn resolve(params: &Params) -> Outcome<Design> {
    let design = need::resolve(params, &Cancel::default())?;
    if params.has(&TARGET) {
        eprintln!("rsqrt-lut: found --query '{design}'");
    }
    Ok(design)
}

#[derive(Args)]
pub struct Export {
    /// The file to make
    #[arg(value_parser = PossibleValuesParser::new(File::names()))]
    name: String,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    flags: Flags<Self>,
}

impl Mirrors for Export {
    const TAKES: Takes = files::TAKES;
}

impl Export {
    pub fn run(self) -> Outcome {
        let params = self.flags.params()?;
        let file = Order::new(&self.name, &params)?.of(resolve(&params)?, &params)?;
        let mut bytes = Cursor::new(Vec::new());
        file.write(&mut bytes, &Unit::new(file.design), &Cancel::default())?;
        self.destination.write_whole(bytes.get_ref())
    }
}

#[derive(Args)]
pub struct Accuracy {
    #[command(flatten)]
    flags: Flags<Self>,
}

impl Mirrors for Accuracy {
    const TAKES: Takes = accuracy::TAKES;
}

impl Accuracy {
    pub fn run(self) -> Outcome {
        let params = self.flags.params()?;
        let design = resolve(&params)?;
        let coverage = Coverage::of(&params, &design)?;
        let report = AccuracyReport::measure(&Unit::new(design), &coverage, &Cancel::default())?;
        Destination::default().write_whole(pretty(&report).as_bytes())?;
        Ok(report.enforce(&params)?)
    }
}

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
        let report = report.map_err(|problem| match problem.code {
            Code::InvalidRomFile => Failure::in_file(&self.file, problem),
            _ => problem.into(),
        })?;
        Destination::default().write_whole(pretty(&report).as_bytes())?;
        // The report often goes to a file, or nowhere.
        for warning in &report.warnings {
            let line = warning.line.map(|line| format!(" line {line}:")).unwrap_or_default();
            eprintln!("rsqrt-lut: warning: {}:{line} {}", self.file.display(), warning.message);
        }
        // A Makefile rule that forgot --require must not pass a wrong ROM.
        Ok(report.enforce(params.text(&check::REQUIRE).unwrap_or("match"))?)
    }
}
