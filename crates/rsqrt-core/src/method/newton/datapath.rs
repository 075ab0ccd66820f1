//! A design as the arithmetic sees it: its widths and choices, with no number format.

use super::word::Lookup;
use crate::design::{Design, OddExponent, Table};
use crate::fixed::Fixed;
use crate::function::inverse_root;
use crate::model::Layout;

#[derive(Clone, Copy, Debug)]
pub(super) struct Datapath {
    pub layout: Layout,
    pub lookup: Lookup,
    /// Whether the table holds x^(-3/2).
    pub auxiliary: bool,
    pub odd_exponent: OddExponent,
    /// 1/sqrt(2), if the seed for an odd exponent is scaled from the table for [1,2).
    pub scale: Option<Fixed>,
    /// k: the low address bits, which give the offset within a cell.
    pub offset_bits: u32,
    /// W: the fraction bits of a word's value.
    pub word_bits: u32,
    /// W, and any integer bit.
    pub value_bits: u32,
    /// S: the fraction bits that are kept while the seed is formed.
    pub seed_bits: u32,
}

impl Datapath {
    pub fn new(design: &Design) -> Self {
        let (lookup, value_bits, seed_bits) = (Lookup::new(design), design.value_bits(), design.seed_bits());
        let root_half =
            || Fixed::new((inverse_root(Fixed::new(1, 0), 1, true, seed_bits + 1) + 1) >> 1, seed_bits);
        let mut datapath = Self {
            layout: Layout::new(design).reading(&lookup.fields(value_bits)),
            lookup,
            auxiliary: design.table() == Table::Auxiliary,
            odd_exponent: design.odd_exponent(),
            scale: (design.odd_exponent() == OddExponent::Scale).then(root_half),
            offset_bits: design.offset_bits(),
            word_bits: design.word_bits(),
            value_bits,
            seed_bits,
        };
        // An auxiliary product reads every bit of the input.
        datapath.layout.seed_ignores_bits =
            if datapath.auxiliary { 0 } else { datapath.lookup_ignores_bits() };
        if design.iterations() == 0 {
            datapath.layout.kept_bits = seed_bits.min(datapath.layout.working_bits);
        }
        datapath
    }

    /// Inputs that differ only in this many low bits get the same value from the table and its interpolation.
    #[inline]
    pub fn lookup_ignores_bits(&self) -> u32 {
        if matches!(self.lookup, Lookup::Hold) { self.layout.cell_bits() } else { self.layout.low_bits() }
    }
}
