//! `evaluate`: inputs through the bit-exact model.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use clap::Args;
use rayon::prelude::*;
use rsqrt_core::{Cancel, Unit};

use super::failure::{Failure, Outcome};
use super::flags::{Flags, RouteCommand};
use super::input::{Input, read_input};
use super::output::{Destination, Output, warn};
use super::search::resolve;
use crate::batch::answer::{Evaluation, TextAnswer, enforce};
use crate::batch::{self, Batch, Context, Form, MAX_BYTES, OF_TEXT, Plan, WINDOW_BYTES, Window, binary};
use crate::report::compact;
use crate::request::{ParameterSet, Params};

/// How many pieces of the answer are computed at once.
const PIECES_AT_ONCE: usize = 16;

#[derive(Args)]
pub struct Evaluate {
    /// Values such as 2, -1.5e3 or inf, or bit patterns with 0x; or else one file of them. Put -- before values such as
    /// -1e-3 or -inf
    #[arg(allow_negative_numbers = true)]
    inputs: Vec<String>,
    /// Read the inputs from this file of text, CSV, JSON or NumPy .npy, or - for standard input
    #[arg(long, conflicts_with = "inputs")]
    file: Option<PathBuf>,
    /// Write JSON instead of CSV
    #[arg(long)]
    json: bool,
    /// Write a NumPy .npy file with the shape of the inputs, instead of CSV or packed values
    #[arg(long, conflicts_with = "json")]
    npy: bool,
    /// Write packed little-endian values; the file has such values, or is a .npy file
    #[arg(long, conflicts_with = "json")]
    packed: bool,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    flags: Flags<Self>,
}

impl RouteCommand for Evaluate {
    const PARAMETERS: ParameterSet = batch::PARAMETERS;
    const HAS_NUMBERS: bool = true;
}

impl Evaluate {
    pub fn run(self) -> Outcome {
        let mut params = self.flags.params()?;
        if self.inputs.is_empty() && self.file.is_none() && std::io::stdin().is_terminal() {
            return Err(Failure::BadInput("there are no inputs: give some, or a file of them".into()));
        }
        let plan = self.plan(params.clone())?;
        let mut output = self.destination.open(match plan.form {
            Form::Json | Form::Summary => "results.json",
            Form::Csv => "results.csv",
            Form::Packed => "results.bin",
            Form::Npy => "results.npy",
        })?;
        let unit = resolve(&mut params)?;
        let context = Context { unit: &unit, plan: &plan, cancel: &Cancel::default(), reserve: &|_| Ok(()) };
        let batch = self.read(context)?;
        batch.warnings.iter().for_each(warn);
        let judgement = enforce(&batch, context);
        match plan.form {
            Form::Summary => {
                output.write((compact(&Evaluation::without_results(&unit, &batch)) + "\n").as_bytes())?
            }
            Form::Packed | Form::Npy => output.write(&binary::answer(batch, context)?)?,
            Form::Json | Form::Csv => write(&mut output, &TextAnswer::new(&unit, batch, &plan))?,
        }
        output.finish()?;
        Ok(judgement?)
    }

    fn plan(&self, params: Params) -> Outcome<Plan> {
        let form = match self {
            Self { npy: true, .. } => Form::Npy,
            Self { packed: true, .. } => Form::Packed,
            Self { json: true, .. } => Form::Json,
            _ => Form::Csv,
        };
        let advice =
            if self.packed { "for text, leave --packed out" } else { "for packed values, give --packed" };
        Ok(Plan::new(params, form, self.packed, advice)?)
    }

    /// The file with the inputs, if there is one. A single argument for which `is_input` is true is never read as a
    /// file.
    fn source(&self, is_input: impl Fn(&str) -> bool) -> Option<&Path> {
        match &self.inputs[..] {
            [] => Some(self.file.as_deref().unwrap_or(Path::new("-"))),
            [name] if !is_input(name) && (name == "-" || Path::new(name).exists()) => Some(Path::new(name)),
            _ => None,
        }
    }

    fn read(&self, context: Context<'_>) -> Outcome<Batch> {
        let (design, params) = (context.unit.design(), &context.plan.params);
        let Some(path) = self.source(|text| !self.packed && batch::read_one(text, design, params).is_ok())
        else {
            if self.packed {
                return Err(Failure::BadInput("--packed takes one file, and no values".into()));
            }
            params.refuse(OF_TEXT, "a file of inputs")?;
            return Ok(Batch::of(&self.inputs, context).map_err(|problem| match self.inputs.len() {
                1 => problem.with_advice("nor is there a file of that name"),
                _ => problem,
            })?);
        };
        let batch = if context.plan.form == Form::Summary {
            let mut file = Input::open(path, MAX_BYTES)?;
            let batch = Window::moving(&mut file, WINDOW_BYTES).and_then(|body| Batch::read(body, context));
            file.check().map(|()| batch)?
        } else {
            Batch::read(Window::whole(read_input(path, MAX_BYTES)?), context)
        };
        batch.map_err(|problem| Failure::in_file(path, problem.detail))
    }
}

fn write(output: &mut Output, answer: &TextAnswer<&Unit>) -> Outcome {
    output.write(&answer.head())?;
    for numbers in Vec::from_iter(0..answer.piece_count()).chunks(PIECES_AT_ONCE) {
        let pieces: Vec<_> = numbers.par_iter().map(|&number| answer.piece(number)).collect();
        pieces.iter().try_for_each(|piece| output.write(piece))?;
    }
    output.write(&answer.tail())
}
