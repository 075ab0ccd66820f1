//! From table words to the first estimate of 1/sqrt(x).

use crate::design::{Design, Interpolation, OddExponent, Table};
use crate::exact::{Fixed, rescale};
use crate::format::Reduced;
use crate::table::{Rom, inverse_root};

/// What the ROM gives for the inputs that share one stored word. Unused fields are zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Cell {
    /// The word, or a parabola's c0.
    pub value: u64,
    /// The word after it, for linear interpolation.
    pub next: u64,
    /// c1.
    pub slope: u64,
    /// c2.
    pub curve: u64,
}

/// The fixed-point layout of quadratic interpolation.
///
/// Over cells of width h = 2^−d the function falls by less than h/2 and bends by less than h²/2,
/// so c1 and c2 start after d+1 and 2d+1 zeros that need no storing.
#[derive(Clone, Copy, Debug)]
pub struct Parabola {
    pub(crate) slope_bits: u32,
    pub(crate) curve_bits: u32,
    pub(crate) operand_bits: u32,
    /// The fraction bits of c1.
    pub slope_point: u32,
    /// The fraction bits of c2.
    pub curve_point: u32,
    /// The fraction bits of c1 − t·c2.
    pub inner_point: u32,
}

impl Parabola {
    /// The layout of a design with `interpolation=quadratic`.
    pub fn new(design: &Design) -> Self {
        let slope_point = design.index_bits() + 1 + design.slope_bits();
        Self {
            slope_bits: design.slope_bits(),
            curve_bits: design.curve_bits(),
            operand_bits: design.curve_operand_bits(),
            slope_point,
            curve_point: 2 * design.index_bits() + 1 + design.curve_bits(),
            inner_point: slope_point.max(design.seed_bits()),
        }
    }

    pub(crate) fn pack(&self, cell: Cell) -> u128 {
        (u128::from(cell.value) << self.slope_bits | u128::from(cell.slope)) << self.curve_bits
            | u128::from(cell.curve)
    }

    #[inline]
    pub(crate) fn unpack(&self, word: u128) -> Cell {
        Cell {
            value: (word >> (self.slope_bits + self.curve_bits)) as u64,
            next: 0,
            slope: (word >> self.curve_bits) as u64 & ((1 << self.slope_bits) - 1),
            curve: word as u64 & ((1 << self.curve_bits) - 1),
        }
    }

    /// c1 − t·c2 with `inner_point` fraction bits, where `operand` is the top bits of t.
    #[inline]
    pub(crate) fn inner(&self, cell: Cell, operand: u64) -> i64 {
        let bend = rescale(
            u128::from(cell.curve) * u128::from(operand),
            self.curve_point + self.operand_bits,
            self.inner_point,
        );
        (cell.slope << (self.inner_point - self.slope_point)) as i64 - bend as i64
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Lookup {
    Hold,
    Linear,
    Quadratic(Parabola),
}

/// Look-up, interpolation, the auxiliary product and scaling for an odd exponent.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Seeder {
    pub lookup: Lookup,
    pub auxiliary: bool,
    /// 1/√2, if odd exponents are served by scaling.
    pub scale: Option<Fixed>,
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
    /// S.
    pub seed_bits: u32,
    /// The fraction bits of the seed as it is handed on: w.
    pub output_bits: u32,
    /// The ROM address of the first word for an even and an odd exponent.
    bases: [usize; 2],
}

impl Seeder {
    pub fn new(design: &Design) -> Self {
        let (p, seed_bits) = (design.format().fraction_bits(), design.seed_bits());
        let length = 1 << design.index_bits();
        let root_half = || (inverse_root(Fixed::new(1, 0), 1, true, seed_bits + 1) + 1) >> 1;
        Self {
            lookup: match design.interpolation() {
                Interpolation::Quadratic => Lookup::Quadratic(Parabola::new(design)),
                _ if design.reads_two_words() => Lookup::Linear,
                _ => Lookup::Hold,
            },
            auxiliary: design.table() == Table::Auxiliary,
            scale: (design.odd_exponent() == OddExponent::Scale).then(|| Fixed::new(root_half(), seed_bits)),
            fraction_bits: p,
            low_bits: p - design.address_bits(),
            offset_bits: design.offset_bits(),
            index_bits: design.index_bits(),
            word_bits: design.word_bits(),
            seed_bits,
            output_bits: design.working_bits(),
            bases: match design.odd_exponent() {
                OddExponent::Scale => [0, 0],
                OddExponent::Table => [0, length],
                OddExponent::TableFirst => [length, 0],
            },
        }
    }

