//! Collects the inputs of a batch as a reader finds them, and measures them a run at a time.

use rayon::prelude::*;
use rom_image::{Message, message};

use super::comparison::{Captured, Comparer};
use super::error_stats::ErrorStats;
use super::input_stats::InputStats;
use super::notation::Notation;
use super::plan::{Context, Form};
use super::settings::{EXPECTED, SHIFT};
use super::unpack::unpack;
use super::verdict::Verdict;
use crate::problem::Result;
use crate::report::{Real, caution};

/// The inputs that one thread measures or writes at a time. The sums of a summary are added up in these pieces, so
/// they don't depend on the threads, or on the kind of body.
pub const PIECE: usize = 4096;
/// The inputs that are held until they are measured.
const RUN: usize = 16 * PIECE;

/// A batch that has been read.
pub struct Batch {
    /// The bit patterns, packed. There are none for an answer with no results.
    pub inputs: Vec<u8>,
    /// The shape of a `.npy` file's array, or else the number of inputs.
    pub shape: Vec<u64>,
    pub warnings: Vec<Message>,
    /// `None` unless the plan needs it.
    pub verdict: Option<Verdict>,
}

/// An upper bound on the bytes that measuring `count` inputs takes.
pub fn measuring_memory(count: usize) -> usize {
    const BYTES_PER_INPUT: usize = 128;
    count.min(RUN) * BYTES_PER_INPUT
}

pub struct BatchBuilder<'a> {
    pub context: Context<'a>,
    pub notation: Notation,
    pub input_stats: InputStats,
    /// The warnings of the reader.
    pub warnings: Vec<Message>,
    count: usize,
    max_count: usize,
    /// The packed inputs, if they are to be kept.
    pub kept: Option<Vec<u8>>,
    /// The inputs that have not been measured yet.
    run: Vec<u64>,
    /// The values that were sent for those inputs, up to the last input that was not sent as its bit pattern.
    values: Vec<Option<f64>>,
    /// Any results that were captured for those inputs.
    captured: Vec<Captured>,
    errors: Option<ErrorStats>,
    comparer: Option<Comparer>,
}

