//! The parameters of the routes and commands that answer with a report or a file.

use super::coverage::{SAMPLES, SEED};
use super::params::{ParameterSet, Params};
use super::range::RANGE;
use super::requirement;
use super::rom_file::{DEPTH, FILL, FROM, NAME, OFFSET, TO, TO_BYTE_ORDER, WIDTH};
use super::rtl::{self, BYTE_ORDER};
use super::setting::Setting;
use super::target::{SATURATION, TARGET};

pub const REQUIRE: Setting = Setting::new(
    "require",
    requirement::ACCURACY,
    "Fail unless every result is proven faithful, correctly rounded, or within a number of ULP such as 2ulp. \
     12bits means that each result is faithful, or within a relative error of 2^-12.",
);
pub const REQUIRE_OF_FILE: Setting = Setting::new(
    "require",
    requirement::MATCH_OR_ACCURACY,
    "Fail unless the words match, or the unit with those words is proven faithful, correctly rounded, or within \
     a number of ULP such as 2ulp. 12bits means that each result is faithful, or within a relative error of 2^-12. \
     match,faithful asks for both.",
);

pub const DESIGN: ParameterSet = ParameterSet::design_and(&[]).using_rtl_options();
pub const FILES: ParameterSet = ParameterSet::design_and(&[BYTE_ORDER, RANGE]).using_rtl_options();
pub const ACCURACY: ParameterSet = ParameterSet::design_and(&[REQUIRE, SATURATION, RANGE, SAMPLES, SEED]);
pub const CHECK: ParameterSet = ParameterSet::design_and(&[
    REQUIRE_OF_FILE,
    SATURATION,
    FROM,
    WIDTH,
    BYTE_ORDER,
    FILL,
    OFFSET,
    NAME,
    RANGE,
    SAMPLES,
    SEED,
]);
pub const CONVERT: ParameterSet =
    ParameterSet::only(&[TO, FROM, WIDTH, DEPTH, BYTE_ORDER, TO_BYTE_ORDER, FILL, OFFSET, NAME]);

/// Whether a check has no design, and so should identify the table. A setting that judges a unit makes a design
/// required, so that a script that has lost its design's parameters fails.
pub fn check_has_no_design(params: &Params) -> bool {
    let mut of_a_unit = [TARGET, REQUIRE_OF_FILE, RANGE, SAMPLES, SEED].iter().chain(rtl::SETTINGS);
    !params.has_design() && !of_a_unit.any(|setting| params.has(setting))
}
