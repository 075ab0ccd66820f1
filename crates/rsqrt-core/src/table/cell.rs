//! What the words of a table mean.

use crate::design::{Design, Interpolation};

/// What the ROM gives for the inputs that share one stored word. Not every field has a use.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cell<N = u64> {
    /// The word, or a parabola's c0.
    pub value: N,
    /// The word after it, for linear interpolation.
    pub next: N,
    /// c1.
    pub slope: N,
    /// c2.
    pub curve: N,
}

impl<N> Cell<N> {
    #[inline(always)]
    pub fn map<M>(self, each: impl Fn(N) -> M) -> Cell<M> {
        Cell {
            value: each(self.value),
            next: each(self.next),
            slope: each(self.slope),
            curve: each(self.curve),
        }
    }
}

/// How the addresses between stored words get their value.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Lookup {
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
}

/// The fixed-point layout of quadratic interpolation.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Parabola {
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

    pub fn pack(&self, cell: Cell) -> u128 {
        (u128::from(cell.value) << self.slope_bits | u128::from(cell.slope)) << self.curve_bits
            | u128::from(cell.curve)
    }
}
