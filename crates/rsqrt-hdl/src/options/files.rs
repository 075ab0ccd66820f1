//! The options that name a unit's files, and say what those files are for.

use rom_image::{ByteOrder, Message, message};
use rsqrt_core::{Design, Inputs, ValueRange};

use super::choice::MAX_CASE_DEPTH;
use super::{ModuleName, OptionError, RomStyle, RtlOptions};
use crate::bank::bank_depth;

pub(super) fn byte_order(text: &str) -> Result<ByteOrder, OptionError> {
    match text.trim().to_ascii_lowercase().as_str() {
        "little" => Ok(ByteOrder::Little),
        "big" => Ok(ByteOrder::Big),
        _ => Err(OptionError::new("byte_order", text, "it must be little or big")),
    }
}

/// The text has no line end, as it goes into comments, and no `+`, which a query string reads as a space.
pub(super) fn range(text: &str) -> Result<(ValueRange, String), OptionError> {
    let compact = text.to_ascii_lowercase().replace(char::is_whitespace, "");
    let values = compact.parse().map_err(|error| OptionError::new("range", text, format!("it {error}")))?;
    Ok((values, compact.replace('+', "")))
}

impl RtlOptions {
    /// What the file that is usually called `usual` is called under `file_prefix`. The prefix takes the place of
    /// `rsqrt`, and goes in front of any other name.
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

    /// The ways in which the RTL of `design` can become wrong hardware under these options, with no error.
    pub fn warnings(&self, design: &Design) -> Vec<String> {
        self.warning_messages(design).iter().map(Message::to_string).collect()
    }

    /// The same, with the options that they advise as data.
    pub fn warning_messages(&self, design: &Design) -> Vec<Message> {
        let name = &self.module_name;
        let shares_files =
            self.rom == RomStyle::File && self.file_prefix.is_none() && *name != ModuleName::default();
        let shared = shares_files.then(|| {
            message!(
                "module_name does not rename the ROM's files, so {name} and any other unit with ",
                rom = "file",
                " load files of \
                 the same names; add ",
                file_prefix = name
            )
        });
        let is_filled = self.rom == RomStyle::Inline && bank_depth(design) > MAX_CASE_DEPTH;
        let filled = is_filled.then(|| {
            message!("the ROM has more than {MAX_CASE_DEPTH} words, so the Verilog fills it in an initial block, which \
                 Synplify and ASIC synthesis ignore; use ", rom = "file", " for Synplify, and ", rom = "case", " for an ASIC")
        });
        shared.into_iter().chain(filled).collect()
    }

    pub(crate) fn byte_order(&self) -> ByteOrder {
        self.byte_order
    }

    pub(crate) fn range_text(&self) -> Option<&str> {
        self.range.as_ref().map(|(_, text)| text.as_str())
    }

    /// Those that the unit was judged on.
    pub(crate) fn inputs(&self) -> Inputs {
        self.range.iter().fold(Inputs::default(), |all, &(values, _)| all.within(values))
    }
}
