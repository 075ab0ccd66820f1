//! The public face of a design with its table. It only calls down.

use std::sync::OnceLock;

use crate::cancel::{Cancel, Cancelled};
use crate::check::{self, Diagnosis, Mismatch, UnusableWords};
use crate::circuit::{self, Cost, Node};
use crate::design::Design;
use crate::format::ValueRange;
use crate::function::{Reduced, Reduction};
use crate::model::{Model, Trace};
use crate::proof::{self, Accuracy, Inputs};
use crate::study::{self, Convergence, ConvergenceTest, ProfileBin};
use crate::table::Rom;
use crate::{batch, tune};

/// A bit-exact model of one reciprocal square root unit.
#[derive(Clone, Debug)]
pub struct Unit(Model, OnceLock<Vec<Node>>);

impl Unit {
    pub(crate) fn of(model: Model) -> Self {
        Self(model, OnceLock::new())
    }

    fn nodes(&self) -> &[Node] {
        Cancel::never(|cancel| self.prepare_circuit(cancel));
        self.1.get().expect("the circuit is prepared")
    }

    /// Computes the table of `design`. Large and tuned tables use the current rayon pool.
    pub fn new(design: Design) -> Self {
        Self::of(tune::model_of(design))
    }

    /// The same, unless it is cancelled. A tuned table for wide formats can take seconds.
    pub fn build(design: Design, cancel: &Cancel) -> Result<Self, Cancelled> {
        tune::build(design, cancel).map(Self::of)
    }

    /// The parameters.
    pub fn design(&self) -> &Design {
        &self.0.design
    }

    /// The table.
    pub fn rom(&self) -> &Rom {
        &self.0.rom
    }

    /// The bit pattern of the result, for the bit pattern of an input. Any bits above that are ignored.
    pub fn evaluate(&self, input: u64) -> u64 {
        self.0.evaluate(input)
    }

    /// Replaces packed little-endian inputs with their results, on the current rayon pool.
    ///
    /// # Panics
    /// If `values` is not a whole number of values long, or a packed result has another size than an input.
    pub fn evaluate_packed(&self, values: &mut [u8]) {
        batch::in_place(&self.0, values);
    }

    /// The same from `inputs` into `results`, each in [its format's size](crate::NumberFormat::packed_bytes).
    ///
    /// # Panics
    /// If they are not the same whole number of values long.
    pub fn evaluate_into(&self, inputs: &[u8], results: &mut [u8]) {
        batch::into(&self.0, inputs, results);
    }

    /// y rounded to p+1 fraction bits, for a normalised fraction and the parity of the exponent. Where
    /// [the core rounds](Design::rounds_in_core) that is the result's significand. Bits of `fraction`
    /// above its p are ignored.
    ///
    /// # Panics
    /// For a direct table, which has no core.
    pub fn significand(&self, fraction: u64, odd: bool) -> u64 {
        self.core().result(Reduced { odd, ..self.0.input(fraction) })
    }

    fn core(&self) -> &Model {
        assert!(self.design().normalize(), "a direct table has no core");
        &self.0
    }

    /// How far the result is from 1/sqrt(`input`), in ULP; none unless that is positive and finite. A true
    /// value above a fixed-point output's largest counts as that largest.
    pub fn ulp_error(&self, input: u64) -> Option<f64> {
        let Reduction::Finite(octave, m) = self.0.formats.reduce(input) else { return None };
        Some(self.0.error_in(&octave, m))
    }

    /// The steps to the result; none for a special value, which takes no steps.
    pub fn trace(&self, input: u64) -> Option<Trace> {
        let Reduction::Finite(octave, m) = self.0.formats.reduce(input) else { return None };
        Some(self.0.trace(&octave, m))
    }

    /// The accuracy over every input; if [they are too many](Inputs::can_try_all), over samples and with a bound.
    pub fn accuracy(&self) -> Accuracy {
        Cancel::never(|cancel| self.measure(&Inputs::default(), cancel))
    }

    /// The accuracy over `inputs`, on the current rayon pool. Where they are too many to try, the first and last input
    /// of every stored word are tried too. The instruction set and thread count change nothing.
    pub fn measure(&self, inputs: &Inputs, cancel: &Cancel) -> Result<Accuracy, Cancelled> {
        proof::measure(&self.0, inputs, cancel)
    }

