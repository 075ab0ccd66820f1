//! Writes any of a unit's files, without holding the whole file in memory.

use std::io::{self, Cursor, Seek, Write};

use rom_image::{ByteOrder, Format};
use rsqrt_core::Unit;

use crate::bank::Bank;
use crate::buffer::buffered;
use crate::bundle::{self, Proof, Reports};
use crate::header::{model_header, rtl_header};
use crate::options::RtlOptions;
use crate::software::{c, python};
use crate::{logic, rom_file};

/// One of the files that a unit gives. The names here are those of a 1/sqrt unit; see [`RtlOptions::named_for`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Output<'a> {
    /// The ROM image that [`rom_file`](crate::rom_file()) returns.
    Rom(Format, ByteOrder),
    /// The image of one bank, which [`bank_file`](crate::bank_file) returns.
    Bank(Bank),
    /// `rsqrt.v`: the unit in Verilog-2005.
    Verilog,
    /// `rsqrt.vhd`: the unit in VHDL that is valid under both the 1993 and the 2008 standard.
    Vhdl,
    /// `rsqrt.h`: a model for C99 and C++. Only the options `module_name` and `range` affect it.
    C,
    /// `rsqrt.py`: the same model in Python.
    Python,
    /// `bundle.zip`: the RTL and the models, the ROM in every format that can hold it, a test bench for each HDL, the
    /// test vectors, a FuseSoC core, the reports and a README. The archive has the same bytes each time.
    Bundle(Reports<'a>),
    /// The same bundle, with a README that states what is proven.
    BundleWithProof(Reports<'a>, Proof<'a>),
}

impl Output<'_> {
    /// Writes the file into `out`, which must start empty. However long the file is, writing it takes one copy of the
    /// ROM's words and about 2 MiB of memory, or 12 MiB for the widest tag at the longest latency. Writing stops at the
    /// first error of `out`, and fails as [`rom_image::write_to`] does if a format can't hold the ROM.
    pub fn write_to(
        self,
        out: &mut (impl Write + Seek),
        unit: &Unit,
        options: &RtlOptions,
    ) -> io::Result<()> {
        let options = &options.for_design(unit.design());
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
                bundle::write(out, unit, &logic::netlist(unit, options), options, &reports, None)
            }
            Self::BundleWithProof(reports, proof) => {
                bundle::write(out, unit, &logic::netlist(unit, options), options, &reports, Some(proof))
            }
        }
    }

    /// Returns the whole file. This fails only if the format of an [`Output::Rom`] can't hold the ROM.
    pub fn to_bytes(self, unit: &Unit, options: &RtlOptions) -> io::Result<Vec<u8>> {
        let mut file = Cursor::new(Vec::new());
        self.write_to(&mut file, unit, options).map(|()| file.into_inner())
    }

    /// Like [`to_bytes`](Self::to_bytes), for an output that can't fail.
    pub(crate) fn expect_bytes(self, unit: &Unit, options: &RtlOptions) -> Vec<u8> {
        self.to_bytes(unit, options).expect("memory takes any write")
    }
}
