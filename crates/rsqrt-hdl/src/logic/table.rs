//! From an input to whole words: the ROM's address, its banks, the trimmed bits and the end words.

use rsqrt_core::OddExponent;

use super::Core;
use crate::memory::Memory;
use crate::netlist::Term::Plus;
use crate::netlist::{Bits, Shape, Test};

impl Core<'_> {
    /// The word for the input, which the next stage can read.
    pub(super) fn read_word(&mut self) -> Bits {
        let address = self.address("rom_address");
        let top = self.trimmed_bits("word_top", &address, 0);
        top.above(&self.read_memories([address])[0])
    }

    /// The word for the input and the one after it. Starts the stage that puts them in order.
    pub(super) fn read_two_words(&mut self) -> (Bits, Bits) {
        let (design, rom) = (self.unit.design(), self.unit.rom());
        let address = self.address("address");
        let (top, next_top) =
            (self.trimmed_bits("word_top", &address, 0), self.trimmed_bits("next_top", &address, 1));
        let index = address.field(0..design.index_bits());
        let is_last = self.net.flag("is_last", Test::equal(&index, (1 << index.width()) - 1));

        // A bank of one word has it twice, so that any address will do.
        let (pair, is_odd) = (address.field(u32::from(rom.depth() > 2)..address.width()), address.bit(0));
        let even_address = self.net.sum(
            "even_address",
            Shape::unsigned(pair.width()),
            [Plus(pair.clone()), Plus(is_odd.clone())],
        );
        let odd_address = self.net.name("odd_address", &pair);
        let banks = self.read_memories([even_address, odd_address]);

        self.net.stage("Put the two words in order.");
        let (stored, whole) = (Shape::unsigned(rom.width()), Shape::unsigned(design.full_word_bits()));
        let mut pick = |name, odd: &Bits, even| {
            self.net.select(name, stored.clone(), [(Test::nonzero(&is_odd), odd.clone())], even)
        };
        let (low, next_low) =
            (pick("word_low", &banks[1], &banks[0]), pick("next_low", &banks[0], &banks[1]));
        let end_word = match *rom.end_words() {
            [first, second] => {
                let in_second = (Test::nonzero(&address.sign()), Bits::constant(second));
                self.net.select("end_word", whole.clone(), [in_second], &Bits::constant(first))
            }
            _ => Bits::constant(rom.end_words()[0]),
        };
        let next = self.net.select(
            "next_word",
            whole,
            [(Test::nonzero(&is_last), end_word)],
            &next_top.above(&next_low),
        );
        (top.above(&low), next)
    }

    fn address(&mut self, name: &str) -> Bits {
        let (design, p) = (self.unit.design(), self.fraction_bits);
        let table = match design.odd_exponent() {
            OddExponent::Scale => Bits::default(),
            OddExponent::Table => self.odd.clone(),
            OddExponent::TableFirst => self.net.flag("is_even", Test::equal(&self.odd, 0)),
        };
        self.net.name(name, &table.above(&self.fraction.field(p - design.index_bits()..p)))
    }

    fn read_memories<const N: usize>(&mut self, addresses: [Bits; N]) -> Vec<Bits> {
        let memories = Memory::all(self.unit);
        let inputs = memories.iter().map(|memory| memory.name("address")).zip(addresses).collect();
        let outputs: Vec<_> = memories.iter().map(|memory| (memory.name("word"), memory.width())).collect();
        self.net.instance("rom", inputs, &outputs, 1)
    }

    /// The bits that the ROM leaves out of the word `ahead` of `address`.
    fn trimmed_bits(&mut self, name: &str, address: &Bits, ahead: usize) -> Bits {
        let (runs, width) = (self.unit.rom().trim_runs(), self.unit.design().trim_bits());
        let (begun, later) = runs.split_at(runs.partition_point(|run| run.from <= ahead));
        let first = Bits::constant(begun.last().map_or(0, |run| run.bits.into())).field(0..width);
        if later.is_empty() {
            return first;
        }
        let arms = later.iter().rev().map(|run| {
            (Test::at_least(address, (run.from - ahead) as u128), Bits::constant(run.bits.into()))
        });
        self.net.select(name, Shape::unsigned(width), Vec::from_iter(arms), &first)
    }
}
