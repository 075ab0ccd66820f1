//! What the comments at the top of a file say.

use rsqrt_core::{Interpolation, OddExponent, Table, Unit};

use crate::logic::Logic;
use crate::memory::Memory;
use crate::{Options, RomStyle};

/// The header of an RTL file, each line after `marker`.
///
/// No line starts with the module's name: tools read a comment as a command by its first word.
pub(crate) fn rtl_header(unit: &Unit, options: &Options, logic: &Logic, marker: &str) -> String {
    let (name, design) = (&options.module_name, unit.design());
    let (format, p) = (design.format().name(), design.format().fraction_bits());
    let mut lines = vec![
        format!("y = 1/sqrt(x) in {format}, from rsqrt-lut."),
        format!("Design: {design}"),
        format!("Options: module_name={name}&pipeline={}&rom={}", options.pipeline, options.rom),
        String::new(),
        format!(
            "The top module, {name}, takes any bit pattern. +0 and -0 give infinities and +inf gives +0."
        ),
        "A NaN or any other negative x gives the quiet NaN. Subnormals are not flushed.".into(),
    ];
    lines.extend(match logic.latency() {
        0 => ["Latency: 0 clocks. It is combinational: out_valid is in_valid, and clk and rst are ignored.".into()],
        clocks => [format!(
            "Latency: {clocks} clocks, with one result a clock. rst is synchronous and clears only out_valid's pipeline."
        )],
    });
    lines.extend([
        String::new(),
        format!("Within it, {name}_core can be used alone. Its latency is {} clocks.", logic.core_latency()),
        format!(
            "For x = (1 + fraction/2^{p}) * 2^odd, it gives 1/sqrt(x) = significand/2^{}, in [1/2, 1].",
            p + 1
        ),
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

/// What someone who has the stored words must know to use them.
pub(crate) fn rom_notes(unit: &Unit) -> Vec<String> {
    let (design, rom) = (unit.design(), unit.rom());
    let tables = match design.odd_exponent() {
        OddExponent::Scale => "x in [1,2)",
        OddExponent::Table => "x in [1,2), then as many for [2,4)",
        OddExponent::TableFirst => "x in [2,4), then as many for [1,2)",
    };
    let function = match design.table() {
        Table::Main => "x^(-1/2)",
        Table::Auxiliary => "m^(-3/2) (over sqrt(2) in [2,4)), where m is the significand of x,",
    };
    let (full, point) = (design.full_word_bits(), design.word_bits());
    let mut notes = vec![format!(
        "ROM: {} words of {} bits: {} for {tables}.",
        rom.depth(),
        rom.width(),
        1 << design.index_bits()
    )];
    if design.interpolation() == Interpolation::Quadratic {
        let ((slope_point, curve_point), slope, curve) =
            (design.coefficient_points(), design.slope_bits(), design.curve_bits());
        notes.extend([
            format!(
                "A whole word has {full} bits, for c0 - t*(c1 - t*c2) with t from 0 to 1 across its inputs:"
            ),
            format!("  c0 = bits {}..{} / 2^{point}", full - 1, slope + curve),
            format!("  c1 = bits {}..{curve} / 2^{slope_point}", slope + curve - 1),
            format!("  c2 = bits {}..0 / 2^{curve_point}", curve - 1),
        ]);
    } else {
        notes.push(format!("A whole word has {full} bits, and is {function} times 2^{point}."));
    }
    if let trim @ 1.. = design.trim_bits() as usize {
        notes.push(format!(
            "Trim: bits {}..{} of a word are not stored. In binary, they are",
            full - 1,
            rom.width()
        ));
        notes.extend(
            rom.trim_runs().iter().map(|run| format!("  {:0trim$b} from address {}", run.bits, run.from)),
        );
    }
    for (tables, word) in (1..).zip(rom.end_words()) {
        let (last, digits) = ((tables << design.index_bits()) - 1, full.div_ceil(4) as usize);
        notes.push(format!("End word: the whole word that follows address {last} is 0x{word:0digits$X}."));
    }
    notes
}
