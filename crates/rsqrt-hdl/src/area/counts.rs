//! Counts the cells that reach an output, by the kinds of logic that the estimate tells apart.

use rsqrt_core::{Cancel, Cancelled};

use crate::cells::{Cells, Factors, Kind, Packer, TableSize};

const LUT_INPUTS: u32 = 4;

#[derive(Default)]
pub(crate) struct Counts {
    /// LUTs that multiplexers and tests are packed into.
    pub gates: u64,
    /// Bits at the end of a sum's carry chain.
    pub sum_bits: u64,
    /// Partial product bits: one bit of an operand times one bit of the other.
    pub product_bits: u64,
    /// The full adders that compress a sum or a product to two rows.
    pub full_adders: u64,
    /// The full adders of squares. Their weight includes the partial product bits.
    pub square_adders: u64,
    /// The full adders of products by a constant. Their weight includes the partial product bits.
    pub scale_adders: u64,
    /// LUTs for functions of a table's lowest four address bits. Their weight includes the multiplexers on the next two
    /// address bits, as synthesis takes about as many LUTs for those whatever the words are.
    pub table_leaves: u64,
    /// Two-way multiplexers on a table's higher address bits.
    pub table_choices: u64,
    /// LUTs that need no weight, as each is exactly one: a bit of a product's row, a bit of the adder for that row, or a
    /// column of a table that has at most four address bits.
    /// A column of a sum in the step of a recurrence is one too.
    pub whole_luts: u64,
    /// Bits of the multiplexers that restore the remainder of a recurrence, and that feed more logic. Before a register, such
    /// a bit shares the LUT of its sum.
    pub restorers: u64,
}

impl Counts {
    pub(super) fn of(netlist: &Cells, cancel: &Cancel) -> Result<Self, Cancelled> {
        let (cells, mut counts) = (&netlist.cells, Self::default());
        // Any reader but a gate counts as two, which keeps a gate from sharing a LUT.
        let mut readers = vec![0; cells.len()];
        netlist.outputs.iter().for_each(|&cell| readers[cell] += 2);
        for (id, cell) in cells.iter().enumerate().rev() {
            let weight = usize::from(readers[id] > 0)
                * if matches!(cell.kind, Kind::Gate | Kind::Mask) { 1 } else { 2 };
            cell.inputs.iter().for_each(|&input| readers[input] += weight);
        }

        // Only a serial recurrence comes with its registers. A mask before one of them becomes that register's reset.
        let mut is_registered = vec![false; cells.len()];
        for (id, cell) in cells.iter().enumerate().rev() {
            if matches!(cell.kind, Kind::Register(_))
                || (matches!(cell.kind, Kind::Mask) && is_registered[id])
            {
                cell.inputs
                    .iter()
                    .filter(|&&it| readers[it] <= 2)
                    .for_each(|&input| is_registered[input] = true);
            }
        }

        let (mut packer, mut table_bits) =
            (Packer::new(cells.len(), LUT_INPUTS), vec![Vec::new(); netlist.tables.len()]);
        for (id, cell) in cells.iter().enumerate().filter(|&(id, _)| readers[id] > 0) {
            match cell.kind {
                Kind::Gate | Kind::Mask if cell.is_of_step => {
                    counts.restorers += u64::from(!is_registered[id])
                }
                Kind::SumBit if cell.is_of_step => counts.whole_luts += 1,
                Kind::Mask if is_registered[id] => {}
                Kind::Gate | Kind::Mask => packer.add(id, &cell.inputs, readers[id] == 1),
                Kind::Sum(column) => counts.full_adders += u64::from(column.height.saturating_sub(2)),
                Kind::Product(Factors::Different, height, adders) => {
                    counts.product_bits += u64::from(height);
                    counts.full_adders += u64::from(adders);
                }
                Kind::Product(Factors::Same, _, adders) => counts.square_adders += u64::from(adders),
                Kind::Product(Factors::OneConstant, _, adders) => counts.scale_adders += u64::from(adders),
                Kind::RowBit => counts.whole_luts += 1,
                Kind::SumBit => counts.sum_bits += 1,
                Kind::Table(number, bit) => table_bits[number].push(bit),
                Kind::Input | Kind::Inverter | Kind::Register(_) | Kind::BlockBit(..) => {}
            }
        }
        let mut tables = TableSize::default();
        for (words, bits) in netlist.tables.iter().zip(table_bits) {
            tables.add(words, bits.into_iter(), cancel)?;
        }
        let (table_leaves, table_choices, whole_luts) =
            (tables.leaves, tables.choices[2], counts.whole_luts + tables.small_leaves);
        Ok(Self { gates: packer.luts, table_leaves, table_choices, whole_luts, ..counts })
    }

    /// The counts that have a weight, by name.
    pub fn weighed(&self) -> [(&'static str, u64); 8] {
        [
            ("gates", self.gates),
            ("sum_bits", self.sum_bits),
            ("product_bits", self.product_bits),
            ("full_adders", self.full_adders),
            ("square_adders", self.square_adders),
            ("scale_adders", self.scale_adders),
            ("table_leaves", self.table_leaves),
            ("table_choices", self.table_choices),
        ]
    }
}
