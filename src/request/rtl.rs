//! The options of the RTL, as settings of a route or a command.

use rom_image::message;
use rsqrt_hdl::{
    DeviceFamily, Dsp, Interface, Multipliers, OptionError, Pipeline, Reset, RomPlacement, RomStyle,
    RtlOptions,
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
    Setting::new(
        "pipeline",
        Kind::Choice(|| Pipeline::NAMES.to_vec()),
        "Registers around the ROM and each product (full), none, enough to run near a DSP block's speed (fast), \
         or one DSP block for every product in turn (shared). By default full.",
    )
    .changes_timing(),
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
    Setting::new(
        "rom",
        Kind::Choice(|| RomStyle::NAMES.to_vec()),
        "Whether the RTL holds the ROM's words (inline), loads them from files, or holds them with no initial \
         block at any depth (case). By default inline, or case with device=asic.",
    ),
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

/// The options that a search may choose, where `options` differ from the default. They place the products and the ROM.
pub fn chosen(options: &RtlOptions) -> impl Iterator<Item = (&'static str, String)> {
    let in_logic = Some(options.multipliers()).filter(|&it| it != Multipliers::default());
    let pairs = [
        (MULTIPLIERS.name, in_logic.map(|it| it.to_string())),
        (DSP_LIMIT.name, options.dsp_limit().map(|it| it.to_string())),
        (ROM_STYLE.name, options.rom_style().map(|it| it.to_string())),
    ];
    pairs.into_iter().filter_map(|(name, value)| Some((name, value?)))
}

/// Whether a search may choose the option with this name.
pub fn is_chosen(name: &str) -> bool {
    [MULTIPLIERS.name, DSP_LIMIT.name, ROM_STYLE.name].contains(&name)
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
