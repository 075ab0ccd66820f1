//! The answer to a batch, written a piece at a time so that a large one is never whole in memory.

use std::ops::Deref;

use rom_image::Message;
use rsqrt_core::{Outcome, Unit};
use serde::Serialize;
use utoipa::ToSchema;
use utoipa::openapi::schema::OneOfBuilder;

use super::builder::{Batch, PIECE};
use super::plan::{Context, Form, Plan};
use super::settings::{REQUIRE, TRACE};
use super::unpack::unpack;
use super::verdict::Verdict;
use crate::problem::Result;
use crate::report::accuracy::unmet;
use crate::report::design::Resolved;
use crate::report::{Hex, Real, compact};

/// The inputs of a piece that are evaluated together. Their outcomes take little memory beside the piece's text.
const INPUTS_AT_ONCE: usize = 512;

/// The answer to a batch.
#[derive(Serialize, ToSchema)]
pub struct Evaluation {
    #[serde(flatten)]
    resolved: Resolved,
    /// In the order of the inputs. Left out with `results=none`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[schema(required = false)]
    results: Vec<Evaluated>,
    #[serde(flatten)]
    verdict: Verdict,
}

impl Evaluation {
    /// The answer without its results, if the `batch` was measured.
    pub fn without_results(unit: &Unit, batch: &Batch) -> Option<Self> {
        Some(Self { resolved: unit.design().into(), results: Vec::new(), verdict: batch.verdict.clone()? })
    }
}

/// Fails if `batch` misses what `require` asks.
pub fn enforce(batch: &Batch, Context { unit, plan, .. }: Context<'_>) -> Result<()> {
    let Some((verdict, asked)) = batch.verdict.as_ref().zip(plan.params.text(&REQUIRE)) else {
        return Ok(());
    };
    let shortfalls = plan.demands.iter().filter_map(|demand| demand.shortfall(verdict));
    let why = shortfalls.reduce(|all: Message, more| all.then("; ").then(more));
    why.map_or(Ok(()), |why| Err(unmet(asked, why, &Evaluation::without_results(unit, batch))))
}

/// The result for one input.
#[derive(Serialize, ToSchema)]
struct Evaluated {
    input: Hex,
    output: Hex,
    #[schema(schema_with = value_schema)]
    value: Real,
    /// How far the output is from the true value; null for zero, infinite, NaN and flushed inputs, for negative ones
    /// that have no result, and outside any `input_range`.
    #[schema(required)]
    ulp_error: Option<f64>,
    /// With `trace=true`; null where `ulp_error` is.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<Trace>)]
    trace: Option<Option<Trace>>,
}

/// The steps from an input to its result.
#[derive(Serialize, ToSchema)]
struct Trace {
    /// The exponent of the normalised input.
    exponent: i32,
    /// The top `core_bits` of its fraction. In a direct table, the bits below the address.
    fraction: Hex,
    /// Whether its exponent is odd.
    odd: bool,
    /// The top `address_bits` of the fraction, or in a direct table of the input.
    address: u64,
    /// The address of the stored word.
    rom_address: usize,
    /// The untrimmed word, and the next one for linear interpolation.
    words: Vec<Hex>,
    /// In a polynomial: each sum of Horner's rule, with the fraction bits that `sum_bits` gives it.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[schema(required = false)]
    sums: Vec<Hex>,
    /// What the iteration starts from, with `core_bits`+1+`guard_bits` fraction bits. In a direct table, the word. In a
    /// polynomial, y, with `core_bits`+1.
    seed: Hex,
    /// The value after each iteration, with as many.
    iterates: Vec<Hex>,
    /// The result in ULP: a float's significand, or the integer of fixed point.
    significand: Hex,
    /// In a recurrence, unless the input saturates without a step. The fields from `fraction` to `iterates` are then zero or
    /// empty, except `odd`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    steps: Option<RecurrenceSteps>,
}

/// The values of a digit recurrence.
#[derive(Serialize, ToSchema)]
struct RecurrenceSteps {
    /// The integer m that the steps work on.
    operand: Hex,
    /// The t of the invariant, which is the number of fraction bits of m.
    point: u32,
    /// The remainder after each step, in hexadecimal.
    remainders: Vec<String>,
    /// The bit of each step, and one more below them. All are fraction bits.
    y: Hex,
}

/// The answer to a batch as JSON or CSV. It is the [`head`](Self::head), each [`piece`](Self::piece), and then the
/// [`tail`](Self::tail).
pub struct TextAnswer<U> {
    unit: U,
    batch: Batch,
    is_csv: bool,
    trace: bool,
}

impl<U: Deref<Target = Unit>> TextAnswer<U> {
    pub fn new(unit: U, batch: Batch, plan: &Plan) -> Self {
        Self { unit, batch, is_csv: plan.form == Form::Csv, trace: plan.params.flag(&TRACE) }
    }

    fn input_bytes(&self) -> usize {
        self.unit.design().input_format().packed_bytes()
    }

    pub fn piece_count(&self) -> usize {
        self.batch.inputs.len().div_ceil(PIECE * self.input_bytes())
    }

