//! A grid in JSON: each parameter is one value, a list, or an inclusive range.

use rsqrt_core::{Axis, DesignError, Grid};

use super::json::Json;
use super::setting::MAX_SAFE_INTEGER;
use crate::problem::{Problem, Result};

/// Reads the grid in the field `path`.
pub fn parse(value: Json<'_>, path: &str) -> Result<Grid> {
    of_axes(&axes(value, path)?, path)
}

/// Reads each parameter's name and values in the field `path`.
pub fn axes(value: Json<'_>, path: &str) -> Result<Vec<(String, Axis)>> {
    let object = value.object(path)?;
    object.fields.iter().map(|(name, value)| Ok((name.clone(), axis(*value, &object.path(name))?))).collect()
}

pub fn of_axes(axes: &[(String, Axis)], path: &str) -> Result<Grid> {
    Grid::new(axes.iter().map(|(name, axis)| (name.as_str(), axis.clone())))
        .map_err(|error| within(path, error))
}

/// The problem with a parameter inside the field `path`.
pub fn within(path: &str, error: DesignError) -> Problem {
    let field = format!("{path}.{}", error.parameter());
    Problem::from(error).about(&field)
}

fn axis(value: Json<'_>, path: &str) -> Result<Axis> {
    if value.is_object() {
        let range = value.object(path)?.only(&["from", "to"])?;
        let end = |name| {
            let number = range.integer(name, 0..=MAX_SAFE_INTEGER)?;
            number.ok_or_else(|| Problem::missing(&range.path(name), "a whole number"))
        };
        return Ok(Axis::Range(end("from")?, end("to")?));
    }
    let mut values = Vec::new();
    let mut add = |value: Json<'_>| {
        values.push(value.spelling());
        Ok(())
    };
    if value.is_array() { value.for_each(path, add) } else { add(value) }?;
    Ok(Axis::List(values))
}
