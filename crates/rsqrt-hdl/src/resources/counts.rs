//! The kinds of cell that the estimate tells apart, and their counts in one netlist.

use crate::options::DeviceFamily;

macro_rules! kinds {
    ($($(#[$doc:meta])* $kind:ident,)+) => {
        #[derive(Clone, Copy, Debug)]
        pub(super) enum Count { $($(#[$doc])* $kind,)+ }

        const ALL: &[Count] = &[$(Count::$kind),+];
    };
}

kinds! {
    /// LUTs that the multiplexers and tests are packed into.
    Gates,
    /// The same, if a LUT had one more input.
    WideGates,
    /// The inputs of each gate but one. A two-way multiplexer has two.
    GateWires,
    /// Gates that just two other gates read, as in a shifter. Synthesis may copy such a gate into the LUTs of both.
    InnerGates,
    /// Gates that give either a constant or one wire.
    Masks,
    /// Masks that only a register reads, so that its synchronous reset can do their work.
    ResetMasks,
    /// Inverters that no LUT can take in.
    Inverters,
    /// Carry chains.
    Chains,
    /// Columns of a sum that add two wires or more.
    AdderColumns,
    /// Columns that add at most one wire to the carry.
    CarryColumns,
    /// Columns of a sum below its first carry. Some flows keep them.
    IdleColumns,
    /// Result bits of a sum that something reads.
    SumBits,
    /// Columns that subtract a wire.
    Subtrahends,
    /// The full adders that compress a sum to two rows.
    FullAdders,
    /// Columns of a sum that follows a DSP block, which may take it in. They are among the other columns too.
    BlockAdderColumns,
    /// Columns of the adders with which synthesis joins the DSP blocks of one wide product.
    TileAdderColumns,
    /// Columns of the sums in the steps of a recurrence that add two wires, and those that add fewer. Steps are in no other count.
    StepColumns,
    StepCarryColumns,
    /// Bits of the multiplexers that restore a remainder, if only a register reads them. Such a bit can share the LUT of its sum.
    RegisteredRestorers,
    /// The other bits of those multiplexers.
    Restorers,
    /// Bits of the state of a loop. They are among the registers too.
    StateRegisters,
    /// Bits of the rows of a product.
    RowBits,
    /// Those of them that go straight into an adder.
    AddedRowBits,
    /// Partial product bits of a `*` in logic.
    ProductBits,
    /// The full adders of a `*` in logic.
    ProductAdders,
    /// The same for a square, with its partial product bits.
    SquareAdders,
    /// The same for a product by a constant.
    ScaleAdders,
    /// See [`TableSize`](crate::cells::TableSize) for this and the next six.
    SmallLeaves,
    Leaves,
    WideLeaves,
    FifthChoices,
    SixthChoices,
    HigherChoices,
    TableMasks,
    /// The leaves of tables whose address comes from gates. ABC mixes those gates into the table, which makes it larger.
    GatedLeaves,
    /// Two-way multiplexers among the blocks of a deep ROM.
    RamMultiplexers,
    /// LUTs that are shift registers.
    ShiftRegisters,
    /// Register bits that are none of the following.
    Registers,
    /// Those that hold the whole result of one DSP block.
    ProductRegisters,
    /// Those that come straight after such a register.
    SecondProductRegisters,
    /// Those that hold a part of a result, or the result of several blocks.
    PartialProductRegisters,
    /// Those that hold a whole operand of a DSP block, and that nothing else reads.
    OperandRegisters,
    /// Those that hold a sum that follows a DSP block.
    BlockSumRegisters,
    /// Those that Yosys adds when it moves the address register of a ROM in logic to its word.
    MovedRegisters,
    /// Register bits of any kind that have a clock enable.
    Enables,
    /// Register bits with a reset that is active low. Some flows give each an inverter of its own.
    LowResets,
}

/// A count, and its weight for each of [`DeviceFamily::ALL`].
pub(super) type Weights = (Count, [f64; DeviceFamily::ALL.len()]);

pub(crate) struct Counts {
    counts: [u64; ALL.len()],
    pub dsp_blocks: u32,
    pub block_rams: u32,
}

impl Counts {
    pub(super) const ZERO: Self = Self { counts: [0; ALL.len()], dsp_blocks: 0, block_rams: 0 };

    pub(super) fn add(&mut self, kind: Count, count: impl Into<u64>) {
        self.counts[kind as usize] += count.into();
    }

    pub(super) fn weighed(&self, weights: &[Weights], family: DeviceFamily) -> u32 {
        let terms = weights
            .iter()
            .map(|&(kind, weights)| self.counts[kind as usize] as f64 * weights[family as usize]);
        terms.sum::<f64>().round() as u32
    }

    /// Each count that has weights, by name.
    pub fn named(&self) -> impl Iterator<Item = (String, u64)> {
        ALL.iter().zip(self.counts).map(|(kind, count)| (format!("{kind:?}"), count))
    }
}
