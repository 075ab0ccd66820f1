//! Interval arithmetic over a graph: the values that each of its steps can take.

use super::operation::Operation;

/// What is known of an integer: it lies in `min..=max` and its low `zeros` bits are zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Span {
    pub min: i128,
    pub max: i128,
    pub zeros: u32,
}

impl Span {
    /// An integer of either sign that may not fit 128 bits.
    pub const ANY: Self = Self::new(i128::MIN, i128::MAX);

    pub const fn new(min: i128, max: i128) -> Self {
        Self { min, max, zeros: 0 }
    }

    /// Any unsigned value of `bits` bits.
    pub fn field(bits: u32) -> Self {
        Self::new(0, i128::MAX >> 127u32.saturating_sub(bits))
    }

    /// Whether the integer is known to fit 128 bits.
    pub fn is_bounded(self) -> bool {
        self.max != i128::MAX
    }

    pub fn hull(self, other: Self) -> Self {
        Self {
            min: self.min.min(other.min),
            max: self.max.max(other.max),
            zeros: self.zeros.min(other.zeros),
        }
    }

    /// The bit position above the integer's top wire. The top wire is a sign bit if the integer can be negative.
    /// Even a constant zero has one wire.
    pub fn end(self) -> u32 {
        let magnitude = self.max.max(!self.min).max(0) >> self.zeros;
        self.zeros + (i128::BITS - magnitude.leading_zeros() + u32::from(self.min < 0)).max(1)
    }

    /// The range of `operation`, given the `spans` of the steps before it. A ROM word may have any value.
    #[inline]
    pub fn of(operation: &Operation, spans: &[Self]) -> Self {
        Self::checked(operation, spans).unwrap_or(Self::ANY)
    }

    #[inline]
    fn checked(operation: &Operation, spans: &[Self]) -> Option<Self> {
        let bounded = |at: usize| Some(spans[at]).filter(|span| span.is_bounded());
        Some(match *operation {
            Operation::Input(bits) => Self::field(bits),
            Operation::Constant(0) => Self::new(0, 0),
            Operation::Constant(value) => Self { min: value, max: value, zeros: value.trailing_zeros() },
            Operation::Word(_, _, ref bits) => Self::field(bits.len() as u32),
            Operation::Add(a, b) => {
                let (a, b) = (bounded(a)?, bounded(b)?);
                Self { min: a.min.checked_add(b.min)?, max: a.max.checked_add(b.max)?, ..a.hull(b) }
            }
            Operation::Subtract(a, b) => {
                let (a, b) = (bounded(a)?, bounded(b)?);
                Self { min: a.min.checked_sub(b.max)?, max: a.max.checked_sub(b.min)?, ..a.hull(b) }
            }
            Operation::Multiply(a, b) => {
                let (a, b) = (bounded(a)?, bounded(b)?);
                let by = |factor: i128| Some([a.min.checked_mul(factor)?, a.max.checked_mul(factor)?]);
                let ([p, q], [r, s]) = (by(b.min)?, by(b.max)?);
                Self { min: p.min(q).min(r.min(s)), max: p.max(q).max(r.max(s)), zeros: a.zeros + b.zeros }
            }
            Operation::Shift(a, places) => {
                let a = bounded(a).filter(|a| a.end().saturating_add_signed(places) < i128::BITS)?;
                let shift = |value: i128| if places < 0 { value >> -places } else { value << places };
                Self { min: shift(a.min), max: shift(a.max), zeros: a.zeros.saturating_add_signed(places) }
            }
            Operation::Low(a, bits) => match (spans[a], Self::field(bits)) {
                (a, all) if a.min >> bits == a.max >> bits => Self::new(a.min & all.max, a.max & all.max),
                (a, all) => Self { zeros: a.zeros.min(bits - 1), ..all },
            },
            Operation::Clamp(a, least, most) => {
                let (a, limits) = (bounded(a)?, least.unwrap_or(0) | most.unwrap_or(0));
                let clamp = |value: i128| value.clamp(least.unwrap_or(i128::MIN), most.unwrap_or(i128::MAX));
                Self { min: clamp(a.min), max: clamp(a.max), zeros: a.zeros.min(limits.trailing_zeros()) }
            }
            Operation::IsNegative(_) => Self::field(1),
            Operation::Choose(_, a, b) => bounded(a)?.hull(bounded(b)?),
            Operation::TruncatedProduct(_, _, rows) => {
                Self::new(0, (0..rows.count()).map(|row| rows.largest(row) as i128).sum())
            }
        })
    }
}
