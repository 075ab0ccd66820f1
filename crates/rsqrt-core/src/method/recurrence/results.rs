//! Runs a recurrence in software: on one input in plain integers, or on a block of inputs in vector registers.

use pulp::Arch;

use super::plan::RecurrencePlan;
use super::step::Recurrence;
use crate::arithmetic::instructions::{Kernel, Vector};
use crate::arithmetic::{ABREAST, Lanes, Wide};
use crate::design::Design;
use crate::function::{Octave, Reduction};
use crate::model::{DigitSteps, DigitTrace, LANES, Model, Trace};

pub(super) fn model(design: Design) -> Model {
    Model::with_digits(design, RecurrencePlan::new(&design))
}

impl RecurrencePlan {
    fn y(&self, operand: u128) -> u128 {
        match self.recurrence.widest() < u128::BITS {
            true => self.recurrence.y(operand),
            false => self.recurrence.y(Wide::of(operand)).low,
        }
    }

    /// The y of each operand.
    fn y_of_block(&self, arch: Arch, operands: &[Option<u128>; LANES]) -> [Option<u128>; LANES] {
        if !self.fits_vectors() {
            return operands.map(|operand| operand.map(|it| self.y(it)));
        }
        let mut values = operands.map(|operand| operand.unwrap_or(0) as u64);
        InVectors { recurrence: self.recurrence, values: &mut values }.run_on(arch);
        std::array::from_fn(|lane| operands[lane].map(|_| values[lane].into()))
    }

    pub(super) fn fits_vectors(&self) -> bool {
        self.recurrence.widest() < u64::BITS
    }

    /// The result for `y`, or one above the largest result for an input that has no operand.
    #[inline(always)]
    fn rounded_from(&self, octave: &Octave, y: Option<u128>) -> u128 {
        y.map_or(u128::MAX, |y| self.round(octave, y)).min(u128::from(octave.most) + 1)
    }

    /// The remainder R after each step.
    pub(super) fn remainders(&self, operand: u128) -> Vec<Wide> {
        let (recurrence, m) = (&self.recurrence, Wide::of(operand));
        let mut state = recurrence.start(m, 0);
        let step = |found: u32| {
            state = recurrence.step(m, state, found);
            recurrence.remainder(state, found + 1)
        };
        (0..recurrence.steps).map(step).collect()
    }
}

impl DigitSteps for RecurrencePlan {
    fn rounded(&self, octave: &Octave, m: u64) -> u128 {
        self.rounded_from(octave, self.operand(octave, m).map(|operand| self.y(operand)))
    }

    fn rounded_block(&self, arch: Arch, octave: &Octave, first: u64) -> [u128; LANES] {
        let operands = std::array::from_fn(|lane| self.operand(octave, first + lane as u64));
        self.y_of_block(arch, &operands).map(|y| self.rounded_from(octave, y))
    }

    fn evaluate_block(&self, arch: Arch, values: &mut [u64; LANES]) {
        let operands = values.map(|bits| match self.formats.reduce(bits) {
            Reduction::Finite(octave, m) => self.operand(&octave, m),
            Reduction::Special(_) | Reduction::Limited(_) => None,
        });
        for (value, y) in values.iter_mut().zip(self.y_of_block(arch, &operands)) {
            *value = self.formats.result(*value, |octave, _| octave.clamp(self.rounded_from(octave, y)));
        }
    }

    fn bound_ulp(&self, octave: &Octave) -> f64 {
        self.bound_ulp(octave)
    }

    fn trace(&self, octave: &Octave, m: u64) -> Trace {
        let steps = self.operand(octave, m).map(|operand| DigitTrace {
            operand,
            point: self.recurrence.point,
            remainders: self.remainders(operand).iter().map(|it| format!("{it:X}")).collect(),
            y: self.y(operand),
        });
        Trace {
            exponent: octave.exponent,
            odd: octave.is_odd(),
            significand: octave.clamp(self.rounded(octave, m)),
            steps,
            ..Trace::EMPTY
        }
    }
}

/// Replaces each operand with its y.
struct InVectors<'a> {
    recurrence: Recurrence,
    values: &'a mut [u64; LANES],
}

impl Kernel for InVectors<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector, const N: usize>(self, v: V) {
        for vectors in self.values.as_chunks_mut::<N>().0.as_chunks_mut::<ABREAST>().0 {
            let Lanes(_, results) = self.recurrence.y(Lanes::of(v, |at| vectors[at]));
            *vectors = results.map(bytemuck::cast);
        }
    }
}
