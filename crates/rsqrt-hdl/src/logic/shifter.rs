//! Barrel shifters that shift to the right.

use crate::netlist::{Bits, Builder, Shape, Test};

/// A barrel shifter. Shifts `value` right by each power of two whose bit of `amount` has the given level. Returns the
/// low `width` bits, and overflow bits. If any overflow bit is set, the result has a one above `width`.
pub(super) fn barrel_shift_right(
    net: &mut Builder,
    name: &str,
    mut value: Bits,
    (amount, level): (&Bits, bool),
    width: u32,
) -> (Bits, Bits) {
    // Bits that the remaining shifts can't bring into the result only feed the overflow test. This keeps each level of
    // the shifter narrow.
    let split = |value: &Bits, reach: u32| {
        let end = value.width().min(width + reach - 1);
        (value.field(0..end), value.field(end..value.width()))
    };
    let mut lost;
    (value, lost) = split(&value, 1 << amount.width());
    for (power, places) in (0..amount.width()).rev().map(|power| (power, 1 << power)) {
        let (shifts, (low, high)) = (Test::equal(&amount.bit(power), level.into()), split(&value, places));
        let high = net.any(&format!("{name}_top{places}"), &high);
        let arm = [(shifts.clone(), Bits::default())];
        lost = net.select(&format!("{name}_lost{places}"), Shape::unsigned(1), &arm, &high).above(&lost);
        value = net.select(
            &format!("{name}{places}"),
            Shape::unsigned(low.width()),
            &[(shifts, &value >> places)],
            &low,
        );
    }
    (value, lost)
}

/// `value` times 2^(`most` - `amount`), rounded down, above a sticky bit. That bit is set if anything was rounded away.
pub(super) fn scaled_with_sticky(
    net: &mut Builder,
    name: &str,
    value: &Bits,
    most: i32,
    amount: &Bits,
) -> Bits {
    let dropping = |net: &mut Builder, value: &Bits, places: u32| {
        let sticky = net.any(&format!("{name}_sticky{places}"), &value.field(0..places + 1));
        (value >> (places + 1)).above(&sticky)
    };
    let mut value = value << (most.max(0).unsigned_abs() + 1);
    if most < 0 {
        value = dropping(net, &value, most.unsigned_abs().min(value.width()));
    }
    for power in (0..amount.width()).rev() {
        let shifts = [(Test::nonzero(&amount.bit(power)), dropping(net, &value, 1 << power))];
        value = net.select(&format!("{name}{}", 1 << power), Shape::unsigned(value.width()), &shifts, &value);
    }
    value
}
