//! Writes zero-padded digits, without the cost of `format!` for each word.

/// Appends the low `count` hexadecimal digits of `value`, in upper case.
pub(super) fn push_hex(out: &mut Vec<u8>, value: u128, count: u32) {
    // A rotation by a constant is quicker on 128 bits than a shift by each digit's own distance.
    let mut rotated = value.rotate_right(4 * count);
    out.extend((0..count).map(move |_| {
        rotated = rotated.rotate_left(4);
        b"0123456789ABCDEF"[rotated as usize & 0xF]
    }));
}

/// Appends the low `count` bits of `value`.
pub(super) fn push_binary(out: &mut Vec<u8>, value: u128, count: u32) {
    let digit = |place: u32| b'0' + ((value >> place) as u8 & 1);
    out.extend((0..count).rev().map(digit));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn digits_are_those_of_the_standard_formatter_at_every_width() {
        for width in 1..=128_u32 {
            let value = 0xF0E1_D2C3_B4A5_9687_7869_5A4B_3C2D_1E0F_u128 >> (128 - width);
            let mut out = Vec::new();
            push_hex(&mut out, value, width.div_ceil(4));
            push_binary(&mut out, value, width);
            assert_eq!(out, format!("{value:X}{value:b}").into_bytes());
        }
    }

    #[test]
    fn hexadecimal_digits_are_padded_with_zeros_or_cut_at_the_top() {
        let value = 0x1234_5678_9ABC_DEF0_1234_u128;
        for count in 0..=32 {
            let mut out = Vec::new();
            push_hex(&mut out, value, count);
            assert_eq!(out, format!("{value:032X}").as_bytes()[32 - count as usize..]);
        }
    }
}
