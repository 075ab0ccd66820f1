//! A name that every HDL tool accepts for the top module.

use std::fmt;
use std::str::FromStr;

use rsqrt_core::Function;

use super::error::OptionError;

/// The keywords of Verilog, SystemVerilog and VHDL.
const KEYWORDS: &str = include_str!("words/keywords.txt");
/// The identifiers in the generated files, in the form that [`stem`] gives. This list must not grow, because a name
/// that a release allowed must stay allowed. A signal that is not listed is renamed if it clashes.
const TAKEN: &str = include_str!("words/taken.txt");

/// An identifier that is legal and unreserved in Verilog, SystemVerilog and VHDL, in any letter
/// case, and that the generated files use for nothing else. The default is `rsqrt`, which stands for the
/// [unit name](Function::unit_name) of any function.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ModuleName(String);

impl ModuleName {
    /// The most characters in a name.
    pub const MAX_LENGTH: usize = 64;

    pub(super) fn of(function: Function) -> Self {
        Self(function.unit_name().into())
    }

    /// The name as it was given.
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// The name of the constant that a user's design can read the latency from.
    pub(crate) fn latency_constant(&self) -> String {
        format!("{}_LATENCY", self.0.to_ascii_uppercase())
    }
}

impl Default for ModuleName {
    fn default() -> Self {
        Self::of(Function::Rsqrt)
    }
}

impl FromStr for ModuleName {
    type Err = OptionError;

    fn from_str(text: &str) -> Result<Self, OptionError> {
        let refuse = |rule: &str| Err(OptionError::new("module_name", text, rule));
        let lower = identifier("module_name", text)?.to_ascii_lowercase();
        if lists(KEYWORDS, &lower) {
            return refuse("it must not be a keyword of Verilog, SystemVerilog or VHDL, in any letter case");
        }
        if ["", "_core", "_rom", "_tb"].iter().any(|suffix| lists(TAKEN, &stem(&format!("{lower}{suffix}"))))
        {
            return refuse("it must not clash with a name that the generated files use for something else");
        }
        Ok(Self(text.into()))
    }
}

impl fmt::Display for ModuleName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// Checks that `text` is a valid name in every language, and a valid file name on every system.
pub(super) fn identifier<'a>(option: &'static str, text: &'a str) -> Result<&'a str, OptionError> {
    let is_word = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_alphanumeric());
    if text.len() <= ModuleName::MAX_LENGTH
        && text.starts_with(|first: char| first.is_ascii_alphabetic())
        && text.split('_').all(is_word)
    {
        return Ok(text);
    }
    let rule = format!(
        "it must be 1 to {} ASCII letters, digits and single underscores, \
         start with a letter and not end with an underscore",
        ModuleName::MAX_LENGTH
    );
    Err(OptionError::new(option, text, rule))
}

fn lists(list: &str, word: &str) -> bool {
    list.split_whitespace().any(|listed| listed == word)
}

/// A signal's name without its digits and its delay suffix: `square2_d1` gives `square`.
fn stem(name: &str) -> String {
    let letters: String = name.chars().filter(|c| !c.is_ascii_digit()).collect();
    let delayed = name.ends_with(|c: char| c.is_ascii_digit());
    letters.strip_suffix("_d").filter(|_| delayed).unwrap_or(&letters).to_owned()
}