    /// The same seed with 62 fraction bits throughout and no operand cut short, which leaves it a
    /// smooth function of the offset to within 2^−59.
    pub fn untruncated(mut self) -> Self {
        (self.seed_bits, self.output_bits) = (62, 62);
        if let Lookup::Quadratic(shape) = &mut self.lookup {
            (shape.inner_point, shape.operand_bits) = (62, self.offset_bits);
        }
        self
    }

    /// The fraction bits below the index: a cell has 2 to this power inputs.
    #[inline]
    pub fn cell_bits(&self) -> u32 {
        self.low_bits + self.offset_bits
    }

    /// The look-up gives one value for each run of 2 to this power inputs.
    #[inline]
    pub fn flat_bits(&self) -> u32 {
        if matches!(self.lookup, Lookup::Hold) { self.cell_bits() } else { self.low_bits }
    }

    /// j: how many addresses the input is past its stored word.
    #[inline]
    pub fn offset(&self, fraction: u64) -> u64 {
        (fraction >> self.low_bits) & ((1 << self.offset_bits) - 1)
    }

    #[inline]
    pub fn rom_address(&self, input: Reduced) -> usize {
        self.bases[usize::from(input.odd)] + (input.fraction >> self.cell_bits()) as usize
    }

    #[inline(always)]
    pub fn cell(&self, rom: &Rom, address: usize) -> Cell {
        let words = rom.full_words();
        let value = words[address] as u64;
        match self.lookup {
            Lookup::Hold => Cell { value, ..Cell::default() },
            Lookup::Linear => {
                let is_last = (address + 1).trailing_zeros() >= self.index_bits;
                let next =
                    if is_last { rom.end_words()[address >> self.index_bits] } else { words[address + 1] };
                Cell { value, next: next as u64, ..Cell::default() }
            }
            Lookup::Quadratic(shape) => shape.unpack(words[address]),
        }
    }

    /// The seed for `input`, whose words are `cell`. It is below 4 whatever the words are.
    #[inline(always)]
    pub fn seed(&self, cell: Cell, input: Reduced) -> u64 {
        let mut v = u128::from(self.interpolate(cell, self.offset(input.fraction)));
        if self.auxiliary {
            v = (v * u128::from(self.modified_operand(input.fraction))) >> (self.fraction_bits + 1);
        }
        if let Some(scale) = self.scale {
            // Both are computed and one is picked, as a branch on the exponent predicts badly.
            let scaled = (u128::from(v as u64) * u128::from(scale.value)) >> scale.bits;
            v = std::hint::select_unpredictable(input.odd, scaled, v);
        }
        rescale(v, self.seed_bits, self.output_bits) as u64
    }

    /// The table's value at `offset` from the stored word, with S fraction bits.
    #[inline(always)]
    pub fn interpolate(&self, cell: Cell, offset: u64) -> u64 {
        let widen = |word: u64| (word << (self.seed_bits - self.word_bits)) as i64;
        let fall = match self.lookup {
            Lookup::Hold => 0,
            Lookup::Linear => {
                (i128::from(widen(cell.value) - widen(cell.next)) * i128::from(offset)) >> self.offset_bits
            }
            Lookup::Quadratic(shape) => {
                let inner = shape.inner(cell, offset >> (self.offset_bits - shape.operand_bits)).max(0);
                (i128::from(inner) * i128::from(offset))
                    >> (self.offset_bits + shape.inner_point - self.seed_bits)
            }
        };
        (widen(cell.value) - fall as i64).max(0) as u64
    }

    /// Takagi's operand, with p+1 fraction bits: c + (c − x)/2, where c is the centre of the inputs
    /// with this address. Times c^(−3/2), it is the tangent to 1/sqrt(x) at c.
    #[inline]
    pub fn modified_operand(&self, fraction: u64) -> u64 {
        let low = fraction & ((1 << self.low_bits) - 1);
        2 * ((1 << self.fraction_bits) + fraction - low) + (3 << (self.low_bits - 1)) - low
    }
}
