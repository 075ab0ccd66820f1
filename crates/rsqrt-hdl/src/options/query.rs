//! Reads the options from a query string, and prints them as one.

use std::fmt;
use std::str::FromStr;

use rom_image::ByteOrder;
use rsqrt_core::ValueRange;

use super::choice::{DeviceFamily, Multipliers, Normalizer, Pipeline, RomStyle};
use super::error::{OptionError, alternatives};
use super::module_name;
use super::rtl_options::RtlOptions;

impl RtlOptions {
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
        "device",
        "rom_style",
        "reset",
        "tuser_flags",
        "timescale",
        "inexact",
        "steps_per_clock",
        "normalizer",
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
        // A default that is spelt out gives the same files as one that is left out.
        options.reset = options.reset.filter(|&reset| reset != options.usual_reset());
        if options.normalizer == Some(Normalizer::Serial) && !given.contains(&"pipeline") {
            options.pipeline = Pipeline::Shared;
        }
        if let Some(device) = options.device {
            options.dsp = device.dsp().filter(|_| !given.contains(&"dsp")).unwrap_or(options.dsp);
            options.pins_multipliers = given.contains(&"multipliers");
            // ASIC synthesis does not honour `initial`.
            if device == DeviceFamily::Asic && !given.contains(&"rom") {
                options.rom = RomStyle::Case;
            }
        }
        options.check().map(|()| options)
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
            "steps_per_clock" => self.steps_per_clock = Some(number(1, Self::MAX_STEPS_PER_CLOCK)?),
            "normalizer" => self.normalizer = Some(text.parse()?),
            "file_prefix" => self.file_prefix = Some(module_name::identifier(name, text)?.into()),
            "byte_order" => self.byte_order = parse_byte_order(text)?,
            "range" => self.range = Some(parse_range(text)?),
            "device" => self.device = Some(text.parse()?),
            "rom_style" => self.rom_style = Some(text.parse()?),
            "reset" => self.reset = Some(text.parse()?),
            "timescale" => self.timescale = Some(parse_timescale(text)?),
            "tuser_flags" => self.tuser_flags = parse_flag(name, text)?,
            "inexact" => self.inexact = parse_flag(name, text)?,
            _ => self.flags = parse_flag(name, text)?,
        }
        Ok(())
    }
}

fn parse_flag(name: &'static str, text: &str) -> Result<bool, OptionError> {
    match text.trim().to_ascii_lowercase().as_str() {
        "true" | "1" => Ok(true),
        "false" | "0" => Ok(false),
        _ => Err(OptionError::new(name, text, "it must be true or false")),
    }
}

/// Reads a time unit and a precision, such as `1ns/1ps`, and returns them without spaces.
fn parse_timescale(text: &str) -> Result<String, OptionError> {
    let compact = text.to_ascii_lowercase().replace(char::is_whitespace, "");
    let units = ["fs", "ps", "ns", "us", "ms", "s"];
    let times =
        Vec::from_iter(units.iter().flat_map(|unit| [1, 10, 100].map(|count| format!("{count}{unit}"))));
    let rank = |time: &str| times.iter().position(|known| known == time);
    match compact.split_once('/').and_then(|(unit, precision)| rank(unit).zip(rank(precision))) {
        Some((unit, precision)) if precision <= unit => Ok(compact),
        _ => {
            let rule = "it must be a time unit and a precision that is no longer, such as 1ns/1ps";
            Err(OptionError::new("timescale", text, rule))
        }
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
        let Self { module_name, pipeline, rom, tag_bits, latency, dsp, .. } = self;
        write!(f, "module_name={module_name}&pipeline={pipeline}&rom={rom}&interface={}", self.interface())?;
        write!(f, "&tag_bits={tag_bits}&flags={}&dsp={dsp}", self.flags())?;
        let others = [
            (
                "multipliers",
                (self.multipliers != Multipliers::default()).then(|| self.multipliers.to_string()),
            ),
            ("dsp_limit", self.dsp_limit.map(|blocks| blocks.to_string())),
            ("steps_per_clock", self.steps_per_clock.map(|steps| steps.to_string())),
            ("normalizer", self.normalizer.map(|normalizer| normalizer.to_string())),
            ("device", self.device.map(|device| device.to_string())),
            ("rom_style", self.rom_style.map(|style| style.to_string())),
            ("reset", self.reset.map(|reset| reset.to_string())),
            ("tuser_flags", self.tuser_flags.then(|| "true".into())),
            ("inexact", self.inexact.then(|| "true".into())),
            ("timescale", self.timescale.clone()),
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
