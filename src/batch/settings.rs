//! The settings of `evaluate`, as a route and as a command.

use super::shift::MAX_SHIFT;
use crate::request::target::SATURATION;
use crate::request::{Grammar, Kind, ParameterSet, Setting};

pub const PARAMETERS: ParameterSet = ParameterSet::design_and(&[
    TRACE,
    INPUT,
    COLUMN,
    DECIMAL,
    RESULTS,
    REQUIRE,
    SATURATION,
    EXPECTED,
    EXPECTED_AS,
    SHIFT,
]);
/// The settings that apply only to a body of text.
pub const OF_TEXT: &[Setting] = &[COLUMN, DECIMAL, EXPECTED];

const NOTATION: Kind = Kind::Choice(|| vec!["values", "bits", "codes"]);

pub const TRACE: Setting = Setting::new(
    "trace",
    Kind::Flag,
    "Add the address, the words, the seed and each iterate to every result.",
);
pub const INPUT: Setting = Setting::new(
    "input",
    NOTATION,
    "With bits, every input is a bit pattern in hexadecimal, with or without 0x. With codes, it is a bit pattern in \
     decimal. By default it is a value, but a .npy file of integers needs this setting.",
);
pub const COLUMN: Setting = Setting::new(
    "column",
    Kind::Text(r"\S"),
    "For text with several columns: the one that holds the inputs, by its header or its number from 1.",
);
pub const DECIMAL: Setting = Setting::new(
    "decimal",
    Kind::Choice(|| vec!["point", "comma"]),
    "For text: the decimal mark, where the text itself leaves it open.",
);
pub const RESULTS: Setting = Setting::new(
    "results",
    Kind::Choice(|| vec!["all", "none"]),
    "With none, the answer is JSON with the summary and no results, whatever the body is. By default all.",
);
pub const REQUIRE: Setting = Setting::new(
    "require",
    Kind::Text(r"\S"),
    "Fail unless the batch passes each item of this list. match asks that the captured results match. faithful, correct \
     and 2ulp judge the errors in ULP. 12bits asks for a max_relative_error of at most 2^-12. An item may also limit a \
     figure of the summary, as in p99_relative_error<1e-3,saturated=0.",
);
pub const EXPECTED: Setting = Setting::new(
    "expected",
    Kind::Text(r"\S"),
    "For text: the column of captured results to compare with the model, by its header or its number from 1.",
);
pub const EXPECTED_AS: Setting = Setting::new(
    "expected_as",
    NOTATION,
    "With expected: how the captured results are written. By default as the inputs are.",
);
pub const SHIFT: Setting = Setting::new(
    "shift",
    Kind::Parsed(&Grammar {
        pattern: "^-?[0-9]{1,3}$",
        allowed: "a whole number from -256 to 256",
        words: &[],
        canonical: |text| {
            let rows = text.parse::<i64>().ok().filter(|rows| rows.unsigned_abs() <= MAX_SHIFT as u64);
            rows.map(|rows| rows.to_string())
        },
    }),
    "With expected: how many rows below its input each captured result stands, which is the latency. By default 0.",
);
