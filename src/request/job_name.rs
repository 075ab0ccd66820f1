//! The name that a user gives a job.

use super::json::Object;
use crate::problem::Result;

pub const FIELD: &str = "name";
pub const MAX_CHARACTERS: usize = 100;
pub const DESCRIPTION: &str =
    "A name to find the job by, which its downloads get too. It need not be unique.";

/// The name in the `body` of a sweep or a search, if it has one.
pub fn read(body: &Object<'_>) -> Result<Option<String>> {
    let Some(value) = body.get(FIELD) else { return Ok(None) };
    let is_valid = |name: &str| {
        (1..=MAX_CHARACTERS).contains(&name.chars().count())
            && name.trim() == name
            && !name.contains(char::is_control)
    };
    let allowed =
        format!("text of 1 to {MAX_CHARACTERS} characters, on one line and with no space at either end");
    let name = value.string().filter(|name| is_valid(name));
    name.map(|name| Some(name.into())).ok_or_else(|| value.invalid(FIELD, allowed))
}
