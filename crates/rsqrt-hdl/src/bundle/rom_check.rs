//! How the test benches read the ROM module directly, and which words they expect.

use std::io::{self, Write};

use crate::netlist::{Bits, Memory, Netlist};
use crate::rom_file;

/// The benches see the ROM module as one table of `depth` words, in `banks` interleaved banks. They give every memory
/// the same address, and read the words side by side, with the first memory's word in the low bits.
///
/// Memories that are not the banks of one table count as the fields of one wide word. A memory that is not as deep as
/// the others gets only the low bits of the address.
pub(super) struct RomCheck<'a> {
    netlist: &'a Netlist<'a>,
    /// The table, if the memories are its banks or if there is only one memory.
    table: Option<Memory<'a>>,
    pub depth: usize,
    pub width: u32,
    pub banks: usize,
    pub address_bits: u32,
}

impl<'a> RomCheck<'a> {
    /// Returns `None` if the netlist has no memory.
    pub fn new(netlist: &'a Netlist<'a>) -> Option<Self> {
        let memories = &netlist.memories;
        let address_bits = memories.iter().map(Memory::address_bits).max()?;
        let is_one_table = memories.iter().all(|memory| memory.banks() == memories.len());
        let table = is_one_table.then(|| memories[0].whole_table());
        let (depth, width, banks) = match &table {
            Some(table) => (table.depth, table.width, memories.len()),
            None => (1 << address_bits, memories.iter().map(|memory| memory.width).sum(), 1),
        };
        Some(Self { netlist, table, depth, width, banks, address_bits })
    }

    /// Each port of the ROM module, and what a bench connects to it. `high` is the language's constant 1, and `slice`
    /// prints a vector from a high index down to a low one.
    pub fn ports(&self, high: &str, slice: fn(&str, u32, u32) -> String) -> Vec<(String, String)> {
        let controls = self.netlist.rom_controls().zip(["clk", high]);
        let (mut ports, mut low) = (Vec::from_iter(controls.map(|(port, to)| (port.into(), to.into()))), 0);
        for memory in &self.netlist.memories {
            let address = match memory.address_bits() {
                bits if bits == self.address_bits => "address".into(),
                bits => slice("address", bits - 1, 0),
            };
            let word = slice("words", low + memory.width - 1, low);
            ports.extend([(memory.name_of("address"), address), (memory.name_of("word"), word)]);
            low += memory.width;
        }
        ports
    }

    /// Writes `rom_vectors.mem`: each expected word on a line, in hexadecimal.
    pub fn write_vectors(&self, out: &mut dyn Write) -> io::Result<()> {
        if let Some(table) = &self.table {
            return rom_file::write_memory(out, table);
        }
        // The joined word can be wider than any integer, so it is built from wires.
        (0..self.depth).try_for_each(|address| {
            let field = |memory: &Memory<'_>| {
                Bits::constant(memory.word(address % memory.depth)).field(0..memory.width)
            };
            let word =
                self.netlist.memories.iter().fold(Bits::default(), |low, memory| field(memory).above(&low));
            writeln!(out, "{}", word.digits(4))
        })
    }
}
