//! Batches of inputs as JSON, text, NumPy arrays or packed values, and the answers to them.

pub mod answer;
mod census;
mod json;
mod notation;
mod npy;
pub mod packed;
mod text;

use rsqrt_core::{Cancel, Design, NumberFormat};

pub use self::census::Census;
use self::notation::Notation;
use self::npy::Array;
use crate::problem::{Code, Problem, Result};
use crate::request::{Kind, ParameterSet, Params, Setting};

/// The most bytes of a batch, and of its packed results.
pub const MAX_BYTES: usize = 256 << 20;
/// The most inputs in JSON or text.
pub const MAX_INPUTS: usize = 1 << 22;

pub const PARAMETERS: ParameterSet = ParameterSet::design_and(&[TRACE, INPUT, COLUMN, DECIMAL]);

pub const TRACE: Setting = Setting::new(
    "trace",
    Kind::Flag,
    "Add the address, the words, the seed and each iterate to every result.",
);
pub const INPUT: Setting = Setting::new(
    "input",
    Kind::Choice(|| vec!["values", "bits", "codes"]),
    "With bits, every input is a bit pattern in hexadecimal, with or without 0x. With codes, it is a bit pattern in \
     decimal. By default it is a value, but a .npy file of integers needs this setting.",
);
pub const COLUMN: Setting = Setting::new(
    "column",
    Kind::Text(r"\S"),
    "For text with several columns: the one that holds the inputs, by its header or its number from 1.",
);
pub const DECIMAL: Setting = Setting::new(
    "decimal",
    Kind::Choice(|| vec!["point", "comma"]),
    "For text: the decimal mark, where the text itself leaves it open.",
);

/// The bit patterns of some inputs, and what there is to say of them.
pub struct Batch {
    pub inputs: Vec<u64>,
    pub census: Census,
}

/// What is needed to read a batch.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub design: &'a Design,
    pub params: &'a Params,
    pub cancel: &'a Cancel,
    /// Called with the number of elements in an array, before memory is taken for them.
    pub reserve: &'a dyn Fn(usize) -> Result<()>,
}

impl Batch {
    /// The kind of `file` is told by its content, because `curl` labels every body as a form. `advice` says
    /// how to give packed values.
    pub fn read(file: &[u8], context: Context<'_>, advice: &str) -> Result<Self> {
        let (params, mut inputs) = (context.params, Inputs::new(context));
        if let Some(array) = Array::open(file)? {
            check_count(array.count())?;
            (context.reserve)(array.count())?;
            let Batch { inputs: values, census } = &mut inputs.batch;
            values.reserve_exact(array.count());
            array.read(context, census, |input| values.push(input))?;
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

    /// Each of `texts` is one input.
    pub fn of(texts: &[String], context: Context<'_>) -> Result<Self> {
        let mut inputs = Inputs::new(context);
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

fn check_count(count: usize) -> Result<()> {
    if count <= MAX_INPUTS {
        return Ok(());
    }
    let detail = format!(
        "there are more than {MAX_INPUTS} inputs, the limit for an answer in JSON or CSV; \
         split the batch, or send it packed as application/octet-stream"
    );
    Err(Problem::new(Code::TooManyInputs, detail))
}

/// The inputs read so far.
struct Inputs<'a> {
    batch: Batch,
    notation: Notation,
    cancel: &'a Cancel,
}

impl<'a> Inputs<'a> {
    fn new(Context { design, params, cancel, .. }: Context<'a>) -> Self {
        let batch = Batch { inputs: Vec::new(), census: Census::new(design, params) };
        Self { batch, notation: Notation::new(design.input_format(), params), cancel }
    }

    fn count(&self) -> usize {
        self.batch.inputs.len()
    }

    /// Adds the `input` that `text` spells.
    fn push(&mut self, input: u64, text: &str) -> Result<()> {
        self.cancel.check()?;
        check_count(self.count() + 1)?;
        self.batch.census.add(input);
        self.batch.census.note_text(input, text, self.notation);
        self.batch.inputs.push(input);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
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
