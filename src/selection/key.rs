//! A cell as it is compared, and a column that ranks rows.

use std::cmp::Ordering;

use rsqrt_core::NumberFormat;
use serde_json::Value;

use crate::problem::{Code, Problem, Result};
use crate::report::columns::{Cells, Column, Kind, Measured};
use crate::request::Setting;

/// A cell that is not empty. `false` and `true` are the numbers 0 and 1.
#[derive(PartialEq, PartialOrd)]
pub enum Key {
    Number(f64),
    Text(Box<str>),
}

impl Key {
    pub fn of(cells: &Cells<'_>, column: &Column) -> Option<Self> {
        Some(match (cells.get(column), column.kind()) {
            (Value::Bool(flag), _) => Self::Number(u8::from(flag).into()),
            (Value::String(text), Kind::Number) => {
                Self::Number(f64::from_bits(NumberFormat::F64.parse(&text).ok()?))
            }
            (Value::String(text), _) => Self::Text(Some(text).filter(|text| !text.is_empty())?.into()),
            (other, _) => Self::Number(other.as_f64()?),
        })
    }
}

/// The column among `columns` that `setting` calls `name`.
pub fn find_column(setting: &Setting, name: &str, columns: &[Column]) -> Result<Column> {
    let find = |columns: &[Column]| columns.iter().find(|it| it.name().eq_ignore_ascii_case(name)).cloned();
    find(columns).ok_or_else(|| {
        if find(&Measured::EVERYTHING.columns()).is_none() {
            return Problem::unknown_in(setting.name, "column", name, &Vec::from_iter(columns.iter().map(Column::name)));
        }
        let detail = format!(
            "{} names the column {name}, which this job did not measure; see a sweep's convergence and inputs.values",
            setting.name
        );
        Problem::new(Code::InvalidParameter, detail).about(setting.name)
    })
}

/// A column of `sort` or `pareto`.
pub struct Ranking {
    pub column: Column,
    is_descending: bool,
}

impl Ranking {
    pub fn parse(setting: &Setting, text: &str, columns: &[Column]) -> Result<Self> {
        let name = text.strip_prefix(['-', '+']).unwrap_or(text);
        Ok(Self { column: find_column(setting, name, columns)?, is_descending: text.starts_with('-') })
    }

    /// An upper bound on the memory for one key.
    pub fn key_bytes(&self) -> usize {
        // A query is the longest text.
        const TEXT_BYTES: usize = 640;
        const NAME_BYTES: usize = 32;
        size_of::<Option<Key>>()
            + match self.column.kind() {
                Kind::Number | Kind::Flag => 0,
                Kind::Choice(_) => NAME_BYTES,
                Kind::Text => TEXT_BYTES,
            }
    }

    /// An empty cell comes last in either direction.
    pub fn compare(&self, a: &Option<Key>, b: &Option<Key>) -> Ordering {
        let (Some(a), Some(b)) = (a, b) else { return a.is_none().cmp(&b.is_none()) };
        let order = a.partial_cmp(b).unwrap_or(Ordering::Equal);
        if self.is_descending { order.reverse() } else { order }
    }

    /// The number in `key`, with the sign that makes less better.
    pub fn cost(&self, key: &Key) -> Option<f64> {
        let &Key::Number(number) = key else { return None };
        Some(if self.is_descending { -number } else { number })
    }
}
