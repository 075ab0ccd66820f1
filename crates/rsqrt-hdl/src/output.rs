//! Any of a unit's files, written a piece at a time.

use std::io::{self, BufWriter, Cursor, Seek, Write};

use rom_image::{ByteOrder, Format};
use rsqrt_core::Unit;

use crate::logic::Logic;
use crate::memory::Memory;
use crate::{Bank, Reports, RtlOptions, rom_file, software};

/// One of the files that a unit gives.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Output<'a> {
    /// That of [`rom_file`](crate::rom_file()).
    Rom(Format, ByteOrder),
    /// That of [`bank_file`](crate::bank_file).
    Bank(Bank),
    /// `rsqrt.v`: the unit in Verilog-2005.
    Verilog,
    /// `rsqrt.vhd`: the unit in VHDL, of both 1993 and 2008.
    Vhdl,
    /// `rsqrt.h`: a model for C99 and C++. Of the options it takes only the name and the range.
    C,
    /// `rsqrt.py`: the same model in Python.
    Python,
    /// `bundle.zip`: all of those, with the ROM in every format that can hold it, a test bench for each
    /// language, their vectors, a FuseSoC core, the reports and a README. It has the same bytes each time.
    Bundle(Reports<'a>),
}

impl Output<'_> {
    /// Writes the file into `out`, which starts empty. However long the file, this holds one copy of
    /// the ROM's words and about 2 MiB, or 12 for the widest tag at the longest latency.
    /// It stops at the first error of `out`, and fails as
    /// [`rom_image::write_to`] does if a format can't hold the ROM.
    pub fn write_to(
        self,
        out: &mut (impl Write + Seek),
        unit: &Unit,
        options: &RtlOptions,
    ) -> io::Result<()> {
        match self {
            Self::Rom(format, byte_order) => rom_file::write(out, unit, format, byte_order),
            Self::Bank(bank) => rom_file::write_memory(out, Memory { unit, bank: Some(bank) }),
            Self::Verilog => {
                buffered(out, |out| crate::verilog::print(out, unit, options, &Logic::new(unit, options)))
            }
            Self::Vhdl => {
                buffered(out, |out| crate::vhdl::print(out, unit, options, &Logic::new(unit, options)))
            }
            Self::C => buffered(out, |out| software::c::print(out, unit, options)),
            Self::Python => buffered(out, |out| software::python::print(out, unit, options)),
            Self::Bundle(reports) => crate::bundle::write(out, unit, options, &reports),
        }
    }

    /// The whole file. Only a ROM's format can fail.
    pub fn to_bytes(self, unit: &Unit, options: &RtlOptions) -> io::Result<Vec<u8>> {
        let mut file = Cursor::new(Vec::new());
        self.write_to(&mut file, unit, options).map(|()| file.into_inner())
    }

    /// The same, where any format is known to hold the ROM.
    pub(crate) fn whole(self, unit: &Unit, options: &RtlOptions) -> Vec<u8> {
        self.to_bytes(unit, options).expect("memory takes any write")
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
