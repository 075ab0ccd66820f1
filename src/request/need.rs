//! A need: a request for a design by its accuracy and limits, which a search must meet.

use std::sync::Arc;

use rsqrt_core::{Cancel, Design, Goal, Grid, Minimize, Requirement, Search, Unit};
use rsqrt_hdl::{Pipeline, RomStyle, RtlOptions};

use super::grid;
use super::params::Params;
use super::range::Range;
use super::rtl::{self, BYTE_ORDER, DEVICE};
use super::setting::Setting;
use super::target::{LIMITS, MINIMIZE, MONOTONIC, OBJECTIVES, Policy, TARGET};
use crate::problem::{Problem, Result};

#[derive(Clone, Debug)]
pub struct Need {
    space: Grid,
    /// The field of a JSON body that gave `space`, if one did.
    space_field: Option<&'static str>,
    pub goal: Goal,
    pub range: Option<Range>,
    pub saturation: Option<Policy>,
    pub options: RtlOptions,
}

impl Need {
    /// The need for the single best design. Returns `None` unless `params` have a target.
    pub fn best(params: &Params) -> Result<Option<Self>> {
        if !params.has(&TARGET) {
            return Ok(None);
        }
        let mut need = Self::front(params)?;
        need.goal.best_only = true;
        // A search is cached by its need, so the need has only the options that can change what it finds.
        // A serial form depends on the interface, and the flags of a result can take a further clock.
        let limits_clocks =
            need.goal.max_interval.is_some() || (need.goal.max_latency.is_some() && need.options.flags());
        let counts_all = need.goal.counts_resources() || params.has(&DEVICE) || limits_clocks;
        let needs_rom = need.options.rom() == RomStyle::File;
        let matters =
            |it: &&Setting| counts_all || it.changes_timing || (needs_rom && it.name == rtl::ROM.name);
        need.options = options(params, rtl::hardware_settings().filter(matters))?;
        Ok(Some(need))
    }

    /// The need for the whole Pareto front.
    pub fn front(params: &Params) -> Result<Self> {
        let requirement = params.text(&TARGET).and_then(Requirement::parse);
        let mut goal = Goal::new(requirement.ok_or_else(|| Problem::missing(TARGET.name, TARGET.kind))?);
        if params.flag(&rtl::INEXACT) && goal.requirement != Requirement::Correct {
            return Err(rtl::inexact_refusal(&format!("the target is {}", goal.requirement)));
        }
        let usual = if params.has(&DEVICE) { Minimize::Resources } else { Minimize::Area };
        goal.minimize = params.choice(&MINIMIZE, OBJECTIVES).unwrap_or(usual);
        goal.monotonic = params.flag(&MONOTONIC);
        for limit in LIMITS {
            *(limit.field)(&mut goal) = params.integer(&limit.setting).map(|most| most as u32);
        }
        Ok(Self {
            space: params.grid()?,
            space_field: None,
            goal,
            range: params.range()?,
            saturation: params.saturation(),
            options: options(params, rtl::SETTINGS.iter().chain([&BYTE_ORDER]))?,
        })
    }

    /// Makes the search choose among the designs in `space`, which came from this `field` of a JSON body.
    pub(super) fn among(self, space: Grid, field: &'static str) -> Self {
        Self { space, space_field: Some(field), ..self }
    }

    /// The options under which the search priced `unit`.
    pub fn options_for(&self, unit: &Unit, cancel: &Cancel) -> Result<RtlOptions> {
        match self.chooses_options(unit.design()) {
            true => Ok(self.options.chosen_for(unit, &self.goal, cancel)?),
            false => Ok(self.options.clone()),
        }
    }

    /// Whether the search places the products and the ROM of `design`, or chooses its serial form.
    pub fn chooses_options(&self, design: &Design) -> bool {
        (self.goal.minimize == Minimize::Resources && self.options.device().is_some())
            || self.goal.allows_serial()
            || design.is_recurrence()
    }

    /// Sets up the search, which takes a few milliseconds.
    pub fn search(&self) -> Result<Search> {
        let search = Search::for_goal(self.space.clone(), self.goal, Some(Arc::new(self.options.clone())));
        let search = search.map_err(|error| match self.space_field {
            Some(field) => grid::within(field, error),
            None => error.into(),
        })?;
        let Some(range) = &self.range else { return Ok(search) };
        let allowed =
            "a range that holds an input of the format whose result neither overflows nor is flushed";
        search.within(range.values).ok_or_else(|| range.refusal(allowed))
    }
}

/// The options that `params` give among these `settings`. A search may replace only a pipeline that was left out.
fn options<'a>(params: &Params, settings: impl Iterator<Item = &'a Setting>) -> Result<RtlOptions> {
    let options = params.rtl_options_among(settings)?;
    let is_full_as_given = params.has(&rtl::PIPELINE) && options.pipeline() == Pipeline::Full;
    Ok(if is_full_as_given { options.with_pinned_pipeline() } else { options })
}
