//! All the options of the RTL.

use rom_image::ByteOrder;
use rsqrt_core::{Inputs, ValueRange};

use super::choice::{
    DeviceFamily, Dsp, Interface, Multipliers, Normalizer, Pipeline, Reset, RomPlacement, RomStyle,
};
use super::module_name::ModuleName;

/// How the RTL and its files are written. The options come from a query string, and are always compatible with each
/// other. With `range`, the files say that accuracy was checked only for those inputs. `byte_order` applies to a
/// bundle's ROM images.
///
/// ```
/// use rsqrt_hdl::{Interface, RtlOptions};
///
/// let options: RtlOptions = "pipeline=shared&dsp=16x16".parse()?;
/// assert_eq!(options.interface(), Interface::Ready);
/// assert!("pipeline=none&latency=3".parse::<RtlOptions>().is_err());
/// # Ok::<(), rsqrt_hdl::OptionError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct RtlOptions {
    pub(super) module_name: ModuleName,
    pub(super) pipeline: Pipeline,
    pub(super) rom: RomStyle,
    pub(super) interface: Option<Interface>,
    pub(super) tag_bits: u32,
    pub(super) flags: bool,
    pub(super) inexact: bool,
    pub(super) latency: Option<u32>,
    pub(super) dsp: Dsp,
    pub(super) multipliers: Multipliers,
    pub(super) dsp_limit: Option<u32>,
    /// Whether `multipliers` was given with a device, so that a search must keep it.
    pub(super) pins_multipliers: bool,
    pub(super) steps_per_clock: Option<u32>,
    pub(super) normalizer: Option<Normalizer>,
    /// Whether `pipeline` belongs to the unit, so that a search must keep it and a query for the unit must have it.
    pub(super) pins_pipeline: bool,
    pub(super) device: Option<DeviceFamily>,
    pub(super) rom_style: Option<RomPlacement>,
    pub(super) reset: Option<Reset>,
    pub(super) tuser_flags: bool,
    pub(super) timescale: Option<String>,
    pub(super) file_prefix: Option<String>,
    pub(super) byte_order: ByteOrder,
    /// The inputs whose accuracy was checked, and that range as text.
    pub(super) range: Option<(ValueRange, String)>,
    /// The start of each file's name, if there is no `file_prefix` and the function is not 1/sqrt.
    pub(super) function_prefix: Option<&'static str>,
    /// Whether the design's results can overflow, and whether they can underflow.
    pub(super) range_flags: [bool; 2],
}

impl RtlOptions {
    /// The widest tag.
    pub const MAX_TAG_BITS: u32 = 1024;
    /// The longest latency that can be asked for.
    pub const MAX_LATENCY: u32 = 256;
    /// The highest `dsp_limit`. No unit comes near it.
    pub const MAX_DSP_LIMIT: u32 = 10_000;
    /// The highest `steps_per_clock`. No recurrence has more steps.
    pub const MAX_STEPS_PER_CLOCK: u32 = 65;

    /// Skips the checks. These three options are always compatible, unless `module_name` is the name of a port.
    pub(crate) fn basic(module_name: ModuleName, pipeline: Pipeline, rom: RomStyle) -> Self {
        Self { module_name, pipeline, rom, ..Self::default() }
    }

    /// The name of the top module, and the start of the other names that a user's code sees.
    pub fn module_name(&self) -> &ModuleName {
        &self.module_name
    }

    /// Where the registers are, unless a latency is given.
    pub fn pipeline(&self) -> Pipeline {
        self.pipeline
    }

    /// Where the ROM's words come from.
    pub fn rom(&self) -> RomStyle {
        self.rom
    }

    /// By default [`Interface::Valid`], or [`Interface::Ready`] for [`Pipeline::Shared`].
    pub fn interface(&self) -> Interface {
        self.interface.unwrap_or(if self.pipeline == Pipeline::Shared {
            Interface::Ready
        } else {
            Interface::Valid
        })
    }

    /// The width of the tag that travels with each value, or 0.
    pub fn tag_bits(&self) -> u32 {
        self.tag_bits
    }

    /// Whether there are outputs for the exceptions.
    pub fn flags(&self) -> bool {
        self.flags || self.tuser_flags || self.inexact
    }

