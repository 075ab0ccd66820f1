//! The public face of a design with its table. [`Unit::new`] is in `method`, and [`Unit::check`] in `check`.

use std::sync::OnceLock;

use crate::batch;
use crate::cancel::{Cancel, Cancelled};
use crate::circuit::{self, Cost, Node};
use crate::design::Design;
use crate::format::ValueRange;
use crate::function::{Exceptions, Reduced, Reduction};
use crate::model::{Model, Outcome, Trace};
use crate::proof::{self, Accuracy, Inputs};
use crate::rom::Rom;
use crate::study::{self, Convergence, ConvergenceTest, ProfileBin};

/// A bit-exact model of one unit.
#[derive(Clone, Debug)]
pub struct Unit(Model, OnceLock<Vec<Node>>);

impl Unit {
    pub(crate) fn of(model: Model) -> Self {
        Self(model, OnceLock::new())
    }

    pub(crate) fn model(&self) -> &Model {
        &self.0
    }

    fn nodes(&self) -> &[Node] {
        Cancel::never(|cancel| self.prepare_circuit(cancel));
        self.1.get().expect("the circuit is prepared")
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

    /// Evaluates packed `inputs` into packed `results`. Each value has [its format's size](crate::NumberFormat::packed_bytes).
    ///
    /// # Panics
    /// If the two slices do not hold the same whole number of values.
    pub fn evaluate_into(&self, inputs: &[u8], results: &mut [u8]) {
        batch::into(&self.0, inputs, results);
    }

    /// The result for each of `inputs`, with its error. It is faster than [`evaluate`](Self::evaluate) and
    /// [`ulp_error`](Self::ulp_error) on each input, and runs on the calling thread.
    pub fn outcomes(&self, inputs: &[u64]) -> Vec<Outcome> {
        batch::outcomes(&self.0, inputs)
    }

    /// y rounded to p+1 fraction bits, for a normalised fraction and the parity of the exponent. Where
    /// [the core rounds](Design::rounds_in_core) that is the result's significand. Bits of `fraction`
    /// above its p are ignored, and so is `odd` for 1/x.
    ///
    /// # Panics
    /// For a direct table or a recurrence, which have no core.
    pub fn significand(&self, fraction: u64, odd: bool) -> u64 {
        let odd = self.design().function().is_upper_octave(odd.into());
        self.core().result(Reduced { odd, ..self.0.layout.input(fraction) })
    }

    fn core(&self) -> &Model {
        assert!(self.0.has_core(), "{} has no core", self.design());
        &self.0
    }

    /// How far the result is from its true value, in ULP. None unless the input is finite, not zero and within any
    /// `input_range`, and has a true value. Where that value exceeds the largest value of a fixed-point output, the error is
    /// measured against that output. A float result that rightly overflows or is flushed has no error.
    pub fn ulp_error(&self, input: u64) -> Option<f64> {
        self.0.outcome(input, self.evaluate(input)).error.map(|error| error.ulp)
    }

    /// The exceptions that an input raises.
    pub fn exceptions(&self, input: u64) -> Exceptions {
        self.0.formats.exceptions(input, self.evaluate(input))
    }

    /// The steps to the result's magnitude. None for a special value and for a result that overflows or is flushed, which
    /// take no steps, and for an input outside any `input_range`.
    pub fn trace(&self, input: u64) -> Option<Trace> {
        let Reduction::Finite(octave, m) = self.0.formats.reduce(input) else { return None };
        (!self.0.formats.is_outside(input)).then(|| self.0.trace(&octave, m))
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

    /// Iterates from the seed of each of the core's inputs, on the current rayon pool. The inputs are those of [1,4),
    /// or of the one octave that `inputs` name. The counts are exact.
    ///
    /// # Panics
    /// For a direct table or a recurrence, which have no core.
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

    /// The [error profile](Self::error_profile) of the inputs in `range`.
    pub fn error_profile_within(
        &self,
        range: ValueRange,
        cancel: &Cancel,
    ) -> Result<Vec<ProfileBin>, Cancelled> {
        study::profile(&self.0, &Inputs::default().within(range), cancel)
    }

    /// Finds the range of every signal, which takes a second for the deepest table, and can be cancelled. Otherwise
    /// [`cost`](Self::cost), [`circuit`](Self::circuit) or a netlist does that when it first needs the ranges.
    pub fn prepare_circuit(&self, cancel: &Cancel) -> Result<(), Cancelled> {
        // A thread must not wait here for another thread, because rayon may need it to do part of that thread's work.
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
    /// has only its address and its word, and a recurrence has no nodes. A later version may reach the same bits by other nodes.
    pub fn circuit(&self) -> Vec<Node> {
        self.nodes().to_vec()
    }

    /// The arithmetic of an exact rounding step that lies outside the core; empty if there is none.
    ///
    /// The first two nodes are the rounded result r and the input's mantissa m. The last two named nodes are products at
    /// the midpoints r ± 1/2, each less 0 or 1 to settle a tie. Let k be the function's [scale](crate::Function::scale), and
    /// let the *level* be 2^(k+2), or m times that if the function rises. r is too small exactly when the first node is below
    /// the level. It is too large exactly when r is not zero and the second node is not below the level.
    #[doc(hidden)]
    pub fn exact_step(&self) -> Vec<Node> {
        circuit::exact_step_nodes(&self.0, self.nodes())
    }
}
