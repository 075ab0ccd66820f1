//! The options of the RTL, as settings of a route or a command.

use rsqrt_hdl::{Dsp, Interface, Pipeline, RomStyle, RtlOptions};

use super::coverage::{RANGE, Range};
use super::rom_file::BYTE_ORDER;
use crate::problem::{Code, Problem, Result};
use crate::request::{Kind, Params, Setting};

pub const MODULE_NAME: Setting = Setting::new(
    "module_name",
    Kind::Text("^[A-Za-z](_?[A-Za-z0-9])*$"),
    "The name of the RTL's top module, and the prefix of the models' function. By default rsqrt.",
);
pub const FILE_PREFIX: Setting = Setting::new(
    "file_prefix",
    MODULE_NAME.kind,
    "Names every file, and the ROM that the RTL loads, so that two units can share a project. With norm, rsqrt.v \
     becomes norm.v and rom.mem becomes norm_rom.mem.",
);
pub const PIPELINE: Setting = Setting::new(
    "pipeline",
    Kind::Choice(|| Pipeline::NAMES.to_vec()),
    "Registers around the ROM and each product (full), none, enough to run near a DSP block's speed (fast), \
     or one DSP block for every product in turn (shared). By default full.",
);
pub const ROM: Setting = Setting::new(
    "rom",
    Kind::Choice(|| RomStyle::NAMES.to_vec()),
    "Whether the RTL holds the ROM's words (inline), loads them from files, or holds them with no initial \
     block at any depth (case). By default inline.",
);
pub const INTERFACE: Setting = Setting::new(
    "interface",
    Kind::Choice(|| Interface::NAMES.to_vec()),
    "The handshake: valid alone, a clock enable, valid and ready, or AXI4-Stream. By default valid, or ready \
     with pipeline=shared.",
);
pub const TAG_BITS: Setting = Setting::new(
    "tag_bits",
    Kind::Integer(0, RtlOptions::MAX_TAG_BITS as u64),
    "The width of a tag that goes through the RTL beside each value. By default 0.",
);
pub const FLAGS: Setting =
    Setting::new("flags", Kind::Flag, "Whether the RTL has the outputs invalid and divide_by_zero.");
pub const LATENCY: Setting = Setting::new(
    "latency",
    Kind::Integer(1, RtlOptions::MAX_LATENCY as u64),
    "Exactly this many clocks, with the registers placed to balance the stages. By default the pipeline's own.",
);
pub const DSP: Setting = Setting::new(
    "dsp",
    Kind::Choice(|| Dsp::NAMES.to_vec()),
    "The operand widths of a DSP block. 25x18 and 27x18 are AMD's, and signed. By default 18x18.",
);

pub const SETTINGS: &[Setting] =
    &[MODULE_NAME, FILE_PREFIX, PIPELINE, ROM, INTERFACE, TAG_BITS, FLAGS, LATENCY, DSP];

pub fn options(params: &Params) -> Result<RtlOptions> {
    // A bad range is explained as on any other route.
    Range::given(params)?;
    options_among(params, SETTINGS.iter().chain([&BYTE_ORDER, &RANGE]))
}

pub fn options_among<'a>(
    params: &Params,
    settings: impl IntoIterator<Item = &'a Setting>,
) -> Result<RtlOptions> {
    parse(settings.into_iter().filter_map(|setting| Some((setting.name, params.text(setting)?))))
}

pub fn parse<'a>(given: impl IntoIterator<Item = (&'a str, &'a str)>) -> Result<RtlOptions> {
    RtlOptions::from_pairs(given)
        .map_err(|error| Problem::new(Code::InvalidParameter, &error).about(error.option()))
}
