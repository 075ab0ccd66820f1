//! The error across [1,4), for plotting.

use std::ops::Range;

use pulp::Arch;
use rayon::prelude::*;

use super::block::Block;
use super::inputs::splitmix64;
use crate::cancel::{Cancel, Cancelled};
use crate::datapath::lanes::{BlockPath, LANES};
use crate::design::Format;
use crate::exact::{Fixed, relative_error};
use crate::format::Reduced;
use crate::unit::Unit;

/// log2 of the bins in an octave.
const BIN_BITS: u32 = 8;
/// The samples in each bin of an `f64` profile, besides the bin's two ends.
const SAMPLES_PER_BIN: u64 = 1024;

/// The least and the greatest signed errors over a stretch of inputs.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ProfileBin {
    /// The first input.
    pub from: f64,
    /// The input after the last.
    pub to: f64,
    /// Of seed·sqrt(x) − 1.
    pub seed: (f64, f64),
    /// Of the result less the true value, in ULP.
    pub result: (f64, f64),
}

const NOTHING: (f64, f64) = (f64::INFINITY, f64::NEG_INFINITY);

fn widen(range: &mut (f64, f64), (least, most): (f64, f64)) {
    *range = (range.0.min(least), range.1.max(most));
}

impl Unit {
    /// The errors in 256 bins an octave (128 for `bf16`), in ascending order. Every input is
    /// tried, so the extremes are the true ones, except for `f64`, which is sampled.
    pub fn error_profile(&self, cancel: &Cancel) -> Result<Vec<ProfileBin>, Cancelled> {
        let p = self.seeder.fraction_bits;
        let size_bits = p.saturating_sub(BIN_BITS);
        let bins = (0..2u64 << (p - size_bits)).into_par_iter().map(|bin| {
            cancel.check()?;
            let (start, end) = (bin << size_bits, (bin + 1) << size_bits);
            let (residuals, result) = match self.design().format() {
                Format::F32 => self.extremes_by_blocks(start..end),
                Format::F16 | Format::Bf16 => self.extremes(start..end),
                Format::F64 => {
                    let samples = (0..SAMPLES_PER_BIN)
                        .map(|sample| start + (splitmix64(bin, sample) >> (64 - size_bits)));
                    self.extremes(samples.chain([start, end - 1]))
                }
            };
            let value =
                |position: u64| if position == 2 << p { 4.0 } else { Reduced::at(position, p).value(p) };
            let seed = (relative_error(residuals.0), relative_error(residuals.1));
            Ok(ProfileBin { from: value(start), to: value(end), seed, result })
        });
        bins.collect()
    }

    /// The ranges of the seed's residual and of the result's error.
    fn extremes(&self, positions: impl Iterator<Item = u64>) -> ((f64, f64), (f64, f64)) {
        let (mut residuals, mut errors) = (NOTHING, NOTHING);
        for input in positions.map(|position| Reduced::at(position, self.seeder.fraction_bits)) {
            let residual = Fixed::new(self.seed(input), self.newton.working_bits).residual(self.x(input));
            let error = self.signed_ulp(input, self.result(input));
            widen(&mut residuals, (residual, residual));
            widen(&mut errors, (error, error));
        }
        (residuals, errors)
    }

    fn extremes_by_blocks(&self, positions: Range<u64>) -> ((f64, f64), (f64, f64)) {
        let (mut residuals, mut errors) = (NOTHING, NOTHING);
        let mut block = Block::new(BlockPath::new(self, Arch::new()));
        for position in positions.step_by(LANES) {
            block.start(position);
            widen(&mut residuals, block.seed_residuals());
            block.finish_and_measure();
            widen(&mut errors, block.error_range());
        }
        (residuals, errors)
    }
}
