//! Reads JSON a level at a time. A number keeps its digits, a repeated or unknown field is an
//! error, and every error names its field.

use std::borrow::Cow;
use std::fmt;
use std::ops::RangeInclusive;

use serde::Deserializer as _;
use serde::de::{Error as _, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use super::setting::MAX_SAFE_INTEGER;
use crate::problem::{Code, Problem, Result, shorten};

/// More fields than any object of ours has.
const MAX_FIELDS: usize = 64;

/// Decodes a body as text, in whichever encoding it was saved.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    rom_image::decode_text(bytes).map_err(|error| Problem::new(Code::InvalidBody, error.to_string()))
}

/// A well-formed JSON value whose content has not been parsed yet.
#[derive(Clone, Copy)]
pub struct Json<'a>(&'a str);

impl<'a> Json<'a> {
    pub fn parse(text: &'a str) -> Result<Self> {
        Self::parse_part(text, None)
    }

    /// Parses `text`. If it stands for a later part of a body, `earlier_lines` are the lines above that part.
    pub fn parse_part(text: &'a str, earlier_lines: Option<usize>) -> Result<Self> {
        let raw: &RawValue = serde_json::from_str(text).map_err(|error| {
            let advice = advice(text, &error).map(|advice| format!("; {advice}")).unwrap_or_default();
            let (line, mut why) = (earlier_lines.unwrap_or(0) + error.line().max(1), error.to_string());
            if let Some(place) = earlier_lines.and(why.find(" at line ")) {
                why.replace_range(place.., &format!(" at line {line}"));
            }
            Problem::new(Code::InvalidBody, format!("the body is not valid JSON: {why}{advice}"))
                .at(Some(line))
        })?;
        Ok(Self(raw.get()))
    }

    /// The value as it was written: a slice of the text that was parsed.
    pub fn source(self) -> &'a str {
        self.0
    }

    pub fn is_object(self) -> bool {
        self.0.starts_with('{')
    }

    pub fn is_array(self) -> bool {
        self.0.starts_with('[')
    }

    pub fn is_number(self) -> bool {
        self.0.starts_with(|c: char| c == '-' || c.is_ascii_digit())
    }

    pub fn string(self) -> Option<Cow<'a, str>> {
        let inner = self.0.strip_prefix('"')?.strip_suffix('"')?;
        if inner.contains('\\') {
            serde_json::from_str(self.0).ok().map(Cow::Owned)
        } else {
            Some(inner.into())
        }
    }

    /// The value if it is a whole number, however it is spelt: `1e4` and `10000.0` count.
    pub fn whole_number(self) -> Option<i64> {
        let number: f64 = self.0.parse().ok()?;
        (number.fract() == 0.0 && number.abs() <= MAX_SAFE_INTEGER as f64).then_some(number as i64)
    }

    /// A scalar as a query string would have it.
    pub fn spelling(self) -> String {
        let text = self.string().map(String::from).or(self.whole_number().map(|number| number.to_string()));
        text.unwrap_or_else(|| self.source().to_owned())
    }

    /// The problem with this value in the field `name`.
    pub fn invalid(self, name: &str, allowed: impl fmt::Display) -> Problem {
        let words: Vec<_> = self.0.split_whitespace().take(32).collect();
        Problem::invalid(name, shorten(&words.join(" ")), allowed)
    }

    /// The fields of this value, which is called `path`; the body itself has an empty path.
    pub fn object(self, path: &str) -> Result<Object<'a>> {
        let fields = serde_json::Deserializer::from_str(self.0).deserialize_map(Fields).map_err(|_| {
            let limit =
                if self.is_object() { format!(" of at most {MAX_FIELDS} fields") } else { String::new() };
            let allowed = format!("a JSON object{limit}");
            match path {
                "" => Problem::new(Code::InvalidBody, format!("the body must be {allowed}")),
                _ => self.invalid(path, allowed),
            }
        })?;
        let object =
            Object { prefix: if path.is_empty() { String::new() } else { format!("{path}.") }, fields };
        for (position, (name, _)) in object.fields.iter().enumerate() {
            if object.fields[..position].iter().any(|(earlier, _)| earlier == name) {
                return Err(Problem::repeated(&object.path(name)));
            }
        }
        Ok(object)
    }

    /// Visits the elements of this value, which is called `path`, without collecting them.
    pub fn for_each(self, path: &str, visit: impl FnMut(Self) -> Result<()>) -> Result<()> {
        let mut failure = None;
        let outcome =
            serde_json::Deserializer::from_str(self.0).deserialize_seq(Elements(visit, &mut failure));
        outcome.map_err(|_| failure.unwrap_or_else(|| self.invalid(path, "a list")))
    }
}

