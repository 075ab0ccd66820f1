//! `settings.js`: the names by which the page groups the parameters in its URL. `assets/settings.d.ts` declares them.

use rsqrt_hdl::{Multipliers, RtlOptions};
use serde_json::{Map, Value};

use crate::request::target::LIMITS;
use crate::request::{Params, rtl};

/// The text of a JavaScript module.
pub fn module() -> String {
    let defaults = format!("{}&{}={}", RtlOptions::default(), rtl::MULTIPLIERS.name, Multipliers::default());
    let defaults = Map::from_iter(Params::split(&defaults).map(|(name, value)| (name, value.into())));
    let exports: [(&str, Value); 5] = [
        ("RTL_OPTIONS", rtl::SETTINGS.iter().map(|setting| setting.name).collect()),
        ("TIMING", rtl::timing_settings().map(|setting| setting.name).collect()),
        (
            "CHOSEN",
            rtl::SETTINGS.iter().map(|setting| setting.name).filter(|name| rtl::is_chosen(name)).collect(),
        ),
        ("LIMITS", LIMITS.iter().map(|limit| limit.setting.name).collect()),
        ("RTL_DEFAULTS", defaults.into()),
    ];
    exports.map(|(name, value)| format!("export const {name} = {value};\n")).concat()
}
