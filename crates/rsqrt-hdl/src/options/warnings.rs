//! Warnings about options that can give wrong hardware without any error from the tools.

use rom_image::{Message, message};
use rsqrt_core::Design;

use super::choice::{MAX_CASE_DEPTH, RomStyle};
use super::module_name::ModuleName;
use super::rtl_options::RtlOptions;
use crate::bank::bank_depth;

impl RtlOptions {
    /// The ways in which these options can turn the RTL of `design` into wrong hardware, with no error from the tools.
    pub fn warnings(&self, design: &Design) -> Vec<String> {
        self.warning_messages(design).iter().map(Message::to_string).collect()
    }

    /// Like [`warnings`](Self::warnings), but each message holds the options that it advises as data.
    pub fn warning_messages(&self, design: &Design) -> Vec<Message> {
        let name = &self.named_for(design.function()).module_name;
        let shares_files = design.rom_depth() > 0
            && self.rom() == RomStyle::File
            && !self.has_file_prefix()
            && *name != ModuleName::of(design.function());
        let shared = shares_files.then(|| {
            message!(
                "module_name does not rename the ROM's files, so {name} and any other unit with ",
                rom = "file",
                " load files of \
                 the same names; add ",
                file_prefix = name
            )
        });
        let is_filled = self.rom() == RomStyle::Inline && bank_depth(design) > MAX_CASE_DEPTH;
        let filled = is_filled.then(|| {
            message!("the ROM has more than {MAX_CASE_DEPTH} words, so the Verilog fills it in an initial block, which \
                 Synplify and ASIC synthesis ignore; use ", rom = "file", " for Synplify, and ", rom = "case", " for an ASIC")
        });
        shared.into_iter().chain(filled).collect()
    }
}
