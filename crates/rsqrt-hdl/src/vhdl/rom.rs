//! The ROM's entity: a constant array for each memory.

use super::{File, process, vector};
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
    pub(super) fn rom(&self) -> String {
        let (memories, mut ports) = (Memory::all(self.unit), self.clock_port());
        let (last, word) = (memories[0].depth() - 1, vector(memories[0].width()));
        let mut declarations = format!("  type word_array is array (0 to {last}) of {word};\n");
        if self.options.rom == RomStyle::File {
            declarations += LOAD;
        }
        let mut reads = Vec::new();
        for memory in &memories {
            let (array, output, address) =
                (memory.name("words"), memory.name("word"), memory.name("address"));
            ports.extend([
                format!("{address} : in {}", vector(memory.address_bits())),
                format!("{output} : out {word}"),
            ]);
            let words = match self.options.rom {
                RomStyle::File => format!("load({})", memory.parameter()),
                RomStyle::Inline => aggregate(memory),
            };
            declarations += &format!("  constant {array} : word_array := {words};\n");
            reads.push(format!("{output} <= {array}(to_integer(unsigned({address})));"));
        }
        let statements =
            if self.logic.pipelined { process(&reads) } else { format!("  {}\n", reads.join("\n  ")) };
        self.entity("_rom", &ports, &declarations, &statements)
    }
}

fn aggregate(memory: &Memory<'_>) -> String {
    let (width, digits) = (memory.width(), memory.width().div_ceil(4) as usize);
    let line = |words: &[u128]| {
        Vec::from_iter(words.iter().map(|word| format!("{width}x\"{word:0digits$X}\""))).join(", ")
    };
    let per_line = if width > 32 { 4 } else { 8 };
    format!("(\n    {}\n  )", Vec::from_iter(memory.words().chunks(per_line).map(line)).join(",\n    "))
}
