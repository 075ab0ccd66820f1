//! Prints `rsqrt.py`, a Python module that imports nothing.

use std::io::{self, Write};

use super::dialect::Dialect;
use super::function::{Statement, function, widths};
use crate::comment::comment;
use crate::netlist::Netlist;
use crate::options::ModuleName;

const PYTHON: Dialect = Dialect {
    limb_bits: u32::MAX,
    suffix: "",
    and: "and",
    or: "or",
    choose: |condition, then, otherwise| format!("{then} if {condition} else {otherwise}"),
};

/// Prints an `untimed` netlist as the function `name`_bits, under the lines of `header`.
pub(crate) fn print(
    out: &mut dyn Write,
    untimed: Netlist<'_>,
    name: &ModuleName,
    header: &[String],
) -> io::Result<()> {
    let netlist = Netlist { top: untimed.top.pruned(), ..untimed };
    let (arrays, statements) = function(&netlist, name, &PYTHON);
    writeln!(out, "{}", comment(header, "#"))?;
    for array in arrays {
        write!(out, "{} = (", array.name)?;
        array.print_words(out, "")?;
        writeln!(out, ")\n")?;
    }

    let [from, to] = widths(&netlist);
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
