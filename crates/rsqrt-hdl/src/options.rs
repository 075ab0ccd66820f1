//! The choices that shape the RTL without changing a result.

use std::fmt;
use std::str::FromStr;

use crate::ModuleName;

/// The most characters of a refused value that an error repeats.
const MAX_QUOTED: usize = 80;

/// How the RTL is written.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Options {
    /// The name of the top module, and the start of the other modules' names.
    pub module_name: ModuleName,
    /// Whether there are registers.
    pub pipeline: Pipeline,
    /// Where the ROM's words come from.
    pub rom: RomStyle,
}

/// Why a text is not a value of an option.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{option} is {found:?}; {rule}")]
pub struct OptionError {
    option: &'static str,
    found: String,
    rule: String,
}

impl OptionError {
    pub(crate) fn new(option: &'static str, text: &str, rule: impl Into<String>) -> Self {
        let found = match text.char_indices().nth(MAX_QUOTED) {
            Some((end, _)) => format!("{}...", &text[..end]),
            None => text.to_owned(),
        };
        Self { option, found, rule: rule.into() }
    }

    /// The option's name in a query string.
    pub fn option(&self) -> &'static str {
        self.option
    }
}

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

            /// The name in a query string.
            pub fn name(self) -> &'static str {
                Self::NAMES[self as usize]
            }
        }

        impl FromStr for $kind {
            type Err = OptionError;

            fn from_str(text: &str) -> Result<Self, OptionError> {
                let found = [$(Self::$variant),+].into_iter().find(|value| value.name().eq_ignore_ascii_case(text.trim()));
                found.ok_or_else(|| OptionError::new($option, text, format!("it must be {}", Self::NAMES.join(" or "))))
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
    /// Whether the unit has registers.
    Pipeline "pipeline" {
        /// One result a clock, with registers around the ROM and each multiplier.
        #[default]
        Full = "full",
        /// Combinational. The top module keeps its ports, and ignores `clk` and `rst`.
        None = "none",
    }
    /// Where the ROM's words come from.
    RomStyle "rom" {
        /// The RTL holds them.
        #[default]
        Inline = "inline",
        /// The RTL loads them from `rom.mem`, or from the file of each [`Bank`](crate::Bank).
        File = "file",
    }
}
