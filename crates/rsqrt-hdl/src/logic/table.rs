//! Builds the ROM's memories, and the logic that makes whole words from them, the trimmed bits and the end words.

use rom_image::Format;
use rsqrt_core::{Node, Operation, Unit};

use super::trim::trimmed_bits;
use crate::bank::{Bank, bank_depth};
use crate::netlist::Term::Plus;
use crate::netlist::{Bits, Builder, Memory, Shape, Test};

/// The memories that the `circuit` of `unit` needs. There are none if it reads no word.
pub(super) fn memories<'a>(unit: &'a Unit, circuit: &[Node]) -> Vec<Memory<'a>> {
    let reads_words = circuit.iter().any(|node| matches!(node.operation, Operation::Word(..)));
    if reads_words { layout(unit) } else { Vec::new() }
}

/// The ROM as one memory, or as two banks if the design reads two words at once.
fn layout(unit: &Unit) -> Vec<Memory<'_>> {
    match unit.design().reads_two_words() {
        true => Bank::ALL.map(|bank| rom_bank(unit, bank)).into(),
        false => vec![whole_rom(unit)],
    }
}

/// All the stored words of `unit` in one memory.
pub(crate) fn whole_rom(unit: &Unit) -> Memory<'_> {
    Memory::new("rom", Format::Mem.file_name(), unit.rom().width(), unit.rom().full_words())
}

/// Every second stored word of `unit`.
pub(crate) fn rom_bank(unit: &Unit, bank: Bank) -> Memory<'_> {
    let (name, first) = match bank {
        Bank::Even => ("even", 0),
        Bank::Odd => ("odd", 1),
    };
    let whole = Memory::new(name, bank.file_name(), unit.rom().width(), unit.rom().full_words());
    whole.interleaved(first, Bank::ALL.len(), bank_depth(unit.design()))
}

/// Returns the word at `address`, and the next word if the design reads two.
pub(super) fn read(unit: &Unit, address: &Bits, net: &mut Builder) -> Vec<Bits> {
    let (design, rom) = (unit.design(), unit.rom());
    let address = address.field(0..rom.depth().ilog2());
    if !design.reads_two_words() {
        let top = trimmed_bits(unit, net, "word_top", &address, 0);
        return vec![top.above(&net.read_memories(&layout(unit), &[address])[0])];
    }
    let address = net.name("address", &address);
    let top = trimmed_bits(unit, net, "word_top", &address, 0);
    let next_top = trimmed_bits(unit, net, "next_top", &address, 1);
    let index = address.field(0..design.index_bits());
    let is_last = net.flag("is_last", Test::equal(&index, (1 << index.width()) - 1));

    // A bank of one word holds that word twice, so its address does not matter.
    let (pair, is_odd) = (address.field(u32::from(rom.depth() > 2)..address.width()), address.bit(0));
    let even_pair =
        net.sum("even_pair", Shape::unsigned(pair.width()), [Plus(pair.clone()), Plus(is_odd.clone())]);
    let banks = net.read_memories(&layout(unit), &[even_pair, pair]);

    net.note("Put the two words in order.");
    let (stored, whole) = (Shape::unsigned(rom.width()), Shape::unsigned(design.full_word_bits()));
    let mut pick = |name, odd: &Bits, even| {
        net.select(name, stored.clone(), &[(Test::nonzero(&is_odd), odd.clone())], even)
    };
    let (low, next_low) = (pick("word_low", &banks[1], &banks[0]), pick("next_low", &banks[0], &banks[1]));
    let end_word = match *rom.end_words() {
        [first, second] => {
            let in_second = (Test::nonzero(&address.sign()), Bits::constant(second));
            net.select("end_word", whole.clone(), &[in_second], &Bits::constant(first))
        }
        _ => Bits::constant(rom.end_words()[0]),
    };
    let next =
        net.select("next_word", whole, &[(Test::nonzero(&is_last), end_word)], &next_top.above(&next_low));
    vec![top.above(&low), next]
}
