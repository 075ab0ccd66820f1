//! All the options of the RTL: parsing them, checking that they are compatible, and printing them.

use std::fmt;
use std::str::FromStr;

use rom_image::ByteOrder;
use rsqrt_core::{Inputs, ValueRange};

use super::choice::{Dsp, Interface, Multipliers, Pipeline, RomStyle};
use super::error::{OptionError, alternatives};
use super::module_name::{self, ModuleName};
use super::ports::PortNames;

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
    module_name: ModuleName,
    pipeline: Pipeline,
    rom: RomStyle,
    interface: Option<Interface>,
    tag_bits: u32,
    flags: bool,
    latency: Option<u32>,
    dsp: Dsp,
    multipliers: Multipliers,
    dsp_limit: Option<u32>,
    file_prefix: Option<String>,
    byte_order: ByteOrder,
    /// The inputs whose accuracy was checked, and that range as text.
    range: Option<(ValueRange, String)>,
}

impl RtlOptions {
    /// The widest tag.
    pub const MAX_TAG_BITS: u32 = 1024;
    /// The longest latency that can be asked for.
    pub const MAX_LATENCY: u32 = 256;
    /// The highest `dsp_limit`. No unit comes near it.
    pub const MAX_DSP_LIMIT: u32 = 10_000;
    const NAMES: &[&str] = &[
        "module_name",
        "pipeline",
        "rom",
        "interface",
        "tag_bits",
        "flags",
        "latency",
        "dsp",
        "multipliers",
        "dsp_limit",
        "file_prefix",
        "byte_order",
        "range",
    ];

