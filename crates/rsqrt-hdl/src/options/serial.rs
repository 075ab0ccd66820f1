//! The options that spread a unit's work over clocks.

use rsqrt_core::Design;

use super::choice::{Interface, Normalizer, Pipeline};
use super::rtl_options::RtlOptions;

impl RtlOptions {
    /// The steps of a recurrence that go between two registers. By default 1.
    pub fn steps_per_clock(&self) -> u32 {
        self.steps_per_clock.unwrap_or(1)
    }

    /// How a serial recurrence normalises its input.
    pub fn normalizer(&self) -> Normalizer {
        self.normalizer.unwrap_or_default()
    }

    /// The same options, for a search that must keep their pipeline although its goal allows a serial unit.
    #[must_use]
    pub fn with_pinned_pipeline(&self) -> Self {
        Self { pins_pipeline: true, ..self.clone() }
    }

    /// Whether a query for the unit needs `pipeline=shared` to give the same hardware. That is so if a search has chosen
    /// it, or if the options are [simplified](Self::simplified_for) for a serial recurrence.
    pub fn pins_serial_form(&self) -> bool {
        self.pins_pipeline && self.pipeline == Pipeline::Shared
    }

    pub(crate) fn is_serial_recurrence(&self, design: &Design) -> bool {
        design.is_recurrence() && self.pipeline == Pipeline::Shared
    }

    /// The same options with `pipeline=shared`, if they leave a search that choice.
    pub(crate) fn made_serial(&self) -> Option<Self> {
        let serial = Self { pipeline: Pipeline::Shared, pins_pipeline: true, ..self.clone() };
        (self.pipeline == Pipeline::Full && !self.pins_pipeline && serial.check().is_ok()).then_some(serial)
    }

    /// These options with each `normalizer` that they allow, the quickest first.
    pub(crate) fn with_each_normalizer(&self) -> Vec<Self> {
        let choices = Normalizer::ALL.iter().filter(|&&it| self.normalizer.is_none_or(|given| given == it));
        let all = choices.map(|&it| Self {
            normalizer: Some(it).filter(|&it| it != Normalizer::default()),
            ..self.clone()
        });
        all.filter(|it| it.check().is_ok()).collect()
    }

    /// The same options with one more step in each clock. None if they don't allow that.
    pub(crate) fn with_more_steps_per_clock(&self) -> Option<Self> {
        Some(Self { steps_per_clock: Some(self.steps_per_clock() + 1), ..self.clone() })
            .filter(|it| it.check().is_ok())
    }

    /// The name and the value of an option that only a recurrence has a use for, if one is not at its default.
    pub(crate) fn option_of_steps(&self) -> Option<(&'static str, String)> {
        let steps =
            (self.steps_per_clock() > 1).then(|| ("steps_per_clock", self.steps_per_clock().to_string()));
        steps.or((self.normalizer() != Normalizer::default())
            .then(|| ("normalizer", self.normalizer().to_string())))
    }

    pub(crate) fn pins_steps_per_clock(&self) -> bool {
        self.steps_per_clock.is_some()
    }

    /// The default options, with only the form of a serial recurrence taken from these.
    pub(crate) fn serial_form_alone(&self) -> Self {
        let Self { pipeline, steps_per_clock, normalizer, .. } = *self;
        Self { pipeline, steps_per_clock, normalizer, interface: Some(Interface::Ready), ..Self::default() }
    }

    /// The same options, without those for steps or for a ROM that `design` has no use for.
    pub(crate) fn without_idle_options(&self, design: &Design) -> Self {
        let has_steps = design.is_recurrence();
        Self {
            steps_per_clock: self.steps_per_clock.filter(|&steps| has_steps && steps > 1),
            normalizer: self.normalizer.filter(|&it| has_steps && it != Normalizer::default()),
            rom_style: self.rom_style.filter(|_| !has_steps),
            pins_pipeline: self.pins_pipeline || self.is_serial_recurrence(design),
            ..self.clone()
        }
    }
}
