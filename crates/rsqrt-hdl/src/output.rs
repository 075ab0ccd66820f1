//! Any of a unit's files, written a piece at a time.

use std::io::{self, Cursor, Seek, Write};

use rom_image::{ByteOrder, Format};
use rsqrt_core::Unit;

use crate::bank::Bank;
use crate::buffer::buffered;
use crate::bundle::{self, Reports};
use crate::header::{model_header, rtl_header};
use crate::options::RtlOptions;
use crate::software::{c, python};
use crate::{logic, rom_file};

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
            Self::Bank(bank) => rom_file::write_memory(out, &logic::rom_bank(unit, bank)),
            Self::Verilog | Self::Vhdl => {
                let print =
                    if matches!(self, Self::Verilog) { crate::verilog::print } else { crate::vhdl::print };
                let netlist = logic::netlist(unit, options);
                buffered(out, |out| print(out, &netlist, options, &rtl_header(unit, options, &netlist)))
            }
            Self::C | Self::Python => {
                let print = if matches!(self, Self::C) { c::print } else { python::print };
                let header = model_header(unit.design(), options);
                buffered(out, |out| print(out, logic::untimed(unit), options.module_name(), &header))
            }
            Self::Bundle(reports) => {
                bundle::write(out, unit, &logic::netlist(unit, options), options, &reports)
            }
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
