//! The options of the RTL, as settings of a route or a command.

use rom_image::message;
use rsqrt_hdl::{
    DeviceFamily, Dsp, Interface, Multipliers, Normalizer, OptionError, Pipeline, Reset, RomPlacement,
    RomStyle, RtlOptions,
};

use super::setting::{Kind, Setting};
use crate::problem::{Code, Problem, Result};

const IDENTIFIER: Kind = Kind::Text("^[A-Za-z](_?[A-Za-z0-9])*$");

pub const MULTIPLIERS: Setting = Setting::new(
    "multipliers",
    Kind::Choice(|| Multipliers::NAMES.to_vec()),
    "Whether each product is written as * for a DSP block (dsp), or as radix-4 rows (logic), which take about half the \
     LUTs of a *. The results are the same. By default dsp.",
)
.changes_timing();
pub const DSP_LIMIT: Setting = Setting::new(
    "dsp_limit",
    Kind::Integer(1, RtlOptions::MAX_DSP_LIMIT as u64),
    "The most DSP blocks that the RTL takes. The products that don't fit are written as rows. By default any number.",
)
.changes_timing();

pub const DEVICE: Setting = Setting::new(
    "device",
    Kind::Choice(|| DeviceFamily::NAMES.to_vec()),
    "The family of FPGAs, or asic for standard cells. It sets dsp, what cost.resources counts, and the bundle's synthesis \
     script. A target then finds the unit that takes the least of that device. By default none.",
)
.changes_timing();
const ROM_STYLE: Setting = Setting::new(
    "rom_style",
    Kind::Choice(|| RomPlacement::NAMES.to_vec()),
    "Whether synthesis is told to put the ROM in logic or in block RAM. By default the tool decides, or a target with a \
     device does.",
)
.changes_timing();

pub const PIPELINE: Setting = Setting::new(
    "pipeline",
    Kind::Choice(|| Pipeline::NAMES.to_vec()),
    "Registers around the ROM and each product or step (full), none, enough to run near a DSP block's speed (fast), \
     or one input at a time, on one DSP block or one step of a recurrence (shared). By default full.",
)
.changes_timing();
const STEPS_PER_CLOCK: Setting = Setting::new(
    "steps_per_clock",
    Kind::Integer(1, RtlOptions::MAX_STEPS_PER_CLOCK as u64),
    "Recurrence only: the steps between two registers. More of them take fewer clocks, but slower ones. By default 1, or \
     up to 4 if a target's limits need that.",
)
.changes_timing();
const NORMALIZER: Setting = Setting::new(
    "normalizer",
    Kind::Choice(|| Normalizer::NAMES.to_vec()),
    "Serial recurrence only: whether x is shifted up to its leading one by a barrel shifter, or by one place \
     in each clock (serial), which implies pipeline=shared. By default barrel, or the smallest that a target's limits allow.",
)
.changes_timing();
pub const ROM: Setting = Setting::new(
    "rom",
    Kind::Choice(|| RomStyle::NAMES.to_vec()),
    "Whether the RTL holds the ROM's words (inline), loads them from files, or holds them with no initial \
     block at any depth (case). By default inline, or case with device=asic.",
);

pub const INEXACT: Setting = Setting::new(
    "inexact",
    Kind::Flag,
    "Whether the RTL has the flags, and the output inexact too. The unit must be correctly rounded. It rounds to nearest \
     with ties to even, and in no other way.",
)
.changes_timing();

