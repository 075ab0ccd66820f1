//! The rules that tie the options to each other.

use super::choice::{DeviceFamily, Interface, Multipliers, Normalizer, Pipeline, RomPlacement};
use super::error::OptionError;
use super::rtl_options::RtlOptions;

impl RtlOptions {
    pub(super) fn check(&self) -> Result<(), OptionError> {
        self.check_timing().and(self.check_device()).and(self.check_stream()).and(self.check_steps())
    }

    fn check_steps(&self) -> Result<(), OptionError> {
        let is_scheduled = matches!(self.pipeline, Pipeline::None | Pipeline::Fast) || self.latency.is_some();
        if self.steps_per_clock() > 1 && is_scheduled {
            let rule = "it needs pipeline=full or pipeline=shared, and no latency";
            return Err(OptionError::new("steps_per_clock", &self.steps_per_clock().to_string(), rule));
        }
        match self.normalizer() {
            serial @ Normalizer::Serial if self.pipeline != Pipeline::Shared => {
                Err(OptionError::new("normalizer", serial.name(), "it needs pipeline=shared"))
            }
            _ => Ok(()),
        }
    }

    fn check_device(&self) -> Result<(), OptionError> {
        if let Some((device, dsp)) =
            self.device.and_then(|it| Some((it, it.dsp().filter(|&dsp| dsp != self.dsp)?)))
        {
            let rule = format!("device={device} has dsp={dsp}, so leave one out");
            return Err(OptionError::new("dsp", self.dsp.name(), rule));
        }
        match (self.rom_style, self.why_no_block_ram()) {
            (Some(style @ RomPlacement::Block), Some(rule)) => {
                Err(OptionError::new("rom_style", style.name(), rule))
            }
            _ => Ok(()),
        }
    }

    /// What keeps the ROM out of block RAM, if anything does.
    pub(crate) fn why_no_block_ram(&self) -> Option<&'static str> {
        match (self.device, self.pipeline, self.latency) {
            (Some(DeviceFamily::Asic), ..) => Some("device=asic has no block RAM"),
            (_, Pipeline::None, _) => Some("block RAM needs a clock, and pipeline=none has none"),
            (.., Some(1)) => Some("block RAM takes a clock, and latency=1 has none to spare"),
            _ => None,
        }
    }

    fn check_stream(&self) -> Result<(), OptionError> {
        match self.interface() {
            Interface::Axis if !self.reset().is_active_low() => {
                let rule = "the reset of interface=axis is active low, so it must be sync_n or async_n";
                Err(OptionError::new("reset", self.reset().name(), rule))
            }
            Interface::Axis => Ok(()),
            _ if self.tuser_flags => {
                Err(OptionError::new("tuser_flags", "true", "only interface=axis has a tuser"))
            }
            _ => Ok(()),
        }
    }

    fn check_timing(&self) -> Result<(), OptionError> {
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
                "with pipeline=shared the latency follows from the products or the steps, so leave one out",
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
            _ if self.ports().contains(self.module_name.as_str()) => {
                let rule = "it must not be the name of one of the module's ports";
                Err(OptionError::new("module_name", self.module_name.as_str(), rule))
            }
            _ => Ok(()),
        }
    }
}