impl<'a> BatchBuilder<'a> {
    pub fn new(context: Context<'a>) -> Self {
        let (design, plan, params) = (context.unit.design(), context.plan, &context.plan.params);
        let shift = params.text(&SHIFT).and_then(|rows| rows.parse().ok()).unwrap_or(0);
        Self {
            context,
            notation: Notation::of_inputs(design, params),
            input_stats: InputStats::new(design, params),
            warnings: Vec::new(),
            count: 0,
            max_count: plan.max_inputs(design),
            kept: (plan.form != Form::Summary).then(Vec::new),
            run: Vec::new(),
            values: Vec::new(),
            captured: Vec::new(),
            errors: plan.needs_verdict().then(ErrorStats::default),
            comparer: params.has(&EXPECTED).then(|| Comparer::new(design, shift)),
        }
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// Fails if the answer has no room for `count` inputs.
    #[inline]
    pub fn check_count(&self, count: usize) -> Result<()> {
        if count <= self.max_count { Ok(()) } else { Err(self.context.plan.too_many_inputs(self.max_count)) }
    }

    /// Adds the input with these `bits`, which `text` spells.
    pub fn add_text(&mut self, bits: u64, text: &str) -> Result<()> {
        self.context.cancel.check()?;
        self.input_stats.note_text(bits, text, self.notation);
        let value = self.errors.as_ref().and_then(|_| self.notation.value(text));
        self.add(bits, value)
    }

    /// Adds `value`, rounded to the input format as `bits`.
    #[inline]
    pub fn add_value(&mut self, bits: u64, value: f64) -> Result<()> {
        self.input_stats.note_rounding(bits, || value.is_finite() && value != 0.0);
        self.add(bits, Some(value))
    }

    /// Adds the inputs that are `packed` as bit patterns. It does not keep them.
    pub fn add_packed(&mut self, mut packed: &[u8]) -> Result<()> {
        let format = self.notation.format;
        let (size, mask) = (format.packed_bytes(), u64::MAX >> (u64::BITS - format.width()));
        while !packed.is_empty() {
            let now;
            (now, packed) = packed.split_at(packed.len().min((RUN - self.count % RUN) * size));
            let inputs = || unpack(now, size).map(|bits| bits & mask);
            if self.input_stats.needs_each_input() {
                inputs().for_each(|bits| self.input_stats.add(bits));
            }
            if self.errors.is_some() {
                self.run.extend(inputs());
            }
            self.count_more(now.len() / size)?;
        }
        Ok(())
    }

    /// Notes the result that was captured beside the next input, or in an idle row.
    pub fn capture(&mut self, captured: Captured) -> Result<()> {
        if self.captured.len() == RUN {
            self.measure_run()?;
        }
        self.captured.push(captured);
        Ok(())
    }

    /// Adds an input. `value` is what was sent, unless the `bits` themselves were.
    #[inline(always)]
    pub fn add(&mut self, bits: u64, value: Option<f64>) -> Result<()> {
        self.input_stats.add(bits);
        if let Some(kept) = &mut self.kept {
            kept.extend(&bits.to_le_bytes()[..self.notation.format.packed_bytes()]);
        }
        if self.errors.is_some() {
            if value.is_some() {
                self.values.resize(self.run.len(), None);
                self.values.push(value);
            }
            self.run.push(bits);
        }
        self.count_more(1)
    }

    #[inline(always)]
    fn count_more(&mut self, more: usize) -> Result<()> {
        self.count += more;
        self.check_count(self.count)?;
        if self.count.is_multiple_of(RUN) { self.measure_run() } else { Ok(()) }
    }

    fn measure_run(&mut self) -> Result<()> {
        self.context.cancel.check()?;
        let Some(errors) = &mut self.errors else { return Ok(()) };
        let (unit, compares) = (self.context.unit, self.comparer.is_some());
        let pieces = self.run.par_chunks(PIECE).enumerate().map(|(number, inputs)| {
            let (outcomes, values) =
                (unit.outcomes(inputs), self.values.get(number * PIECE..).unwrap_or_default());
            (ErrorStats::measure(unit.design(), inputs, values, &outcomes), compares.then_some(outcomes))
        });
        let (stats, outcomes): (Vec<_>, Vec<_>) = pieces.unzip();
        stats.iter().for_each(|piece| errors.merge(piece));
        if let Some(comparer) = &mut self.comparer {
            let outputs = outcomes.iter().flatten().flatten().map(|outcome| outcome.output);
            let mut evaluated = self.run.iter().copied().zip(outputs);
            for captured in self.captured.drain(..) {
                comparer.add(if captured.has_input { evaluated.next() } else { None }, captured);
            }
        }
        self.run.clear();
        self.values.clear();
        Ok(())
    }

    pub fn finish(mut self) -> Result<Batch> {
        self.measure_run()?;
        let Context { unit, plan, .. } = self.context;
        let (count, comparison) = (self.count as u64, self.comparer.map(Comparer::finish));
        let summary = self.errors.map(|errors| errors.summary(unit.design(), &self.input_stats));
        let is_infinite =
            summary.as_ref().is_some_and(|it| it.errors.max_relative_error == Some(Real(f64::INFINITY)));
        let infinite = is_infinite.then(|| {
            message!("a finite value has an infinite result, and so an infinite relative error; either the result overflows, or \
                      the value became zero or infinite in the input format")
        });
        let warnings = [
            comparison.as_ref().map(|found| found.warnings(count)).unwrap_or_default(),
            self.warnings,
            self.input_stats.warnings(),
            infinite.into_iter().chain(plan.inexact_npy(unit.design())).collect(),
            caution::of_batch(unit, &plan.params),
        ]
        .concat();
        let verdict = summary.map(|summary| Verdict { summary, comparison, warnings: warnings.clone() });
        Ok(Batch { inputs: self.kept.unwrap_or_default(), shape: vec![count], warnings, verdict })
    }
}
