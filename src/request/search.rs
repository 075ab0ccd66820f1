//! The body of a search. Its fields become the settings of a query string, so both are read by the same code.

use rsqrt_core::{Axis, Parameter, Requirement};

use super::json::{Json, Object};
use super::need::Need;
use super::params::Params;
use super::range::{OUTSIDE, RANGE};
use super::setting::{Kind, Setting};
use super::target::{self, MINIMIZE, TARGET};
use super::{auto_format, grid, job_name, routes, rtl};
use crate::problem::Result;

/// The field with the designs to search among.
const DESIGN: &str = "design";
/// The default of `minimize` in a JSON body with no `device`. In a query string the default is `area`.
pub const DEFAULT_OBJECTIVE: &str = "storage_bits";
const TARGET_FORMS: &str =
    r#""faithful", "correct", "12bits", "2ulp", {"max_ulp": NUMBER} or {"bits": NUMBER}"#;

/// The fields of the body, besides `design` and `name`.
pub fn settings() -> impl Iterator<Item = &'static Setting> {
    target::settings().chain([&RANGE, &OUTSIDE]).chain(rtl::SETTINGS)
}

pub fn parse(text: &str) -> Result<(Need, Params)> {
    let names =
        Vec::from_iter([DESIGN, job_name::FIELD].into_iter().chain(settings().map(|setting| setting.name)));
    let body = Json::parse(text)?.object("")?.only(&names)?;
    job_name::read(&body)?;
    let mut axes = body.get(DESIGN).map(|value| grid::axes(value, DESIGN)).transpose()?.unwrap_or_default();
    let is_auto =
        |(name, axis): &(String, Axis)| only(axis).is_some_and(|text| auto_format::is_asked(name, text));
    let auto = axes.iter().position(is_auto).map(|at| axes.remove(at).0);
    grid::of_axes(&axes, DESIGN)?;
    body.require(TARGET.name, TARGET_FORMS)?;
    let mut pairs = given(&body, settings())?;
    if body.get(MINIMIZE.name).or(body.get(rtl::DEVICE.name)).is_none() {
        pairs.push((MINIMIZE.name.into(), DEFAULT_OBJECTIVE.into()));
    }
    let params = Params::new(routes::DESIGN, pairs)?;
    if let Some(range) = params.range_to_build_for()? {
        axes.push((Parameter::InputRange.name().into(), Axis::List(vec![range.text().into()])));
    }
    if let Some(name) = auto {
        let design = Vec::from_iter(
            axes.iter().filter_map(|(name, axis)| Some((name.clone(), only(axis)?.to_owned()))),
        );
        let format = auto_format::choose(&design, params.text(&TARGET), params.range()?)?;
        axes.push((name, Axis::List(vec![format.to_string()])));
    }
    Ok((Need::front(&params)?.among(grid::of_axes(&axes, DESIGN)?, DESIGN), params))
}

/// The name and the value of each of `settings` that `body` has, as a query string would have them.
pub fn given<'a>(
    body: &Object<'_>,
    settings: impl Iterator<Item = &'a Setting>,
) -> Result<Vec<(String, String)>> {
    let given = settings.filter_map(|setting| Some((setting, body.get(setting.name)?)));
    given.map(|(setting, value)| Ok((setting.name.to_owned(), spelling(setting, value)?))).collect()
}

/// The value of an `axis` that has only one.
fn only(axis: &Axis) -> Option<&str> {
    if let Axis::List(values) = axis
        && let [value] = &values[..]
    {
        Some(value)
    } else {
        None
    }
}

/// `value` as a query string would have it. It must be of the JSON type that suits `setting`.
fn spelling(setting: &Setting, value: Json<'_>) -> Result<String> {
    match (setting.kind, value.string()) {
        _ if setting.name == TARGET.name && value.is_object() => target_object(value),
        (Kind::Choice(_), Some(text)) => Ok(text.replace(' ', "")),
        (Kind::Text(_) | Kind::Parsed(_), Some(text)) => Ok(text.into()),
        (Kind::Integer(..) | Kind::Parsed(_), None) if value.is_number() => Ok(value.spelling()),
        (Kind::Flag, None) if !value.is_number() => Ok(value.spelling()),
        _ => Err(value.invalid(setting.name, setting.kind)),
    }
}

/// The spelling of `{"max_ulp": NUMBER}` or `{"bits": NUMBER}`.
fn target_object(value: Json<'_>) -> Result<String> {
    let (object, allowed) = (value.object(TARGET.name)?.only(&["max_ulp", "bits"])?, "a number above 0");
    match object.get("bits") {
        Some(_) if object.get("max_ulp").is_some() => Err(value.invalid(TARGET.name, TARGET_FORMS)),
        Some(bits) => {
            let number = bits
                .source()
                .parse::<f64>()
                .ok()
                .and_then(|number| Requirement::parse(&format!("{number}bits")));
            let allowed = format!("a number from 1 to {} with at most two decimals", Requirement::MAX_BITS);
            Ok(number.ok_or_else(|| bits.invalid("target.bits", allowed))?.to_string())
        }
        None => {
            let limit = object.require("max_ulp", allowed)?;
            let ulp = limit.source().parse::<f64>().ok().and_then(|ulp| Requirement::parse(&ulp.to_string()));
            Ok(format!("{}ulp", ulp.ok_or_else(|| limit.invalid("target.max_ulp", allowed))?))
        }
    }
}
