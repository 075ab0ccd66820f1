//! The differences between expressions in C and in Python.

/// What differs between the languages' expressions.
pub(super) struct Dialect {
    /// The most bits in a variable. A wider signal is split into several variables, its limbs, and must not be a sum or
    /// a product.
    pub limb_bits: u32,
    /// What follows a constant's digits.
    pub suffix: &'static str,
    pub and: &'static str,
    pub or: &'static str,
    /// Prints a conditional expression from the condition, the value if it holds, and the value if it does not.
    pub choose: fn(&str, &str, &str) -> String,
}
