//! Fixed-point numbers, and the few floating-point helpers that go with them.

/// 2^`exponent`, for the exponent of a normal number.
#[inline]
pub(crate) const fn pow2(exponent: i32) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}

/// The weight of the last of `bits` fraction bits.
#[inline]
pub(crate) const fn lsb(bits: u32) -> f64 {
    pow2(-(bits as i32))
}

/// `f64::max` in one instruction, for operands that are not NaN.
#[inline(always)]
pub(crate) fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// `f64::min` in one instruction, for operands that are not NaN.
#[inline(always)]
pub(crate) fn smaller(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// `a` - `b`, rounded once.
#[inline(always)]
pub(crate) fn difference(a: u128, b: u128) -> f64 {
    // The processor could not predict the sign, so the usual case has no branch on it.
    match i64::try_from(a.wrapping_sub(b) as i128) {
        Ok(short) if (a | b) >> 127 == 0 => short as f64,
        _ if a >= b => (a - b) as f64,
        _ => -((b - a) as f64),
    }
}

/// `value` × 2^`places`, if that fits.
#[inline(always)]
pub(crate) fn shifted_left(value: u128, places: u32) -> Option<u128> {
    value.checked_shl(places).filter(|_| places <= value.leading_zeros())
}

/// An interval that holds nothing, to start a [`hull`] from.
pub(crate) const EMPTY_INTERVAL: (f64, f64) = (f64::INFINITY, f64::NEG_INFINITY);

/// The least interval that holds both intervals.
#[inline(always)]
pub(crate) fn hull(a: (f64, f64), b: (f64, f64)) -> (f64, f64) {
    (smaller(a.0, b.0), larger(a.1, b.1))
}

/// The number `value` × 2^−`bits`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fixed {
    pub value: u64,
    pub bits: u32,
}

impl Fixed {
    #[inline]
    pub fn new(value: u64, bits: u32) -> Self {
        Self { value, bits }
    }

    #[inline]
    pub fn to_f64(self) -> f64 {
        self.value as f64 * lsb(self.bits)
    }
}