    /// A proven upper bound on the error of every result, in ULP, found from the table.
    pub fn bound_ulp(&self) -> f64 {
        Cancel::never(|cancel| proof::bound(&self.0, &Inputs::default(), cancel))
    }

    /// Iterates on from the seed of each of the core's inputs in [1,4), or in the octave of it that `inputs`
    /// are, on the current rayon pool. The counts are exact.
    ///
    /// # Panics
    /// For a direct table, which has no core.
    pub fn convergence(
        &self,
        inputs: &Inputs,
        test: ConvergenceTest,
        cancel: &Cancel,
    ) -> Result<Convergence, Cancelled> {
        study::convergence(self.core(), inputs, test, cancel)
    }

    /// The errors in up to 512 bins, or one an octave, in ascending order. They are of the inputs that
    /// [`accuracy`](Self::accuracy) covers. Where it tries them all, the extremes are the true ones.
    pub fn error_profile(&self, cancel: &Cancel) -> Result<Vec<ProfileBin>, Cancelled> {
        study::profile(&self.0, &Inputs::default(), cancel)
    }

    /// The same for the inputs in `range`.
    pub fn error_profile_within(
        &self,
        range: ValueRange,
        cancel: &Cancel,
    ) -> Result<Vec<ProfileBin>, Cancelled> {
        study::profile(&self.0, &Inputs::default().within(range), cancel)
    }

    /// Makes the pass over the table that [`cost`](Self::cost), [`circuit`](Self::circuit) and each netlist start
    /// from, unless it is cancelled. They would make it themselves, which takes a second for the deepest table.
    pub fn prepare_circuit(&self, cancel: &Cancel) -> Result<(), Cancelled> {
        // No thread waits for another's pass, as it might be asked to help with that.
        if self.1.get().is_none() {
            let _ = self.1.set(circuit::nodes(&self.0, cancel)?);
        }
        Ok(())
    }

    /// The size of the unit.
    pub fn cost(&self) -> Cost {
        circuit::cost_of(&self.0, self.nodes())
    }

    /// The hardware of the core. The first two nodes are the arguments of [`significand`](Self::significand).
    /// The last is its result if [the core rounds](Design::rounds_in_core), and otherwise y. A direct table
    /// has only its address and its word. A later version may reach the same bits by other nodes.
    pub fn circuit(&self) -> Vec<Node> {
        self.nodes().to_vec()
    }

    /// Compares `words`, from a file whose words are `width` bits wide, with this unit's ROM.
    pub fn check(&self, words: &[u128], width: u32) -> Check {
        Cancel::never(|cancel| self.compare(words, width, cancel))
    }

    /// The same, unless it is cancelled. A diagnosis may build several tuned tables.
    pub fn compare(&self, words: &[u128], width: u32, cancel: &Cancel) -> Result<Check, Cancelled> {
        let mut differences = check::mismatches(self.rom(), words);
        let mismatches = Vec::from_iter(differences.by_ref().take(Check::MAX_MISMATCHES));
        let diagnosis =
            if mismatches.is_empty() { None } else { check::diagnose(&self.0, words, width, cancel)? };
        let owner = check::owner(self.rom(), words, diagnosis.as_ref());
        let owner = owner.map(|design| tune::build(design, cancel)).transpose()?;
        let unit = check::adopt(owner.as_ref().unwrap_or(&self.0), words).map(Self::of);
        Ok(Check { mismatch_count: mismatches.len() + differences.count(), mismatches, unit, diagnosis })
    }
}

/// How some words compare with a unit's ROM.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Check {
    /// The addresses at which the words differ, or only one side has a word.
    pub mismatch_count: usize,
    /// The first [`MAX_MISMATCHES`](Self::MAX_MISMATCHES) of them.
    pub mismatches: Vec<Mismatch>,
    /// The unit with those words in its ROM, and the design's own trim runs and end words.
    ///
    /// Words too wide for the ROM are never cut short. They are taken as those of the diagnosed
    /// design, or else as untrimmed and if need be with an integer bit; the unit's design then says so.
    pub unit: Result<Unit, UnusableWords>,
    /// For words that do not match: another design whose words they are, or all but a few, if there is one.
    pub diagnosis: Option<Diagnosis>,
}

impl Check {
    /// The most mismatches that are listed.
    pub const MAX_MISMATCHES: usize = check::MAX_MISMATCHES;

    /// Whether the words are the ROM's.
    pub fn matches(&self) -> bool {
        self.mismatch_count == 0
    }
}
