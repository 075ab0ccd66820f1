//! A truncated product: a sum of radix-4 rows, each of which drops the bits below the sum's last place.

/// The shape of a truncated product of a value s and an offset t. Both are unsigned.
///
/// Each pair of bits of t, from the top, gives a *digit*: 1 less the pair for the first, and 2 less the pair for each
/// other. An odd width of t is padded with a zero. Digit j has the weight 4^-(j+1), so the digits stand for about
/// 5/12 - t, where t is read as a fraction. A *row* is a digit times s, plus a constant that keeps the row positive. A
/// negative digit takes the ones' complement of s. Each bit of a row is then a function of four wires.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TruncatedRows {
    /// The width of s.
    pub value_bits: u32,
    /// The width of t.
    pub offset_bits: u32,
    /// The fraction bits of s less those of the product.
    pub dropped_bits: i32,
}

impl TruncatedRows {
    /// The number of rows.
    #[inline(always)]
    pub fn count(self) -> u32 {
        self.offset_bits.div_ceil(2)
    }

    /// The places by which a row is shifted right before it is added. A negative number shifts it left.
    #[inline(always)]
    pub fn shift(self, row: u32) -> i32 {
        self.dropped_bits + 2 * row as i32 + 2
    }

    /// The largest value of a row after its shift. The least is 0.
    pub fn largest(self, row: u32) -> u128 {
        let (largest, shift) = ((3u128 << self.value_bits) - 1, self.shift(row));
        if shift < 0 { largest << -shift } else { largest >> shift }
    }

    /// The digit that a `pair` of bits gives in a row.
    #[inline(always)]
    pub(crate) fn digit(row: u32, pair: u64) -> i64 {
        1 + i64::from(row > 0) - pair as i64
    }

    /// The pair of bits of `offset` that a row reads.
    #[inline(always)]
    pub(crate) fn pair(self, row: u32, offset: u64) -> u64 {
        offset << 1 >> (self.offset_bits - 1 - 2 * row) & 3
    }

    /// The constant of a row, in units of 2^`value_bits`.
    #[inline(always)]
    pub(crate) fn constant(row: u32) -> i64 {
        2 - i64::from(row > 0)
    }

    /// The product of `value` and `offset`.
    #[inline(always)]
    pub(crate) fn product(self, value: u64, offset: u64) -> u64 {
        let mut sum = 0u64;
        // The widths of a design keep every value within 63 bits. Wrapping only spares a test build the checks.
        for row in 0..self.count() {
            let (digit, shift) = (Self::digit(row, self.pair(row, offset)), self.shift(row));
            let multiple = digit.wrapping_mul(value as i64).wrapping_add(digit >> 63);
            let whole = multiple.wrapping_add(Self::constant(row) << self.value_bits) as u64;
            sum = sum.wrapping_add(if shift < 0 { whole << -shift } else { whole >> shift.min(63) });
        }
        sum
    }
}
