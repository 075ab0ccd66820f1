//! How long each operation takes, in hundredths of a multiplier's stage.
//!
//! The figures include routing, and are fitted to an ECP5 by `benches/run.sh clocks`. Logic counts for
//! about a fifth more than it takes. A placer that has to work on it too leaves the blocks' wires long.

use std::collections::HashSet;

use super::cut::MAX_GATE_SUM_BITS;
use crate::netlist::{Bit, Bits, Memory, Op, Signal};

/// One DSP block between two registers.
pub(super) const MULTIPLIER: u32 = 100;
/// One look-up table of four inputs.
const LEVEL: u32 = 18;
/// Getting on to a carry chain, and off it. Each two bits of it take one more.
const CARRY_CHAIN: u32 = 44;
/// The longest adder that fits a stage with time to spare.
pub(crate) const MAX_ADDER_BITS: u32 = 72;
/// A select signal takes one more for each of these that it drives.
const FANOUT: u32 = 6;
/// From a register to the address of block RAM, and from its clock to its word.
const BLOCK_RAM: [u32; 2] = [36, 90];
/// Synthesis makes logic of a memory with no more bits than this.
const MAX_LOGIC_ROM_BITS: u64 = 2048;

/// How a ROM is read.
#[derive(Clone, Copy, Default)]
pub(crate) struct RomTiming {
    /// Whether it has a register inside, as block RAM does.
    pub is_clocked: bool,
    /// To its word, or else to that register.
    pub(super) before: u32,
    /// From that register to its word.
    pub(super) after: u32,
}

impl RomTiming {
    /// The timing of a ROM module that holds `memories`. If one of them is block RAM, then all of them are clocked.
    pub fn new(memories: &[Memory<'_>], may_be_clocked: bool) -> Self {
        let of_one = |memory: &Memory<'_>| match may_be_clocked
            && u64::from(memory.width) << memory.address_bits() > MAX_LOGIC_ROM_BITS
        {
            true => Self { is_clocked: true, before: BLOCK_RAM[0], after: BLOCK_RAM[1] },
            false => {
                Self { is_clocked: false, before: look_up(memory.address_bits(), memory.width), after: 0 }
            }
        };
        memories.iter().map(of_one).fold(Self::default(), |a, b| Self {
            is_clocked: a.is_clocked || b.is_clocked,
            before: a.before.max(b.before),
            after: a.after.max(b.after),
        })
    }
}

pub(super) fn delay(signal: &Signal, rom: RomTiming) -> u32 {
    let width = signal.width();
    match &signal.op {
        Op::Input | Op::Copy(_) => 0,
        Op::Inner => rom.before,
        Op::Product(..) => MULTIPLIER,
        Op::Sum(_) if width <= MAX_GATE_SUM_BITS => gates(wires(&signal.op.reads())),
        Op::Sum(terms) => CARRY_CHAIN + width / 2 + LEVEL * (terms.len() as u32).saturating_sub(2),
        Op::Flag(test) => gates(wires(&test.subject)),
        Op::Select(arms, otherwise) => {
            let values = arms.iter().map(|(_, value)| value).chain([otherwise]);
            let varying = values.filter(|value| wires(value) > 0).count() as u32;
            gates(varying + arms.iter().map(|(test, _)| wires(&test.subject)).sum::<u32>()) + width / FANOUT
        }
        Op::Table(index, _) => look_up(index.width(), width),
    }
}

/// How many different wires there are.
fn wires(bits: &Bits) -> u32 {
    HashSet::<_>::from_iter(bits.wires.iter().filter(|wire| matches!(wire, Bit::Wire(..)))).len() as u32
}

/// A tree of gates.
fn gates(inputs: u32) -> u32 {
    LEVEL * inputs.next_power_of_two().ilog2().div_ceil(2)
}

/// Any function of an address.
fn look_up(address_bits: u32, width: u32) -> u32 {
    LEVEL * (2 + address_bits.saturating_sub(4)) * 2 / 3 + width
}
