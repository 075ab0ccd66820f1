//! The settings of `evaluate`, as a route and as a command.

use crate::request::{Kind, ParameterSet, Setting};

pub const PARAMETERS: ParameterSet = ParameterSet::design_and(&[TRACE, INPUT, COLUMN, DECIMAL]);

pub const TRACE: Setting = Setting::new(
    "trace",
    Kind::Flag,
    "Add the address, the words, the seed and each iterate to every result.",
);
pub const INPUT: Setting = Setting::new(
    "input",
    Kind::Choice(|| vec!["values", "bits", "codes"]),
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
