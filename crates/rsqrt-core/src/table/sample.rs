//! Table words from exact integer arithmetic, so that every platform gives the same ROM.

use num_bigint::BigUint;

use crate::design::{Design, Sampling, Table, WordRounding};
use crate::exact::Fixed;

/// ⌊2^`bits` × u^(−`power`/2)⌋, with the value divided by √2 if `odd`. `bits` is at most 63, and u
/// is at least 1.
///
/// The floor of a root is the floor of the root of the floor, so one division and one integer
/// square root are exact.
pub(crate) fn inverse_root(u: Fixed, power: u32, odd: bool, bits: u32) -> u64 {
    let scale = 2 * bits + power * u.bits - u32::from(odd);
    let quotient = match (1u128.checked_shl(scale), u128::from(u.value).checked_pow(power)) {
        (Some(dividend), Some(divisor)) => dividend / divisor,
        _ => {
            let quotient = (BigUint::from(1u8) << scale) / BigUint::from(u.value).pow(power);
            u128::try_from(quotient).expect("u is at least 1")
        }
    };
    quotient.isqrt() as u64
}

/// Rounds a value that has one more fraction bit than a word, and saturates it to the word.
pub(super) fn round_to_word(design: &Design, doubled: u64) -> u64 {
    let rounded = (doubled + u64::from(design.word_rounding() == WordRounding::Nearest)) >> 1;
    rounded.min((1 << design.value_bits()) - 1)
}

/// Word `index` of the table for [1,2), or for [2,4) if `odd`. Tuning starts from midpoint words.
pub(super) fn word(design: &Design, index: usize, odd: bool) -> u128 {
    let bits = design.address_bits() + 1;
    let half = u64::from(design.sampling() != Sampling::Left);
    let u = Fixed::new((1 << bits) + ((index as u64) << (design.offset_bits() + 1)) + half, bits);
    let power = match design.table() {
        Table::Main => 1,
        Table::Auxiliary => 3,
    };
    round_to_word(design, inverse_root(u, power, odd, design.word_bits() + 1)).into()
}
