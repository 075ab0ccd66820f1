//! Detects the format of a batch, and calls the reader for that format.

use rsqrt_core::{Cancel, Design, Unit};

use super::builder::{Batch, BatchBuilder};
use super::json::JsonReader;
use super::notation::Notation;
use super::npy::Array;
use super::packed;
use super::plan::{Context, Form, Plan};
use super::settings::OF_TEXT;
use super::text::{self, TextReader};
use super::window::Window;
use crate::problem::{Code, Problem, Result};
use crate::report::summary::Summary;
use crate::request::Params;

impl Batch {
    /// Reads a batch. Its format is detected from its content, because `curl` labels every body as a form.
    pub fn read(body: Window<'_>, context: Context<'_>) -> Result<Self> {
        let mut inputs = BatchBuilder::new(context);
        packed::refuse_container(body.bytes())?;
        if let Some(array) = Array::open(body.bytes())? {
            array.read(body, &mut inputs)?;
            return Ok(Self { shape: array.shape().into(), ..inputs.finish()? });
        }
        if context.plan.is_packed {
            return packed::read(body, inputs);
        }
        let (mut json, mut text, mut is_json) = (JsonReader::default(), TextReader::default(), None);
        body.read_text(context.plan.advice, |part, is_last| {
            if *is_json.get_or_insert_with(|| text::is_json(part, context.cancel)) {
                context.plan.params.refuse(OF_TEXT, "text, and this body is JSON")?;
                json.read(part, is_last, &mut inputs)
            } else {
                text.read(part, is_last, &mut inputs)
            }
        })?;
        inputs.finish()
    }

    /// Reads a batch in which each of `texts` is one input.
    pub fn of(texts: &[String], context: Context<'_>) -> Result<Self> {
        let mut inputs = BatchBuilder::new(context);
        for text in texts {
            inputs.add_text(read_one(text, context.unit.design(), &context.plan.params)?, text)?;
        }
        inputs.finish()
    }
}

/// The bit pattern of one input.
pub fn read_one(text: &str, design: &Design, params: &Params) -> Result<u64> {
    let notation = Notation::of_inputs(design, params);
    notation.parse(text).map_err(|error| Problem::new(Code::InvalidInput, notation.explain(text, &error)))
}

/// The summary of a batch of `values`, all of which the input format of `unit` must hold.
pub fn summarise(unit: &Unit, values: &[f64], cancel: &Cancel) -> Result<Option<Summary>> {
    let plan = Plan::new(Params::default(), Form::Summary, false, "")?;
    let mut inputs = BatchBuilder::new(Context { unit, plan: &plan, cancel, reserve: &|_| Ok(()) });
    for &value in values {
        inputs.add_value(unit.design().input_format().round(value).map_err(Problem::internal)?, value)?;
    }
    Ok(inputs.finish()?.verdict.map(|verdict| verdict.summary))
}
