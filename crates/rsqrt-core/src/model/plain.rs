//! The datapath in plain integers, for any design.

use crate::arithmetic::Integer;
use crate::cancel::{Cancel, Cancelled};
use crate::datapath::Datapath;
use crate::design::{Design, Rounding};
use crate::fixed::{Fixed, pow2};
use crate::function::{Formats, Octave, Operand, Reduced, Reduction};
use crate::table::{Cell, Rom};

/// A design with the words of its table.
#[derive(Clone, Debug)]
pub(crate) struct Model {
    pub design: Design,
    pub formats: Formats,
    /// A direct table has only its `index_bits`.
    pub datapath: Datapath,
    pub rom: Rom,
    /// In a sketch, the only indices whose words count, ascending. A search judges and prices those alone.
    pub sketched: Option<Vec<usize>>,
}

impl Model {
    pub fn new(design: Design, rom: Rom) -> Self {
        let datapath = Datapath::new(&design, design.core_bits().max(design.address_bits()));
        Self { design, formats: design.formats(), datapath, rom, sketched: None }
    }

    /// With the words that sampling gives, before any tuning.
    pub fn sampled(design: Design, cancel: &Cancel) -> Result<Self, Cancelled> {
        Ok(Self::new(design, Rom::sampled(&design, cancel)?))
    }

    /// How many indices of an octave count.
    pub fn index_count(&self) -> usize {
        self.sketched.as_ref().map_or(1 << self.datapath.index_bits, Vec::len)
    }

    /// The cell of [1,4) that has this number among those that count.
    #[inline]
    pub fn counted_cell(&self, number: usize) -> usize {
        let Some(indices) = &self.sketched else { return number };
        (number / indices.len()) << self.datapath.index_bits | indices[number % indices.len()]
    }

    /// From bit pattern to bit pattern.
    pub fn evaluate(&self, bits: u64) -> u64 {
        match self.formats.reduce(bits) {
            Reduction::Special(_) if !self.design.normalize() => self.rom.full_words()[0] as u64,
            Reduction::Special(result) => result,
            Reduction::Finite(octave, m) => octave.base + self.result_in(&octave, m),
        }
    }

    /// The result, in ULP, for the input with mantissa `m`.
    #[inline]
    pub fn result_in(&self, octave: &Octave, m: u64) -> u64 {
        if self.design.rounds_in_core() {
            return self.result(octave.reduced(m, self.datapath.fraction_bits));
        }
        self.settle(octave, m, self.rounded_in(octave, m))
    }

    /// The same before the exact step and the clamp.
    #[inline]
    pub fn rounded_in(&self, octave: &Octave, m: u64) -> u128 {
        if !self.design.normalize() {
            return self.rom.full_words()[(m >> self.direct_low_bits()) as usize];
        }
        let input = octave.reduced(m, self.datapath.fraction_bits);
        self.round_in(
            octave,
            self.datapath.refine(self.operand(input), Integer::of(self.seed(input))).0 as u64,
        )
    }

    #[inline]
    pub fn round_in(&self, octave: &Octave, y: u64) -> u128 {
        octave.round(y, self.datapath.working_bits, self.datapath.rounding != Rounding::Truncate)
    }

    /// The exact step, if there is one, and the clamp.
    #[inline]
    pub fn settle(&self, octave: &Octave, m: u64, rounded: u128) -> u64 {
        octave.clamp(if self.corrects() { octave.correct(rounded, m) } else { rounded })
    }

    #[inline]
    pub fn corrects(&self) -> bool {
        self.datapath.rounding == Rounding::Correct
    }

    /// L: the bits of an input below the address of a direct table.
    pub fn direct_low_bits(&self) -> u32 {
        self.formats.input.magnitude_bits() - self.datapath.index_bits
    }

    /// How many ULP the result is off by.
    pub fn error_in(&self, octave: &Octave, m: u64) -> f64 {
        let result = self.result_in(octave, m);
        match self.design.rounds_in_core() {
            true => self.signed_ulp(octave.reduced(m, self.datapath.fraction_bits), result).abs(),
            false => octave.verdict(result, m).ulp,
        }
    }

    /// The input at `position` in ascending order.
    #[inline]
    pub fn input(&self, position: u64) -> Reduced {
        Reduced::at(position, self.datapath.fraction_bits)
    }

    #[inline]
    pub fn x(&self, input: Reduced) -> Fixed {
        Fixed::new(input.fixed(self.datapath.fraction_bits), self.datapath.fraction_bits)
    }

    #[inline(always)]
    pub fn operand(&self, input: Reduced) -> Operand<Integer> {
        Operand::of(input, self.datapath.fraction_bits)
    }

    #[inline(always)]
    pub(super) fn address(&self, input: Reduced) -> usize {
        self.datapath.address(self.operand(input)).0 as usize
    }

    #[inline(always)]
    pub fn cell(&self, input: Reduced) -> Cell {
        let address = self.address(input);
        self.datapath.look_up(|next, bits| self.rom.read(address, next, bits, self.datapath.index_bits))
    }

    #[inline(always)]
    pub fn seed(&self, input: Reduced) -> u64 {
        self.datapath.seed(self.cell(input).map(Integer::of), self.operand(input)).0 as u64
    }

    #[inline(always)]
    pub fn iterate(&self, input: Reduced, y: u64) -> u64 {
        self.datapath.iterate(self.operand(input), Integer::of(y)).0 as u64
    }

    #[inline(always)]
    pub fn finish(&self, input: Reduced, seed: u64) -> u64 {
        self.datapath.finish(self.operand(input), Integer::of(seed)).0 as u64
    }

    /// The core's own result, with p+1 fraction bits.
    #[inline]
    pub fn result(&self, input: Reduced) -> u64 {
        self.finish(input, self.seed(input))
    }

    /// `seed`²·x − 1.
    #[inline]
    pub fn seed_residual(&self, input: Reduced, seed: u64) -> f64 {
        Fixed::new(seed, self.datapath.working_bits).residual(self.x(input))
    }

    /// `significand` less the true one, in ULP.
    #[inline]
    pub fn signed_ulp(&self, input: Reduced, significand: u64) -> f64 {
        let bits = self.datapath.fraction_bits + 1;
        Fixed::new(significand, bits).error(self.x(input)) * pow2(bits as i32)
    }
}
