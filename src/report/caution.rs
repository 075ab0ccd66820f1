//! Warnings about a design or a request, where a verdict or a name promises less than it seems to.

use rom_image::{Message, message};
use rsqrt_core::{Design, NumberFormat, Requirement, SpecialInput, Subnormals, Unit};
use rsqrt_hdl::{Interface, Pipeline};

use super::saturation::Overflow;
use crate::request::Params;
use crate::request::range::{Range, true_values};
use crate::request::target::{MAX_INTERVAL, TARGET};

/// The formats whose names the OCP's 8-bit and microscaling formats use for other encodings.
const OCP_NAMES: [&str; 3] = ["e4m3", "e2m3", "e3m2"];
/// The settings that ask for an accuracy.
const ACCURACY_SETTINGS: [&str; 2] = [TARGET.name, "require"];
/// A whole number in this range is more likely meant as bits than as ULP.
const LIKELY_BITS: std::ops::RangeInclusive<u8> = 5..=Requirement::MAX_BITS;

/// All the warnings for a request and its unit. The request's `range` must already have been checked.
pub fn all(unit: &Unit, params: &Params) -> Vec<Message> {
    of_request(unit, params, &ACCURACY_SETTINGS)
}

/// The same for a batch. There `require=12bits` makes no allowance for faithful results, and so needs no warning.
pub fn of_batch(unit: &Unit, params: &Params) -> Vec<Message> {
    of_request(unit, params, &[TARGET.name])
}

/// The warnings that do not depend on how the unit was asked for. They cover the inputs in `range`, or all inputs.
pub fn of_unit(unit: &Unit, range: Option<&Range>) -> Vec<Message> {
    let mut warnings = of_formats(unit.design(), range);
    warnings.extend(unit.design().input_range().is_none().then(|| shared_zero(unit)).flatten());
    warnings
}

/// The warnings that hold for every design with the formats of `design`.
pub fn of_formats(design: &Design, range: Option<&Range>) -> Vec<Message> {
    let (input, output) = (design.input_format(), design.output_format());
    let names = [Some(input), Some(output).filter(|&output| output != input)].into_iter().flatten();
    let saturating = Overflow::of(design, range).map(|overflow| overflow.warning());
    let unserved = design.input_range().map(|range| {
        let x = design.variable();
        message!("the unit is built only for {x} in {range}; any other x, even zero or a NaN, gives a meaningless result")
    });
    let coarse = result_below_lsb(design, range).into_iter().chain(beyond_float(design, range));
    saturating.into_iter().chain(coarse).chain(unserved).chain(names.filter_map(ocp_name)).collect()
}

/// `lenient` names the settings in which a number of bits lets every faithful result pass.
fn of_request(unit: &Unit, params: &Params, lenient: &[&'static str]) -> Vec<Message> {
    let (design, range) = (unit.design(), params.range().ok().flatten());
    let narrow =
        bits_asked(params, lenient).filter_map(|bits| too_few_bits_in_format(design, range.as_ref(), bits));
    let mut warnings = of_unit(unit, range.as_ref());
    warnings.extend(misplaced_preset(design, params).into_iter().chain(bare_numbers(params)).chain(narrow));
    warnings.extend(left_unrolled(design, params));
    warnings.dedup();
    warnings
}

/// The name of each of these `settings` that is given, with each item of its value as the user spelt it.
fn accuracies<'a>(
    params: &'a Params,
    settings: &'a [&'static str],
) -> impl Iterator<Item = (&'static str, &'a str)> {
    let given = settings.iter().filter_map(|&name| Some((name, params.as_given(name)?)));
    given.flat_map(|(name, list)| list.split(',').map(move |item| (name, item)))
}

/// The number of bits in each accuracy of the form `12bits` that these `settings` ask for.
fn bits_asked<'a>(params: &'a Params, settings: &'a [&'static str]) -> impl Iterator<Item = f64> + 'a {
    accuracies(params, settings).filter_map(|(_, text)| Requirement::parse(text)?.bits())
}

fn result_below_lsb(design: &Design, range: Option<&Range>) -> Option<Message> {
    let (output, formula) = (design.output_format(), design.function().formula());
    let last_place = -output.fraction_bits();
    (!output.is_float() && true_values(design, range).0 < 2f64.powi(last_place)).then(|| {
        let inputs = inputs_below(design, last_place.into());
        message!(
            "for {inputs}, {formula} is less than the last bit of {output}, which may need more fraction bits"
        )
    })
}

/// Warns if a float output can't hold some true values as normal numbers. Within one format, that is what users expect.
fn beyond_float(design: &Design, range: Option<&Range>) -> Vec<Message> {
    let (output, formula) = (design.output_format(), design.function().formula());
    if !output.is_float() || output == design.input_format() {
        return Vec::new();
    }
    let (least, most) = true_values(design, range);
    let [least_normal, largest] = [1 << output.fraction_bits(), output.largest()].map(|it| output.to_f64(it));
    let small =
        if design.subnormals() == Subnormals::Flush { "flushed to zero" } else { "subnormal or zero" };
    let overflow = (most > largest).then(|| {
        message!("for some inputs {formula} is too large for {output}, so the result is infinite. That counts as accurate")
    });
    let underflow = (least < least_normal).then(|| {
        let inputs = inputs_below(design, least_normal.log2());
        message!("for {inputs}, {formula} is below the normal numbers of {output}, so the result is {small}")
    });
    overflow.into_iter().chain(underflow).collect()
}

