//! The ROM's entity: a constant array for each memory.

use std::io::{self, Write};

use super::{File, body, process, vector};
use crate::RomStyle;
use crate::memory::Memory;

/// Reads one hexadecimal word a line, and stops the tool if the file is short.
const LOAD: &str = "  impure function load(path : string) return word_array is
    file source : std.textio.text open read_mode is path;
    variable row : std.textio.line;
    variable words : word_array;
  begin
    for i in words'range loop
      std.textio.readline(source, row);
      hread(row, words(i));
    end loop;
    return words;
  end function;
";

impl File<'_> {
    pub(super) fn rom(&self, out: &mut dyn Write) -> io::Result<()> {
        let (memories, mut ports) = (Memory::all(self.unit), self.clock_port());
        let (last, word) = (memories[0].depth() - 1, vector(memories[0].width()));
        for memory in &memories {
            ports.extend([
                format!("{} : in {}", memory.name("address"), vector(memory.address_bits())),
                format!("{} : out {word}", memory.name("word")),
            ]);
        }
        writeln!(out, "{}  type word_array is array (0 to {last}) of {word};", self.opening("_rom", &ports))?;
        if self.options.rom == RomStyle::File {
            write!(out, "{LOAD}")?;
        }
        let mut reads = Vec::new();
        for memory in &memories {
            let (array, output, address) =
                (memory.name("words"), memory.name("word"), memory.name("address"));
            write!(out, "  constant {array} : word_array := ")?;
            match self.options.rom {
                RomStyle::File => writeln!(out, "load({});", memory.parameter()),
                RomStyle::Inline => aggregate(out, memory),
            }?;
            reads.push(format!("{output} <= {array}(to_integer(unsigned({address})));"));
        }
        let statements =
            if self.logic.pipelined { process(&reads) } else { format!("  {}\n", reads.join("\n  ")) };
        write!(out, "{}", body(&statements))
    }
}

fn aggregate(out: &mut dyn Write, memory: &Memory<'_>) -> io::Result<()> {
    let (width, digits) = (memory.width(), memory.width().div_ceil(4) as usize);
    let per_line = if width > 32 { 4 } else { 8 };
    for (address, word) in memory.words().enumerate() {
        let before = match address {
            0 => "(\n    ",
            _ if address % per_line == 0 => ",\n    ",
            _ => ", ",
        };
        write!(out, "{before}{width}x\"{word:0digits$X}\"")?;
    }
    writeln!(out, "\n  );")
}
