//! The datapath in plain integers, for any design.

use crate::arithmetic::Integer;
use crate::datapath::Datapath;
use crate::design::Design;
use crate::fixed::{Fixed, pow2};
use crate::function::{Operand, Reduced, Reduction, reduce};
use crate::table::{Cell, Rom};

/// A design with the words of its table.
#[derive(Clone, Debug)]
pub(crate) struct Model {
    pub design: Design,
    pub datapath: Datapath,
    pub rom: Rom,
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

impl Model {
    pub fn new(design: Design, rom: Rom) -> Self {
        Self { design, datapath: Datapath::new(&design, design.core_bits()), rom }
    }

    /// With the words that sampling gives, before any tuning.
    pub fn sampled(design: Design) -> Self {
        Self::new(design, Rom::sampled(&design))
    }

    /// From bit pattern to bit pattern.
    pub fn evaluate(&self, bits: u64) -> u64 {
        match reduce(self.design.format(), bits) {
            Reduction::Special(result) => result,
            Reduction::Finite(input, exponent) => self.design.format().pack(self.result(input), exponent),
        }
    }

    pub fn trace(&self, input: Reduced) -> Trace {
        let (rom_address, seed) = (self.address(input), self.seed(input));
        let next = self.design.reads_two_words().then(|| self.cell(input).next.into());
        let iterates = std::iter::successors(Some(seed), |&y| Some(self.iterate(input, y)));
        Trace {
            fraction: input.fraction,
            odd: input.odd,
            address: input.fraction >> self.datapath.low_bits,
            rom_address,
            words: [self.rom.full_words()[rom_address]].into_iter().chain(next).collect(),
            seed,
            iterates: iterates.skip(1).take(self.datapath.iterations as usize).collect(),
            significand: self.result(input),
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
    fn address(&self, input: Reduced) -> usize {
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

    /// The result's significand.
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
