//! Shifts a mantissa up to its leading one.

use crate::netlist::{Bits, Builder, Shape, Term, Test};

/// Returns the shifted mantissa, and the inverse of each bit of the shift. A mantissa that needs more than `most_shift` places
/// gets that many, or the next number that is all ones.
pub(super) fn normalise(net: &mut Builder, mantissa: Bits, most_shift: u32) -> (Bits, Bits) {
    let count_bits = u32::BITS - most_shift.leading_zeros();
    match net.folding.shifts_serially && most_shift > 0 {
        true => serial(net, mantissa, count_bits, most_shift),
        false => barrel(net, mantissa, count_bits),
    }
}

/// Shifts left by each power of two, largest first, if that many top bits are zero.
fn barrel(net: &mut Builder, mut mantissa: Bits, stages: u32) -> (Bits, Bits) {
    let (width, mut stays) = (mantissa.width(), Bits::default());
    for places in (0..stages).rev().map(|power| 1 << power) {
        let has_one = net.flag(&format!("has_top{places}"), Test::nonzero(&(&mantissa >> (width - places))));
        let kept = [(Test::nonzero(&has_one), mantissa.clone())];
        mantissa =
            net.select(&format!("mantissa{places}"), Shape::unsigned(width), &kept, &(&mantissa << places));
        stays = stays.above(&has_one);
    }
    (mantissa, stays)
}

/// Shifts left by one place in each clock until the top bit is set. It then waits, so the latency is fixed.
fn serial(net: &mut Builder, mantissa: Bits, count_bits: u32, clocks: u32) -> (Bits, Bits) {
    net.note(&format!(
        "A loop of {clocks} clocks shifts by one place in each, until the leading one is at the top."
    ));
    let first = [("mantissa", mantissa), ("shift_inverse", Bits::constant((1 << count_bits) - 1))];
    let [mantissa, stays] = net.repeat("shifts", clocks, first, |net, [mantissa, stays]| {
        let less = net.sum(
            "shift_inverse_less_one",
            Shape::unsigned(count_bits),
            [Term::Plus(stays.clone()), Term::constant(-1)],
        );
        let is_done = Test::nonzero(&mantissa.sign());
        [("mantissa_next", &mantissa << 1, mantissa), ("shift_inverse_next", less, stays)].map(
            |(name, moved, kept)| {
                net.select(name, Shape::unsigned(kept.width()), &[(is_done.clone(), kept)], &moved)
            },
        )
    });
    (mantissa, stays)
}
