//! The fields of a word, and how the look-up uses them.

use crate::design::{Design, Interpolation, WordRounding};
use crate::rom::Field;

/// What the ROM gives for the inputs of one cell. A look-up uses only the fields that its interpolation has.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Word<N = u64> {
    /// The whole word, or a parabola's c0.
    pub value: N,
    /// The next word, for linear interpolation.
    pub next: N,
    /// A parabola's c1.
    pub slope: N,
    /// A parabola's c2.
    pub curve: N,
}

impl<N> Word<N> {
    #[inline(always)]
    pub fn map<M>(self, each: impl Fn(N) -> M) -> Word<M> {
        Word {
            value: each(self.value),
            next: each(self.next),
            slope: each(self.slope),
            curve: each(self.curve),
        }
    }
}

/// How the addresses between stored words get their value.
#[derive(Clone, Copy, Debug)]
pub(super) enum Lookup {
    Hold,
    Linear,
    Quadratic(Parabola),
}

impl Lookup {
    pub fn new(design: &Design) -> Self {
        match design.interpolation() {
            Interpolation::Quadratic => Self::Quadratic(Parabola::new(design)),
            _ if design.reads_two_words() => Self::Linear,
            _ => Self::Hold,
        }
    }

    /// The fields that the look-up reads, in the order in which [`word`](Self::word) numbers them.
    pub fn fields(self, value_bits: u32) -> Vec<Field> {
        match self {
            Self::Hold => vec![Field::new(false, 0..value_bits)],
            Self::Linear => vec![Field::new(false, 0..value_bits), Field::new(true, 0..value_bits)],
            Self::Quadratic(shape) => {
                let (middle, top) = (shape.curve_bits, shape.curve_bits + shape.slope_bits);
                [top..top + value_bits, middle..top, 0..middle].map(|bits| Field::new(false, bits)).into()
            }
        }
    }

    /// Puts the fields in their places. A place that the look-up doesn't use repeats the value.
    #[inline(always)]
    pub fn word<N: Copy>(self, field: impl Fn(usize) -> N) -> Word<N> {
        let value = field(0);
        let plain = Word { value, next: value, slope: value, curve: value };
        match self {
            Self::Hold => plain,
            Self::Linear => Word { next: field(1), ..plain },
            Self::Quadratic(_) => Word { slope: field(1), curve: field(2), ..plain },
        }
    }
}

/// Rounds a value that has one more fraction bit than a word, and saturates it to the word.
pub(super) fn round_to_word(design: &Design, doubled: u64) -> u64 {
    let rounded = (doubled + u64::from(design.word_rounding() == WordRounding::Nearest)) >> 1;
    rounded.min((1 << value_bits(design)) - 1)
}

/// The width of the function's value in a word, with any integer bit.
pub(super) fn value_bits(design: &Design) -> u32 {
    design.word_bits() + u32::from(design.integer_bit())
}

/// The fixed-point layout of quadratic interpolation.
#[derive(Clone, Copy, Debug)]
pub(super) struct Parabola {
    pub slope_bits: u32,
    pub curve_bits: u32,
    /// The top bits of t that multiply c2.
    pub operand_bits: u32,
    /// The fraction bits of c1.
    pub slope_point: u32,
    /// The fraction bits of c2.
    pub curve_point: u32,
    /// The fraction bits of c1 − t·c2.
    pub inner_point: u32,
}

impl Parabola {
    pub fn new(design: &Design) -> Self {
        let (slope_point, curve_point) = design.coefficient_points();
        Self {
            slope_bits: design.slope_bits(),
            curve_bits: design.curve_bits(),
            operand_bits: design.curve_operand_bits(),
            slope_point,
            curve_point,
            inner_point: slope_point.max(design.seed_bits()),
        }
    }

    pub fn pack(&self, word: Word) -> u128 {
        (u128::from(word.value) << self.slope_bits | u128::from(word.slope)) << self.curve_bits
            | u128::from(word.curve)
    }
}
