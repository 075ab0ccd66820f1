//! The kinds of logic that the estimate tells apart.

#[derive(Default)]
pub(super) struct Counts {
    /// LUTs that multiplexers and tests are packed into.
    pub gates: u64,
    /// Bits at the end of a sum's carry chain.
    pub sum_bits: u64,
    /// One bit of an operand times one of another.
    pub product_bits: u64,
    /// What brings a sum or a product down to two terms. Those of a square, and of a product by a constant,
    /// also stand for its `product_bits`.
    pub full_adders: u64,
    pub square_adders: u64,
    pub scale_adders: u64,
    /// Functions of a table's lowest four address bits, with their share of the choices by the next two.
    pub table_leaves: u64,
    /// Choices between two functions by a higher address bit.
    pub table_choices: u64,
}

impl Counts {
    pub fn list(&self) -> [(&'static str, u64); 8] {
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
