//! What the comments at the top of an RTL file say.

use rsqrt_core::{Design, OnZero, Subnormals, Unit};

use crate::logic::Logic;
use crate::memory::Memory;
use crate::rom_notes::rom_notes;
use crate::{Options, RomStyle};

/// The header of an RTL file, each line after `marker`.
///
/// No line starts with the module's name: tools read a comment as a command by its first word.
pub(crate) fn rtl_header(unit: &Unit, options: &Options, logic: &Logic, marker: &str) -> String {
    let (name, design) = (&options.module_name, unit.design());
    let mut lines = vec![
        format!("y = 1/sqrt(x) {}, from rsqrt-lut.", formats(design)),
        format!("Design: {design}"),
        format!("Options: module_name={name}&pipeline={}&rom={}", options.pipeline, options.rom),
        String::new(),
        format!("The top module, {name}, takes any bit pattern."),
    ];
    lines.extend(values(design));
    lines.extend(match logic.latency() {
        0 => ["Latency: 0 clocks. It is combinational: out_valid is in_valid, and clk and rst are ignored.".into()],
        clocks => [format!(
            "Latency: {clocks} clocks, with one result a clock. rst is synchronous and clears only out_valid's pipeline."
        )],
    });
    if design.normalize() {
        lines.push(String::new());
        lines.push(format!(
            "Within it, {name}_core can be used alone. Its latency is {} clocks.",
            logic.core_latency()
        ));
        lines.extend(core_values(design));
    }
    lines.extend([
        String::new(),
        format!("The words are in {name}_rom. The widths of the logic hold for these words and no others."),
    ]);
    if options.rom == RomStyle::File {
        let loads = |memory: &Memory<'_>| {
            format!("It loads {}, or the path in {}.", memory.file_name(), memory.parameter())
        };
        lines.extend(Memory::all(unit).iter().map(loads));
    }
    lines.extend(rom_notes(unit));
    lines.iter().map(|line| format!("{marker} {line}").trim_end().to_owned() + "\n").collect()
}

/// Such as "in f32".
pub(crate) fn formats(design: &Design) -> String {
    match (design.input_format(), design.output_format()) {
        (input, output) if input == output => format!("in {input}"),
        (input, output) => format!("from {input} to {output}"),
    }
}

/// What the top module's `x` and `y` stand for, and what becomes of special values.
fn values(design: &Design) -> Vec<String> {
    let (input, output) = (design.input_format(), design.output_format());
    let mut lines = Vec::new();
    for (port, format) in [("x", input), ("y", output)].into_iter().filter(|(_, format)| !format.is_float()) {
        let kind = if format.is_signed() { "a two's complement" } else { "an unsigned" };
        lines.push(format!(
            "The port {port} is {kind} integer that counts units of 2^{}.",
            -format.fraction_bits()
        ));
    }
    let for_zero = if design.on_zero() == OnZero::Max { "the largest value" } else { "0" };
    lines.push(match (input.is_float(), output.is_float()) {
        _ if !design.normalize() => {
            "The top bits of x are the address of its result. Zero and a negative x read word 0.".into()
        }
        (true, true) => {
            "+0 and -0 give infinities and +inf gives +0. A NaN or any other negative x gives the quiet NaN."
                .into()
        }
        (false, true) => "Zero gives +inf, and a negative x the quiet NaN.".into(),
        (true, false) => {
            format!("Zero, a negative x and a NaN give {for_zero}, and +inf gives 0. Results saturate.")
        }
        (false, false) => format!("Zero and a negative x give {for_zero}. Results saturate."),
    });
    lines.extend(input.is_float().then(|| match design.subnormals() {
        Subnormals::Keep => "Subnormals are not flushed.".into(),
        _ => "A subnormal counts as a zero of the same sign.".into(),
    }));
    lines
}

fn core_values(design: &Design) -> Vec<String> {
    let (p, format) = (design.core_bits(), design.input_format());
    let result = match design.rounds_in_core() {
        true => format!("{}, in [1/2, 1]", p + 1),
        false => format!("{}, not yet rounded", design.working_bits()),
    };
    let bits =
        if format.is_float() { format.fraction_bits() as u32 } else { format.magnitude_bits() - 1 }.max(1);
    let mut lines =
        vec![format!("For x = (1 + fraction/2^{p}) * 2^odd, it gives 1/sqrt(x) = significand/2^{result}.")];
    lines.extend((bits < p).then(|| format!("The low {} bits of fraction are taken as zero.", p - bits)));
    lines
}
