//! `plot`: the service's three pictures.

use std::path::PathBuf;

use clap::{Args, Subcommand};
use rsqrt_core::Cancel;

use super::failure::Outcome;
use super::flags::{Flags, RouteCommand};
use super::output::Destination;
use super::results_file::ResultsFile;
use super::search::unit;
use crate::plot::settings::{self, WIDTH, X, Y, width};
use crate::plot::{self, ShownRows};
use crate::report::columns::Measured;
use crate::request::coverage::Coverage;
use crate::request::{ParameterSet, routes};
use crate::selection::{PARETO, SORT, Selection, WHERE};

#[derive(Args)]
#[command(args_conflicts_with_subcommands = true)]
pub struct Plot {
    #[command(subcommand)]
    picture: Option<Picture>,
    #[command(flatten)]
    accuracy: OfAccuracy,
}

#[derive(Subcommand)]
enum Picture {
    /// A design's error across its inputs; the default
    Accuracy(OfAccuracy),
    /// A unit's ROM and multipliers, with their widths and stages
    Unit(OfUnit),
    /// The rows of a sweep or a search
    Results(OfResults),
}

impl Plot {
    pub fn run(self) -> Outcome {
        match self.picture.unwrap_or(Picture::Accuracy(self.accuracy)) {
            Picture::Accuracy(command) => command.run(),
            Picture::Unit(command) => command.run(),
            Picture::Results(command) => command.run(),
        }
    }
}

#[derive(Args)]
struct OfAccuracy {
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    flags: Flags<Self>,
}

impl RouteCommand for OfAccuracy {
    const PARAMETERS: ParameterSet = settings::OF_ACCURACY;
}

impl OfAccuracy {
    fn run(self) -> Outcome {
        let mut params = self.flags.params()?;
        let unit = unit(&mut params)?;
        let coverage = Coverage::of(&params, unit.design())?;
        let svg = plot::accuracy(&unit, &coverage, width(&params), &Cancel::default())?;
        self.destination.open("accuracy.svg")?.write_whole(svg.as_bytes())
    }
}

#[derive(Args)]
struct OfUnit {
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    flags: Flags<Self>,
}

impl RouteCommand for OfUnit {
    const PARAMETERS: ParameterSet = routes::DESIGN;
}

impl OfUnit {
    fn run(self) -> Outcome {
        let mut params = self.flags.params()?;
        let (unit, options) = (unit(&mut params)?, params.rtl_options()?);
        let svg = plot::drawing(&unit, &options, &Cancel::default())?;
        self.destination.open("unit.svg")?.write_whole(svg.as_bytes())
    }
}

#[derive(Args)]
struct OfResults {
    /// What sweep, merge or search wrote with --json, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    flags: Flags<Self>,
}

impl RouteCommand for OfResults {
    const PARAMETERS: ParameterSet = ParameterSet::only(&[X, Y, WIDTH, WHERE, SORT, PARETO]);
}

impl OfResults {
    fn run(self) -> Outcome {
        let (params, found) = (self.flags.params()?, ResultsFile::read(&self.file)?);
        let selection = Selection::parse(&params, found.measured().unwrap_or(Measured::EVERYTHING))?;
        let mut shown = ShownRows::new(settings::subject(&found.request(), &params)?, selection.caption());
        let entries = (0..).zip(&found.results).filter_map(|(position, row)| selection.entry(position, row));
        for position in selection.order(entries.collect()) {
            shown.add(found.results[position as usize].clone());
        }
        let svg = plot::results(&shown, found.next.is_some(), width(&params))?;
        self.destination.open("results.svg")?.write_whole(svg.as_bytes())
    }
}
