//! `evaluate`: inputs through the bit-exact model.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use clap::Args;
use rayon::prelude::*;
use rsqrt_core::{Cancel, NumberFormat, Unit};

use super::flags::{Flags, Mirrors};
use super::output::{Destination, Output};
use super::search::resolve;
use super::{Failure, Outcome, read_input};
use crate::batch::answer::{Form, PIECE, Tally};
use crate::batch::{self, COLUMN, DECIMAL, MAX_BYTES, TRACE, packed};
use crate::request::{Params, Takes, json};

/// The pieces of the answer that are computed at once.
const PIECES_AT_ONCE: usize = 16;

#[derive(Args)]
pub struct Evaluate {
    /// Values such as 2, -1.5e3 or inf, or bit patterns with 0x; or else one file of them
    #[arg(allow_negative_numbers = true)]
    inputs: Vec<String>,
    /// Read the inputs from this file of text, CSV or JSON, or - for standard input
    #[arg(long, conflicts_with = "inputs")]
    file: Option<PathBuf>,
    /// Write JSON instead of CSV
    #[arg(long)]
    json: bool,
    /// The file has packed little-endian values, and so will the output
    #[arg(long, conflicts_with = "json")]
    packed: bool,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    flags: Flags<Self>,
}

impl Mirrors for Evaluate {
    const TAKES: Takes = batch::TAKES;
    const HAS_NUMBERS: bool = true;
}

impl Evaluate {
    pub fn run(self) -> Outcome {
        let params = self.flags.params()?;
        if self.inputs.is_empty() && self.file.is_none() && std::io::stdin().is_terminal() {
            return Err(Failure::BadInput("there are no inputs: give some, or a file of them".into()));
        }
        let usual = if self.packed {
            "bin"
        } else if self.json {
            "json"
        } else {
            "csv"
        };
        let mut output = self.destination.open(&format!("results.{usual}"))?;
        let unit = Unit::new(resolve(&params)?);
        if self.packed {
            output.write(&self.packed_results(&unit, &params)?)?;
        } else {
            let form = Form { csv: !self.json, trace: params.flag(&TRACE) };
            write(&mut output, form, &unit, &self.read(unit.design().input_format(), &params)?)?;
        }
        output.finish()
    }

    /// The file with the inputs, if there is one. A lone argument that `is_input` is never taken for one.
    fn source(&self, is_input: impl Fn(&str) -> bool) -> Option<&Path> {
        match &self.inputs[..] {
            [] => Some(self.file.as_deref().unwrap_or(Path::new("-"))),
            [name] if !is_input(name) && (name == "-" || Path::new(name).exists()) => Some(Path::new(name)),
            _ => None,
        }
    }

    fn read(&self, format: NumberFormat, params: &Params) -> Outcome<Vec<u64>> {
        let read_one = |text: &str| batch::read_one(text, format, params);
        let Some(file) = self.source(|text| read_one(text).is_ok()) else {
            params.refuse(&[COLUMN, DECIMAL], "a file of inputs")?;
            let inputs = self.inputs.iter().map(|text| read_one(text)).collect::<Result<_, _>>();
            return Ok(inputs.map_err(|problem| match self.inputs.len() {
                1 => problem.with_advice("nor is there a file of that name"),
                _ => problem,
            })?);
        };
        let bytes = read_input(file, MAX_BYTES)?;
        let text =
            json::decode(&bytes).map_err(|problem| problem.with_advice("for packed values, give --packed"));
        let inputs = text.and_then(|text| batch::read_text(&text, format, params, &Cancel::default()));
        inputs.map_err(|problem| Failure::in_file(file, problem))
    }

    fn packed_results(&self, unit: &Unit, params: &Params) -> Outcome<Vec<u8>> {
        packed::check_settings(params)?;
        let no_file = || Failure::BadInput("--packed takes one file, and no values".into());
        let file = self.source(|_| false).ok_or_else(no_file)?;
        let values = read_input(file, MAX_BYTES)?;
        let checked = packed::check_length(unit.design(), values.len(), "for text, leave --packed out");
        let results = checked.and_then(|()| packed::evaluate(unit, values, &Cancel::default()));
        results.map_err(|problem| Failure::in_file(file, problem))
    }
}

/// In the same pieces as the service, so that the mean is summed in the same order.
fn write(output: &mut Output, form: Form, unit: &Unit, inputs: &[u64]) -> Outcome {
    output.write(form.head(unit).as_bytes())?;
    let mut total = Tally::default();
    for (round, inputs) in inputs.chunks(PIECES_AT_ONCE * PIECE).enumerate() {
        let pieces = inputs.par_chunks(PIECE).enumerate();
        let pieces: Vec<_> = pieces.map(|(at, inputs)| form.piece(unit, inputs, round + at == 0)).collect();
        for (piece, tally) in pieces {
            output.write(&piece)?;
            total.add(&tally);
        }
    }
    output.write(form.tail(unit, &total).as_bytes())
}
