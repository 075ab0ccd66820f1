//! The traits through which a method gives its arithmetic and its error bound.

use std::fmt::Debug;
use std::panic::RefUnwindSafe;

use pulp::Arch;

use super::cells::Cells;
use super::interval::ErrorInterval;
use super::lanes::{LANES, VectorPlan};
use super::layout::Layout;
use super::meter::GroupErrors;
use super::rounding::YRange;
use super::trace::Trace;
use crate::arithmetic::{Graph, Integer, Number, Wire};
use crate::cancel::{Cancel, Cancelled};
use crate::function::{Octave, Operand, Reduced};
use crate::rom::Rom;

/// A core's layout, and what its method can prove about it without trying inputs.
///
/// Only `layout` is required. The defaults prove nothing, so a proof then tries every input, and the hardware is
/// as wide as interval arithmetic makes it.
pub(crate) trait Core: Debug + Send + Sync + RefUnwindSafe {
    fn layout(&self) -> &Layout;

    /// Bounds the error of the seed over all inputs of a `cell`.
    fn seed_error(&self, _rom: &Rom, cell: usize) -> ErrorInterval {
        let (layout, first) = (self.layout(), self.layout().first_input(cell));
        let last = Reduced { fraction: first.fraction + (1 << layout.cell_bits()) - 1, ..first };
        ErrorInterval::any(first.value(layout.fraction_bits), last.value(layout.fraction_bits))
    }

    /// Bounds the error of the seed in a `cell` twice: over the inputs whose bits below the address are zero, and
    /// over all inputs.
    fn seed_errors(&self, rom: &Rom, cell: usize) -> [ErrorInterval; 2] {
        [self.seed_error(rom, cell); 2]
    }

    /// Bounds the error of y, given a bound on the error of the `seed`.
    fn y_error(&self, seed: ErrorInterval) -> ErrorInterval {
        if self.layout().iterations == 0 { seed } else { ErrorInterval::any(seed.x_low, seed.x_high) }
    }

    /// A closer bound on the error of y over the few inputs from `first` to `last`, if the method has one.
    fn local_y_error(&self, _rom: &Rom, _first: Reduced, _last: Reduced) -> Option<ErrorInterval> {
        None
    }

    /// Measures the group of inputs at `position` with a kernel that is tuned by hand, counting the errors above
    /// 1/2 ULP. None if the method has no such kernel for these inputs.
    fn measure_by_hand(&self, _rom: &Rom, _plan: VectorPlan, _position: u64) -> Option<GroupErrors> {
        None
    }

    /// See [`Trace::sums`].
    fn sums(&self, _rom: &Rom, _input: Reduced) -> Vec<u64> {
        Vec::new()
    }

    /// How often the circuit may halve a cell's inputs, to show that the seed needs no integer bit.
    fn most_range_halvings(&self) -> u32 {
        0
    }
}

/// The arithmetic of a core, written once for every kind of [`Number`]. Each function that is generic over the
/// number must be `#[inline(always)]`.
pub(crate) trait Steps: Core + Copy + 'static {
    /// The ROM address for `x`. By default the ROM has a table for [1,2) and then one for [2,4).
    #[inline(always)]
    fn address<N: Number>(&self, x: Operand<N>) -> N {
        let layout = self.layout();
        (x.odd << layout.index_bits) + x.mantissa.field(layout.cell_bits()..layout.fraction_bits)
    }

    /// The first estimate of y, or y itself in a method that doesn't iterate. `field(i)` gives the bits of
    /// [`Layout::fields`]`[i]` at the address.
    fn seed<N: Number>(&self, field: impl Fn(usize) -> N, x: Operand<N>) -> N;

    /// One iteration. Its result is below 2.
    #[inline(always)]
    fn iterate<N: Number>(&self, _x: Operand<N>, y: N) -> N {
        y
    }

    /// Whether these fields keep each number that is [usually not negative](Number::usually_not_negative) from
    /// being negative.
    #[inline(always)]
    fn suits_vectors(&self, _field: impl Fn(usize) -> u64) -> bool {
        true
    }

    /// The steps without any that inputs of this parity never use.
    #[inline(always)]
    fn for_parity(self, _odd: bool) -> Self {
        self
    }

    /// Records the hardware from the `seed` to y. A method overrides this to narrow its signals by its bound.
    fn record_iterations<'a>(
        &self,
        _table: (&Rom, &Cells),
        x: Operand<Wire<'a>>,
        seed: Wire<'a>,
        _cancel: &Cancel,
    ) -> Result<(Wire<'a>, YRange), Cancelled> {
        Ok((self.refine(x, seed), YRange::ANY))
    }

    /// y: the `seed` after every iteration.
    #[inline(always)]
    fn refine<N: Number>(&self, x: Operand<N>, seed: N) -> N {
        let mut y = seed;
        for _ in 0..self.layout().iterations {
            y = self.iterate(x, y);
        }
        y
    }

    /// Reads the fields of the word for `input`.
    #[inline(always)]
    fn fields_of(&self, rom: &Rom, input: Reduced) -> impl Fn(usize) -> u64 {
        let layout = self.layout();
        let address = self.address(Operand::of(input, layout.fraction_bits)).0 as usize;
        move |field| rom.read(address, layout.fields[field], layout.index_bits)
    }

    #[inline(always)]
    fn seed_of(&self, rom: &Rom, input: Reduced) -> u64 {
        let (field, x) = (self.fields_of(rom, input), Operand::of(input, self.layout().fraction_bits));
        self.seed(|at| Integer::of(field(at)), x).0 as u64
    }
}

/// The arithmetic of a unit that has no core: it takes an input as it is, and gives the result.
///
/// A negative input counts as zero, unless its sign passes through.
pub(crate) trait RawSteps: Debug + Send + Sync + RefUnwindSafe {
    /// The bit pattern of the result, for an input with this `magnitude`: the bit pattern of its absolute value.
    fn result(&self, rom: &Rom, magnitude: u64) -> u64;

    /// How many low bits of the input the result doesn't depend on.
    fn ignored_bits(&self) -> u32;

    /// Records the hardware. Its one input is the magnitude without its ignored bits, and its last step is the result.
    /// The note of the input says what becomes of a negative input.
    fn record(&self, graph: &Graph);

    fn trace(&self, rom: &Rom, octave: &Octave, m: u64) -> Trace;
}

/// The arithmetic of a unit that finds its result bit by bit. It has no core, as its words may be far wider than a core's.
pub(crate) trait DigitSteps: Debug + Send + Sync + RefUnwindSafe {
    /// The result in ULP for the mantissa `m`, before the clamp. It is at most one above the largest result.
    fn rounded(&self, octave: &Octave, m: u64) -> u128;

    /// The same for a block of mantissas, from `first` on. All of them must be in the `octave`.
    fn rounded_block(&self, arch: Arch, octave: &Octave, first: u64) -> [u128; LANES];

    /// Replaces the bit patterns of any inputs with those of their results.
    fn evaluate_block(&self, arch: Arch, values: &mut [u64; LANES]);

    /// A proven bound on the error of each result of `octave`. It is 1/2 or less only if they are all correctly rounded.
    fn bound_ulp(&self, octave: &Octave) -> f64;

    fn trace(&self, octave: &Octave, m: u64) -> Trace;
}
