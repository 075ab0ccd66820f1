//! Detects the format of a batch, and calls the reader for that format.

use rsqrt_core::NumberFormat;

use super::inputs::{Batch, BatchBuilder, Context, check_count};
use super::notation::Notation;
use super::npy::Array;
use super::settings::{COLUMN, DECIMAL};
use super::{json, text};
use crate::problem::{Code, Problem, Result};
use crate::request::Params;

impl Batch {
    /// Reads a batch. The format of `file` is detected from its content, because `curl` labels every body as a form.
    /// `advice` is added to the error for a binary file, and says how to send packed values.
    pub fn read(file: &[u8], context: Context<'_>, advice: &str) -> Result<Self> {
        let (params, mut inputs) = (context.params, BatchBuilder::new(context));
        if let Some(array) = Array::open(file)? {
            check_count(array.count())?;
            (context.reserve)(array.count())?;
            let Batch { inputs: values, input_stats } = &mut inputs.batch;
            values.reserve_exact(array.count());
            array.read(context, input_stats, |input| values.push(input))?;
            return Ok(inputs.batch);
        }
        let text = crate::request::json::decode(file).map_err(|problem| problem.with_advice(advice))?;
        if text::is_json(&text, context.cancel) {
            params.refuse(&[COLUMN, DECIMAL], "text, and this body is JSON")?;
            json::read(&text, inputs.notation, &mut inputs)?;
        } else {
            text::read(&text, inputs.notation, params, &mut inputs)?;
        }
        Ok(inputs.batch)
    }

    /// Reads a batch in which each of `texts` is one input.
    pub fn of(texts: &[String], context: Context<'_>) -> Result<Self> {
        let mut inputs = BatchBuilder::new(context);
        for text in texts {
            inputs.push(read_one(text, inputs.notation.format, context.params)?, text)?;
        }
        Ok(inputs.batch)
    }
}

/// The bit pattern of one input.
pub fn read_one(text: &str, format: NumberFormat, params: &Params) -> Result<u64> {
    let notation = Notation::new(format, params);
    notation.parse(text).map_err(|error| Problem::new(Code::InvalidInput, notation.explain(text, &error)))
}

#[cfg(test)]
mod tests {
    use rsqrt_core::Cancel;

    use super::*;

    #[test]
    fn text_with_no_input_in_sight_is_not_read_on_once_it_is_cancelled() {
        let (design, params, cancel) =
            ("preset=mlt-b".parse().unwrap(), Params::default(), Cancel::default());
        cancel.cancel();
        let context = Context { design: &design, params: &params, cancel: &cancel, reserve: &|_| Ok(()) };
        for text in ["\n", "// a comment\n", "_"] {
            let outcome = Batch::read(text.repeat(9000).as_bytes(), context, "");
            assert_eq!(outcome.err().map(|problem| problem.code), Some(Code::Busy), "{text}");
        }
    }
}
