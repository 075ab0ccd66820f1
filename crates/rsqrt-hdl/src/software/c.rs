//! Prints `rsqrt.h`, for C99 and C++. Every value fits 64 bits, and there is no loop or pointer.

use std::io::{self, Write};

use super::dialect::Dialect;
use super::function::{Statement, function, widths};
use crate::comment::comment;
use crate::device::DspBlock;
use crate::netlist::Netlist;
use crate::options::ModuleName;

const C: Dialect = Dialect {
    limb_bits: 64,
    suffix: "ULL",
    and: "&&",
    or: "||",
    choose: |condition, then, otherwise| format!("({condition}) ? {then} : {otherwise}"),
};
/// Products are cut into tiles of this size, so that each partial product fits a variable.
const HALVES: DspBlock = DspBlock { wide: C.limb_bits / 2, narrow: C.limb_bits / 2, signed_only: false };

/// Prints an `untimed` netlist as the function `name`_bits, under the lines of `header`.
pub(crate) fn print(
    out: &mut dyn Write,
    untimed: Netlist<'_>,
    name: &ModuleName,
    header: &[String],
) -> io::Result<()> {
    let prefix = name.as_str().to_ascii_uppercase();
    // Adders are one bit shorter than a variable, to leave room for the carry out.
    let netlist = Netlist { top: untimed.top.cut(Some(HALVES), C.limb_bits - 1), ..untimed };
    let (arrays, statements) = function(&netlist, name, &C);
    writeln!(out, "{}//", comment(header, "//"))?;
    writeln!(
        out,
        "// The function is static. To link it instead, as SystemVerilog's DPI needs, define {prefix}_EXPORT"
    )?;
    writeln!(out, "// in one source file that includes this.\n")?;
    writeln!(out, "#ifndef {prefix}_H_INCLUDED\n#define {prefix}_H_INCLUDED\n\n#include <stdint.h>\n")?;
    for array in arrays {
        write!(out, "static const {} {}[{}] = {{", integer(array.width), array.name, array.length)?;
        let suffix = if array.width > 32 { C.suffix } else { "" };
        array.print_words(out, suffix)?;
        writeln!(out, "}};\n")?;
    }

    let widths = widths(&netlist);
    let [from, to] = widths.map(|width| integer(width.max(32)));
    writeln!(out, "// From the low {} bits of pattern, to the {} bits of the result.", widths[0], widths[1])?;
    // On most 64-bit systems uint64_t is unsigned long, which is another type than that of the DPI's longint unsigned.
    let [dpi_from, dpi_to] =
        widths.map(|width| if width > 32 { "unsigned long long" } else { "unsigned int" });
    writeln!(out, "#ifdef {prefix}_EXPORT\n#ifdef __cplusplus\nextern \"C\"\n#endif")?;
    writeln!(out, "{dpi_to} {name}_bits({dpi_from} pattern) {{\n#else")?;
    writeln!(out, "static inline\n{to} {name}_bits({from} pattern) {{\n#endif")?;
    writeln!(out, "    const uint64_t x = pattern & 0x{:X}ULL;", u64::MAX >> (64 - widths[0]))?;
    if netlist.top.input("x").wires.iter().all(|wire| netlist.top.unused.wires.contains(wire)) {
        writeln!(out, "    (void)x; // The result is the same for every input.")?;
    }
    for statement in statements {
        match statement {
            // Without the cast, GCC warns of a change of sign in a choice between 0 and 1.
            Statement::Let { name, value, is_read: true } if value.contains('?') => {
                writeln!(out, "    const uint64_t {name} = (uint64_t)({value});")
            }
            // If a ROM's address were const, GCC would work out its word, and warn of tests that can't fail.
            Statement::Let { name, value, is_read: true }
                if value.starts_with("0x") && !value.contains(' ') =>
            {
                writeln!(out, "    uint64_t {name} = {value};")
            }
            Statement::Note(note) => writeln!(out, "\n    // {note}"),
            Statement::Let { name, value, is_read: true } => {
                writeln!(out, "    const uint64_t {name} = {value};")
            }
            Statement::Let { value, .. } => writeln!(out, "    (void)({value});"),
            Statement::Return(value) => writeln!(out, "    return ({to})({value});"),
        }?;
    }
    writeln!(out, "}}\n\n#endif")
}

fn integer(width: u32) -> String {
    format!("uint{}_t", width.next_power_of_two().max(8))
}
