//! The settings that have a design found, on any route that takes one.

use rsqrt_core::Minimize;

use super::{Kind, Params, Setting, requirement};

pub const OBJECTIVES: &[(&str, Minimize)] = &[
    ("storage_bits", Minimize::StorageBits),
    ("multiplier_bits", Minimize::MultiplierBits),
    ("area", Minimize::Area),
    ("dsp_blocks", Minimize::DspBlocks),
];
/// The largest `max_dsp_blocks` and `max_latency`, which no unit comes near.
pub const MOST: u32 = 10_000;

pub const TARGET: Setting = Setting::new(
    "target",
    requirement::ACCURACY,
    "Find the parameters that are not given, for a unit that is proven faithful, correctly rounded, or within a \
     number of ULP such as 2ulp. 12bits means that each result is faithful, or within a relative error of 2^-12. \
     A later version may find a better design.",
);
pub const MINIMIZE: Setting = Setting::new(
    "minimize",
    Kind::Choice(|| OBJECTIVES.iter().map(|&(name, _)| name).collect()),
    "With target: the cost to make least. By default area.",
);
pub const MAX_DSP_BLOCKS: Setting = Setting::new(
    "max_dsp_blocks",
    Kind::Integer(0, MOST as u64),
    "With target: the most DSP blocks, under dsp, pipeline and latency.",
);
pub const MAX_LATENCY: Setting = Setting::new(
    "max_latency",
    Kind::Integer(0, MOST as u64),
    "With target: the most clocks from an input to its result, under the same options.",
);
pub const SATURATION: Setting = Setting::new(
    "saturation",
    Kind::Choice(|| POLICIES.iter().map(|&(name, _)| name).collect()),
    "With target or require: whether an input in range may have a true value above the largest result. By default \
     such a result counts as accurate, but a target fails if every input saturates.",
);

/// Those that a pinned design has no use for.
pub const SETTINGS: &[Setting] = &[TARGET, MINIMIZE, MAX_DSP_BLOCKS, MAX_LATENCY, SATURATION];

/// What `saturation` says. If it is not given, a target fails only if every input saturates.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Policy {
    Allow,
    Refuse,
}

pub const POLICIES: &[(&str, Policy)] = &[("allow", Policy::Allow), ("refuse", Policy::Refuse)];

impl Policy {
    pub fn of(params: &Params) -> Option<Self> {
        POLICIES.iter().find(|&&(name, _)| params.text(&SATURATION) == Some(name)).map(|&(_, policy)| policy)
    }
}
