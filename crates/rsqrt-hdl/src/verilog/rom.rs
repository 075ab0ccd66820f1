//! The ROM's module, in the forms that synthesis tools take for block RAM.

use std::io::{self, Write};

use super::File;
use crate::RomStyle;
use crate::memory::{MAX_CASE_DEPTH, Memory};

/// The words in one statement of a deep ROM. Tools take far longer over a statement for each.
const WORDS_PER_LOOP: usize = 256;
const NOT_FOR_ASICS: &str = "  // Filled by an initial block, which ASIC synthesis does not honour: there, put a ROM macro in its place.\n";

impl File<'_> {
    pub(super) fn rom(&self, out: &mut dyn Write) -> io::Result<()> {
        let (memories, mut ports) = (Memory::all(self.unit), self.clock_port());
        for memory in &memories {
            let kind = if self.logic.pipelined || self.is_case(memory) { "reg " } else { "wire" };
            ports.push(format!("input  wire [{}:0] {}", memory.address_bits() - 1, memory.name("address")));
            ports.push(format!("output {kind} [{}:0] {}", memory.width() - 1, memory.name("word")));
        }
        write!(out, "{}", self.opening("_rom", &ports))?;
        for (separator, memory) in ["", "\n"].into_iter().zip(&memories) {
            write!(out, "{separator}")?;
            if self.is_case(memory) { self.case(out, memory) } else { self.array(out, memory) }?;
        }
        writeln!(out, "endmodule")
    }

    fn is_case(&self, memory: &Memory<'_>) -> bool {
        self.options.rom == RomStyle::Inline && memory.depth() <= MAX_CASE_DEPTH
    }

    fn case(&self, out: &mut dyn Write, memory: &Memory<'_>) -> io::Result<()> {
        let (event, assign) = if self.logic.pipelined { ("(posedge clk)", "<=") } else { ("*", "=") };
        let (address_bits, output) = (memory.address_bits(), memory.name("word"));
        writeln!(out, "  always @{event}\n    case ({})", memory.name("address"))?;
        for (address, word) in memory.words().enumerate() {
            writeln!(out, "      {address_bits}'d{address}: {output} {assign} {};", literal(memory, word))?;
        }
        writeln!(out, "    endcase")
    }

    fn array(&self, out: &mut dyn Write, memory: &Memory<'_>) -> io::Result<()> {
        let (array, output, address) = (memory.name("words"), memory.name("word"), memory.name("address"));
        writeln!(out, "{NOT_FOR_ASICS}  reg [{}:0] {array} [0:{}];", memory.width() - 1, memory.depth() - 1)?;
        match self.logic.pipelined {
            true => writeln!(out, "  always @(posedge clk) {output} <= {array}[{address}];"),
            false => writeln!(out, "  assign {output} = {array}[{address}];"),
        }?;
        match self.options.rom {
            RomStyle::File => writeln!(out, "  initial $readmemh({}, {array});", memory.parameter()),
            RomStyle::Inline => initial_words(out, memory),
        }
    }
}

/// The depth is a multiple of [`WORDS_PER_LOOP`].
fn initial_words(out: &mut dyn Write, memory: &Memory<'_>) -> io::Result<()> {
    let (array, width, last) = (memory.name("words"), memory.width(), WORDS_PER_LOOP - 1);
    let (fill, bits) = (memory.name("fill"), WORDS_PER_LOOP as u32 * width);
    writeln!(
        out,
        "  task {fill}(input integer first, input [{}:0] words);\n    \
           integer i;\n    \
           for (i = 0; i <= {last}; i = i + 1) {array}[first + i] = words[({last} - i) * {width} +: {width}];\n  \
         endtask",
        bits - 1
    )?;
    for (address, word) in memory.words().enumerate() {
        let place = address % WORDS_PER_LOOP;
        if place == 0 {
            write!(out, "  initial {fill}({address}, {{\n    ")?;
        }
        let after = match place {
            _ if place == last => "});\n",
            _ if place % 8 == 7 => ",\n    ",
            _ => ", ",
        };
        write!(out, "{}{after}", literal(memory, word))?;
    }
    Ok(())
}

fn literal(memory: &Memory<'_>, word: u128) -> String {
    format!("{0}'h{word:01$X}", memory.width(), memory.width().div_ceil(4) as usize)
}
