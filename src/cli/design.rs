//! The commands that describe designs: `presets`, `design`, `export` and `accuracy`.

use std::io::Cursor;

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser};
use rsqrt_core::{Cancel, Function, Preset, Unit};

use super::columns::{columns, figure};
use super::failure::Outcome;
use super::flags::{Flags, RouteCommand};
use super::output::{Destination, print, warn};
use super::search::{resolve, resolve_unnamed};
use crate::files::{File, FileRequest};
use crate::report::accuracy::AccuracyReport;
use crate::report::design::DesignReport;
use crate::report::presets::Presets;
use crate::report::pretty;
use crate::request::coverage::Coverage;
use crate::request::{ParameterSet, routes};

#[derive(Args)]
pub struct ListPresets {
    /// Print JSON instead of a table
    #[arg(long)]
    json: bool,
}

impl ListPresets {
    pub fn run(self) -> Outcome {
        let row = |preset: &Preset| {
            [preset.name().into(), preset.design().input_format().to_string(), preset.purpose().into()]
        };
        let text = match self.json {
            true => pretty(&Presets::of(Preset::ALL)),
            false => columns(["preset", "format", "purpose"], Preset::ALL.iter().map(row)),
        };
        print(text.as_bytes())
    }
}

#[derive(Args)]
pub struct Describe {
    /// Print JSON instead of a table
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    flags: Flags<Self>,
}

impl RouteCommand for Describe {
    const PARAMETERS: ParameterSet = routes::DESIGN;
}

impl Describe {
    pub fn run(self) -> Outcome {
        let mut params = self.flags.params()?;
        let unit = Unit::new(resolve_unnamed(&mut params)?);
        let report = DesignReport::of(&unit, &params, &Cancel::default())?;
        report.warnings.iter().for_each(warn);
        print(if self.json { pretty(&report) } else { summary(&unit, &report) }.as_bytes())
    }
}

fn summary(unit: &Unit, DesignReport { cost, resolved, range, .. }: &DesignReport) -> String {
    let products = cost.multipliers.iter().zip(&cost.multiplier_names);
    let products = products.map(|([a, b], name)| ("multiplier", format!("{a} x {b} bits, {name}")));
    let figures = [
        ("area", format!("{} LUT4s, estimated with the ROM and the multipliers in LUTs", figure(cost.area))),
        ("DSP blocks", figure(cost.dsp_blocks)),
        ("latency in clocks", figure(cost.latency)),
        ("clocks between inputs", figure(cost.interval)),
        ("ROM", format!("{} words x {} bits", unit.rom().depth(), unit.rom().width())),
        ("storage bits", cost.storage_bits.to_string()),
    ];
    let resources = cost.resources.iter().flat_map(|it| {
        let counts = format!(
            "{} LUTs, {} flip-flops, {} DSP blocks, {} block RAMs",
            it.luts, it.flip_flops, it.dsp_blocks, it.block_rams
        );
        [("resources", format!("{counts}, estimated for {}", it.device)), ("all together", it.measure())]
    });
    let figures = resources.chain(figures).chain(products).map(|(name, value)| [name.into(), value]);
    // The placeholders are for programs. A person would take them for the design's own.
    let parameters = unit.design().entries().filter(|&(name, _)| unit.design().get(name).is_some());
    let parameters = parameters.map(|(name, value)| [name.name().into(), value.to_string()]);
    let tables = [columns(["cost", "value"], figures), columns(["parameter", "value"], parameters)];
    let range = range.iter().map(|range| format!("--range '{range}'\n"));
    format!("{}\n{}--query '{}'\n", tables.join("\n"), String::from_iter(range), resolved.query)
}

#[derive(Args)]
pub struct Export {
    /// The file to make; the test benches are in bundle.zip. These names serve for every function
    #[arg(value_parser = file_names())]
    name: String,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    flags: Flags<Self>,
}

/// The help lists only the names of 1/sqrt, which come first. The names of the other functions work too.
fn file_names() -> PossibleValuesParser {
    let names = File::names();
    let listed = names.len() / Function::ALL.len();
    PossibleValuesParser::new(
        names.into_iter().enumerate().map(|(at, name)| PossibleValue::new(name).hide(at >= listed)),
    )
}

impl RouteCommand for Export {
    const PARAMETERS: ParameterSet = routes::FILES;
}

impl Export {
    pub fn run(self) -> Outcome {
        let mut params = self.flags.params()?;
        let wanted = FileRequest::new(&self.name, &params)?;
        let output = self.destination.open(&wanted.name())?;
        let unit = resolve(&mut params)?;
        let (file, mut bytes) = (wanted.of(*unit.design(), &params)?, Cursor::new(Vec::new()));
        file.warnings(&unit, &params).iter().for_each(warn);
        file.write(&mut bytes, &unit, &Cancel::default())?;
        output.write_whole(bytes.get_ref())
    }
}

#[derive(Args)]
pub struct Accuracy {
    #[command(flatten)]
    flags: Flags<Self>,
}

impl RouteCommand for Accuracy {
    const PARAMETERS: ParameterSet = routes::ACCURACY;
}

impl Accuracy {
    pub fn run(self) -> Outcome {
        let mut params = self.flags.params()?;
        let unit = resolve(&mut params)?;
        let design = *unit.design();
        let coverage = Coverage::of(&params, &design)?;
        let report = AccuracyReport::measure(&unit, &coverage, &params, &Cancel::default())?;
        print(pretty(&report).as_bytes())?;
        report.warnings.iter().for_each(warn);
        Ok(report.enforce(&design, &params)?)
    }
}