/// In words, the inputs whose true value is below 2^`result_log2`.
fn inputs_below(design: &Design, result_log2: f64) -> String {
    let side = if design.function().is_falling() { "above" } else { "below" };
    // A target has at most two decimals. Adding zero turns -0 into 0.
    let power = (result_log2 / design.function().power() * 100.0).round() / 100.0 + 0.0;
    format!("{} {side} 2^{power}", design.variable())
}

fn ocp_name(format: NumberFormat) -> Option<Message> {
    OCP_NAMES.contains(&format.to_string().as_str()).then(|| {
        format!(
            "{format} is an IEEE-style float here: its top exponent is kept for infinity and NaN, and its largest value \
             is {}. It is not the OCP format of that name, which has numbers there",
            format.to_f64(format.largest())
        ).into()
    })
}

/// Warns if a zero input does not give what `on_zero` asks for. In a direct table, zero shares word 0 with the smallest
/// positive inputs.
fn shared_zero(unit: &Unit) -> Option<Message> {
    let (design, found) = (unit.design(), unit.evaluate(0));
    let promised = design.special_result(SpecialInput::Zero);
    (found != promised).then(|| {
        let (subject, shares) = if design.passes_sign() {
            ("zero gives", "it shares")
        } else {
            ("zero and negative inputs give", "they share")
        };
        message!(
            "{subject} {found:#X}, not the {promised:#X} that on_zero asks for, because {shares} \
             word 0 of this direct table with positive inputs"
        )
    })
}

/// Warns if a search has found an unrolled recurrence, although `max_interval` allows a serial one.
fn left_unrolled(design: &Design, params: &Params) -> Option<Message> {
    let most = params.integer(&MAX_INTERVAL).filter(|&most| most > 1 && design.is_recurrence())?;
    let is_asked =
        ["pipeline", "latency", "steps_per_clock"].iter().any(|name| params.as_given(name).is_some());
    let options = params.rtl_options().ok()?;
    let cannot_stall = params.as_given("interface").is_some()
        && matches!(options.interface(), Interface::Valid | Interface::Enable);
    (options.pipeline() != Pipeline::Shared && !is_asked && !cannot_stall).then(|| {
        message!(
            "the recurrence is unrolled, as no serial form that a search tries is both smaller and within ",
            max_interval = most,
            "; a higher steps_per_clock may give one, with a slower clock"
        )
    })
}

fn misplaced_preset(design: &Design, params: &Params) -> Option<Message> {
    let formats = |design: &Design| (design.input_format(), design.output_format());
    let preset = params.preset().filter(|preset| formats(&preset.design()) != formats(design))?;
    let (name, format) = (preset.name(), preset.design().input_format());
    (!params.has(&TARGET)).then(|| {
        message!(
            "{name} is for {format}, and nothing is proven of it in other formats; give a target instead"
        )
    })
}

/// Warns of each accuracy that is a bare number, and so means ULP, but looks like a number of bits.
pub fn bare_numbers(params: &Params) -> impl Iterator<Item = Message> {
    accuracies(params, &ACCURACY_SETTINGS).filter_map(|(name, text)| {
        let number = text.trim().parse().ok().filter(|number| LIKELY_BITS.contains(number))?;
        Some(message!(
            "{name}={number} allows an error of {number} ULP. For {number} bits of accuracy, write {number}bits; \
             to keep this meaning without a warning, write {number}ulp"
        ))
    })
}

/// Warns if the formats alone show that some results have fewer than the requested `bits`.
pub fn too_few_bits_in_format(design: &Design, range: Option<&Range>, bits: f64) -> Option<Message> {
    let output = design.output_format();
    let held = significant_bits(output);
    if bits > held.into() {
        return Some(message!(
            "{output} has only {held} significant bits, so no result is good to {bits} bits. \
             {bits}bits means faithful, or within 2^-{bits}, so every faithful result passes"
        ));
    }
    let least_held = f64::from(output.fraction_bits()) + true_values(design, range).0.log2();
    (!output.is_float() && least_held < bits).then(|| {
        format!(
            "for {}, the last bit of {output} is more than 2^-{bits} of the result. {bits}bits means \
             faithful, or within 2^-{bits}, so there every faithful result passes",
            inputs_below(design, bits - f64::from(output.fraction_bits()))
        )
        .into()
    })
}

fn significant_bits(format: NumberFormat) -> u32 {
    if format.is_float() { format.fraction_bits() as u32 + 1 } else { format.magnitude_bits() }
}

/// Warns if the output format can hold the requested bits, but the measured relative error is good to fewer.
pub fn too_few_bits_measured(design: &Design, params: &Params, relative_bits: f64) -> Option<Message> {
    let held = significant_bits(design.output_format());
    let bits = bits_asked(params, &ACCURACY_SETTINGS).filter(|&bits| bits <= held.into()).reduce(f64::max)?;
    (relative_bits < bits).then(|| {
        format!(
            "{bits} bits were asked for, but with no allowance for the last place or for saturation, the worst result \
             is good to {:.2} bits",
            (relative_bits * 100.0).floor() / 100.0
        ).into()
    })
}
