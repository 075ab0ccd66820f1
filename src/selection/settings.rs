//! The settings that select among a job's rows.

use crate::request::{Kind, Params, Setting};

pub const WHERE: Setting = Setting::new(
    "where",
    Kind::Text(r"\S"),
    "Keep the rows that pass all of these conditions on columns of the CSV, such as max_ulp<1,dsp_blocks<=2. The \
     operators are < <= > >= = and !=. The last two take alternatives, as in format=f16|bf16. An empty cell passes none but a condition with no value, such as degree=.",
);
pub const SORT: Setting = Setting::new(
    "sort",
    Kind::Text(r"\S"),
    "Order the rows by these columns of the CSV, such as area,-latency. A minus sign puts the greatest first. Empty \
     cells come last.",
).may_start_with_minus();
pub const PARETO: Setting = Setting::new(
    "pareto",
    Kind::Text(r"\S"),
    "Of the rows that pass where, keep the Pareto front of two columns of the CSV, such as area,max_ulp. Less is better, \
     unless the name has a minus sign.",
).may_start_with_minus();

/// Whether `params` ask for anything but all the rows in the job's own order.
pub fn is_asked(params: &Params) -> bool {
    [WHERE, SORT, PARETO].iter().any(|setting| params.has(setting))
}