/// Every option. The routes, the flags, a search's body and the workbench all follow this list.
pub const SETTINGS: &[Setting] = &[
    Setting::new(
        "module_name",
        IDENTIFIER,
        "The name of the RTL's top module, and the prefix of the models' function. By default rsqrt, sqrt_unit or \
         reciprocal_unit.",
    ),
    Setting::new(
        "file_prefix",
        IDENTIFIER,
        "Names every file, and the ROM that the RTL loads, so that two units can share a project. With norm, rsqrt.v \
         becomes norm.v and rom.mem becomes norm_rom.mem. By default none for 1/sqrt, and otherwise sqrt_unit or \
         reciprocal_unit.",
    ),
    DEVICE,
    PIPELINE,
    STEPS_PER_CLOCK,
    NORMALIZER,
    Setting::new(
        "latency",
        Kind::Integer(1, RtlOptions::MAX_LATENCY as u64),
        "Exactly this many clocks, with the registers placed to balance the stages. By default the pipeline's own.",
    )
    .changes_timing(),
    Setting::new(
        "dsp",
        Kind::Choice(|| Dsp::NAMES.to_vec()),
        "The operand widths of a DSP block. 25x18 and 27x18 are AMD's, and signed. By default those of the device, or 18x18.",
    )
    .changes_timing(),
    MULTIPLIERS,
    DSP_LIMIT,
    ROM_STYLE,
    Setting::new(
        "interface",
        Kind::Choice(|| Interface::NAMES.to_vec()),
        "The handshake: valid alone, a clock enable, valid and ready, or AXI4-Stream. By default valid, or ready \
         with pipeline=shared.",
    ),
    Setting::new(
        "reset",
        Kind::Choice(|| Reset::NAMES.to_vec()),
        "Whether the reset is synchronous or asynchronous. With sync_n and async_n it is active low, and its port is rst_n. \
         By default sync, or sync_n with interface=axis.",
    ),
    Setting::new(
        "tag_bits",
        Kind::Integer(0, RtlOptions::MAX_TAG_BITS as u64),
        "The width of a tag that goes through the RTL beside each value. By default 0.",
    ),
    Setting::new(
        "flags",
        Kind::Flag,
        "Whether the RTL has the outputs invalid and divide_by_zero, and also overflow and underflow where a float \
         result can have them.",
    ),
    INEXACT,
    Setting::new(
        "tuser_flags",
        Kind::Flag,
        "With interface=axis: whether the flags are the top bits of m_axis_tuser, instead of ports of their own.",
    ),
    Setting::new(
        "timescale",
        Kind::Text("^10{0,2}[munpf]?s/10{0,2}[munpf]?s$"),
        "The Verilog's timescale, such as 1ns/1ps. Give it if your other files have one. By default it has none.",
    ),
    ROM,
];

/// Applies both to the files that are written and to a user's file that is read.
pub const BYTE_ORDER: Setting = Setting::new(
    "byte_order",
    Kind::Choice(|| vec!["little", "big"]),
    "The order of a word's bytes in the formats bin and ihex. By default little.",
);

/// The options that a search depends on.
pub fn timing_settings() -> impl Iterator<Item = &'static Setting> {
    SETTINGS.iter().filter(|setting| setting.changes_timing)
}

/// The options that a count of resources depends on.
pub fn hardware_settings() -> impl Iterator<Item = &'static Setting> {
    SETTINGS.iter().filter(|setting| !["module_name", "file_prefix", "timescale"].contains(&setting.name))
}

/// The options that place the products and the ROM.
const PLACING: [&str; 3] = [MULTIPLIERS.name, DSP_LIMIT.name, ROM_STYLE.name];
/// The options that spread a recurrence over clocks.
const STEPPING: [&str; 2] = [STEPS_PER_CLOCK.name, NORMALIZER.name];

/// The options that a search may choose, where `options` differ from the default.
pub fn chosen(options: &RtlOptions) -> impl Iterator<Item = (&'static str, String)> {
    fn unless_usual<T: PartialEq + ToString>(value: T, usual: T) -> Option<String> {
        (value != usual).then(|| value.to_string())
    }
    let pairs = [
        (MULTIPLIERS.name, unless_usual(options.multipliers(), Multipliers::default())),
        (DSP_LIMIT.name, options.dsp_limit().map(|it| it.to_string())),
        (ROM_STYLE.name, options.rom_style().map(|it| it.to_string())),
        (PIPELINE.name, options.pins_serial_form().then(|| options.pipeline().to_string())),
        (STEPS_PER_CLOCK.name, unless_usual(options.steps_per_clock(), 1)),
        (NORMALIZER.name, unless_usual(options.normalizer(), Normalizer::default())),
    ];
    pairs.into_iter().filter_map(|(name, value)| Some((name, value?)))
}

/// Whether what is [`chosen`] in `options` takes the place of any option that was given with this name.
pub fn is_replaced(name: &str, options: &RtlOptions) -> bool {
    is_chosen_freely(name) || (name == PIPELINE.name && options.pins_serial_form())
}

/// Whether a search may choose this value of an option, so that the query of a row may have it.
pub fn may_be_chosen(name: &str, value: &str) -> bool {
    is_chosen_freely(name) || (name, value) == (PIPELINE.name, Pipeline::Shared.name())
}

/// Whether a search may choose any value of the option with this name.
fn is_chosen_freely(name: &str) -> bool {
    PLACING.contains(&name) || STEPPING.contains(&name)
}

pub(super) fn parse<'a>(given: impl IntoIterator<Item = (&'a str, &'a str)>) -> Result<RtlOptions> {
    RtlOptions::from_pairs(given).map_err(refusal)
}

pub fn refusal(error: OptionError) -> Problem {
    Problem::new(Code::InvalidParameter, error.to_string()).about(error.option())
}

/// The problem of `inexact` in a unit that is not correctly rounded, for the reason `why`.
pub fn inexact_refusal(why: &str) -> Problem {
    let detail =
        message!(inexact = "true", " needs a correctly rounded unit, but {why}; give ", target = "correct");
    Problem::new(Code::InvalidParameter, detail).about(INEXACT.name)
}
