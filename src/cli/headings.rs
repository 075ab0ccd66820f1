//! The headings under which `--help` groups the flags of a design.

use rsqrt_core::Parameter;

use crate::request::range::{OUTSIDE, RANGE};
use crate::request::{Setting, rtl, target};

const NUMBERS: &str = "Function and number formats";
const SEARCH: &str = "Finding a design";
const RTL: &str = "The RTL and its files";
pub const BY_HAND: &str = "Giving a design by hand";
const NEWTON: &str = "Parameters of Newton-Raphson";
const POLYNOMIAL: &str = "Parameters of a polynomial";
const RECURRENCE: &str = "Parameters of a recurrence";
/// From what every user needs to what few do. A command's own flags have no heading, and come first.
pub const ORDER: [&str; 7] = [NUMBERS, SEARCH, RTL, BY_HAND, NEWTON, POLYNOMIAL, RECURRENCE];

pub fn of_setting(&Setting { name, .. }: &Setting) -> Option<&'static str> {
    if [RANGE.name, OUTSIDE.name].contains(&name) {
        Some(NUMBERS)
    } else if target::settings().any(|it| it.name == name) {
        Some(SEARCH)
    } else {
        rtl::SETTINGS.iter().chain([&rtl::BYTE_ORDER]).any(|it| it.name == name).then_some(RTL)
    }
}

pub fn of_parameter(parameter: Parameter) -> &'static str {
    use Parameter::{Format, Function, OnZero, OutputFormat, Subnormals};
    match Vec::from_iter(parameter.methods())[..] {
        _ if [Function, Format, OutputFormat, Subnormals, OnZero].contains(&parameter) => NUMBERS,
        ["newton"] => NEWTON,
        ["polynomial"] => POLYNOMIAL,
        ["recurrence"] => RECURRENCE,
        _ => BY_HAND,
    }
}
