//! Unpacks a bit pattern into its fields, and packs fields into a bit pattern.

use super::number::NumberFormat;
use crate::fixed::pow2;

/// A value without its sign.
pub(crate) enum Magnitude {
    Zero,
    /// The value `mantissa` × 2^`last_place`. The mantissa is not normalised, so a subnormal has leading zeros.
    Finite {
        mantissa: u64,
        last_place: i32,
    },
    Infinite,
    Nan,
}

impl NumberFormat {
    /// The value of a bit pattern. The result is exact unless the value has more than 53 significant bits.
    pub fn to_f64(self, bits: u64) -> f64 {
        let value = match self.unpack(bits) {
            Magnitude::Zero => 0.0,
            // Scale in two steps, because 2^`last_place` may be too small for a normal `f64`.
            Magnitude::Finite { mantissa, last_place } => {
                mantissa as f64 * pow2(last_place / 2) * pow2(last_place - last_place / 2)
            }
            Magnitude::Infinite => f64::INFINITY,
            Magnitude::Nan => f64::NAN,
        };
        if bits & self.sign() == 0 { value } else { -value }
    }

    /// Whether `packed` is a bit pattern padded to [`packed_bytes`](Self::packed_bytes): with zeros, or in
    /// fixed point with copies of its sign.
    pub fn holds(self, packed: u64) -> bool {
        let padding = u64::MAX >> (64 - 8 * self.packed_bytes()) & !self.mask();
        let is_negative_integer = !self.is_float() && packed & self.sign() != 0;
        packed & !self.mask() == 0 || (is_negative_integer && packed & !self.mask() == padding)
    }

    /// The bit pattern of the largest finite value.
    pub const fn largest(self) -> u64 {
        if self.is_float() { self.infinity() - 1 } else { self.mask() - self.sign() }
    }

    /// The bit pattern of the absolute value, if the sign bit of `bits` is set. The most negative integer gives itself.
    #[inline]
    pub const fn magnitude_if_negative(self, bits: u64) -> Option<u64> {
        if bits & self.sign() == 0 { None } else { Some(self.negated(bits)) }
    }

    pub(crate) const fn mask(self) -> u64 {
        u64::MAX >> (64 - self.width())
    }

    /// The mask of the sign bit, or zero for an unsigned format.
    pub(crate) const fn sign(self) -> u64 {
        (self.is_signed() as u64) << (self.width() - 1)
    }

    /// The bit pattern of minus the value, in a signed format. The most negative integer is its own negative.
    #[inline]
    pub(crate) const fn negated(self, bits: u64) -> u64 {
        (if self.is_float() { bits ^ self.sign() } else { bits.wrapping_neg() }) & self.mask()
    }

    /// Decodes the magnitude of a bit pattern. Bits above the format's width are ignored.
    #[inline]
    pub(crate) fn unpack(self, bits: u64) -> Magnitude {
        let (p, magnitude) = (self.fraction_bits(), bits & (self.mask() - self.sign()));
        if !self.is_float() {
            return match if bits & self.sign() == 0 { magnitude } else { self.sign() - magnitude } {
                0 => Magnitude::Zero,
                mantissa => Magnitude::Finite { mantissa, last_place: -p },
            };
        }
        match magnitude {
            0 => Magnitude::Zero,
            bits if bits < self.infinity() => {
                let steps = (bits >> p).saturating_sub(1);
                Magnitude::Finite {
                    mantissa: bits - (steps << p),
                    last_place: steps as i32 + 1 - self.bias() - p,
                }
            }
            bits if bits == self.infinity() => Magnitude::Infinite,
            _ => Magnitude::Nan,
        }
    }
}

/// These methods apply only to floating-point formats.
impl NumberFormat {
    pub(crate) const fn bias(self) -> i32 {
        (1 << (self.exponent_bits - 1)) - 1
    }

    pub(crate) const fn least_normal(self) -> u64 {
        1 << self.fraction_bits()
    }

    pub(crate) const fn infinity(self) -> u64 {
        ((1 << self.exponent_bits) - 1) << self.fraction_bits()
    }

    pub(crate) const fn quiet_nan(self) -> u64 {
        self.infinity() | 1 << (self.fraction_bits() - 1)
    }

    /// Returns the fraction and the exponent of a normal number, without a branch. Any other bit pattern gives a pair
    /// that is meaningless but safe to compute with.
    #[inline(always)]
    pub(crate) fn unpack_normal(self, bits: u64) -> (u64, i32) {
        let field = (bits & self.infinity()) >> self.fraction_bits();
        (bits & (self.least_normal() - 1), field as i32 - self.bias())
    }

    /// Packs the normal number `significand` × 2^(`exponent` − M), for a significand in [2^M, 2^(M+1)].
    /// The leading one adds to the exponent field, so 2^(M+1) needs no case of its own.
    #[inline]
    pub(crate) fn pack(self, significand: u64, exponent: i32) -> u64 {
        (((self.bias() - 1 + exponent) as u64) << self.fraction_bits()).wrapping_add(significand)
    }
}
