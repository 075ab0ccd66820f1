//! The floating-point formats.

use crate::choice::choices;
use crate::fixed::pow2;

choices! {
    /// The floating-point format of inputs and results.
    Format {
        /// IEEE 754 binary16.
        F16 = "f16",
        /// bfloat16: the top half of a binary32.
        Bf16 = "bf16",
        /// IEEE 754 binary32.
        F32 = "f32",
        /// IEEE 754 binary64.
        F64 = "f64",
    }
}

/// A value without its sign.
pub(crate) enum Magnitude {
    Zero,
    /// 1.`fraction` × 2^`exponent`. A subnormal is normalised.
    Finite {
        fraction: u64,
        exponent: i32,
    },
    Infinite,
    Nan,
}

impl Format {
    /// The number of stored fraction bits, p.
    pub const fn fraction_bits(self) -> u32 {
        match self {
            Self::F16 => 10,
            Self::Bf16 => 7,
            Self::F32 => 23,
            Self::F64 => 52,
        }
    }

    /// The number of exponent bits.
    pub const fn exponent_bits(self) -> u32 {
        match self {
            Self::F16 => 5,
            Self::Bf16 | Self::F32 => 8,
            Self::F64 => 11,
        }
    }

    /// The width of a value in bits.
    pub const fn width(self) -> u32 {
        1 + self.exponent_bits() + self.fraction_bits()
    }

    /// The value of a bit pattern. Every value of every format is exact as an `f64`.
    pub fn to_f64(self, bits: u64) -> f64 {
        let p = self.fraction_bits();
        let value = match self.unpack(bits) {
            Magnitude::Zero => 0.0,
            // In two steps, as a subnormal's power of two is not a normal number.
            Magnitude::Finite { fraction, exponent } => {
                ((1 << p) + fraction) as f64 * pow2(exponent / 2 - p as i32) * pow2(exponent - exponent / 2)
            }
            Magnitude::Infinite => f64::INFINITY,
            Magnitude::Nan => f64::NAN,
        };
        if bits & self.sign() == 0 { value } else { -value }
    }

    pub(crate) const fn bias(self) -> i32 {
        (1 << (self.exponent_bits() - 1)) - 1
    }

    pub(crate) const fn sign(self) -> u64 {
        1 << (self.width() - 1)
    }

    pub(crate) const fn infinity(self) -> u64 {
        ((1 << self.exponent_bits()) - 1) << self.fraction_bits()
    }

    pub(crate) const fn quiet_nan(self) -> u64 {
        self.infinity() | 1 << (self.fraction_bits() - 1)
    }

    /// The sign and any bits above it are ignored.
    #[inline]
    pub(crate) fn unpack(self, bits: u64) -> Magnitude {
        let p = self.fraction_bits();
        match bits & (self.sign() - 1) {
            0 => Magnitude::Zero,
            bits if bits < self.infinity() => {
                let shortfall = p.saturating_sub(bits.ilog2());
                let exponent = ((bits >> p) as i32).max(1) - shortfall as i32 - self.bias();
                Magnitude::Finite { fraction: (bits << shortfall) & ((1 << p) - 1), exponent }
            }
            bits if bits == self.infinity() => Magnitude::Infinite,
            _ => Magnitude::Nan,
        }
    }

    #[inline(always)]
    pub(crate) fn is_positive_normal(self, bits: u64) -> bool {
        (1 << self.fraction_bits()..self.infinity()).contains(&bits)
    }

    /// The fraction and the exponent of a normal number, with no branch. Other bits give some pair
    /// that is safe to compute with.
    #[inline(always)]
    pub(crate) fn unpack_normal(self, bits: u64) -> (u64, i32) {
        let p = self.fraction_bits();
        (bits & ((1 << p) - 1), ((bits & self.infinity()) >> p) as i32 - self.bias())
    }

    /// Packs the normal number `significand` × 2^(`exponent` − p), for a significand in [2^p, 2^(p+1)].
    /// The leading one adds to the exponent field, so 2^(p+1) needs no case of its own.
    #[inline]
    pub(crate) fn pack(self, significand: u64, exponent: i32) -> u64 {
        (((self.bias() - 1 + exponent) as u64) << self.fraction_bits()) + significand
    }
}
