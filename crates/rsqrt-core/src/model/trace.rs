//! The steps to one result.

use super::plain::Model;
use crate::function::Octave;

/// The intermediate values for one positive finite input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trace {
    /// The exponent of the normalised input.
    pub exponent: i32,
    /// The top p bits of its fraction. In a direct table, the bits below the address.
    pub fraction: u64,
    /// Whether its exponent is odd.
    pub odd: bool,
    /// The top `address_bits` of the fraction, or in a direct table of the input.
    pub address: u64,
    /// The address of the stored word.
    pub rom_address: usize,
    /// The untrimmed word, and the one after it for linear interpolation.
    pub words: Vec<u128>,
    /// The value that the iteration starts from, with [w](crate::Design::working_bits) fraction bits.
    /// In a direct table, the word.
    pub seed: u64,
    /// The value after each iteration, with as many.
    pub iterates: Vec<u64>,
    /// The result in ULP: a float's significand, with M+1 fraction bits, or the integer of fixed point.
    pub significand: u64,
}

impl Model {
    pub fn trace(&self, octave: &Octave, m: u64) -> Trace {
        let (exponent, odd, significand) = (octave.exponent, octave.is_odd(), self.result_in(octave, m));
        if !self.design.normalize() {
            let address = m >> self.direct_low_bits();
            let (fraction, rom_address) = (m - (address << self.direct_low_bits()), address as usize);
            let (words, seed, iterates) = (vec![significand.into()], significand, Vec::new());
            return Trace {
                exponent,
                fraction,
                odd,
                address,
                rom_address,
                words,
                seed,
                iterates,
                significand,
            };
        }
        let input = octave.reduced(m, self.datapath.fraction_bits);
        let (rom_address, seed) = (self.address(input), self.seed(input));
        let next = self.design.reads_two_words().then(|| self.cell(input).next.into());
        let iterates = std::iter::successors(Some(seed), |&y| Some(self.iterate(input, y)));
        Trace {
            exponent,
            fraction: input.fraction,
            odd,
            address: input.fraction >> self.datapath.low_bits,
            rom_address,
            words: [self.rom.full_words()[rom_address]].into_iter().chain(next).collect(),
            seed,
            iterates: iterates.skip(1).take(self.datapath.iterations as usize).collect(),
            significand,
        }
    }
}
