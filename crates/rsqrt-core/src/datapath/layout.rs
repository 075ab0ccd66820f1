//! The widths and choices that the steps go by.

use crate::design::{Design, OddExponent, Rounding, Table};
use crate::fixed::{Fixed, lsb};
use crate::function::odd_scale;
use crate::table::Lookup;

/// A design as the arithmetic sees it, with no number format.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Datapath {
    pub lookup: Lookup,
    pub auxiliary: bool,
    pub odd_exponent: OddExponent,
    /// 1/√2, if odd exponents are served by scaling.
    pub scale: Option<Fixed>,
    pub iterations: u32,
    pub rounding: Rounding,
    /// p.
    pub fraction_bits: u32,
    /// p − n: the fraction bits below the address.
    pub low_bits: u32,
    /// k.
    pub offset_bits: u32,
    /// n − k.
    pub index_bits: u32,
    /// W.
    pub word_bits: u32,
    /// W, and any integer bit.
    pub value_bits: u32,
    /// S.
    pub seed_bits: u32,
    /// g.
    pub guard_bits: u32,
    /// w.
    pub working_bits: u32,
}

impl Datapath {
    /// For inputs with `p` fraction bits, which are at least the address.
    pub fn new(design: &Design, p: u32) -> Self {
        let (seed_bits, odd_exponent) = (design.seed_bits(), design.odd_exponent());
        Self {
            lookup: Lookup::new(design),
            auxiliary: design.table() == Table::Auxiliary,
            odd_exponent,
            scale: (odd_exponent == OddExponent::Scale).then(|| Fixed::new(odd_scale(seed_bits), seed_bits)),
            iterations: design.iterations(),
            rounding: design.rounding(),
            fraction_bits: p,
            low_bits: p - design.address_bits(),
            offset_bits: design.offset_bits(),
            index_bits: design.index_bits(),
            word_bits: design.word_bits(),
            value_bits: design.value_bits(),
            seed_bits,
            guard_bits: design.guard_bits(),
            working_bits: p + 1 + design.guard_bits(),
        }
    }

    /// The fraction bits below the index: a cell has 2 to this power inputs.
    #[inline]
    pub fn cell_bits(&self) -> u32 {
        self.low_bits + self.offset_bits
    }

    /// The number of cells in [1,4).
    pub fn cell_count(&self) -> usize {
        2 << self.index_bits
    }

    /// The fraction bits of y that can be other than zero.
    pub fn kept_bits(&self) -> u32 {
        if self.iterations == 0 { self.seed_bits.min(self.working_bits) } else { self.working_bits }
    }

    /// How many ULP rounding away `bits` bits can lower a value, and raise it.
    pub fn rounding_reach(&self, bits: u32) -> (f64, f64) {
        match (bits, self.rounding) {
            (0, _) => (0.0, 0.0),
            (_, Rounding::Truncate) => (1.0 - lsb(bits), 0.0),
            (_, Rounding::Nearest | Rounding::Correct) => (0.5 - lsb(bits), 0.5),
        }
    }

    /// The look-up gives one value for each run of 2 to this power inputs.
    #[inline]
    pub fn flat_bits(&self) -> u32 {
        if matches!(self.lookup, Lookup::Hold) { self.cell_bits() } else { self.low_bits }
    }

    /// Each run of 2 to this power inputs has one seed.
    #[inline]
    pub fn shared_bits(&self) -> u32 {
        if self.auxiliary { 0 } else { self.flat_bits() }
    }
}
