//! The options that the caller gives for reading a file. The reader of every format takes them.

use crate::format::{ByteOrder, Format};

/// Reads ROM files. The fields hold what the caller knows about a file besides its content.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reader<'a> {
    /// The format. If it is `None`, the format is detected from the content.
    pub from: Option<Format>,
    /// The width in bits. A wider word, or a file that declares another width, is an error.
    pub width: Option<u32>,
    /// The width expected, used only where the file and `width` leave it open.
    /// A file with another width or wider words still reads.
    pub width_hint: Option<u32>,
    /// The depth expected. It tells how many raw bytes make a word, whether a list's first line is a count, and
    /// how many zeros a Logisim image has left out.
    pub depth_hint: Option<usize>,
    /// The order of bytes in [`Format::Bin`] and [`Format::Ihex`].
    pub byte_order: ByteOrder,
    /// The word for each address that the file leaves out.
    pub fill: Option<u128>,
    /// The address in the file of the image's first word. It counts bytes for [`Format::Ihex`].
    pub offset: u64,
    /// Selects a table in [`Format::Source`], by its name, by `NAME:LINE`, or by its number counted from 1.
    pub name: Option<&'a str>,
}

impl Reader<'_> {
    pub(super) fn expected_width(&self) -> Option<u32> {
        self.width.or(self.width_hint)
    }
}
