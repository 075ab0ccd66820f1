//! The table of ROM file formats. To add a format, add a row. The compiler then asks for its reader and any writer.

use std::fmt;

const TEXT: &str = "text/plain; charset=utf-8";
const BINARY: &str = "application/octet-stream";

macro_rules! formats {
    (written { $($written:ident, $($row:expr),+;)* } read_only { $($read:ident, $($short_row:expr),+;)* }) => {
        formats!($($written, $($row),+;)* $($read, $($short_row),+;)*);

        impl Format {
            /// Every format that is both written and read.
            pub const ALL: &'static [Format] = &[$(Format::$written),*];

            /// The formats that are only read.
            pub const READ_ONLY: &'static [Format] = &[$(Format::$read),*];
        }
    };
    ($($variant:ident, $name:expr, $media_type:expr, $description:expr;)*) => {
        /// A ROM file format.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Format {
            $(#[doc = concat!("`", $name, "`: ", $description, ".")] $variant,)*
        }

        impl Format {
            /// The short name, such as `mif` or `lattice.mem`.
            pub const fn name(self) -> &'static str {
                match self { $(Format::$variant => $name,)* }
            }

            /// The usual file name, such as `rom.mif`.
            pub const fn file_name(self) -> &'static str {
                match self { $(Format::$variant => concat!("rom.", $name),)* }
            }

            /// The value for a `Content-Type` header.
            pub const fn media_type(self) -> &'static str {
                match self { $(Format::$variant => $media_type,)* }
            }

            /// What the format is and what loads it, in a few words.
            pub const fn description(self) -> &'static str {
                match self { $(Format::$variant => $description,)* }
            }
        }
    };
}

formats! {
    written {
        Bin, "bin", BINARY, "Raw binary, a whole number of bytes a word";
        Hex, "hex", TEXT, "Intel HEX with word addresses, for Quartus";
        Ihex, "ihex", TEXT, "Intel HEX with byte addresses, for programmers and objcopy";
        Mif, "mif", TEXT, "Intel/Altera Memory Initialization File";
        Mem, "mem", TEXT, "Hexadecimal words, for $readmemh and Vivado XPM";
        Memb, "memb", TEXT, "Binary words, for $readmemb";
        Coe, "coe", TEXT, "Xilinx coefficient file";
        LatticeMem, "lattice.mem", TEXT, "Lattice memory initialization file";
        Mi, "mi", TEXT, "Gowin memory initialization file";
        Dec, "dec", TEXT, "Decimal words, for scripts and spreadsheets";
    }
    read_only {
        Source, "source", TEXT, "A table in C, Rust, Python, Chisel, assembly, Verilog, SystemVerilog or VHDL";
        Mti, "mti", TEXT, "ModelSim or Questa memory dump";
        Logisim, "logisim", TEXT, "Logisim memory image";
        Shx, "shx", TEXT, "Libero Simple-Hex or Actel-HEX";
    }
}

impl Format {
    /// The format with this [name](Self::name) or [file name](Self::file_name), in any letter case.
    pub fn from_name(name: &str) -> Option<Format> {
        Self::ALL.iter().chain(Self::READ_ONLY).copied().find(|format| {
            name.eq_ignore_ascii_case(format.name()) || name.eq_ignore_ascii_case(format.file_name())
        })
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// The order of a word's bytes in [`Format::Bin`] and [`Format::Ihex`]. Other formats fix their own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum ByteOrder {
    /// The least significant byte first.
    #[default]
    Little,
    /// The most significant byte first.
    Big,
}
