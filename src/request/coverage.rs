//! The inputs that a report covers: all of them, a range, or samples.

use rsqrt_core::{Design, InputRange, Inputs};

use super::params::Params;
use super::range::{Range, whole_range};
use super::setting::{Kind, MAX_SAFE_INTEGER, Setting};
use crate::problem::Result;

pub const MAX_SAMPLES: u64 = 100_000_000;

pub const SAMPLES: Setting = Setting::new(
    "samples",
    Kind::Integer(1, MAX_SAMPLES),
    "Try this many random inputs. By default every input is tried, or 1048576 if both the input and the core have \
     more than 26 fraction bits.",
);
pub const SEED: Setting =
    Setting::new("seed", Kind::Integer(0, MAX_SAFE_INTEGER), "The seed of the samples. By default 1.");

#[derive(Clone, Default)]
pub struct Coverage {
    /// The number of samples, and their seed.
    pub samples: Option<(u64, u64)>,
    pub range: Option<Range>,
}

impl Coverage {
    /// What `range`, `samples` and `seed` ask for.
    pub fn of(params: &Params, design: &Design) -> Result<Self> {
        let range = params.range_for(design)?;
        let are_too_many = !Self { samples: None, range: range.clone() }.inputs().can_try_all(design);
        let count = params.integer(&SAMPLES).or(are_too_many.then_some(Inputs::DEFAULT_SAMPLES));
        if count.is_none() {
            params.refuse(
                &[SEED],
                "a design with too many inputs to try, such as f64, or together with samples",
            )?;
        }
        let samples = count.map(|count| (count, params.integer(&SEED).unwrap_or(Inputs::DEFAULT_SEED)));
        Ok(Self { samples, range })
    }

    pub fn inputs(&self) -> Inputs {
        let all = self
            .samples
            .map_or(Inputs::default(), |(count, seed)| Inputs::sampled(InputRange::Both, count, seed));
        self.range.as_ref().map_or(all, |range| all.within(range.values))
    }

    /// The `range` of a report on `design`.
    pub fn text(&self, design: &Design) -> String {
        match Range::or_of(self.range.as_ref(), design) {
            Some(range) => range.text().into(),
            None => whole_range(design),
        }
    }
}
