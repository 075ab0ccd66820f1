//! How a plot writes numbers.

/// Writes `value` to `digits` significant digits, or to a whole number if that is more precise. It has no trailing
/// zeros.
pub fn number(value: f64, digits: usize) -> String {
    let rounded: f64 = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    match rounded.abs() {
        0.0 => "0".into(),
        ..1e-4 | 1e7.. => format!("{rounded:e}"),
        size if size >= 10f64.powi(digits as i32) => format!("{value:.0}"),
        _ => rounded.to_string(),
    }
    .replace('-', "−")
}

pub fn power_of_two(exponent: i32) -> String {
    const DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let raise = |sign: char| sign.to_digit(10).map_or('⁻', |digit| DIGITS[digit as usize]);
    format!("2{}", exponent.to_string().chars().map(raise).collect::<String>())
}
