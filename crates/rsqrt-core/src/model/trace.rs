//! The values on the way to one result.

/// The intermediate values for one positive finite input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trace {
    /// The exponent of the normalised input.
    pub exponent: i32,
    /// The top p bits of the fraction. In a direct table, the bits below the address.
    pub fraction: u64,
    /// Whether the exponent is odd.
    pub odd: bool,
    /// The top `address_bits` of the fraction, or in a direct table of the input.
    pub address: u64,
    /// The address of the stored word.
    pub rom_address: usize,
    /// The untrimmed word, and the one after it for linear interpolation.
    pub words: Vec<u128>,
    /// In a polynomial, the sums of Horner's rule. Sum i has `sum_bits`\[i\] fraction bits, and sum 0 lacks its integer
    /// bit. Otherwise empty.
    pub sums: Vec<u64>,
    /// The value that the iteration starts from, with [w](crate::Design::working_bits) fraction bits.
    /// In a direct table, the word. In a polynomial, y.
    pub seed: u64,
    /// The value after each iteration, also with w fraction bits.
    pub iterates: Vec<u64>,
    /// The result in ULP: a float's significand, with M+1 fraction bits, or the integer of fixed point.
    pub significand: u64,
    /// In a recurrence, its steps, unless the input saturates without them. The fields about a table, a seed and the fraction
    /// are then zero or empty.
    pub steps: Option<DigitTrace>,
}

/// The values of a digit recurrence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DigitTrace {
    /// The integer that the steps work on.
    pub operand: u128,
    /// The t of the invariant, which is the number of the operand's fraction bits.
    pub point: u32,
    /// The remainder after each step. It is in hexadecimal digits, as it can have more than 128 bits.
    pub remainders: Vec<String>,
    /// The bit of each step, and one more below them. All are fraction bits.
    pub y: u128,
}

impl Trace {
    pub(crate) const EMPTY: Self = Self {
        exponent: 0,
        fraction: 0,
        odd: false,
        address: 0,
        rom_address: 0,
        words: Vec::new(),
        sums: Vec::new(),
        seed: 0,
        iterates: Vec::new(),
        significand: 0,
        steps: None,
    };
}
