//! A batch of inputs, its limits, and the builder that the readers fill.

use rsqrt_core::{Cancel, Design};

use super::input_stats::InputStats;
use super::notation::Notation;
use crate::problem::{Code, Problem, Result};
use crate::request::Params;

/// The most bytes of a batch, and of its packed results.
pub const MAX_BYTES: usize = 256 << 20;
/// The most inputs in JSON or text.
pub const MAX_INPUTS: usize = 1 << 22;

/// The bit patterns of some inputs, and the counts for their warnings.
pub struct Batch {
    pub inputs: Vec<u64>,
    pub input_stats: InputStats,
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

pub fn check_count(count: usize) -> Result<()> {
    if count <= MAX_INPUTS {
        return Ok(());
    }
    let detail = format!(
        "there are more than {MAX_INPUTS} inputs, the limit for an answer in JSON or CSV; \
         split the batch, or send it packed as application/octet-stream"
    );
    Err(Problem::new(Code::TooManyInputs, detail))
}

/// Collects the inputs that have been read so far.
pub struct BatchBuilder<'a> {
    pub batch: Batch,
    pub notation: Notation,
    pub cancel: &'a Cancel,
}

impl<'a> BatchBuilder<'a> {
    pub fn new(Context { design, params, cancel, .. }: Context<'a>) -> Self {
        let batch = Batch { inputs: Vec::new(), input_stats: InputStats::new(design, params) };
        Self { batch, notation: Notation::new(design.input_format(), params), cancel }
    }

    pub fn count(&self) -> usize {
        self.batch.inputs.len()
    }

    /// Adds the `input` that `text` spells.
    pub fn push(&mut self, input: u64, text: &str) -> Result<()> {
        self.cancel.check()?;
        check_count(self.count() + 1)?;
        self.batch.input_stats.add(input);
        self.batch.input_stats.note_text(input, text, self.notation);
        self.batch.inputs.push(input);
        Ok(())
    }
}
