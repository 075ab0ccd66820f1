//! What a core declares about itself: its widths, and the properties that proofs may rely on.

use crate::design::{Design, Rounding};
use crate::fixed::{Fixed, lsb, pow2};
use crate::function::{Function, Reduced, TrueValue, Verdict};
use crate::rom::{Field, MAX_FIELDS};

/// The shape of a core, with no number format.
///
/// A core maps a reduced input to y in two parts: a *seed* from the ROM, and then any number of iterations. Each
/// octave of the reduced inputs is split into 2^`index_bits` equal *cells*, and the inputs of a cell have one ROM address.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Layout {
    pub function: Function,
    /// p: the fraction bits of the reduced input.
    pub fraction_bits: u32,
    /// g: the bits that y has below the core's own result, which has p+1 fraction bits.
    pub guard_bits: u32,
    /// w = p + 1 + g: the fraction bits of the seed and of y. Both are below 4, whatever the words are.
    pub working_bits: u32,
    pub iterations: u32,
    pub rounding: Rounding,
    pub index_bits: u32,
    /// The top fraction bits that the look-up uses, with those of any offset within a cell.
    pub address_bits: u32,
    /// The parts of a ROM word that the seed reads. Only the first `field_count` are in use.
    pub fields: [Field; MAX_FIELDS],
    pub field_count: usize,

    // A proof takes shortcuts by the next two. The defaults promise nothing, and a test holds each method to
    // what it declares.
    /// Only this many top fraction bits of y can be other than zero.
    pub kept_bits: u32,
    /// Inputs that differ only in this many low bits have the same seed.
    pub seed_ignores_bits: u32,
}

impl Layout {
    /// The layout that follows from the parameters of `design`, with no field and no promise.
    pub fn new(design: &Design) -> Self {
        let (p, guard_bits) = (design.core_bits().max(design.address_bits()), design.guard_bits());
        Self {
            function: design.function(),
            fraction_bits: p,
            guard_bits,
            working_bits: p + 1 + guard_bits,
            iterations: design.iterations(),
            rounding: design.rounding(),
            index_bits: design.index_bits(),
            address_bits: design.address_bits(),
            fields: Default::default(),
            field_count: 0,
            kept_bits: p + 1 + guard_bits,
            seed_ignores_bits: 0,
        }
    }

    /// The same layout, with a seed that reads these `fields`.
    pub fn reading(mut self, fields: &[Field]) -> Self {
        self.fields[..fields.len()].copy_from_slice(fields);
        Self { field_count: fields.len(), ..self }
    }

    /// The fraction bits below the index. A cell has 2 to this power inputs.
    #[inline]
    pub fn cell_bits(&self) -> u32 {
        self.fraction_bits - self.index_bits
    }

    /// The fraction bits below the address.
    #[inline]
    pub fn low_bits(&self) -> u32 {
        self.fraction_bits - self.address_bits
    }

    /// Inputs that differ only in this many low bits have the same y. An iteration may read every bit.
    pub fn y_ignores_bits(&self) -> u32 {
        if self.iterations == 0 { self.seed_ignores_bits } else { 0 }
    }

    /// The number of the core's cells. They are numbered from x = 1 upward.
    pub fn cell_count(&self) -> usize {
        self.function.core_octaves() << self.index_bits
    }

    /// The number of reduced inputs.
    #[inline]
    pub fn input_count(&self) -> u64 {
        (self.function.core_octaves() as u64) << self.fraction_bits
    }

    /// The index of a `cell` within its octave, and whether that octave is [2,4).
    pub fn index_and_parity(&self, cell: usize) -> (u64, bool) {
        (cell as u64 & ((1 << self.index_bits) - 1), cell >> self.index_bits == 1)
    }

    /// The input at `position` in ascending order.
    #[inline]
    pub fn input(&self, position: u64) -> Reduced {
        Reduced::at(position, self.fraction_bits)
    }

    pub fn first_input(&self, cell: usize) -> Reduced {
        self.input((cell as u64) << self.cell_bits())
    }

    /// The function's [residual](Function::residual) for a seed or a `y`.
    #[inline]
    pub fn residual(&self, input: Reduced, y: u64) -> f64 {
        self.function.residual(Fixed::new(y, self.working_bits), input.fixed(self.fraction_bits))
    }

    /// The core's own result less the true value, in ULP.
    #[inline]
    pub fn signed_ulp(&self, input: Reduced, significand: u64) -> f64 {
        let p = self.fraction_bits;
        self.function.error(Fixed::new(significand, p + 1), input.fixed(p)) * pow2(p as i32 + 1)
    }

    /// An error of `ulp` in the core's own result, as a share of the true value.
    #[inline]
    pub fn relative(&self, input: Reduced, ulp: f64) -> f64 {
        self.function.share_of_value(ulp, input.value(self.fraction_bits)) * lsb(self.fraction_bits + 1)
    }

    /// The exact verdict on the core's own result, whose [error](Self::signed_ulp) is `signed_ulp`.
    #[inline]
    pub fn verdict(&self, input: Reduced, significand: u64, signed_ulp: f64) -> Verdict {
        let (p, ulp) = (self.fraction_bits, signed_ulp.abs());
        if !Verdict::is_close_call(ulp) {
            return Verdict::of_ulp(ulp);
        }
        TrueValue::of_core(self.function, p as i32 + 1, p as i32).verdict(
            significand,
            input.fixed(p).value,
            ulp,
        )
    }
}
