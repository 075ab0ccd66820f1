//! The ROM's module, in the forms that synthesis tools take for block RAM.

use super::File;
use crate::RomStyle;
use crate::memory::{MAX_CASE_DEPTH, Memory};

/// The words in one statement of a deep ROM. Tools take far longer over a statement for each.
const WORDS_PER_LOOP: usize = 256;
const NOT_FOR_ASICS: &str = "  // Filled by an initial block, which ASIC synthesis does not honour: there, put a ROM macro in its place.\n";

impl File<'_> {
    pub(super) fn rom(&self) -> String {
        let (memories, mut ports) = (Memory::all(self.unit), self.clock_port());
        for memory in &memories {
            let kind = if self.logic.pipelined || self.is_case(memory) { "reg " } else { "wire" };
            ports.push(format!("input  wire [{}:0] {}", memory.address_bits() - 1, memory.name("address")));
            ports.push(format!("output {kind} [{}:0] {}", memory.width() - 1, memory.name("word")));
        }
        let bodies = memories
            .iter()
            .map(|memory| if self.is_case(memory) { self.case(memory) } else { self.array(memory) });
        self.opening("_rom", &ports) + &Vec::from_iter(bodies).join("\n") + "endmodule\n"
    }

    fn is_case(&self, memory: &Memory<'_>) -> bool {
        self.options.rom == RomStyle::Inline && memory.depth() <= MAX_CASE_DEPTH
    }

    fn case(&self, memory: &Memory<'_>) -> String {
        let (event, assign) = if self.logic.pipelined { ("(posedge clk)", "<=") } else { ("*", "=") };
        let (address_bits, output) = (memory.address_bits(), memory.name("word"));
        let mut text = format!("  always @{event}\n    case ({})\n", memory.name("address"));
        for (address, &word) in memory.words().iter().enumerate() {
            text +=
                &format!("      {address_bits}'d{address}: {output} {assign} {};\n", literal(memory, word));
        }
        text + "    endcase\n"
    }

    fn array(&self, memory: &Memory<'_>) -> String {
        let (array, output, address) = (memory.name("words"), memory.name("word"), memory.name("address"));
        let mut text =
            format!("{NOT_FOR_ASICS}  reg [{}:0] {array} [0:{}];\n", memory.width() - 1, memory.depth() - 1);
        text += &match self.logic.pipelined {
            true => format!("  always @(posedge clk) {output} <= {array}[{address}];\n"),
            false => format!("  assign {output} = {array}[{address}];\n"),
        };
        match self.options.rom {
            RomStyle::File => text + &format!("  initial $readmemh({}, {array});\n", memory.parameter()),
            RomStyle::Inline => text + &initial_words(memory),
        }
    }
}

fn initial_words(memory: &Memory<'_>) -> String {
    let (array, width, last) = (memory.name("words"), memory.width(), WORDS_PER_LOOP - 1);
    let (fill, bits) = (memory.name("fill"), WORDS_PER_LOOP as u32 * width);
    let mut text = format!(
        "  task {fill}(input integer first, input [{}:0] words);\n    \
           integer i;\n    \
           for (i = 0; i <= {last}; i = i + 1) {array}[first + i] = words[({last} - i) * {width} +: {width}];\n  \
         endtask\n",
        bits - 1
    );
    for (number, block) in memory.words().chunks(WORDS_PER_LOOP).enumerate() {
        let lines = block
            .chunks(8)
            .map(|line| Vec::from_iter(line.iter().map(|&word| literal(memory, word))).join(", "));
        text += &format!(
            "  initial {fill}({}, {{\n    {}}});\n",
            number * WORDS_PER_LOOP,
            Vec::from_iter(lines).join(",\n    ")
        );
    }
    text
}

fn literal(memory: &Memory<'_>, word: u128) -> String {
    format!("{0}'h{word:01$X}", memory.width(), memory.width().div_ceil(4) as usize)
}
