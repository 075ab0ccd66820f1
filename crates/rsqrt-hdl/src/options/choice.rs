//! The options that have a few named values.

use std::fmt;
use std::str::FromStr;

use super::error::{OptionError, alternatives};

/// The deepest memory that is written as one `case` statement, which every synthesis tool recognises as a ROM.
/// Simulators search a `case` line by line, so a deeper memory is an initialised array or a nested `case`.
pub(crate) const MAX_CASE_DEPTH: usize = 1 << 13;

macro_rules! choices {
    ($($(#[$doc:meta])* $kind:ident $option:literal { $($(#[$attribute:meta])* $variant:ident = $name:literal,)+ })+) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $kind {
            $($(#[$attribute])* $variant,)+
        }

        impl $kind {
            /// The name of each value, the default first.
            pub const NAMES: &[&str] = &[$($name),+];

            pub(crate) const ALL: &[Self] = &[$(Self::$variant),+];

            /// The name in a query string.
            pub fn name(self) -> &'static str {
                Self::NAMES[self as usize]
            }
        }

        impl FromStr for $kind {
            type Err = OptionError;

            fn from_str(text: &str) -> Result<Self, OptionError> {
                let found = Self::ALL.iter().copied().find(|value| value.name().eq_ignore_ascii_case(text.trim()));
                found.ok_or_else(|| OptionError::new($option, text, format!("it must be {}", alternatives(Self::NAMES))))
            }
        }

        impl fmt::Display for $kind {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(self.name())
            }
        }
    )+};
}

choices! {
    /// Where the registers are.
    Pipeline "pipeline" {
        /// One result a clock, with registers around the ROM and each multiplier.
        #[default]
        Full = "full",
        /// Combinational. The top module keeps its ports, and ignores `clk` and `rst`.
        None = "none",
        /// One result a clock, in the fewest stages that run near the speed of one DSP block.
        Fast = "fast",
        /// One input at a time, with every product on one DSP block, or with a recurrence as a loop.
        Shared = "shared",
    }
    /// Where the ROM's words come from.
    RomStyle "rom" {
        /// The RTL holds the words. Deep Verilog memories are filled by `initial`, which suits block RAM.
        #[default]
        Inline = "inline",
        /// The RTL loads the words from `rom.mem`, or from the file of each [`Bank`](crate::Bank).
        File = "file",
        /// The RTL holds the words, and uses no `initial` at any depth.
        Case = "case",
    }
    /// How values go in and out.
    Interface "interface" {
        /// `in_valid` and `out_valid`. The unit can't stall.
        #[default]
        Valid = "valid",
        /// `in_valid`, `out_valid` and a clock enable, `ce`.
        Enable = "enable",
        /// A valid and ready handshake: `in_valid`, `in_ready`, `out_valid` and `out_ready`.
        Ready = "ready",
        /// AXI4-Stream.
        Axis = "axis",
    }
    /// How whole products are written. The results are the same.
    Multipliers "multipliers" {
        /// As `*`, which synthesis maps to DSP blocks.
        #[default]
        Dsp = "dsp",
        /// As radix-4 rows, which take about half the LUTs that synthesis makes of a `*`.
        Logic = "logic",
    }
    /// The widths of a DSP block's operands.
    Dsp "dsp" {
        /// Signed or unsigned, as in Lattice's ECP5.
        #[default]
        Any18x18 = "18x18",
        /// Signed or unsigned, as in Altera's variable-precision blocks.
        Any27x27 = "27x27",
        /// Signed or unsigned, as in Lattice's iCE40.
        Any16x16 = "16x16",
        /// Signed, as in AMD's 7 series.
        Signed25x18 = "25x18",
        /// Signed, as in AMD's UltraScale.
        Signed27x18 = "27x18",
    }
    /// The family of FPGAs that the RTL is for, or standard cells.
    DeviceFamily "device" {
        /// Lattice's ECP5.
        #[default]
        Ecp5 = "ecp5",
        /// Lattice's iCE40 UltraPlus.
        Ice40 = "ice40",
        /// Gowin's GW1N and GW2A.
        Gowin = "gowin",
        /// AMD's 7 series.
        Xilinx7 = "xilinx7",
        /// AMD's UltraScale and UltraScale+.
        UltraScale = "ultrascale",
        /// Altera's Cyclone V.
        Cyclone5 = "cyclone5",
        /// Standard cells, with no DSP block and no block RAM.
        Asic = "asic",
    }
    /// Where synthesis is told to put the ROM.
    RomPlacement "rom_style" {
        /// In LUTs or gates.
        #[default]
        Logic = "logic",
        /// In block RAM.
        Block = "block",
    }
    /// How a serial recurrence shifts its input up to the leading one.
    Normalizer "normalizer" {
        /// By a barrel shifter, in a few clocks.
        #[default]
        Barrel = "barrel",
        /// By one place in each clock. It takes as many clocks for any input.
        Serial = "serial",
    }
    /// When the reset acts, and at which level.
    Reset "reset" {
        /// At the clock's edge, while `rst` is high.
        #[default]
        Sync = "sync",
        /// At once, while `rst` is high.
        Async = "async",
        /// At the clock's edge, while `rst_n` is low.
        SyncLow = "sync_n",
        /// At once, while `rst_n` is low.
        AsyncLow = "async_n",
    }
}

impl DeviceFamily {
    /// The family's DSP block, if it has one.
    pub fn dsp(self) -> Option<Dsp> {
        match self {
            Self::Ecp5 | Self::Gowin => Some(Dsp::Any18x18),
            Self::Ice40 => Some(Dsp::Any16x16),
            Self::Xilinx7 => Some(Dsp::Signed25x18),
            Self::UltraScale => Some(Dsp::Signed27x18),
            Self::Cyclone5 => Some(Dsp::Any27x27),
            Self::Asic => None,
        }
    }

    pub(super) fn with_dsp(dsp: Dsp) -> Self {
        *Self::ALL.iter().find(|family| family.dsp() == Some(dsp)).expect("each block belongs to a family")
    }
}

impl Reset {
    pub(crate) fn is_async(self) -> bool {
        matches!(self, Self::Async | Self::AsyncLow)
    }

    pub(crate) fn is_active_low(self) -> bool {
        matches!(self, Self::SyncLow | Self::AsyncLow)
    }
}
