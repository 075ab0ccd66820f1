//! Any of a unit's files, written a piece at a time.

use std::io::{self, BufWriter, Cursor, Seek, Write};

use rom_image::{ByteOrder, Format};
use rsqrt_core::Unit;

use crate::logic::Logic;
use crate::memory::Memory;
use crate::{Bank, Options, Reports, bundle, rom_file, verilog, vhdl};

/// One of the files that a unit gives.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Output<'a> {
    /// That of [`rom_file`](crate::rom_file()).
    Rom(Format, ByteOrder),
    /// That of [`bank_file`](crate::bank_file).
    Bank(Bank),
    /// That of [`verilog`](crate::verilog()).
    Verilog,
    /// That of [`vhdl`](crate::vhdl()).
    Vhdl,
    /// That of [`bundle`](crate::bundle()).
    Bundle(Reports<'a>),
}

impl Output<'_> {
    /// Writes the file into `out`, which starts empty. However long the file, this holds one copy of
    /// the ROM's words and about 2 MiB. It stops at the first error of `out`, and fails as
    /// [`rom_image::write_to`] does if a format can't hold the ROM.
    pub fn write_to(self, out: &mut (impl Write + Seek), unit: &Unit, options: &Options) -> io::Result<()> {
        match self {
            Self::Rom(format, byte_order) => rom_file::write(out, unit, format, byte_order),
            Self::Bank(bank) => rom_file::write_memory(out, Memory { unit, bank: Some(bank) }),
            Self::Verilog => {
                buffered(out, |out| verilog::print(out, unit, options, &Logic::new(unit, options)))
            }
            Self::Vhdl => buffered(out, |out| vhdl::print(out, unit, options, &Logic::new(unit, options))),
            Self::Bundle(reports) => bundle::write(out, unit, options, &reports),
        }
    }

    /// The whole file. A ROM's format must hold it.
    pub(crate) fn bytes(self, unit: &Unit, options: &Options) -> Vec<u8> {
        let mut file = Cursor::new(Vec::new());
        self.write_to(&mut file, unit, options).expect("memory takes any write");
        file.into_inner()
    }

    pub(crate) fn text(self, unit: &Unit, options: &Options) -> String {
        String::from_utf8(self.bytes(unit, options)).expect("RTL is ASCII")
    }
}

/// Gathers the many small writes of `print`.
pub(crate) fn buffered(
    out: &mut dyn Write,
    print: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut buffer = BufWriter::with_capacity(1 << 15, out);
    print(&mut buffer)?;
    buffer.into_inner().map(drop).map_err(io::IntoInnerError::into_error)
}
