//! `rsqrt.py`, which imports nothing.

use std::io::{self, Write};

use rsqrt_core::Unit;

use super::{Dialect, Statement, function};
use crate::RtlOptions;
use crate::header::model_header;
use crate::logic::untimed;

const PYTHON: Dialect = Dialect {
    limb_bits: u32::MAX,
    suffix: "",
    and: "and",
    or: "or",
    choose: |condition, then, otherwise| format!("{then} if {condition} else {otherwise}"),
};

pub(crate) fn print(out: &mut dyn Write, unit: &Unit, options: &RtlOptions) -> io::Result<()> {
    let name = options.module_name();
    let (design, (arrays, statements)) =
        (unit.design(), function(&untimed(unit).pruned(), unit, name, &PYTHON));
    writeln!(out, "{}", model_header(design, options, "#"))?;
    for array in arrays {
        write!(out, "{} = (", array.name)?;
        array.print_words(out, "")?;
        writeln!(out, ")\n")?;
    }

    let (from, to) = (design.input_format().width(), design.output_format().width());
    writeln!(
        out,
        r#"
def {name}_bits(x: int) -> int:
    """From the {from} bits of an input to the {to} bits of its result, each as an unsigned integer."""
    if not hasattr(x, "__index__"):
        raise TypeError(f"x is {{x!r}}; it must be a bit pattern, as an integer")
    x = x.__index__()
    if not 0 <= x < 1 << {from}:
        raise ValueError(f"x is {{x}}; it must be a bit pattern, from 0 to 2**{from} - 1")"#
    )?;
    statements.into_iter().try_for_each(|statement| match statement {
        Statement::Note(note) => writeln!(out, "\n    # {note}"),
        Statement::Let { name, value, .. } => writeln!(out, "    {name} = {value}"),
        Statement::Return(value) => writeln!(out, "    return {value}"),
    })
}
