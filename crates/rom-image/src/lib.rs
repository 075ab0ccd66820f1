//! Reads and writes the files that initialise FPGA and ASIC memories, with words of 1 to 128 bits.
//!
//! ```
//! use rom_image::{Format, Image, Reader, WriteOptions};
//!
//! let image = Image::new(20, vec![0xFFFFF, 0x0B505])?;
//! let file = rom_image::write(&image, Format::Mem, &WriteOptions::default())?;
//! assert_eq!(file, b"FFFFF\n0B505\n");
//!
//! let reading = Reader::default().read(&file)?;
//! assert_eq!((reading.format, reading.image), (Format::Mem, image));
//! assert!(reading.warnings[0].message.contains("taken as 20 bits"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod format;
mod image;
mod message;
mod read;
mod superseded;
mod text;
mod write;

pub use format::{ByteOrder, Format};
pub use image::{Image, ImageError, MAX_DEPTH, MAX_WIDTH};
pub use message::Message;
pub use read::{Origins, ReadError, Reader, Reading, Warning};
#[allow(deprecated)]
pub use superseded::{ReadOptions, read, read_within};
pub use text::{TextError, decode_text};
pub use write::{WriteError, WriteOptions, write, write_to};
