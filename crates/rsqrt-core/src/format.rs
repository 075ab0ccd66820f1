//! The floating-point formats: taking an input apart and putting a result together.

use crate::design::Format;
use crate::exact::pow2;

/// A positive finite input with its exponent reduced to its parity: a value in [1,4).
///
/// The significand of the result, and so its error, depends on nothing else.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Reduced {
    pub odd: bool,
    pub fraction: u64,
}

impl Reduced {
    /// The input at `position` in the ascending order of all 2^(p+1) reduced inputs.
    #[inline]
    pub fn at(position: u64, p: u32) -> Self {
        Self { odd: position >> p != 0, fraction: position & ((1 << p) - 1) }
    }

    pub fn position(self, p: u32) -> u64 {
        u64::from(self.odd) << p | self.fraction
    }

    /// X: the value with `p` fraction bits.
    #[inline]
    pub fn fixed(self, p: u32) -> u64 {
        ((1 << p) + self.fraction) << u32::from(self.odd)
    }

    pub fn value(self, p: u32) -> f64 {
        self.fixed(p) as f64 * pow2(-(p as i32))
    }
}

/// What an input turns out to be.
pub(crate) enum Unpacked {
    /// Zero, infinite, negative or NaN: the result is this bit pattern.
    Special(u64),
    /// `input` × 4^`half_exponent`.
    Finite { input: Reduced, half_exponent: i32 },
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
        let magnitude = bits & (self.sign() - 1);
        let value = match self.unpack(magnitude) {
            Unpacked::Finite { input, half_exponent } => {
                input.value(p) * pow2(half_exponent) * pow2(half_exponent)
            }
            Unpacked::Special(_) if magnitude == 0 => 0.0,
            Unpacked::Special(_) if magnitude == self.infinity() => f64::INFINITY,
            Unpacked::Special(_) => f64::NAN,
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

    /// Classifies `bits`, normalising a subnormal. Bits above the format's width are ignored.
    #[inline]
    pub(crate) fn unpack(self, bits: u64) -> Unpacked {
        let p = self.fraction_bits();
        let bits = bits & (u64::MAX >> (64 - self.width()));
        if bits == 0 || bits >= self.infinity() {
            return Unpacked::Special(match bits {
                _ if bits & !self.sign() == 0 => bits | self.infinity(),
                _ if bits == self.infinity() => 0,
                _ => self.quiet_nan(),
            });
        }
        let shortfall = p.saturating_sub(bits.ilog2());
        let exponent = ((bits >> p) as i32).max(1) - shortfall as i32 - self.bias();
        let input = Reduced { odd: exponent & 1 == 1, fraction: (bits << shortfall) & ((1 << p) - 1) };
        Unpacked::Finite { input, half_exponent: exponent >> 1 }
    }

    #[inline(always)]
    pub(crate) fn is_positive_normal(self, bits: u64) -> bool {
        (1 << self.fraction_bits()..self.infinity()).contains(&bits)
    }

    /// The reduced input and half the exponent of a positive normal number, with no branch. Other
    /// bits give some pair that is safe to compute with and to [`pack`](Self::pack).
    #[inline(always)]
    pub(crate) fn unpack_normal(self, bits: u64) -> (Reduced, i32) {
        let p = self.fraction_bits();
        let exponent = ((bits & self.infinity()) >> p) as i32 - self.bias();
        (Reduced { odd: exponent & 1 == 1, fraction: bits & ((1 << p) - 1) }, exponent >> 1)
    }

    /// Packs `significand` × 2^−(p+1) × 2^−`half_exponent`, for a significand in [2^p, 2^(p+1)].
    ///
    /// The leading one adds to the exponent field, so 2^(p+1) needs no case of its own. A result
    /// has half the exponent of its input, so it is never subnormal or infinite.
    #[inline]
    pub(crate) fn pack(self, significand: u64, half_exponent: i32) -> u64 {
        (((self.bias() - 2 - half_exponent) as u64) << self.fraction_bits()) + significand
    }

    /// The bit pattern of a reduced input.
    pub(crate) fn encode(self, input: Reduced) -> u64 {
        ((self.bias() as u64) << self.fraction_bits()) + input.position(self.fraction_bits())
    }
}
