//! `settings.js`: the names by which the page groups the parameters in its URL. `assets/settings.d.ts` declares them.

use rsqrt_core::Function;
use rsqrt_hdl::{DeviceFamily, RtlOptions};
use serde_json::{Map, Value};

use crate::plot::Quantity;
use crate::request::target::LIMITS;
use crate::request::{Params, rtl};

/// The text of a JavaScript module.
pub fn module() -> String {
    let of_device = |name: &&str| {
        let options = RtlOptions::from_pairs([(rtl::DEVICE.name, *name)]).expect("a device alone is valid");
        (name.to_string(), defaults(&options))
    };
    let exports: [(&str, Value); 9] = [
        (
            "UNIT_NAMES",
            Map::from_iter(Function::ALL.iter().map(|it| (it.name().into(), it.unit_name().into()))).into(),
        ),
        ("RTL_OPTIONS", rtl::SETTINGS.iter().map(|setting| setting.name).collect()),
        ("TIMING", rtl::timing_settings().map(|setting| setting.name).collect()),
        ("HARDWARE", rtl::hardware_settings().map(|setting| setting.name).collect()),
        (
            "AXIS_LABELS",
            Map::from_iter(Quantity::all().map(|it| (it.name().into(), it.label().into()))).into(),
        ),
        ("LIMITS", LIMITS.iter().map(|limit| limit.setting.name).collect()),
        ("LIMITED_FIGURES", LIMITS.iter().map(|limit| (limit.setting.name, limit.figure)).collect()),
        ("RTL_DEFAULTS", defaults(&RtlOptions::default())),
        ("DEVICE_DEFAULTS", Map::from_iter(DeviceFamily::NAMES.iter().map(of_device)).into()),
    ];
    exports.map(|(name, value)| format!("export const {name} = {value};\n")).concat()
}

/// The value of each option but the device.
fn defaults(options: &RtlOptions) -> Value {
    let (multipliers, reset) = (options.multipliers(), options.reset());
    let steps = format!("steps_per_clock={}&normalizer={}", options.steps_per_clock(), options.normalizer());
    let query =
        format!("{options}&multipliers={multipliers}&reset={reset}&tuser_flags=false&inexact=false&{steps}");
    let pairs = Params::split(&query).filter(|(name, _)| name != rtl::DEVICE.name);
    Map::from_iter(pairs.map(|(name, value)| (name, value.into()))).into()
}
