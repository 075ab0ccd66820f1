//! A condition on a figure or a column, such as `max_ulp<1`.

use std::cmp::Ordering;
use std::fmt;

use crate::problem::{Problem, Result, quote};

/// The most conditions in one list.
const MAX_CONDITIONS: usize = 32;
/// Each operator, and the orders of a value and its limit that pass. An operator comes before any that it starts with.
const OPERATORS: &[(&str, &[Ordering])] = &[
    ("<=", &[Ordering::Less, Ordering::Equal]),
    (">=", &[Ordering::Greater, Ordering::Equal]),
    ("!=", &[Ordering::Less, Ordering::Greater]),
    ("==", &[Ordering::Equal]),
    ("<", &[Ordering::Less]),
    (">", &[Ordering::Greater]),
    ("=", &[Ordering::Equal]),
];

#[derive(Clone)]
pub struct Condition {
    pub name: String,
    operator: &'static str,
    passing: &'static [Ordering],
    /// What the value is compared with. It is printable ASCII, and may be empty.
    pub limit: String,
}

/// The items of the comma-separated list in the parameter `parameter`.
pub fn items<'a>(parameter: &str, list: &'a str) -> Result<Vec<&'a str>> {
    let items = Vec::from_iter(list.split(',').map(str::trim).take(MAX_CONDITIONS + 1));
    match items.len() <= MAX_CONDITIONS {
        true => Ok(items),
        false => Err(Problem::invalid(parameter, quote(list), format!("a list of at most {MAX_CONDITIONS}"))),
    }
}

/// The number that a limit spells, if it spells one.
pub fn number(limit: &str) -> Option<f64> {
    limit.parse().ok().filter(|number: &f64| !number.is_nan())
}

impl Condition {
    /// Returns `None` unless `text` is a name, an operator and a limit.
    pub fn parse(text: &str) -> Option<Self> {
        let (name, rest) = text.split_at(text.find(['<', '>', '=', '!']).filter(|&at| at > 0)?);
        let &(operator, passing) = OPERATORS.iter().find(|(operator, _)| rest.starts_with(operator))?;
        // A query string turns the plus sign of 1e+3 into a space.
        let limit = rest[operator.len()..].trim().replace("e ", "e+");
        let is_printable = limit.bytes().all(|byte| (b' '..=b'~').contains(&byte));
        is_printable.then(|| Self { name: name.trim().into(), operator, passing, limit })
    }

    /// Whether the operator only asks if two values are equal, and so suits text.
    pub fn is_equality(&self) -> bool {
        !self.operator.starts_with(['<', '>'])
    }

    /// Whether a value passes that is in this `order` to the limit.
    pub fn accepts(&self, order: Ordering) -> bool {
        self.passing.contains(&order)
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}{}", self.name, self.operator, self.limit)
    }
}
