//! Trying some coefficients on every input of a cell.

use super::bound::cell_errors;
use super::horner::{Coefficients, Horner};
use super::target::{Constraint, Target};
use crate::arithmetic::Integer;
use crate::arithmetic::instructions::vectorised;
use crate::bound::OctaveBound;
use crate::cancel::{Cancel, Cancelled};
use crate::function::{InputInterval, Operand};
use crate::model::{BlockValues, CompiledCore, ErrorInterval, LANES, Sieve, Stage, Steps, VectorPlan};

/// With fewer steps than this, most lanes of a block would be idle.
const LEAST_STEPS_FOR_BLOCK: u64 = 48;
/// Blocks are tried this far apart, so that a miss anywhere in the cell is found early. It is odd, and so reaches all.
const STRIDE: u64 = 0x9E37_79B9;

/// The scans of one cell.
pub(super) struct Scan<'a> {
    horner: &'a Horner,
    target: &'a Target,
    plan: VectorPlan,
    cell: usize,
    values: BlockValues,
    /// The number of the block that had the latest miss. The next scan starts there, as the earlier blocks have passed.
    resume_at: u64,
}

impl<'a> Scan<'a> {
    pub fn new(horner: &'a Horner, target: &'a Target, plan: VectorPlan, cell: usize) -> Self {
        Self { horner, target, plan, cell, values: BlockValues::ZERO, resume_at: 0 }
    }

    /// An input that the `coefficients` miss, if there is one.
    pub fn find_miss(
        &mut self,
        coefficients: &Coefficients,
        cancel: &Cancel,
    ) -> Result<Option<Constraint>, Cancelled> {
        let (horner, target) = (self.horner, self.target);
        let errors = cell_errors(horner, coefficients, self.cell);
        for (term, field) in self.values.fields.iter_mut().enumerate().take(horner.widths.degree + 1) {
            field.fill(horner.stored(term, coefficients[term]));
        }
        for part in target.parts(&horner.layout, self.cell) {
            let error = errors[usize::from(part.octave.bits > horner.layout.address_bits)];
            if self.is_proven(part, error) {
                continue;
            }
            let bits = part.octave.bits.saturating_sub(horner.layout.address_bits);
            let (first, last) = (part.first >> bits, part.last >> bits);
            let blocks = ((last - first) / LANES as u64 + 1).next_power_of_two();
            for number in self.resume_at..self.resume_at + blocks {
                cancel.check()?;
                let skipped = (number.wrapping_mul(STRIDE) % blocks) * LANES as u64;
                let Some(left) = (last - first).checked_sub(skipped) else { continue };
                if let Some(miss) = self.in_block(part, bits, first + skipped, (left + 1).min(LANES as u64)) {
                    self.resume_at = number;
                    return Ok(Some(miss));
                }
            }
        }
        Ok(None)
    }

    /// Whether the bound shows that every input of `part` is allowed its y.
    fn is_proven(&self, part: InputInterval, error: ErrorInterval) -> bool {
        let layout = &self.horner.layout;
        let (least, most) = error.true_values(layout.function);
        let may_be_clamped = least * (1.0 + error.low) <= 0.5 || most * (1.0 + error.high) >= 1.0;
        let ulp = OctaveBound::new(layout, &part.octave).bound_ulp(layout, error);
        !(may_be_clamped && self.horner.formats.output.is_float())
            && self.target.fit.is_proven_by(ulp, || ulp / part.least_value())
    }

    /// Tries `count` steps of `part`, from the step `first` on. A step has 2^`bits` inputs, which have one y. The true
    /// value is monotonic, so the first and the last of them stand for all.
    fn in_block(&mut self, part: InputInterval, bits: u32, first: u64, count: u64) -> Option<Constraint> {
        let (horner, octave, values) = (self.horner, part.octave, &mut self.values);
        let p = horner.layout.fraction_bits;
        let operand =
            |lane: usize| Operand::of(octave.reduced((first + (lane as u64).min(count - 1)) << bits, p), p);
        let mut passes = [false; LANES];
        if count < LEAST_STEPS_FOR_BLOCK {
            for lane in 0..count as usize {
                values.y[lane] =
                    horner.seed(|term| Integer::of(values.fields[term][0]), operand(lane)).0 as u64;
            }
        } else {
            let (arch, mantissas) = (self.plan.arch, &mut values.mantissas);
            vectorised!(
                arch,
                for (lane, mantissa) in mantissas.iter_mut().enumerate() {
                    *mantissa = operand(lane).mantissa.0 as u64
                }
            );
            horner.run_loaded(self.plan, values, Stage::Seed);
            let sieve =
                Sieve { arch, layout: horner.layout, octave, requirement: self.target.fit, step_bits: bits };
            passes = sieve.passes(first, &values.y);
            if passes == [true; LANES] {
                return None;
            }
        }
        for ((step, &y), _) in
            (first..=first + (count - 1)).zip(&values.y).zip(passes).filter(|&(_, passes)| !passes)
        {
            let ends = [(step << bits).max(part.first), (step << bits | ((1 << bits) - 1)).min(part.last)];
            for &m in &ends[..1 + usize::from(bits > 0)] {
                if !self.target.surely_allows(&octave, m, y) {
                    let allowed = self.target.constraint(&octave, m);
                    if !(allowed.least..=allowed.most).contains(&(y as i64)) {
                        return Some(allowed);
                    }
                }
            }
        }
        None
    }
}
