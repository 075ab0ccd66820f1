//! The named designs.

use rsqrt_core::Preset;
use serde::Serialize;
use utoipa::ToSchema;

use super::design::Resolved;

#[derive(Serialize, ToSchema)]
pub struct Presets {
    presets: Vec<PresetEntry>,
}

/// A named design.
#[derive(Serialize, ToSchema)]
struct PresetEntry {
    /// The value of `preset` that selects it.
    name: &'static str,
    purpose: &'static str,
    #[serde(flatten)]
    resolved: Resolved,
}

impl Presets {
    pub fn of(presets: &[Preset]) -> Self {
        let entry = |preset: &Preset| PresetEntry {
            name: preset.name(),
            purpose: preset.purpose(),
            resolved: (&preset.design()).into(),
        };
        Self { presets: presets.iter().map(entry).collect() }
    }
}
