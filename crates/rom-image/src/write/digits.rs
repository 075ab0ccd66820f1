//! Writes zero-padded digits, without the cost of `format!` for each word.

/// Appends the low `count` hexadecimal digits of `value`, in upper case.
pub(super) fn push_hex(out: &mut Vec<u8>, value: u128, count: u32) {
    let digit = |place: u32| b"0123456789ABCDEF"[(value >> (4 * place)) as usize & 0xF];
    out.extend((0..count).rev().map(digit));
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
}
