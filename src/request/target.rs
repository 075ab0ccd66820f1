//! The settings that make a route search for its design: `target`, `minimize`, the limits, `monotonic` and `saturation`.

use rsqrt_core::{Goal, Minimize};

use super::requirement;
use super::setting::{Kind, Setting};

pub const OBJECTIVES: &[(&str, Minimize)] = &[
    ("storage_bits", Minimize::StorageBits),
    ("multiplier_bits", Minimize::MultiplierBits),
    ("area", Minimize::Area),
    ("dsp_blocks", Minimize::DspBlocks),
    ("resources", Minimize::Resources),
];
/// The values of a limit. No unit comes near the upper end.
const LIMIT: Kind = Kind::Integer(0, 10_000);
const LIMIT_OF_CELLS: Kind = Kind::Integer(0, 10_000_000);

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
    "With target: the cost to make least. By default resources with a device, and otherwise area.",
);
pub const SATURATION: Setting = Setting::new(
    "saturation",
    Kind::Choice(|| POLICIES.iter().map(|&(name, _)| name).collect()),
    "With target or require: whether an input in range may have a true value above the largest result. By default \
     such a result counts as accurate, but a target fails if every input saturates.",
);

pub const MAX_DSP_BLOCKS: Setting = Setting::new(
    "max_dsp_blocks",
    LIMIT,
    "With target: the most DSP blocks, under dsp, pipeline and latency. The products that don't fit are built in logic, \
     unless multipliers is dsp.",
);
pub const MAX_INTERVAL: Setting = Setting::new(
    "max_interval",
    Kind::Integer(1, 10_000),
    "With target: the most clocks from one input to the next. Above 1, the search may choose method=recurrence, and \
     pipeline=shared unless another option rules that out.",
);
pub const MONOTONIC: Setting = Setting::new(
    "monotonic",
    Kind::Flag,
    "With target: admit only a unit that is proven monotonic, so that its results only fall as a positive x rises, \
     or for sqrt only rise.",
);

/// A setting that caps one figure of a design's cost.
pub struct Limit {
    pub setting: Setting,
    /// The field of `cost` that it caps. A dot leads to a field within another.
    pub figure: &'static str,
    /// The field of `Goal` that holds the limit.
    pub field: fn(&mut Goal) -> &mut Option<u32>,
}

/// Every limit. The routes, the flags, a search's body and the workbench all follow this list.
pub const LIMITS: &[Limit] = &[
    Limit { setting: MAX_DSP_BLOCKS, figure: "dsp_blocks", field: |goal| &mut goal.max_dsp_blocks },
    Limit {
        setting: Setting::new(
            "max_latency",
            LIMIT,
            "With target: the most clocks from an input to its result, under the same options.",
        ),
        figure: "latency",
        field: |goal| &mut goal.max_latency,
    },
    Limit { setting: MAX_INTERVAL, figure: "interval", field: |goal| &mut goal.max_interval },
    Limit {
        setting: Setting::new(
            "max_luts",
            LIMIT_OF_CELLS,
            "With target: the most LUTs, as cost.resources estimates them.",
        ),
        figure: "resources.luts",
        field: |goal| &mut goal.max_luts,
    },
    Limit {
        setting: Setting::new(
            "max_flip_flops",
            LIMIT_OF_CELLS,
            "With target: the most flip-flops, as cost.resources estimates them.",
        ),
        figure: "resources.flip_flops",
        field: |goal| &mut goal.max_flip_flops,
    },
    Limit {
        setting: Setting::new(
            "max_block_rams",
            LIMIT,
            "With target: the most block RAMs, as cost.resources counts them.",
        ),
        figure: "resources.block_rams",
        field: |goal| &mut goal.max_block_rams,
    },
];

/// The settings that direct a search.
pub fn settings() -> impl Iterator<Item = &'static Setting> {
    let limits = LIMITS.iter().map(|limit| &limit.setting);
    [&TARGET, &MINIMIZE].into_iter().chain(limits).chain([&MONOTONIC, &SATURATION])
}

/// The value of `saturation`. If it is not given, a target fails only if every input saturates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Policy {
    Allow,
    Refuse,
}

pub const POLICIES: &[(&str, Policy)] = &[("allow", Policy::Allow), ("refuse", Policy::Refuse)];
