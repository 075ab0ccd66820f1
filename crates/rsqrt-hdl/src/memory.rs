//! How the ROM is laid out in memories.

use rsqrt_core::{Design, Unit};

use crate::RtlOptions;

/// The deepest memory that is written as one `case`, which every synthesis tool takes for a ROM.
/// Simulators search a `case` line by line, so deeper ones are initialised arrays, or nested.
pub(crate) const MAX_CASE_DEPTH: usize = 1 << 13;

/// The modulus of a memory's checksum: a prime below 2^27, so that VHDL's integers hold it with one more digit.
pub(crate) const CHECKSUM_MODULUS: u32 = 134_217_689;
/// What the RTL says of a file whose checksum is another.
pub(crate) const OTHER_WORDS: &str = "does not hold the words that this unit was made for";

/// The words in each memory of `design`. There are at least 2, so that there is an address.
pub(crate) fn bank_depth(design: &Design) -> usize {
    (design.rom_depth() >> u32::from(design.reads_two_words())).max(2)
}

/// Half of a ROM. Linear interpolation reads two neighbouring words at once, and finds one in each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Bank {
    /// The words at even addresses.
    Even,
    /// The words at odd addresses.
    Odd,
}

impl Bank {
    /// Both banks.
    pub const ALL: [Self; 2] = [Self::Even, Self::Odd];

    /// The name of the file that the RTL loads: `rom.even.mem` or `rom.odd.mem`.
    pub const fn file_name(self) -> &'static str {
        match self {
            Self::Even => "rom.even.mem",
            Self::Odd => "rom.odd.mem",
        }
    }
}

/// One memory with one read port: the whole ROM, or a bank of it.
#[derive(Clone, Copy)]
pub(crate) struct Memory<'a> {
    pub unit: &'a Unit,
    pub bank: Option<Bank>,
}

impl<'a> Memory<'a> {
    /// The memories that the RTL of `unit` has.
    pub fn all(unit: &'a Unit) -> Vec<Self> {
        let banks =
            if unit.design().reads_two_words() { &[Some(Bank::Even), Some(Bank::Odd)][..] } else { &[None] };
        banks.iter().map(|&bank| Self { unit, bank }).collect()
    }

    /// The name of this memory's `thing`, such as `even_address`.
    pub fn name(&self, thing: &str) -> String {
        match self.bank {
            None => format!("rom_{thing}"),
            Some(Bank::Even) => format!("even_{thing}"),
            Some(Bank::Odd) => format!("odd_{thing}"),
        }
    }

    /// The parameter or generic that holds the path of its file.
    pub fn parameter(&self) -> String {
        self.name("file").to_uppercase()
    }

    pub fn file_name(&self, options: &RtlOptions) -> String {
        options.file_name(self.bank.map_or(rom_image::Format::Mem.file_name(), Bank::file_name))
    }

    pub fn depth(&self) -> usize {
        if self.bank.is_some() { bank_depth(self.unit.design()) } else { self.unit.rom().depth().max(2) }
    }

    /// A 1 and then every word in `word_bits` bits, as one number, modulo [`CHECKSUM_MODULUS`]. The RTL
    /// computes the same of the words that it loads.
    pub fn checksum(&self, word_bits: u32) -> u32 {
        let modulus = u64::from(CHECKSUM_MODULUS);
        let shift = (0..word_bits).fold(1, |power, _| 2 * power % modulus);
        self.words().fold(1, |sum, word| (sum * shift + (word % u128::from(modulus)) as u64) % modulus) as u32
    }

    pub fn address_bits(&self) -> u32 {
        self.depth().ilog2()
    }

    pub fn width(&self) -> u32 {
        self.unit.rom().width()
    }

    /// The ROM address of the word at address i is `stride`·i + `first`, modulo the ROM's depth.
    pub fn stride_and_first(&self) -> (usize, usize) {
        self.bank.map_or((1, 0), |bank| (2, bank as usize))
    }

    pub fn words(&self) -> impl Iterator<Item = u128> + use<'a> {
        let ((stride, first), rom) = (self.stride_and_first(), self.unit.rom());
        // Only a bank of one word goes round again.
        rom.stored_words().chain(rom.stored_words()).skip(first).step_by(stride).take(self.depth())
    }
}
