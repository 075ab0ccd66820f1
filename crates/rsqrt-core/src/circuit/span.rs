//! The range of one signal.

/// What is known of an integer signal: it lies in `min..=max` and its low `zeros` bits are zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Span {
    /// No value is less.
    pub min: i128,
    /// No value is greater.
    pub max: i128,
    /// The low bits that are always zero.
    pub zeros: u32,
}

impl Span {
    pub(super) fn unsigned(max: u128, zeros: u32) -> Self {
        Self { min: 0, max: max as i128, zeros }
    }

    /// Any value of `bits` bits.
    pub(super) fn field(bits: u32) -> Self {
        Self::unsigned((1 << bits) - 1, 0)
    }

    pub(super) fn of(values: impl Iterator<Item = i128>, zeros: u32) -> Self {
        values.fold(Self::unsigned(0, zeros), |span, value| Self {
            min: span.min.min(value),
            max: span.max.max(value),
            zeros,
        })
    }

    /// Whether it can be negative, and so is in two's complement.
    pub fn is_signed(&self) -> bool {
        self.min < 0
    }

    /// The wires it takes without the low zeros: at least one.
    pub fn bits(&self) -> u32 {
        let magnitude = self.max.max(!self.min).max(0) >> self.zeros;
        (i128::BITS - magnitude.leading_zeros() + u32::from(self.is_signed())).max(1)
    }

    /// The same after a clamp from below.
    #[must_use]
    pub fn at_least(self, floor: i128) -> Self {
        Self { min: self.min.max(floor), max: self.max.max(floor), ..self }
    }
}
