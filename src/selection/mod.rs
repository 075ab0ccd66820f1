//! Picks and orders a job's rows by `where`, `pareto` and `sort`. The service and the command line both use this code,
//! so none of a user's text becomes SQL.

mod filter;
mod key;
mod pareto;
mod settings;

use std::cmp::Ordering;

use rsqrt_core::Parameter;
pub use settings::{PARETO, SORT, WHERE, is_asked};

use self::filter::Filter;
use self::key::{Key, Ranking};
use crate::problem::{Problem, Result, quote};
use crate::report::columns::{Cells, Column, Kind, Measured};
use crate::report::row::Row;
use crate::request::{Params, Setting, condition};

const MAX_SORT_COLUMNS: usize = 8;

pub struct Selection {
    filters: Vec<Filter>,
    sort: Vec<Ranking>,
    /// None, or two.
    pareto: Vec<Ranking>,
    /// The parameters among all those columns.
    parameters: Vec<Parameter>,
}

/// A row that passes `where`.
pub struct Entry {
    /// Any number that rises with the job's own order of rows.
    position: i64,
    /// The cells of the columns of `sort`, and then of `pareto`.
    keys: Box<[Option<Key>]>,
}

impl Selection {
    /// The selection that `params` ask for, among the rows of a job that has `measured` this.
    pub fn parse(params: &Params, measured: Measured) -> Result<Self> {
        let columns = measured.columns();
        let items = |setting: &Setting| {
            params.text(setting).map_or(Ok(Vec::new()), |list| condition::items(setting.name, list))
        };
        let rankings = |setting| -> Result<Vec<_>> {
            items(setting)?.into_iter().map(|text| Ranking::parse(setting, text, &columns)).collect()
        };
        let filters = items(&WHERE)?
            .into_iter()
            .map(|text| Filter::parse(text, &columns))
            .collect::<Result<Vec<_>>>()?;
        let (sort, pareto) = (rankings(&SORT)?, rankings(&PARETO)?);
        let refuse = |setting: &Setting, allowed: &str| {
            Err(Problem::invalid(setting.name, quote(params.text(setting).unwrap_or_default()), allowed))
        };
        if sort.len() > MAX_SORT_COLUMNS {
            return refuse(&SORT, &format!("a list of at most {MAX_SORT_COLUMNS} columns"));
        }
        let is_number = |ranking: &Ranking| matches!(ranking.column.kind(), Kind::Number | Kind::Flag);
        if !pareto.is_empty() && (pareto.len() != 2 || !pareto.iter().all(is_number)) {
            return refuse(&PARETO, "two columns of numbers, such as area,max_ulp");
        }
        let ranked = sort.iter().chain(&pareto).map(|ranking| &ranking.column);
        let parameters =
            filters.iter().map(|it| &it.column).chain(ranked).filter_map(Column::parameter).collect();
        Ok(Self { filters, sort, pareto, parameters })
    }

    /// An upper bound on the memory for one row, from its [`entry`](Self::entry) to its place in the
    /// [`order`](Self::order).
    pub fn bytes_per_row(&self) -> usize {
        const OVERHEAD_BYTES: usize = 48;
        size_of::<Entry>() + OVERHEAD_BYTES + self.rankings().map(Ranking::key_bytes).sum::<usize>()
    }

    fn rankings(&self) -> impl Iterator<Item = &Ranking> {
        self.sort.iter().chain(&self.pareto)
    }

    /// Returns `None` unless `row` passes `where`.
    pub fn entry(&self, position: i64, row: &Row) -> Option<Entry> {
        let cells = Cells::of(row);
        let keys = || self.rankings().map(|ranking| Key::of(&cells, &ranking.column)).collect();
        self.filters.iter().all(|filter| filter.accepts(&cells)).then(|| Entry { position, keys: keys() })
    }

    /// The same for a row that is `stored` as JSON.
    pub fn entry_of_stored(&self, position: i64, stored: &str) -> Result<Option<Entry>> {
        Ok(self.entry(position, &Row::read_with(stored, &self.parameters)?))
    }

    /// The positions of the selected rows, in order. Rows that `sort` does not tell apart keep the job's order.
    pub fn order(&self, mut entries: Vec<Entry>) -> Vec<i64> {
        if let [first, second] = &self.pareto[..] {
            pareto::keep_front(&mut entries, |entry| {
                let [x, y] = entry.keys.last_chunk()?;
                Some([first.cost(x.as_ref()?)?, second.cost(y.as_ref()?)?])
            });
        }
        entries.sort_unstable_by(|a, b| {
            let mut orders =
                self.sort.iter().zip(a.keys.iter().zip(&b.keys)).map(|(by, (a, b))| by.compare(a, b));
            orders.find(|&order| order != Ordering::Equal).unwrap_or(a.position.cmp(&b.position))
        });
        entries.iter().map(|entry| entry.position).collect()
    }

    /// A sentence that says which rows are left out, if any can be.
    pub fn caption(&self) -> Option<String> {
        let conditions = Vec::from_iter(self.filters.iter().map(|filter| filter.condition.to_string()));
        let filtered = (!conditions.is_empty()).then(|| format!(" with {}", conditions.join(" and ")));
        let names = Vec::from_iter(self.pareto.iter().map(|ranking| ranking.column.name()));
        let front = (!names.is_empty()).then(|| format!(" on the Pareto front of {}", names.join(" and ")));
        let clauses = String::from_iter(filtered.into_iter().chain(front));
        (!clauses.is_empty()).then(|| format!("Only the designs{clauses} are shown."))
    }
}