/// What to do about `error`, if it is one of those that people often make.
fn advice(text: &str, error: &serde_json::Error) -> Option<&'static str> {
    let start: usize = text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
    let (before, fault) = text.split_at(text.floor_char_boundary(start + error.column().saturating_sub(1)));
    if fault.starts_with("```") || fault.starts_with("~~~") {
        Some("that is a Markdown code fence, so send only what is between the two")
    } else if ["//", "/*", "#"].iter().any(|mark| fault.starts_with(mark)) {
        Some("JSON has no comments, so delete that one")
    } else if fault.starts_with([']', '}']) && before.trim_end().ends_with(',') {
        Some("JSON has no trailing comma, so delete the one before that bracket")
    } else {
        None
    }
}

pub struct Object<'a> {
    prefix: String,
    pub fields: Vec<(String, Json<'a>)>,
}

impl<'a> Object<'a> {
    /// Fails on any field but these.
    pub fn only(self, names: &[&str]) -> Result<Self> {
        match self.fields.iter().find(|(name, _)| !names.contains(&name.as_str())) {
            Some((name, _)) => Err(Problem::unknown("field", name, names).about(&self.path(name))),
            None => Ok(self),
        }
    }

    pub fn path(&self, name: &str) -> String {
        format!("{}{name}", self.prefix)
    }

    pub fn get(&self, name: &str) -> Option<Json<'a>> {
        self.fields.iter().find(|(field, _)| field == name).map(|&(_, value)| value)
    }

    pub fn require(&self, name: &str, allowed: &str) -> Result<Json<'a>> {
        self.get(name).ok_or_else(|| Problem::missing(&self.path(name), allowed))
    }

    pub fn integer<T>(&self, name: &str, range: RangeInclusive<T>) -> Result<Option<T>>
    where
        T: TryFrom<i64> + PartialOrd + fmt::Display,
    {
        let Some(value) = self.get(name) else { return Ok(None) };
        let number = value.whole_number().and_then(|n| T::try_from(n).ok()).filter(|n| range.contains(n));
        let allowed = || format!("a whole number from {} to {}", range.start(), range.end());
        number.map(Some).ok_or_else(|| value.invalid(&self.path(name), allowed()))
    }
}

struct Fields;

impl<'a> Visitor<'a> for Fields {
    type Value = Vec<(String, Json<'a>)>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let mut fields = Vec::new();
        while let Some((name, value)) = map.next_entry::<String, &RawValue>()? {
            if fields.len() == MAX_FIELDS {
                return Err(A::Error::custom("too many fields"));
            }
            fields.push((name, Json(value.get())));
        }
        Ok(fields)
    }
}

/// A visitor of a list's elements. The second field receives its `Problem`, which serde's error type can't carry.
struct Elements<'f, F>(F, &'f mut Option<Problem>);

impl<'a, F: FnMut(Json<'a>) -> Result<()>> Visitor<'a> for Elements<'_, F> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list")
    }

    fn visit_seq<A: SeqAccess<'a>>(mut self, mut elements: A) -> Result<(), A::Error> {
        while let Some(element) = elements.next_element::<&RawValue>()? {
            if let Err(problem) = self.0(Json(element.get())) {
                *self.1 = Some(problem);
                return Err(A::Error::custom("stopped"));
            }
        }
        Ok(())
    }
}
