//! The answer to a batch, written a piece at a time so that a large one is never whole in memory.

use rom_image::Message;
use rsqrt_core::Unit;
use serde::{Serialize, Serializer};
use utoipa::ToSchema;
use utoipa::openapi::schema::{Object, OneOfBuilder, Type};

use super::input_stats::InputStats;
use crate::report::design::Resolved;
use crate::report::{Hex, caution, compact};
use crate::request::Params;

/// The inputs in each piece of a long answer.
pub const PIECE: usize = 4096;

/// The results of a batch, in the order of its inputs.
#[derive(Serialize, ToSchema)]
pub struct Evaluation {
    #[serde(flatten)]
    resolved: Resolved,
    results: Vec<Evaluated>,
    summary: Summary,
    /// What the summary leaves out, and what in the request may not mean what it seems to.
    warnings: Vec<String>,
}

/// The result for one input.
#[derive(Serialize, ToSchema)]
struct Evaluated {
    input: Hex,
    output: Hex,
    #[schema(schema_with = value_schema)]
    #[serde(serialize_with = "serialize_value")]
    value: f64,
    /// How far the output is from the true value; null for zero, infinite, negative, NaN and flushed inputs, and
    /// outside any `input_range`.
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
}

/// The errors of a batch. The last three are null if every input was special.
#[derive(Serialize, ToSchema)]
struct Summary {
    /// The number of inputs.
    count: usize,
    /// How many were zero, infinite, negative, NaN or flushed.
    special: usize,
    /// How many have a true value above the largest result. Their errors are measured from that largest.
    saturated: usize,
    /// How many were not zero until they were rounded to the input format. They count as special too.
    rounded_to_zero: usize,
    #[schema(required)]
    max_ulp: Option<f64>,
    #[schema(required)]
    mean_ulp: Option<f64>,
    /// The first input with the largest error.
    #[schema(required)]
    worst_input: Option<Hex>,
}

/// The counts and warnings for a batch that depend on no result.
#[derive(Clone, Default)]
pub struct InputNotes {
    saturated: usize,
    rounded_to_zero: usize,
    pub warnings: Vec<Message>,
}

impl InputNotes {
    pub fn new(input_stats: &InputStats, unit: &Unit, params: &Params) -> Self {
        let warnings = [input_stats.warnings(), caution::all(unit, params)].concat();
        Self { saturated: input_stats.saturated, rounded_to_zero: input_stats.rounded_to_zero, warnings }
    }
}

/// The error statistics of some results, for the summary.
#[derive(Default)]
pub struct ErrorStats {
    count: usize,
    measured: usize,
    error_sum: f64,
    /// The largest error in ULP, and the first input that has it.
    worst: Option<(f64, u64)>,
}

impl ErrorStats {
    /// Adds the statistics of `later` results. On a tie, the earlier worst input is kept.
    pub fn add(&mut self, later: &Self) {
        self.count += later.count;
        self.measured += later.measured;
        self.error_sum += later.error_sum;
        if later.worst.map(|(error, _)| error) > self.worst.map(|(error, _)| error) {
            self.worst = later.worst;
        }
    }
}

/// The format of an answer. To write one, call [`head`](Self::head), [`piece`](Self::piece) for each run of inputs, and
/// then [`tail`](Self::tail).
#[derive(Clone, Copy)]
pub struct AnswerFormat {
    pub csv: bool,
    pub trace: bool,
}

