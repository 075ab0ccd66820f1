//! The step of the recurrence, written once for the model and for the hardware.
//!
//! The operand is an integer m. Each step finds one more bit of a y below 1, and Y is the integer of the j bits so far.
//! The *invariant* ties Y to the remainder R, exactly. A step tries the bit 1, and keeps it if R stays within its limits.
//!
//! | y is | R | The limits of R | R after a 0 | What a 1 takes from that |
//! |---|---|---|---|---|
//! | 2^t / m | 2^(t+j) − mY | 0 < R ≤ m | 2R | m |
//! | sqrt(2^t / m) | 2^(t+2j) − mY² | 0 < R ≤ m(2Y + 1) | 4R | 4mY + m |
//! | sqrt(m / 2^t) | ⌊m·2^(2j−t)⌋ − Y² | 0 ≤ R ≤ 2Y | 4R, and the next two bits of m | 4Y + 1 |
//!
//! The upper limit is what Y + 1 would take from R. So Y/2^j is below the true y by at most 2^−j. In the first two rows
//! it is never equal to the true y, so that y = 1 gives 0.11…1 and needs no integer bit. In the last row it is below by
//! less than 2^−j. These are the restoring steps of Ercegovac and Lang, *Division and Square Root* (1994).
//!
//! The hardware keeps the negative of R, modulo a power of two. Each trial is then an addition, whose carry rejects the
//! bit. A subtraction would take one more LUT for each bit on some FPGAs.

use crate::arithmetic::Word;
use crate::function::Function;

/// The sizes of a recurrence.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Recurrence {
    pub function: Function,
    /// The bits of y that it finds.
    pub steps: u32,
    /// The width of m. For sqrt it is even.
    pub operand_bits: u32,
    /// t. For sqrt it is the width of m.
    pub(super) point: u32,
    /// Whether the true y is at least 1/2, so that its first bit is known.
    pub is_normalised: bool,
    /// Whether the bit below those of the steps tells if y is inexact. Otherwise that bit is always 1.
    pub has_sticky_bit: bool,
}

/// What one step gives the next: the remainder, Y, and a third word that depends on the function.
type State<W> = [W; 3];

impl Recurrence {
    /// The names of the words of the state, in the RTL.
    pub fn names(&self) -> State<&'static str> {
        ["remainder", "digits", if self.function == Function::Sqrt { "unread" } else { "m_times_digits" }]
    }

    /// The widths of the words of the state, when this many bits have been `found`.
    #[inline(always)]
    pub fn widths(&self, found: u32) -> State<u32> {
        let bits = self.operand_bits;
        match self.function {
            Function::Reciprocal => [bits, found, 0],
            Function::Sqrt => [found + 1, found, bits.min(2 * self.steps)],
            // mY is below sqrt(m·2^t)·2^j, and R is below twice that. A trial adds m too.
            Function::Rsqrt => {
                let product_bits = (bits + self.point).div_ceil(2) + found;
                [(product_bits + 1).max(bits - 1), found, product_bits]
            }
        }
    }

    /// The state before the first step, as wide as it is when this many bits have been `found`.
    #[inline(always)]
    pub fn start<W: Word>(&self, m: W, found: u32) -> State<W> {
        let ([bits, _, other_bits], zero) = (self.widths(found), m.literal(0));
        if self.function == Function::Sqrt {
            let unread = m.slice(self.operand_bits - other_bits..self.operand_bits);
            return [zero.inverse(bits, "ones"), zero, unread.inverse(other_bits, "m_inverse")];
        }
        [zero.inverse(bits - self.point, "ones").above(zero, self.point), zero, zero]
    }

    /// Finds one more bit. `found` is the number of bits so far, or any larger number, which only makes the words wider.
    #[inline(always)]
    pub fn step<W: Word>(&self, m: W, state: State<W>, found: u32) -> State<W> {
        let ([bits, _, other_bits], [next_bits, _, next_other_bits]) =
            (self.widths(found), self.widths(found + 1));
        let (remainder, digits, other) =
            (state[0].slice(0..bits), state[1].slice(0..found), state[2].slice(0..other_bits));
        let zero = m.literal(0);
        // The last two columns of the table above, and their width.
        let (shifted, addend, end) = match self.function {
            Function::Reciprocal => (remainder.above(zero, 1), m, bits + 1),
            Function::Sqrt => (
                remainder.above(other.slice(other_bits - 2..other_bits), 2),
                digits.above(m.literal(1), 2),
                bits + 2,
            ),
            // With the low bits of m kept out of this sum, Yosys doesn't merge it with the trial into a larger adder.
            Function::Rsqrt => {
                let high = other.plus(m.slice(2..self.operand_bits.max(2)), bits, "addend");
                (remainder.above(zero, 2), high.above(m.slice(0..2), 2), bits + 2)
            }
        };
        let trial = shifted.plus(addend, end + 1, "trial");
        let is_rejected = if self.is_normalised && found == 0 { zero } else { trial.slice(end..end + 1) };
        let remainder = is_rejected.select(shifted, trial, next_bits, "remainder_next");
        let other = match self.function {
            Function::Reciprocal => zero,
            Function::Sqrt => other.slice(0..other_bits - 2).above(m.literal(3), 2),
            Function::Rsqrt => {
                let (doubled, sum_bits) = (other.above(zero, 1), next_other_bits.max(self.operand_bits) + 1);
                let larger = doubled.plus(m, sum_bits, "m_times_trial");
                is_rejected.select(doubled, larger, next_other_bits, "m_times_digits_next")
            }
        };
        [remainder, digits.above(is_rejected.inverse(1, "digit"), 1), other]
    }

    /// R, from the `state` in which this many bits have been `found`. Its negative is the two's complement, or the ones'
    /// complement in sqrt, where R can be zero.
    pub(super) fn remainder<W: Word>(&self, state: State<W>, found: u32) -> W {
        let (bits, one) = (self.widths(found)[0], state[0].literal(self.function.is_falling().into()));
        state[0].inverse(bits, "rest").plus(one, bits + 1, "remainder")
    }

    /// y from the last state. It has one more fraction bit than there are steps.
    #[inline(always)]
    pub fn finish<W: Word>(&self, m: W, state: State<W>) -> W {
        let ([bits, _, read_bits], one) = (self.widths(self.steps), m.literal(1));
        let last = match self.has_sticky_bit {
            true => {
                let has_remainder = state[0].inverse(bits, "rest").any("has_remainder");
                let has_low_bits = m.slice(0..self.operand_bits - read_bits).any("has_low_bits");
                has_low_bits.above(has_remainder, 1).any("is_inexact_root")
            }
            false => one,
        };
        let digits = match self.is_normalised {
            true => one.above(state[1].slice(0..self.steps - 1), self.steps - 1),
            false => state[1].slice(0..self.steps),
        };
        digits.above(last, 1)
    }

    /// Every step. It is compiled once for each function, so that no step has to choose between them.
    #[inline(always)]
    pub(super) fn y<W: Word>(&self, m: W) -> W {
        self.function.as_constant(
            #[inline(always)]
            |function| {
                let (this, last) = (Self { function, ..*self }, self.steps - 1);
                // The widths of the last step serve for all, as they do in a serial unit.
                let mut state = this.start(m, last);
                for _ in 0..self.steps {
                    state = this.step(m, state, last);
                }
                this.finish(m, state)
            },
        )
    }

    /// The width of the widest word of any step.
    pub(super) fn widest(&self) -> u32 {
        (self.widths(self.steps)[0] + 2).max(self.operand_bits + 2).max(self.steps + 1)
    }
}
