//! The text of the comments that describe a ROM.

use rsqrt_core::{Design, Interpolation, OddExponent, Table, Unit};

/// Explains how to use the stored words: their meaning, the trimmed bits and the end words.
pub(crate) fn rom_notes(unit: &Unit) -> Vec<String> {
    let (design, rom) = (unit.design(), unit.rom());
    let full = design.full_word_bits();
    let mut notes = if design.normalize() { meaning(design) } else { direct_meaning(design) };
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

fn direct_meaning(design: &Design) -> Vec<String> {
    let (input, output, bits) =
        (design.input_format(), design.output_format(), design.input_format().magnitude_bits());
    vec![
        format!(
            "ROM: {} words of {} bits, addressed by bits {}..{} of x in {input}.",
            design.rom_depth(),
            design.rom_width(),
            bits - 1,
            bits - design.address_bits()
        ),
        format!("A whole word has {} bits, and is x^(-1/2) in {output}.", output.width()),
    ]
}

fn meaning(design: &Design) -> Vec<String> {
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
        design.rom_depth(),
        design.rom_width(),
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
    notes
}
