//! `output_format=auto`: the narrowest output that holds every result to the target.
//!
//! The output is of the input's kind: a float, or fixed point. With a target in bits, its last place is fine enough that
//! every faithful result has those bits. Any other target counts in the output's own last place, so the output keeps the
//! input's fraction bits.

use rsqrt_core::{Design, NumberFormat, Parameter, Preset, Requirement};

use super::range::{Range, true_values};
use crate::problem::{Code, Problem, Result};

pub const AUTO: &str = "auto";
/// The parameters that decide which inputs and true values a unit has.
const OF_INPUTS: [&str; 4] = ["function", "format", "subnormals", "input_range"];
const MOST_FLOAT_BITS: (u32, i32) = (11, 52);
/// No result of a fixed-point input needs a last place beyond 2 to plus or minus this power.
const MOST_PLACES: i32 = 128;

pub fn is_asked(name: &str, text: &str) -> bool {
    name == Parameter::OutputFormat.name() && text.trim().eq_ignore_ascii_case(AUTO)
}

/// The output format for the parameters of a `design`.
pub fn choose(
    design: &[(String, String)],
    target: Option<&str>,
    range: Option<Range>,
) -> Result<NumberFormat> {
    let Some(target) = target.and_then(Requirement::parse) else {
        return Err(refusal("it needs a target; give one, or name a format"));
    };
    let pairs = design.iter().map(|(name, text)| (name.as_str(), text.as_str()));
    let preset =
        pairs.clone().find(|&(name, _)| name == "preset").map(|(_, name)| Preset::find(name)).transpose()?;
    let mut of_inputs = Vec::from_iter(pairs.filter(|(name, _)| OF_INPUTS.contains(name)));
    if !of_inputs.iter().any(|&(name, _)| name == "format") {
        of_inputs.extend(preset.map(|it| ("format", it.design().input_format().name())));
    }
    let with_output = |output: &str| {
        let least = [("output_format", output), ("address_bits", "1"), ("degree", "0")];
        Design::from_pairs(of_inputs.iter().copied().chain(least))
    };
    let example = with_output(NumberFormat::F64.name())?;
    range.iter().try_for_each(|range| range.check(&example))?;
    let input = example.input_format();
    if input.is_float() {
        // One last place of a float is at most 2 to the minus its fraction bits of the value.
        let fraction_bits = target
            .bits()
            .map_or(input.fraction_bits(), |bits| bits.ceil() as i32)
            .clamp(2, MOST_FLOAT_BITS.1);
        let float = |bits: u32| with_output(&format!("e{bits}m{fraction_bits}"));
        let floats = (2..MOST_FLOAT_BITS.0).filter_map(|bits| float(bits).ok());
        let mut normal = floats.filter(|it| !it.result_reach().overflows && !it.result_reach().underflows);
        return Ok(normal.next().map_or_else(|| float(MOST_FLOAT_BITS.0), Ok)?.output_format());
    }
    let (least, most) = true_values(&example, range.as_ref());
    let is_fine_enough = |&places: &i32| 2f64.powi(-places) <= least * target.relative_limit();
    let fraction_bits = match target.bits() {
        Some(_) => (-MOST_PLACES..MOST_PLACES).find(is_fine_enough).unwrap_or(MOST_PLACES),
        None => input.fraction_bits(),
    };
    narrowest_fixed(if example.passes_sign() { 's' } else { 'u' }, fraction_bits, most).ok_or_else(|| {
        refusal("no fixed-point format of up to 64 bits holds every result; give a narrower range, or name a float")
    })
}

/// The fixed-point format of this `kind`, `u` or `s`, with the fewest integer bits that hold `value`.
pub fn narrowest_fixed(kind: char, fraction_bits: i32, value: f64) -> Option<NumberFormat> {
    let mut formats = (2..=u64::BITS as i32)
        .filter_map(|width| format!("{kind}{}.{fraction_bits}", width - fraction_bits).parse().ok());
    // A wide format's largest value rounds up to a power of two, which the format does not hold.
    let holds = |format: &NumberFormat| {
        let end = 2f64.powi(format.magnitude_bits() as i32 - fraction_bits);
        value <= format.to_f64(format.largest()) && value < end
    };
    formats.find(holds)
}

fn refusal(why: &str) -> Problem {
    let name = Parameter::OutputFormat.name();
    Problem::new(Code::InvalidParameter, format!("{name} is {AUTO}, but {why}")).about(name)
}
