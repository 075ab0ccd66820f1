//! Errors: the one table of codes, and the RFC 9457 problem that carries one.

use std::error::Error;
use std::fmt::Display;
use std::io;

use rom_image::{Message, message};
use rsqrt_core::{Cancelled, DesignError, DesignErrorKind, nearest_name};
use serde::{Serialize, Serializer};
use utoipa::ToSchema;
use utoipa::openapi::Ref;
use utoipa::openapi::schema::AnyOfBuilder;

use crate::message::as_text;

pub type Result<T, E = Problem> = std::result::Result<T, E>;

macro_rules! codes {
    ($($variant:ident = $status:literal, $title:literal;)+) => {
        /// What went wrong. A code keeps its name and its status for ever.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema)]
        #[serde(rename_all = "snake_case")]
        pub enum Code {
            $($variant,)+
        }

        impl Code {
            pub fn status(self) -> u16 {
                match self { $(Self::$variant => $status,)+ }
            }

            pub fn title(self) -> &'static str {
                match self { $(Self::$variant => $title,)+ }
            }
        }
    };
}

codes! {
    UnknownParameter = 400, "Unknown parameter";
    RepeatedParameter = 400, "Repeated parameter";
    MissingParameter = 400, "Missing parameter";
    InvalidParameter = 400, "Invalid parameter";
    ImpossibleDesign = 400, "Impossible design";
    InvalidBody = 400, "Unreadable body";
    InvalidInput = 400, "Invalid input value";
    AmbiguousInput = 400, "Ambiguous list of inputs";
    InvalidRomFile = 400, "Unreadable ROM file";
    UnsuitableFormat = 400, "The format cannot hold this ROM";
    GridTooLarge = 400, "Grid too large";
    Unauthorized = 401, "Token missing or wrong";
    ForeignRequest = 403, "Request from another site";
    NotFound = 404, "Not found";
    MethodNotAllowed = 405, "Method not allowed";
    NotAcceptable = 406, "No acceptable content encoding";
    RequestTimeout = 408, "Request too slow";
    JobNotSucceeded = 409, "The job has not succeeded";
    JobFinished = 409, "The job has already finished";
    IdempotencyConflict = 409, "Idempotency key used for another request";
    PreconditionFailed = 412, "Precondition failed";
    BodyTooLarge = 413, "Body too large";
    TooManyInputs = 413, "Too many inputs";
    ExceedsCapacity = 413, "More than the service has room for";
    UnsupportedEncoding = 415, "Unsupported content encoding";
    RequirementNotMet = 422, "Requirement not met";
    TargetNotReached = 422, "No design meets the target";
    QueueFull = 429, "Too many unfinished jobs";
    Internal = 500, "Internal error";
    Busy = 503, "Busy";
    StorageFailed = 503, "Storage failed";
}

impl Code {
    /// The name that clients see.
    pub fn name(self) -> String {
        serde_json::json!(self).as_str().unwrap_or_default().to_owned()
    }
}

/// An error, as RFC 9457 describes it.
#[derive(Clone, Debug, Serialize, ToSchema, thiserror::Error)]
#[error("{detail}")]
pub struct Problem {
    /// The code as a URI: `urn:rsqrt-lut:problem:` and its name.
    #[serde(rename = "type", serialize_with = "serialize_type")]
    #[schema(value_type = String, format = "uri")]
    kind: Code,
    /// A summary, the same for every problem with this code.
    title: &'static str,
    /// The HTTP status.
    status: u16,
    pub code: Code,
    /// The field or line at fault, the value found and what is allowed.
    #[serde(serialize_with = "as_text")]
    #[schema(value_type = String)]
    pub detail: Message,
    /// The parameter or field at fault.
    #[serde(skip_serializing_if = "Option::is_none")]
    parameter: Option<String>,
    /// The line of the body at fault, counted from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(schema_with = report_schema)]
    report: Option<Box<serde_json::Value>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(schema_with = nearest_schema)]
    nearest: Option<Box<serde_json::Value>>,
}

fn serialize_type<S: Serializer>(code: &Code, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(&format_args!("urn:rsqrt-lut:problem:{}", code.name()))
}

fn report_schema() -> AnyOfBuilder {
    let description = "With `requirement_not_met`: what the answer would have been without `require`.";
    let reports = ["CheckReport", "AccuracyReport"].map(Ref::from_schema_name);
    reports.into_iter().fold(AnyOfBuilder::new(), AnyOfBuilder::item).description(Some(description))
}

fn nearest_schema() -> AnyOfBuilder {
    let description = "With `target_not_reached`: the design that is accurate enough and least over the limits, or else \
        the most accurate one seen.";
    AnyOfBuilder::new().item(Ref::from_schema_name("Row")).description(Some(description))
}

impl Problem {
    pub fn new(code: Code, detail: impl Into<Message>) -> Self {
        let (title, status, detail) = (code.title(), code.status(), detail.into());
        Self {
            kind: code,
            title,
            status,
            code,
            detail,
            parameter: None,
            line: None,
            report: None,
            nearest: None,
        }
    }

    /// The parameter `name` has a value that is not allowed. The caller has already quoted or shortened `found`.
    pub fn invalid(name: &str, found: impl Display, allowed: impl Display) -> Self {
        Self::new(Code::InvalidParameter, format!("{name} is {found}, but must be {allowed}")).about(name)
    }

