//! Writers. Each keeps to the plainest form of its format, and the same image gives the same bytes.

mod digits;
mod intel_hex;
mod listing;

use crate::image::bytes_for;
use crate::{ByteOrder, Format, Image};

/// The deepest memory that a Lattice file may declare.
const LATTICE_MAX_DEPTH: usize = 1 << 16;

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
}

/// Writes `image` as a file in `format`.
pub fn write(image: &Image, format: Format, options: &WriteOptions) -> Result<Vec<u8>, WriteError> {
    Ok(match format {
        Format::Bin => raw(image, options.byte_order),
        Format::Hex => intel_hex::word_addressed(image),
        Format::Ihex => intel_hex::byte_addressed(&raw(image, options.byte_order)),
        Format::Mif => listing::mif(image, &options.comments),
        Format::Mem => listing::hexadecimal("", image),
        Format::Memb => listing::binary(image),
        Format::Coe => listing::coe(image, &options.comments),
        Format::LatticeMem if image.depth() > LATTICE_MAX_DEPTH => {
            return Err(WriteError::TooDeep { format, depth: image.depth(), limit: LATTICE_MAX_DEPTH });
        }
        Format::LatticeMem => listing::lattice(image),
        Format::Mi => listing::gowin(image),
        Format::Dec => listing::decimal(image),
    })
}

fn raw(image: &Image, order: ByteOrder) -> Vec<u8> {
    let size = bytes_for(image.width());
    let mut out = Vec::with_capacity(image.depth() * size);
    for word in image.words() {
        match order {
            ByteOrder::Little => out.extend_from_slice(&word.to_le_bytes()[..size]),
            ByteOrder::Big => out.extend_from_slice(&word.to_be_bytes()[16 - size..]),
        }
    }
    out
}