impl AnswerFormat {
    pub fn head(self, unit: &Unit) -> String {
        let steps = ",fraction,odd,address,rom_address,words,seed,iterates,significand";
        if self.csv {
            return format!("input,output,value,ulp_error{}\n", if self.trace { steps } else { "" });
        }
        let Resolved { design, query } = unit.design().into();
        format!(r#"{{"design":{},"query":{},"results":["#, compact(&design), compact(&query))
    }

    pub fn piece(self, unit: &Unit, inputs: &[u64], is_first: bool) -> (Vec<u8>, ErrorStats) {
        let (mut out, mut errors) = (Vec::with_capacity(inputs.len() * 128), ErrorStats::default());
        let results = inputs.iter().map(|&input| {
            let result = Evaluated::new(unit, input, self.trace);
            errors.add(&ErrorStats {
                count: 1,
                measured: result.ulp_error.is_some().into(),
                error_sum: result.ulp_error.unwrap_or(0.0),
                worst: result.ulp_error.map(|error| (error, input)),
            });
            result
        });
        if self.csv {
            write_csv(&mut out, results).expect("a vector takes every write");
        } else {
            for (position, result) in results.enumerate() {
                out.extend((position > 0 || !is_first).then_some(b','));
                serde_json::to_writer(&mut out, &result).expect("a vector takes every write");
            }
        }
        (out, errors)
    }

    pub fn tail(self, unit: &Unit, errors: &ErrorStats, notes: &InputNotes) -> String {
        let summary = Summary {
            count: errors.count,
            special: errors.count - errors.measured,
            saturated: notes.saturated,
            rounded_to_zero: notes.rounded_to_zero,
            max_ulp: errors.worst.map(|(error, _)| error),
            mean_ulp: errors.worst.map(|_| errors.error_sum / errors.measured as f64),
            worst_input: errors.worst.map(|(_, input)| Hex::new(input, unit.design().input_format().width())),
        };
        if self.csv {
            String::new()
        } else {
            format!(
                "],\"summary\":{},\"warnings\":{}}}\n",
                compact(&summary),
                compact(&Vec::from_iter(notes.warnings.iter().map(Message::to_string)))
            )
        }
    }

    /// The whole answer at once.
    pub fn whole(self, unit: &Unit, inputs: &[u64], notes: &InputNotes) -> Vec<u8> {
        let (piece, errors) = self.piece(unit, inputs, true);
        [self.head(unit).as_bytes(), &piece, self.tail(unit, &errors, notes).as_bytes()].concat()
    }
}

impl Evaluated {
    fn new(unit: &Unit, input: u64, trace: bool) -> Self {
        let (format, output) = (unit.design().output_format(), unit.evaluate(input));
        Self {
            input: Hex::new(input, unit.design().input_format().width()),
            output: Hex::new(output, format.width()),
            value: format.to_f64(output),
            ulp_error: unit.ulp_error(input),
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
        })
    }
}

fn write_csv(out: &mut Vec<u8>, results: impl Iterator<Item = Evaluated>) -> csv::Result<()> {
    let mut writer = csv::WriterBuilder::new().has_headers(false).from_writer(out);
    let list = |values: &[Hex]| values.iter().map(Hex::to_string).collect::<Vec<_>>().join(" ");
    for result in results {
        let value = if result.value.is_nan() { Err("nan") } else { Ok(result.value) };
        let cells = (result.input, result.output, value, result.ulp_error);
        match result.trace {
            None => writer.serialize(cells),
            Some(None) => writer.serialize((cells, [""; 8])),
            Some(Some(t)) => {
                let lookup = (t.fraction, t.odd, t.address, t.rom_address, list(&t.words));
                writer.serialize((cells, lookup, t.seed, list(&t.iterates), t.significand))
            }
        }?;
    }
    Ok(writer.flush()?)
}

fn serialize_value<S: Serializer>(value: &f64, serializer: S) -> Result<S::Ok, S::Error> {
    match *value {
        f64::INFINITY => serializer.serialize_str("inf"),
        f64::NEG_INFINITY => serializer.serialize_str("-inf"),
        value if value.is_nan() => serializer.serialize_str("nan"),
        value => serializer.serialize_f64(value),
    }
}

fn value_schema() -> OneOfBuilder {
    let names = Object::builder().schema_type(Type::String).enum_values(Some(["inf", "-inf", "nan"]));
    let description =
        "The output's value, exact up to 53 significant bits, or its name if JSON has no such number.";
    OneOfBuilder::new().item(Object::with_type(Type::Number)).item(names).description(Some(description))
}
