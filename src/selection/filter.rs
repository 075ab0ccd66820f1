//! One condition of `where`.

use std::cmp::Ordering;

use super::key::{Key, find_column};
use super::settings::WHERE;
use crate::problem::{Problem, Result, quote};
use crate::report::columns::{Cells, Column, Kind};
use crate::request::condition::Condition;

pub struct Filter {
    pub condition: Condition,
    pub column: Column,
    /// `None` if the condition asks whether the cell is empty.
    limit: Option<Key>,
}

impl Filter {
    pub fn parse(text: &str, columns: &[Column]) -> Result<Self> {
        let refuse = |allowed: &str| Problem::invalid(WHERE.name, quote(text), allowed);
        let condition = Condition::parse(text).ok_or_else(|| {
            refuse("a column, one of < <= > >= = !=, and a value, as in max_ulp<1,dsp_blocks<=2")
        })?;
        let (column, limit) =
            (find_column(&WHERE, &condition.name, columns)?, condition.limit.to_ascii_lowercase());
        let (key, allowed) = match column.kind() {
            Kind::Number => (condition.number().map(Key::Number), "a number".into()),
            Kind::Flag => {
                let place = ["false", "true", "0", "1"].iter().position(|&name| name == limit);
                (place.map(|place| Key::Number((place % 2) as f64)), "true or false".into())
            }
            Kind::Choice(names) => {
                let key = names.contains(&limit.as_str()).then(|| Key::Text(limit.as_str().into()));
                (key, format!("one of {}", names.join(" | ")))
            }
            Kind::Text => (Some(Key::Text(limit.as_str().into())), String::new()),
        };
        let name = column.name();
        match key {
            _ if limit.is_empty() && condition.is_equality() => Ok(Self { condition, column, limit: None }),
            Some(Key::Text(_)) if !condition.is_equality() => {
                Err(refuse(&format!("{name} with = or !=, as it is text")))
            }
            Some(_) => Ok(Self { condition, column, limit: key }),
            None if name == "method" => {
                Err(refuse(&format!("method with {allowed}; the design's is design_method")))
            }
            None => Err(refuse(&format!("{name} with {allowed}"))),
        }
    }

    pub fn accepts(&self, cells: &Cells<'_>) -> bool {
        let equal_if = |is_equal| Some(if is_equal { Ordering::Equal } else { Ordering::Less });
        let order = match (Key::of(cells, &self.column), &self.limit) {
            (cell, None) => equal_if(cell.is_none()),
            (None, Some(_)) => None,
            (Some(Key::Text(text)), Some(Key::Text(limit))) => equal_if(text.eq_ignore_ascii_case(limit)),
            (Some(cell), Some(limit)) => cell.partial_cmp(limit),
        };
        order.is_some_and(|order| self.condition.accepts(order))
    }
}
