//! The two banks that hold the ROM of a design that reads two words at once.

use rsqrt_core::Design;

/// Half of a ROM. Linear interpolation reads two neighbouring words at once, one from each bank.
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

/// The number of words in each memory of `design`: in each bank, or in the whole ROM if it has no banks.
pub(crate) fn bank_depth(design: &Design) -> usize {
    design.rom_depth() >> u32::from(design.reads_two_words())
}