    /// A valid parameter that would have no effect in this request.
    pub fn out_of_place(name: &str, place: impl Display) -> Self {
        Self::new(Code::InvalidParameter, format!("{name} applies only to {place}; leave it out")).about(name)
    }

    pub fn missing(name: &str, allowed: impl Display) -> Self {
        Self::new(Code::MissingParameter, format!("{name} is missing: give {allowed}")).about(name)
    }

    pub fn repeated(name: &str) -> Self {
        let detail = format!("{} is given more than once; give it once", shorten(name));
        Self::new(Code::RepeatedParameter, detail).about(name)
    }

    /// `name` is not among the `known` names. `noun` says what kind of name it is, such as "parameter".
    pub fn unknown(noun: &str, name: &str, known: &[&str]) -> Self {
        let advice = match nearest_name(name, known.iter().copied()) {
            Some(nearest) => format!("did you mean {nearest}?"),
            None if known.is_empty() => "none is taken here".to_owned(),
            None => format!("allowed here: {}", known.join(", ")),
        };
        Self::new(Code::UnknownParameter, format!("unknown {noun} {}; {advice}", quote(name))).about(name)
    }

    /// The value of `parameter` has a `name` that is not among the `known` ones. The error offers the nearest names.
    pub fn unknown_in(parameter: &str, noun: &str, name: &str, known: &[&str]) -> Self {
        const MAX_OFFERS: usize = 3;
        // Someone who writes cost.luts has the path of a field of the JSON in mind.
        let (mut nearest, last_part) = (Vec::new(), name.rsplit('.').next().unwrap_or(name));
        while nearest.len() < MAX_OFFERS
            && let Some(next) =
                nearest_name(last_part, known.iter().copied().filter(|it| !nearest.contains(it)))
        {
            nearest.push(next);
        }
        let advice = match nearest.is_empty() {
            true => format!("the {noun}s are {}", known.join(", ")),
            false => format!("did you mean {}?", nearest.join(" or ")),
        };
        let detail = format!("{parameter} names the unknown {noun} {}; {advice}", quote(name));
        Self::new(Code::InvalidParameter, detail).about(parameter)
    }

    pub fn internal(error: impl Display) -> Self {
        Self::new(Code::Internal, error.to_string())
    }

    pub fn busy(why: impl Display) -> Self {
        Self::new(Code::Busy, format!("{why}; try again shortly"))
    }

    /// Finds the `Problem` in `error` or in its chain of sources.
    pub fn within(error: &(dyn Error + 'static)) -> Option<Self> {
        match error.downcast_ref::<io::Error>() {
            Some(error) => Self::within(error.get_ref()?),
            None => error.downcast_ref().cloned().or_else(|| Self::within(error.source()?)),
        }
    }

    /// A fault on one line of the body.
    pub fn on_line(code: Code, line: usize, detail: impl Into<Message>) -> Self {
        Self::new(code, message!("line {line}: ", ..detail)).at(Some(line))
    }

    pub fn is_about(&self, parameter: &str) -> bool {
        self.parameter.as_deref() == Some(parameter)
    }

    pub fn about(self, parameter: &str) -> Self {
        Self { parameter: Some(shorten(parameter)), ..self }
    }

    pub fn at(self, line: Option<usize>) -> Self {
        Self { line, ..self }
    }

    pub fn with_advice(self, advice: impl Into<Message>) -> Self {
        Self { detail: message!(..self.detail, "; ", ..advice), ..self }
    }

    pub fn with_report(self, report: &impl Serialize) -> Self {
        Self { report: Some(Box::new(serde_json::json!(report))), ..self }
    }

    pub fn with_nearest(self, row: &impl Serialize) -> Self {
        Self { nearest: Some(Box::new(serde_json::json!(row))), ..self }
    }

    /// The problem for a caught panic.
    pub fn from_panic(payload: &(dyn std::any::Any + Send)) -> Self {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let message = text.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no message");
        Self::new(Code::Internal, format!("a bug in rsqrt-lut stopped this work: {message}"))
    }
}

impl From<DesignError> for Problem {
    fn from(error: DesignError) -> Self {
        let code = match error.kind() {
            DesignErrorKind::Unknown => Code::UnknownParameter,
            DesignErrorKind::Repeated => Code::RepeatedParameter,
            DesignErrorKind::Missing => Code::MissingParameter,
            DesignErrorKind::Impossible => Code::ImpossibleDesign,
            _ => Code::InvalidParameter,
        };
        Self::new(code, error.to_string()).about(error.parameter())
    }
}

/// For writes to memory or to a `Spool`. A spool wraps a `Problem` in each of its I/O errors.
impl From<io::Error> for Problem {
    fn from(error: io::Error) -> Self {
        Self::within(&error).unwrap_or_else(|| Self::internal(error))
    }
}

impl From<Cancelled> for Problem {
    fn from(_: Cancelled) -> Self {
        Self::new(Code::Busy, "the work was stopped before it was done")
    }
}

/// Prepares a user's text for a message: shortens it, puts it in quotes and escapes control characters.
pub fn quote(text: &str) -> String {
    format!("{:?}", shorten(text))
}

pub fn shorten(text: &str) -> String {
    const LONGEST: usize = 60;
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}