    /// Whether those outputs include `inexact`. That flag is right only in a unit that is at least faithful.
    pub fn inexact(&self) -> bool {
        self.inexact
    }

    /// Whether the flags are the top bits of `m_axis_tuser`, instead of ports of their own.
    pub fn tuser_flags(&self) -> bool {
        self.tuser_flags
    }

    /// By default [`Reset::Sync`], or [`Reset::SyncLow`] for [`Interface::Axis`].
    pub fn reset(&self) -> Reset {
        self.reset.unwrap_or(self.usual_reset())
    }

    pub(super) fn usual_reset(&self) -> Reset {
        if self.interface() == Interface::Axis { Reset::SyncLow } else { Reset::Sync }
    }

    /// The device that was asked for, if any.
    pub fn device(&self) -> Option<DeviceFamily> {
        self.device
    }

    /// The family that resources are counted for: the [`device`](Self::device), or else the first that has the `dsp`.
    pub fn family(&self) -> DeviceFamily {
        self.device.unwrap_or(DeviceFamily::with_dsp(self.dsp))
    }

    /// Where synthesis is told to put the ROM. With `None`, the tool decides.
    pub fn rom_style(&self) -> Option<RomPlacement> {
        self.rom_style
    }

    /// The Verilog's `` `timescale `` directive as a line, or nothing.
    pub(crate) fn timescale_line(&self) -> String {
        self.timescale.iter().map(|scale| format!("`timescale {scale}\n")).collect()
    }

    /// The latency that was asked for, if any. [`RtlCost`](crate::RtlCost) has the latency that a unit actually gets.
    pub fn latency(&self) -> Option<u32> {
        self.latency
    }

    /// The DSP block that products are cut to fit, and that the cost counts.
    pub fn dsp(&self) -> Dsp {
        self.dsp
    }

    /// Whether whole products are written as `*` or as rows.
    pub fn multipliers(&self) -> Multipliers {
        self.multipliers
    }

    /// The most DSP blocks, if there is a limit. The products that don't fit are written as rows.
    pub fn dsp_limit(&self) -> Option<u32> {
        self.dsp_limit
    }

    pub(crate) fn pins_multipliers(&self) -> bool {
        self.pins_multipliers
    }

    /// The same options with the products placed otherwise. A `dsp_limit` goes only with [`Multipliers::Dsp`].
    pub(crate) fn with_products(&self, multipliers: Multipliers, dsp_limit: Option<u32>) -> Self {
        Self { multipliers, dsp_limit, pins_multipliers: false, ..self.clone() }
    }

    pub(crate) fn with_rom_style(&self, style: RomPlacement) -> Self {
        Self { rom_style: Some(style), ..self.clone() }
    }

    /// Applies `file_prefix` to a file's `usual` name. The prefix replaces a leading `rsqrt`, and goes in front of any
    /// other name. [For another function](Self::named_for) than 1/sqrt, the prefix has a default.
    ///
    /// ```
    /// let options: rsqrt_hdl::RtlOptions = "file_prefix=norm".parse()?;
    /// assert_eq!(["rsqrt_tb.v", "rom.mem"].map(|name| options.file_name(name)), ["norm_tb.v", "norm_rom.mem"]);
    /// # Ok::<(), rsqrt_hdl::OptionError>(())
    /// ```
    pub fn file_name(&self, usual: &str) -> String {
        match (self.file_prefix.as_deref().or(self.function_prefix), usual.strip_prefix("rsqrt")) {
            (None, _) => usual.into(),
            (Some(prefix), Some(rest)) => format!("{prefix}{rest}"),
            (Some(prefix), None) => format!("{prefix}_{usual}"),
        }
    }

    pub(super) fn has_file_prefix(&self) -> bool {
        self.file_prefix.is_some()
    }

    pub(crate) fn byte_order(&self) -> ByteOrder {
        self.byte_order
    }

    pub(crate) fn range_text(&self) -> Option<&str> {
        self.range.as_ref().map(|(_, text)| text.as_str())
    }

    /// The inputs whose accuracy was checked.
    pub(crate) fn inputs(&self) -> Inputs {
        self.range.iter().fold(Inputs::default(), |all, &(values, _)| all.within(values))
    }
}
