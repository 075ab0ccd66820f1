//! The differences between expressions in C and in Python.

/// What differs between the languages' expressions.
pub(super) struct Dialect {
    /// The most bits in a variable. A wider signal has several, and is neither a sum nor a product.
    pub limb_bits: u32,
    /// What follows a constant's digits.
    pub suffix: &'static str,
    pub and: &'static str,
    pub or: &'static str,
    /// From a condition, and the values if it holds and if not.
    pub choose: fn(&str, &str, &str) -> String,
}
