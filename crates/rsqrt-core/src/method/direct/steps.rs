//! The one step of a direct table: read the word.

use super::parameters::low_bits;
use super::words::word;
use crate::arithmetic::{Graph, Number, Operation};
use crate::cancel::{Cancel, Cancelled};
use crate::design::Design;
use crate::function::Octave;
use crate::model::{Model, RawSteps, Trace};
use crate::rom::{Field, Rom};

#[derive(Debug)]
struct LookUp {
    address_bits: u32,
    low_bits: u32,
    word_bits: u32,
    /// Where the sign passes: the result's magnitude for the most negative integer, which has no word.
    for_most_negative: Option<u64>,
}

pub(super) fn build(design: Design, cancel: &Cancel) -> Result<Model, Cancelled> {
    Ok(model(design, Rom::compute(&design, |address| word(&design, address).into(), Vec::new(), cancel)?))
}

pub(super) fn model(design: Design, rom: Rom) -> Model {
    let (address_bits, word_bits) = (design.address_bits(), design.full_word_bits());
    let is_integer = design.passes_sign() && !design.input_format().is_float();
    let for_most_negative = is_integer.then(|| word(&design, design.rom_depth()));
    Model::without_core(
        design,
        LookUp { address_bits, low_bits: low_bits(&design), word_bits, for_most_negative },
        rom,
    )
}

impl RawSteps for LookUp {
    fn result(&self, rom: &Rom, magnitude: u64) -> u64 {
        let word = rom.full_words().get((magnitude >> self.low_bits) as usize);
        word.map(|&word| word as u64).or(self.for_most_negative).expect("each magnitude has a result")
    }

    fn ignored_bits(&self) -> u32 {
        self.low_bits
    }

    fn record(&self, graph: &Graph) {
        let address =
            graph.add(Operation::Input(self.address_bits)).named("address", "A negative x reads word 0.");
        graph
            .add(Field::new(false, 0..self.word_bits).operation(address.at))
            .named("result", "The word is the result.");
    }

    fn trace(&self, rom: &Rom, octave: &Octave, m: u64) -> Trace {
        let pattern = m + octave.offset;
        let (address, word) = (pattern >> self.low_bits, self.result(rom, pattern));
        Trace {
            exponent: octave.exponent,
            fraction: pattern - (address << self.low_bits),
            odd: octave.is_odd(),
            address,
            rom_address: address as usize,
            words: vec![word.into()],
            seed: word - octave.base,
            significand: word - octave.base,
            ..Trace::EMPTY
        }
    }
}
