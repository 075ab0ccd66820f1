//! The settings of a plot, for a route or a command.

use serde_json::Value;

use super::quantity::Quantity;
use super::subject::Subject;
use crate::problem::Result;
use crate::request::range::RANGE;
use crate::request::{Kind, ParameterSet, Params, Setting};

pub const WIDTH: Setting =
    Setting::new("width", Kind::Integer(320, 2000), "The plot's width in pixels. By default 800.");
pub const X: Setting = Setting::new(
    "x",
    Kind::Choice(Quantity::names),
    "The horizontal axis. By default interpolation_factor or another swept number, or else storage_bits or area.",
);
pub const Y: Setting = Setting::new(
    "y",
    Kind::Choice(Quantity::names),
    "The vertical axis. By default mean_iterations, max_relative_error or max_ulp for a sweep, and multiplier_bits or dsp_blocks for a search.",
);

pub const OF_ACCURACY: ParameterSet = ParameterSet::design_and(&[WIDTH, RANGE]);

pub fn width(params: &Params) -> u32 {
    params.integer(&WIDTH).unwrap_or(800) as u32
}

/// The axes for a plot of the results of `request`, a sweep or a search.
pub fn subject(request: &Value, params: &Params) -> Result<Subject> {
    let axis = |setting| params.text(setting).and_then(Quantity::from_name);
    Subject::new(request, axis(&X), axis(&Y))
}
