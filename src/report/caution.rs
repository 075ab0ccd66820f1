//! What a design's formats do to its results that its proof does not count as an error.

use rsqrt_core::Design;

use super::coverage::Range;

/// For the inputs in `range`, or for all.
pub fn cautions(design: &Design, range: Option<&Range>) -> Vec<String> {
    let (output, exponents) = (design.output_format(), design.exponents());
    let (least, most) = range.map_or((0.0, f64::INFINITY), Range::ends);
    let saturating = design.saturates_below().filter(|&limit| least < limit).map(|limit| {
        let bits = (-exponents.start()).div_euclid(2) + 1 + i32::from(output.is_signed());
        format!(
            "for x below about {limit:.2e}, 1/sqrt(x) is too large for {output}; the result saturates, and counts as \
             accurate. An output_format with {bits} integer bits, or a float, holds them all"
        )
    });
    let power = 2 * output.fraction_bits();
    let is_coarse = !output.is_float() && power <= *exponents.end() && 2f64.powi(power) < most;
    let vanishing = is_coarse.then(|| {
        format!("for x above 2^{power}, 1/sqrt(x) is less than the last bit of {output}, which may need more fraction bits")
    });
    saturating.into_iter().chain(vanishing).collect()
}
