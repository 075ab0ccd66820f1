//! One condition of `where`.

use std::cmp::Ordering;

use rsqrt_core::{NumberFormat, Parameter};

use super::key::{Key, find_column};
use super::settings::WHERE;
use crate::problem::{Problem, Result, quote};
use crate::report::columns::{Cells, Column, Kind};
use crate::request::condition::{self, Condition};
use crate::request::parse_flag;

pub struct Filter {
    pub condition: Condition,
    pub column: Column,
    /// The values that a cell is compared with. There are none if the condition asks whether the cell is empty.
    limits: Vec<Key>,
}

impl Filter {
    pub fn parse(text: &str, columns: &[Column]) -> Result<Self> {
        let refuse = |allowed: &str| Problem::invalid(WHERE.name, quote(text), allowed);
        let condition = Condition::parse(text).ok_or_else(|| {
            refuse("a column, one of < <= > >= = !=, and a value, as in max_ulp<1,dsp_blocks<=2")
        })?;
        let column = find_column(&WHERE, &condition.name, columns)?;
        let (name, is_equality) = (column.name(), condition.is_equality());
        if !is_equality && matches!(column.kind(), Kind::Choice(_) | Kind::Text) {
            return Err(refuse(&format!("{name} with = or !=, as it is text")));
        }
        let spellings = match is_equality {
            true => Vec::from_iter(condition.limit.split_terminator('|')),
            false => vec![condition.limit.as_str()],
        };
        let limits = spellings.into_iter().map(|text| limit(&column, &text.trim().to_ascii_lowercase()));
        let limits = limits.collect::<Result<_, _>>().map_err(|allowed| {
            let advice = if name == "method" { "; the design's is design_method" } else { "" };
            refuse(&format!("{name} with {allowed}{advice}"))
        })?;
        Ok(Self { condition, column, limits })
    }

    pub fn accepts(&self, cells: &Cells<'_>) -> bool {
        let equal_if = |is_equal| Some(if is_equal { Ordering::Equal } else { Ordering::Less });
        let order = match (Key::of(cells, &self.column), &self.limits[..]) {
            (cell, []) => equal_if(cell.is_none()),
            (None, _) => None,
            (Some(cell @ Key::Number(_)), [limit]) => cell.partial_cmp(limit),
            (Some(Key::Text(text)), limits) => {
                equal_if(limits.contains(&Key::Text(text.to_ascii_lowercase().into())))
            }
            (Some(cell), limits) => equal_if(limits.contains(&cell)),
        };
        order.is_some_and(|order| self.condition.accepts(order))
    }
}

/// Reads `text`, which is in lower case, as a value of `column`. The error says what is allowed.
fn limit(column: &Column, text: &str) -> Result<Key, String> {
    match column.kind() {
        Kind::Number => condition::number(text).map(Key::Number).ok_or("a number".into()),
        Kind::Flag => parse_flag(text).map(|flag| Key::Number(flag.into())).ok_or("true or false".into()),
        Kind::Choice(names) if !names.contains(&text) => Err(format!("one of {}", names.join(" | "))),
        Kind::Text if column.parameter().is_some_and(Parameter::is_format) => {
            let format = text.parse::<NumberFormat>().map_err(|_| NumberFormat::SYNTAX)?;
            Ok(Key::Text(format.name().into()))
        }
        Kind::Choice(_) | Kind::Text => Ok(Key::Text(text.into())),
    }
}
