//! Computes the trimmed bits from the address. These are the top bits of a word, which the ROM does not store.
//!
//! The trimmed bits change at only a few addresses. A tree of multiplexers splits the addresses in half by each address
//! bit, from the top, until a part has no change or fits a small table. So the tree has at most one level for each
//! address bit.

use rsqrt_core::Unit;

use crate::netlist::{Bits, Builder, Shape, Test};

/// The widest index of a small table. Such a table takes one or two levels of LUTs.
const MAX_TABLE_BITS: u32 = 6;

/// The trimmed bits of the word at `address` + `ahead`.
pub(super) fn trimmed_bits(unit: &Unit, net: &mut Builder, name: &str, address: &Bits, ahead: usize) -> Bits {
    let runs = unit.rom().trim_runs().iter().map(|run| (run.from.saturating_sub(ahead), run.bits));
    if ahead == 0 && unit.rom().trim_runs().len() > 1 {
        net.note("Find the trimmed bits from the address.");
    }
    let mut tree = Tree { net, name, address, runs: runs.collect(), width: unit.design().trim_bits() };
    tree.branch(0, address.width(), name).field(0..tree.width)
}

struct Tree<'a> {
    net: &'a mut Builder,
    name: &'a str,
    address: &'a Bits,
    /// For each run of equal trimmed bits: its first address, and the bits.
    runs: Vec<(usize, u8)>,
    width: u32,
}

impl Tree<'_> {
    /// The number of runs that begin at or before `address`.
    fn begun(&self, address: usize) -> usize {
        self.runs.partition_point(|&(from, _)| from <= address)
    }

    fn at(&self, address: usize) -> u8 {
        self.runs[..self.begun(address)].last().map_or(0, |&(_, bits)| bits)
    }

    /// The number of times that the trimmed bits change within the 2^`bits` addresses from `first`.
    fn changes(&self, first: usize, bits: u32) -> usize {
        self.begun(first + (1 << bits) - 1) - self.begun(first)
    }

    /// Builds the trimmed bits for the 2^`bits` addresses from `first`.
    fn branch(&mut self, mut first: usize, mut bits: u32, name: &str) -> Bits {
        let (mut arms, part) = (Vec::new(), format!("{}_part", self.name));
        let otherwise = loop {
            match self.changes(first, bits) {
                0 => break Bits::constant(self.at(first).into()),
                2.. if bits <= MAX_TABLE_BITS => {
                    let bytes = (first..first + (1 << bits)).map(|address| self.at(address)).collect();
                    let name = if arms.is_empty() { name } else { &part };
                    break self.net.table(name, 0..self.width, &self.address.field(0..bits), bytes);
                }
                _ => bits -= 1,
            }
            // The half with fewer changes becomes an arm of the multiplexer, and the loop goes on to split the other
            // half.
            let halves = [first, first + (1 << bits)];
            let arm = usize::from(self.changes(halves[1], bits) < self.changes(halves[0], bits));
            arms.push((
                Test::equal(&self.address.bit(bits), arm as u128),
                self.branch(halves[arm], bits, &part),
            ));
            first = halves[1 - arm];
        };
        if arms.is_empty() {
            otherwise
        } else {
            self.net.select(name, Shape::unsigned(self.width), &arms, &otherwise)
        }
    }
}
