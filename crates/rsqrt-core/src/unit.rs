//! A design with its table: the model of the hardware.

use crate::datapath::{Cell, Newton, Seeder};
use crate::design::{Design, Sampling};
use crate::exact::{Fixed, pow2};
use crate::format::{Reduced, Unpacked};
use crate::table::{Rom, tune};

/// A bit-exact model of one reciprocal square root unit.
#[derive(Clone, Debug)]
pub struct Unit {
    design: Design,
    rom: Rom,
    pub(crate) seeder: Seeder,
    pub(crate) newton: Newton,
}

/// The intermediate values for one positive finite input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trace {
    /// The fraction of the normalised input.
    pub fraction: u64,
    /// Whether its exponent is odd.
    pub odd: bool,
    /// The top `address_bits` of the fraction.
    pub address: u64,
    /// The address of the stored word.
    pub rom_address: usize,
    /// The untrimmed word, and the one after it for linear interpolation.
    pub words: Vec<u128>,
    /// The value that the iteration starts from, with [`Design::working_bits`] fraction bits.
    pub seed: u64,
    /// The value after each iteration, with as many.
    pub iterates: Vec<u64>,
    /// The rounded result, with p+1 fraction bits.
    pub significand: u64,
}

impl Unit {
    /// Computes the table of `design`. Large and tuned tables use the current rayon pool.
    pub fn new(design: Design) -> Self {
        let sampled = Self::with_rom(design, Rom::sampled(&design));
        match design.sampling() {
            Sampling::Tuned => tune::best_of_tuned_and(sampled),
            Sampling::Left | Sampling::Midpoint => sampled,
        }
    }

    pub(crate) fn with_rom(design: Design, rom: Rom) -> Self {
        Self { design, rom, seeder: Seeder::new(&design), newton: Newton::new(&design) }
    }

    /// The parameters.
    pub fn design(&self) -> &Design {
        &self.design
    }

    /// The table.
    pub fn rom(&self) -> &Rom {
        &self.rom
    }

    /// The bit pattern of the result, for the bit pattern of an input.
    pub fn evaluate(&self, input: u64) -> u64 {
        let format = self.design.format();
        match format.unpack(input) {
            Unpacked::Special(result) => result,
            Unpacked::Finite { input, half_exponent } => format.pack(self.result(input), half_exponent),
        }
    }

    /// The result's significand, in [2^p, 2^(p+1)], for a normalised fraction and the parity of
    /// the exponent. Bits of `fraction` above the format's p are ignored.
    pub fn significand(&self, fraction: u64, odd: bool) -> u64 {
        self.result(Reduced { odd, fraction: fraction & ((1 << self.seeder.fraction_bits) - 1) })
    }

    /// How far the result is from 1/sqrt(`input`), in ULP; none for a special value.
    pub fn ulp_error(&self, input: u64) -> Option<f64> {
        let input = self.reduce(input)?;
        Some(self.signed_ulp(input, self.result(input)).abs())
    }

    /// The steps to the result; none for a special value, which takes no steps.
    pub fn trace(&self, input: u64) -> Option<Trace> {
        let input = self.reduce(input)?;
        let (x, rom_address) = (self.x(input).value, self.seeder.rom_address(input));
        let mut words = vec![self.rom.full_words()[rom_address]];
        if self.design.reads_two_words() {
            words.push(self.cell(input).next.into());
        }
        let seed = self.seed(input);
        let iterates = std::iter::successors(Some(seed), |&y| Some(self.newton.step(x, y)));
        Some(Trace {
            fraction: input.fraction,
            odd: input.odd,
            address: input.fraction >> self.seeder.low_bits,
            rom_address,
            words,
            seed,
            iterates: iterates.skip(1).take(self.newton.iterations as usize).collect(),
            significand: self.result(input),
        })
    }

    fn reduce(&self, input: u64) -> Option<Reduced> {
        match self.design.format().unpack(input) {
            Unpacked::Special(_) => None,
            Unpacked::Finite { input, .. } => Some(input),
        }
    }

    /// Whatever the words, the seed is below 2 to this power: the auxiliary product can double it.
    pub(crate) fn seed_integer_bits(&self) -> u32 {
        u32::from(self.design.integer_bit()) + u32::from(self.seeder.auxiliary)
    }

    #[inline]
    pub(crate) fn x(&self, input: Reduced) -> Fixed {
        let p = self.seeder.fraction_bits;
        Fixed::new(input.fixed(p), p)
    }

    #[inline]
    pub(crate) fn cell(&self, input: Reduced) -> Cell {
        self.seeder.cell(&self.rom, self.seeder.rom_address(input))
    }

    #[inline]
    pub(crate) fn seed(&self, input: Reduced) -> u64 {
        self.seeder.seed(self.cell(input), input)
    }

    #[inline]
    pub(crate) fn result(&self, input: Reduced) -> u64 {
        self.newton.finish(self.x(input).value, self.seed(input))
    }

    /// `significand` less the true one, in ULP.
    #[inline]
    pub(crate) fn signed_ulp(&self, input: Reduced, significand: u64) -> f64 {
        let bits = self.seeder.fraction_bits + 1;
        Fixed::new(significand, bits).error(self.x(input)) * pow2(bits as i32)
    }
}
