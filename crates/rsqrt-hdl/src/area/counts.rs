//! The kinds of logic that the estimate tells apart.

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
    /// address bits.
    pub table_leaves: u64,
    /// Two-way multiplexers on a table's higher address bits.
    pub table_choices: u64,
    /// LUTs that need no weight, as each is exactly one: a bit of a product's row, a bit of the adder for that row, or a
    /// column of a table that has at most four address bits.
    pub whole_luts: u64,
}

impl Counts {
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