    /// Parses names and values. An option that is left out has its default.
    pub fn from_pairs<'a>(pairs: impl IntoIterator<Item = (&'a str, &'a str)>) -> Result<Self, OptionError> {
        let (mut options, mut given) = (Self::default(), Vec::new());
        for (name, text) in pairs {
            let Some(&name) = Self::NAMES.iter().find(|&&known| known == name) else {
                return Err(OptionError::new(
                    "option",
                    name,
                    format!("it must be {}", alternatives(Self::NAMES)),
                ));
            };
            if given.contains(&name) {
                return Err(OptionError::new(name, text, "it must be given only once"));
            }
            given.push(name);
            options.set(name, text)?;
        }
        options.check().map(|()| options)
    }

    /// Skips the checks. These three options are always compatible, unless `module_name` is the name of a port.
    pub(crate) fn basic(module_name: ModuleName, pipeline: Pipeline, rom: RomStyle) -> Self {
        Self { module_name, pipeline, rom, ..Self::default() }
    }

    fn set(&mut self, name: &'static str, text: &str) -> Result<(), OptionError> {
        let number = |least, most| {
            let number = text.trim().parse().ok().filter(|number| (least..=most).contains(number));
            number.ok_or_else(|| {
                OptionError::new(name, text, format!("it must be a whole number from {least} to {most}"))
            })
        };
        match name {
            "module_name" => self.module_name = text.parse()?,
            "pipeline" => self.pipeline = text.parse()?,
            "rom" => self.rom = text.parse()?,
            "interface" => self.interface = Some(text.parse()?),
            "tag_bits" => self.tag_bits = number(0, Self::MAX_TAG_BITS)?,
            "latency" => self.latency = Some(number(1, Self::MAX_LATENCY)?),
            "dsp" => self.dsp = text.parse()?,
            "multipliers" => self.multipliers = text.parse()?,
            "dsp_limit" => self.dsp_limit = Some(number(1, Self::MAX_DSP_LIMIT)?),
            "file_prefix" => self.file_prefix = Some(module_name::identifier(name, text)?.into()),
            "byte_order" => self.byte_order = parse_byte_order(text)?,
            "range" => self.range = Some(parse_range(text)?),
            _ => {
                self.flags = match text.trim().to_ascii_lowercase().as_str() {
                    "true" | "1" => true,
                    "false" | "0" => false,
                    _ => return Err(OptionError::new(name, text, "it must be true or false")),
                }
            }
        }
        Ok(())
    }

    fn check(&self) -> Result<(), OptionError> {
        let interface = |rule| Err(OptionError::new("interface", self.interface().name(), rule));
        let latency = |clocks: u32, rule| Err(OptionError::new("latency", &clocks.to_string(), rule));
        if let (Multipliers::Logic, Some(limit)) = (self.multipliers, self.dsp_limit) {
            let rule = "multipliers=logic uses no DSP block, so leave one out";
            return Err(OptionError::new("dsp_limit", &limit.to_string(), rule));
        }
        match (self.pipeline, self.interface(), self.latency) {
            (Pipeline::None, _, Some(clocks)) => {
                latency(clocks, "pipeline=none has no registers, so leave one out")
            }
            (Pipeline::Shared, _, Some(clocks)) => latency(
                clocks,
                "with pipeline=shared the latency follows from the products, so leave one out",
            ),
            (Pipeline::None, Interface::Enable, _) => {
                interface("pipeline=none has no register for ce to hold")
            }
            (Pipeline::None, Interface::Axis, _) => {
                interface("it needs a register between each input and output, and pipeline=none has none")
            }
            (Pipeline::Shared, Interface::Valid | Interface::Enable, _) => {
                interface("pipeline=shared can't take an input in every clock, so it needs ready or axis")
            }
            _ if self.ports().contains(self.module_name.as_str(), self.flags) => {
                let rule = "it must not be the name of one of the module's ports";
                Err(OptionError::new("module_name", self.module_name.as_str(), rule))
            }
            _ => Ok(()),
        }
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
        self.flags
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

    pub(crate) fn without_dsp_limit(&self) -> Self {
        Self { dsp_limit: None, ..self.clone() }
    }

    /// Applies `file_prefix` to a file's `usual` name. The prefix replaces a leading `rsqrt`, and goes in front of any
    /// other name.
    ///
    /// ```
    /// let options: rsqrt_hdl::RtlOptions = "file_prefix=norm".parse()?;
    /// assert_eq!(["rsqrt_tb.v", "rom.mem"].map(|name| options.file_name(name)), ["norm_tb.v", "norm_rom.mem"]);
    /// # Ok::<(), rsqrt_hdl::OptionError>(())
    /// ```
    pub fn file_name(&self, usual: &str) -> String {
        match (&self.file_prefix, usual.strip_prefix("rsqrt")) {
            (None, _) => usual.into(),
            (Some(prefix), Some(rest)) => format!("{prefix}{rest}"),
            (Some(prefix), None) => format!("{prefix}_{usual}"),
        }
    }

    pub(super) fn has_file_prefix(&self) -> bool {
        self.file_prefix.is_some()
    }

    pub(crate) fn ports(&self) -> PortNames {
        PortNames::new(self.interface(), self.tag_bits > 0)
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

fn parse_byte_order(text: &str) -> Result<ByteOrder, OptionError> {
    match text.trim().to_ascii_lowercase().as_str() {
        "little" => Ok(ByteOrder::Little),
        "big" => Ok(ByteOrder::Big),
        _ => Err(OptionError::new("byte_order", text, "it must be little or big")),
    }
}

/// Returns the range, and its text for the generated files. That text has no newline, because it goes into comments,
/// and no `+`, which a query string reads as a space.
fn parse_range(text: &str) -> Result<(ValueRange, String), OptionError> {
    let compact = text.to_ascii_lowercase().replace(char::is_whitespace, "");
    let values = compact.parse().map_err(|error| OptionError::new("range", text, format!("it {error}")))?;
    Ok((values, compact.replace('+', "")))
}

/// Reads `name=value&name=value`, with no percent-decoding.
impl FromStr for RtlOptions {
    type Err = OptionError;

    fn from_str(query: &str) -> Result<Self, OptionError> {
        let pairs = query.split('&').filter(|pair| !pair.is_empty());
        Self::from_pairs(pairs.map(|pair| pair.split_once('=').unwrap_or((pair, ""))))
    }
}

/// A query string that gives the same RTL.
impl fmt::Display for RtlOptions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { module_name, pipeline, rom, tag_bits, flags, latency, dsp, .. } = self;
        write!(f, "module_name={module_name}&pipeline={pipeline}&rom={rom}&interface={}", self.interface())?;
        write!(f, "&tag_bits={tag_bits}&flags={flags}&dsp={dsp}")?;
        let others = [
            (
                "multipliers",
                (self.multipliers != Multipliers::default()).then(|| self.multipliers.to_string()),
            ),
            ("dsp_limit", self.dsp_limit.map(|blocks| blocks.to_string())),
            ("latency", latency.map(|clocks| clocks.to_string())),
            ("file_prefix", self.file_prefix.clone()),
            ("byte_order", (self.byte_order == ByteOrder::Big).then(|| "big".into())),
            ("range", self.range_text().map(String::from)),
        ];
        others
            .iter()
            .try_for_each(|(name, value)| value.iter().try_for_each(|value| write!(f, "&{name}={value}")))
    }
}
