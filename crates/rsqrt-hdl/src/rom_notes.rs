//! The text of the comments that describe a ROM.

use rsqrt_core::Unit;

/// Explains how to use the stored words: their meaning, the trimmed bits and the end words.
pub(crate) fn rom_notes(unit: &Unit) -> Vec<String> {
    let (design, rom) = (unit.design(), unit.rom());
    let full = design.full_word_bits();
    let mut notes = design.describe_rom();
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
