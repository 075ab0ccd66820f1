//! What a request asks of a batch, checked before the batch is read.

use rom_image::{Message, message};
use rsqrt_core::{Cancel, Design, NumberFormat, Unit};

use super::settings::{EXPECTED, EXPECTED_AS, INPUT, OF_TEXT, RESULTS, SHIFT, TRACE};
use super::verdict::Demand;
use crate::problem::{Code, Problem, Result};
use crate::request::Params;

/// The most bytes of a batch, and of its packed results.
pub const MAX_BYTES: usize = 256 << 20;
/// The most inputs with an answer in JSON or CSV.
pub const MAX_INPUTS: usize = 1 << 22;

/// The form in which a batch is answered.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Json,
    Csv,
    Packed,
    Npy,
    /// JSON with no results.
    Summary,
}

pub struct Plan {
    pub params: Params,
    pub form: Form,
    /// Whether the body is packed values, unless it is a `.npy` file.
    pub is_packed: bool,
    pub demands: Vec<Demand>,
    /// For the error of a body that seems to be of the other kind: how to send that kind.
    pub advice: &'static str,
}

/// What is needed to read a batch.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub unit: &'a Unit,
    pub plan: &'a Plan,
    pub cancel: &'a Cancel,
    /// Called with the number of elements in an array, before memory is taken for them.
    pub reserve: &'a dyn Fn(usize) -> Result<()>,
}

impl Plan {
    /// `form` is that of the results, unless `params` ask for none.
    pub fn new(params: Params, form: Form, is_packed: bool, advice: &'static str) -> Result<Self> {
        let form = if params.text(&RESULTS) == Some("none") { Form::Summary } else { form };
        if is_packed {
            params.refuse(OF_TEXT, "text, not to packed values")?;
        }
        if params.flag(&TRACE) && !matches!(form, Form::Json | Form::Csv) {
            return Err(Problem::out_of_place(
                TRACE.name,
                "results in JSON and CSV, not to packed values or a summary",
            ));
        }
        if !params.has(&EXPECTED) {
            params.refuse(&[EXPECTED_AS, SHIFT], "a request with expected")?;
        }
        Ok(Self { demands: Demand::all(&params)?, params, form, is_packed, advice })
    }

    /// Whether the errors must be measured. CSV and binary answers have no place for them.
    pub fn needs_verdict(&self) -> bool {
        matches!(self.form, Form::Json | Form::Summary)
            || !self.demands.is_empty()
            || self.params.has(&EXPECTED)
    }

    /// The float format of a `.npy` answer, unless it holds bit patterns. It does if `input` says that the inputs are.
    pub fn npy_float(&self, design: &Design) -> Option<NumberFormat> {
        let own = [NumberFormat::F16, NumberFormat::F32].into_iter().find(|&it| it == design.output_format());
        (self.form == Form::Npy && matches!(self.params.text(&INPUT), None | Some("values")))
            .then(|| own.unwrap_or(NumberFormat::F64))
    }

    /// The warning for a `.npy` answer whose doubles can't hold every result.
    pub fn inexact_npy(&self, design: &Design) -> Option<Message> {
        let output = design.output_format();
        let is_too_wide = !output.is_float() && output.magnitude_bits() > f64::MANTISSA_DIGITS;
        (is_too_wide && self.npy_float(design).is_some()).then(|| {
            message!(
                "the array holds doubles, which round a result of {output}; for its exact bits, send the inputs with ",
                input = "codes"
            )
        })
    }

    /// The bytes of one result in a binary answer.
    pub fn result_bytes(&self, design: &Design) -> usize {
        self.npy_float(design).unwrap_or(design.output_format()).packed_bytes()
    }

    /// The most inputs that the answer has room for.
    pub fn max_inputs(&self, design: &Design) -> usize {
        match self.form {
            Form::Json | Form::Csv => MAX_INPUTS,
            Form::Packed | Form::Npy => {
                MAX_BYTES / self.result_bytes(design).max(design.input_format().packed_bytes())
            }
            Form::Summary => usize::MAX,
        }
    }

    pub fn too_many_inputs(&self, most: usize) -> Problem {
        let why = match self.form {
            Form::Json | Form::Csv => {
                "the limit for an answer in JSON or CSV; split the batch, send it packed as application/octet-stream"
                    .into()
            }
            _ => format!("and they or their results pass the limit of {MAX_BYTES} bytes; split the batch"),
        };
        let detail = message!("there are more than {most} inputs, {why}, or pass ", results = "none");
        Problem::new(Code::TooManyInputs, detail)
    }
}