    pub fn head(&self) -> Vec<u8> {
        let steps = match self.unit.design().is_recurrence() {
            true => ",operand,remainders,y,significand",
            false => ",fraction,odd,address,rom_address,words,seed,iterates,significand",
        };
        if self.is_csv {
            return format!("input,output,value,ulp_error{}\n", if self.trace { steps } else { "" }).into();
        }
        let Resolved { design, query } = self.unit.design().into();
        format!(r#"{{"design":{},"query":{},"results":["#, compact(&design), compact(&query)).into()
    }

    pub fn piece(&self, number: usize) -> Vec<u8> {
        let inputs = self.batch.inputs.chunks(PIECE * self.input_bytes()).nth(number).unwrap_or_default();
        let mut out = Vec::with_capacity(inputs.len() / self.input_bytes() * 128);
        let results = inputs.chunks(INPUTS_AT_ONCE * self.input_bytes()).flat_map(|inputs| {
            let inputs = Vec::from_iter(unpack(inputs, self.input_bytes()));
            let outcomes = self.unit.outcomes(&inputs);
            inputs.into_iter().zip(outcomes)
        });
        let results = results.map(|(input, outcome)| Evaluated::new(&self.unit, input, outcome, self.trace));
        if self.is_csv {
            write_csv(&mut out, results, self.unit.design().is_recurrence())
                .expect("a vector takes every write");
        } else {
            for (position, result) in results.enumerate() {
                out.extend((position > 0 || number > 0).then_some(b','));
                serde_json::to_writer(&mut out, &result).expect("a vector takes every write");
            }
        }
        out
    }

    pub fn tail(&self) -> Vec<u8> {
        // The fields of the verdict go on the object that the head has opened.
        let verdict = self.batch.verdict.as_ref().filter(|_| !self.is_csv);
        verdict.map(|verdict| (compact(verdict).replacen('{', "],", 1) + "\n").into()).unwrap_or_default()
    }

    pub fn whole(&self) -> Vec<u8> {
        let pieces = (0..self.piece_count()).map(|number| self.piece(number));
        Vec::from_iter([self.head()].into_iter().chain(pieces).chain([self.tail()])).concat()
    }
}

impl Evaluated {
    fn new(unit: &Unit, input: u64, Outcome { output, error, .. }: Outcome, trace: bool) -> Self {
        let format = unit.design().output_format();
        Self {
            input: Hex::new(input, unit.design().input_format().width()),
            output: Hex::new(output, format.width()),
            value: Real(format.to_f64(output)),
            ulp_error: error.map(|error| error.ulp),
            trace: trace.then(|| Trace::new(unit, input)),
        }
    }
}

impl Trace {
    fn new(unit: &Unit, input: u64) -> Option<Self> {
        let (design, steps) = (unit.design(), unit.trace(input)?);
        let output = design.output_format();
        let significand_bits =
            if output.is_float() { output.fraction_bits() as u32 + 1 } else { output.width() };
        let (fraction_bits, working_bits) = match design.normalize() {
            _ if design.is_recurrence() => (1, 1),
            true => (design.core_bits(), design.working_bits()),
            false => (design.input_format().magnitude_bits() - design.address_bits(), significand_bits),
        };
        Some(Self {
            exponent: steps.exponent,
            fraction: Hex::new(steps.fraction, fraction_bits),
            odd: steps.odd,
            address: steps.address,
            rom_address: steps.rom_address,
            words: steps.words.iter().map(|&word| Hex::new(word, design.full_word_bits())).collect(),
            sums: steps.sums.iter().map(|&sum| Hex::new(sum, 1)).collect(),
            seed: Hex::new(steps.seed, working_bits),
            iterates: steps.iterates.iter().map(|&y| Hex::new(y, working_bits)).collect(),
            significand: Hex::new(steps.significand, significand_bits),
            steps: steps.steps.map(|it| RecurrenceSteps {
                operand: Hex::new(it.operand, 1),
                point: it.point,
                remainders: it.remainders.iter().map(|digits| format!("0x{digits}")).collect(),
                y: Hex::new(it.y, design.working_bits()),
            }),
        })
    }
}

fn write_csv(
    out: &mut Vec<u8>,
    results: impl Iterator<Item = Evaluated>,
    is_recurrence: bool,
) -> csv::Result<()> {
    let mut writer = csv::WriterBuilder::new().has_headers(false).from_writer(out);
    let list = |values: &[Hex]| values.iter().map(Hex::to_string).collect::<Vec<_>>().join(" ");
    for result in results {
        let value = if result.value.0.is_nan() { Err("nan") } else { Ok(result.value.0) };
        let cells = (result.input, result.output, value, result.ulp_error);
        match result.trace {
            None => writer.serialize(cells),
            Some(trace) if is_recurrence => {
                let steps = trace.as_ref().and_then(|it| it.steps.as_ref());
                let (operand, y) = steps.map(|it| (&it.operand, &it.y)).unzip();
                let remainders = steps.map(|it| it.remainders.join(" "));
                writer.serialize((cells, operand, remainders, y, trace.as_ref().map(|it| &it.significand)))
            }
            Some(None) => writer.serialize((cells, [""; 8])),
            Some(Some(t)) => {
                let lookup = (t.fraction, t.odd, t.address, t.rom_address, list(&t.words));
                writer.serialize((cells, lookup, t.seed, list(&t.iterates), t.significand))
            }
        }?;
    }
    Ok(writer.flush()?)
}

fn value_schema() -> OneOfBuilder {
    Real::described(
        "The output's value, exact up to 53 significant bits, or its name if JSON has no such number.",
    )
}
