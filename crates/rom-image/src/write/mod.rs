//! Writes ROM files. Each writer uses the plainest form of its format, and the same image always gives the same bytes.

mod digits;
mod intel_hex;
mod listing;
mod raw;
mod sink;

use std::io::{self, Write};

use self::sink::Sink;
use crate::format::{ByteOrder, Format};
use crate::image::{Image, MAX_DEPTH};

/// The greatest depth of a Lattice memory file.
const MAX_LATTICE_DEPTH: usize = 1 << 16;

/// Choices for [`write()`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct WriteOptions {
    /// The order of bytes in [`Format::Bin`] and [`Format::Ihex`].
    pub byte_order: ByteOrder,
    /// Lines for the top of a MIF or COE file; other formats have no comment that every tool skips.
    /// A line break starts another comment. `%` and all but printable ASCII become `?`.
    pub comments: Vec<String>,
}

/// Why an image can't be written in a format.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// The format holds fewer words than the image has.
    #[error(
        "{} holds at most {limit} words and this ROM has {depth}; choose another format, such as rom.mem",
        format.file_name()
    )]
    TooDeep {
        /// The format asked for.
        format: Format,
        /// The depth of the image.
        depth: usize,
        /// The greatest depth of the format.
        limit: usize,
    },
    /// The format is one of [`Format::READ_ONLY`].
    #[error("the format {0} is read, but not written; choose another, such as rom.mem")]
    ReadOnly(Format),
}

impl Format {
    /// Fails if a file in this format can't hold `depth` words, or is not written at all.
    pub fn check_depth(self, depth: usize) -> Result<(), WriteError> {
        if Self::READ_ONLY.contains(&self) {
            return Err(WriteError::ReadOnly(self));
        }
        let limit = if self == Self::LatticeMem { MAX_LATTICE_DEPTH } else { MAX_DEPTH };
        if depth > limit { Err(WriteError::TooDeep { format: self, depth, limit }) } else { Ok(()) }
    }
}

/// Writes `image` as a file in `format`.
pub fn write(image: &Image, format: Format, options: &WriteOptions) -> Result<Vec<u8>, WriteError> {
    format.check_depth(image.depth())?;
    let mut file = Vec::new();
    write_to(&mut file, image, format, options).expect("the depth fits, and memory takes any write");
    Ok(file)
}

/// Like [`write()`], but streams the file into `out`, and stops at the first error of `out`. If [the depth does not
/// fit](Format::check_depth), it writes nothing and fails with `InvalidInput`.
pub fn write_to(
    out: &mut dyn Write,
    image: &Image,
    format: Format,
    options: &WriteOptions,
) -> io::Result<()> {
    format.check_depth(image.depth()).map_err(|error| io::Error::new(io::ErrorKind::InvalidInput, error))?;
    let sink = &mut Sink::new(out);
    match format {
        Format::Bin => raw::for_each_chunk(image, options.byte_order, |bytes| {
            sink.add(|out| out.extend_from_slice(bytes))
        }),
        Format::Hex => intel_hex::word_addressed(sink, image),
        Format::Ihex => intel_hex::byte_addressed(sink, image, options.byte_order),
        Format::Mif => listing::mif(sink, image, &options.comments),
        Format::Mem => listing::hexadecimal(sink, "", image),
        Format::Memb => listing::binary(sink, image),
        Format::Coe => listing::coe(sink, image, &options.comments),
        Format::LatticeMem => listing::lattice(sink, image),
        Format::Mi => listing::gowin(sink, image),
        Format::Dec => listing::decimal(sink, image),
        Format::Source | Format::Mti | Format::Logisim | Format::Shx => unreachable!("it is not written"),
    }?;
    sink.flush()
}
