//! The kinds of cell, and the wires between them.

/// What one wire carries: a constant, or the output of the cell with this number.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Net {
    Constant(bool),
    Cell(usize),
}

#[derive(Clone, Copy)]
pub(crate) enum Kind {
    Input,
    /// Any function of its inputs.
    Gate,
    /// A gate that gives either a constant or one wire.
    Mask,
    /// Only a timed netlist has these. A gate reads the wire itself instead, as an inversion goes into its LUT.
    Inverter,
    /// One column of a sum, including its carry out.
    Sum(Column),
    /// One column of a product, including its carries out. The numbers are its partial product bits and its full
    /// adders.
    Product(Factors, u32, u32),
    /// The result bit of a column of a sum.
    SumBit,
    /// One bit of a product's row. In an untimed netlist, also the result bit of a column of that row's adder.
    RowBit,
    /// A table's number, and the index of one bit of its words.
    Table(usize, u32),
    Register(Register),
    /// The number of a product in DSP blocks, and the index of one bit of its result.
    BlockBit(usize, u32),
}

#[derive(Clone, Copy)]
pub(crate) struct Column {
    /// How many bits it adds that are not a constant zero.
    pub height: u32,
    /// How many of those are not constants.
    pub wires: u32,
    pub subtracts: bool,
    /// Whether its carry chain starts here.
    pub is_first: bool,
    /// If it starts here, the columns of the sum that are below it.
    pub idle_below: u32,
    /// Whether a term of the sum is the whole result of a DSP block, so that the block may take in the adder.
    pub follows_block: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum Factors {
    Different,
    Same,
    OneConstant,
}

pub(crate) struct Cell {
    pub kind: Kind,
    /// The numbers of the cells that this one reads. They all come earlier.
    pub inputs: Vec<usize>,
    /// Whether it is in a step of a recurrence.
    pub is_of_step: bool,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Register {
    /// A number for the signal that it is a bit of, and the index of that bit.
    pub signal: usize,
    pub index: u32,
    pub has_enable: bool,
    pub has_reset: bool,
    /// Whether the Verilog keeps it out of a shift register, and out of the operand registers of a DSP block.
    pub is_kept: bool,
    /// Whether it holds the state of a loop.
    pub is_state: bool,
}

/// A product that is left to synthesis.
pub(crate) struct Block {
    /// Without the zeros at either end, and the top bits that repeat the sign.
    pub operands: [Vec<Net>; 2],
    pub is_signed: bool,
}
