//! A design that is asked for by what it must do, and the search that finds it.

use std::sync::Arc;

use rsqrt_core::{
    Cancel, Design, DesignError, Goal, Grid, Minimize, Parameter, Requirement, Search, SearchState,
};
use rsqrt_hdl::RtlOptions;

use super::caution;
use super::coverage::{Coverage, RANGE, Range};
use super::rom_file::BYTE_ORDER;
use super::row::Row;
use super::rtl::{self, DSP, LATENCY, PIPELINE};
use super::saturation::Overflow;
use crate::problem::{Code, Problem, Result};
use crate::request::target::{
    self, MAX_DSP_BLOCKS, MAX_LATENCY, MINIMIZE, OBJECTIVES, Policy, SATURATION, TARGET,
};
use crate::request::{Params, Setting, Takes, requirement};

/// The options of the RTL that change its blocks or its latency.
const TIMING: &[Setting] = &[PIPELINE, LATENCY, DSP];

/// What a route takes that has a design and these `settings`. Each takes all that describes a unit or its files,
/// and with a target all that the search goes by. So one query gives one unit on any of them.
pub const fn design_and(settings: &'static [Setting]) -> Takes {
    const SHARED: &[&[Setting]] = &[rtl::SETTINGS, &[RANGE, BYTE_ORDER]];
    Takes { design: true, settings, shared: SHARED, with_target: target::SETTINGS, check: Some(check_shared) }
}

fn check_shared(params: &Params) -> Result<()> {
    if !params.has(&TARGET) && params.as_given("require").is_none() {
        params.refuse(&[SATURATION], "a request with a target or with require")?;
    }
    rtl::options(params).map(drop)
}

#[derive(Clone, PartialEq)]
pub struct Need {
    pub space: Grid,
    pub goal: Goal,
    pub range: Option<Range>,
    pub saturation: Option<Policy>,
    pub options: RtlOptions,
}

impl Need {
    /// None unless there is a target.
    pub fn of(params: &Params) -> Result<Option<Self>> {
        let Some(mut goal) = params.text(&TARGET).and_then(requirement::parse).map(Goal::new) else {
            return Ok(None);
        };
        let named = OBJECTIVES.iter().find(|&&(name, _)| params.text(&MINIMIZE) == Some(name));
        (goal.minimize, goal.best_only) = (named.map_or(Minimize::Area, |&(_, minimize)| minimize), true);
        goal.max_dsp_blocks = params.integer(&MAX_DSP_BLOCKS).map(|most| most as u32);
        goal.max_latency = params.integer(&MAX_LATENCY).map(|most| most as u32);
        let (range, options) = (Range::given(params)?, rtl::options_among(params, TIMING)?);
        Ok(Some(Self { space: params.grid()?, goal, range, saturation: Policy::of(params), options }))
    }

    /// It takes a few milliseconds. `blame` places a fault of the space.
    pub fn search(&self, blame: impl FnOnce(DesignError) -> Problem) -> Result<Search> {
        let search = Search::for_goal(self.space.clone(), self.goal, Some(Arc::new(self.options.clone())));
        let (search, allowed) = (search.map_err(blame)?, "a range that holds an input of the format");
        let Some(range) = &self.range else { return Ok(search) };
        search.within(range.values).ok_or_else(|| range.refusal(allowed))
    }

    /// Fails if the formats of its `search` saturate more than it allows. No design can help that.
    pub fn check_saturation(&self, search: &Search) -> Result<()> {
        let overflow = example(search).and_then(|design| Overflow::of(&design, self.range.as_ref()));
        let why = match (overflow, self.saturation) {
            (Some(overflow), Some(Policy::Refuse)) => overflow.refusal(),
            (Some(overflow), None) if overflow.is_total() => format!(
                "{}, so the unit would give a constant; {}, and saturation=allow accepts the constant",
                overflow.cause(),
                overflow.remedy()
            ),
            _ => return Ok(()),
        };
        Err(self.unreached(why).about(Parameter::OutputFormat.name()))
    }

    /// What holds for every design that its `search` may find.
    pub fn warnings(&self, search: &Search) -> Vec<String> {
        let Some(design) = example(search) else { return Vec::new() };
        let mut warnings = caution::of_formats(&design, self.range.as_ref());
        if let Requirement::Bits(bits) = self.goal.requirement {
            warnings.extend(caution::few_bits(&design, self.range.as_ref(), bits));
        }
        warnings
    }

    fn unreached(&self, why: String) -> Problem {
        let target = requirement::spell(self.goal.requirement);
        Problem::new(Code::TargetNotReached, format!("no design was found for target={target}: {why}"))
    }

    pub fn row(&self, design: Design, cancel: &Cancel) -> Result<Row> {
        let coverage = Coverage { samples: None, range: self.range.clone() };
        Row::measure(design, &coverage, &self.options, None, cancel)
    }

    /// Runs its `search` to the end, for the best design.
    pub fn find(&self, search: &Search, cancel: &Cancel, progress: impl FnMut(f64)) -> Result<Design> {
        self.check_saturation(search)?;
        let state = run(search, cancel, progress)?;
        if let Some(&best) = search.front(&state).first() {
            return Ok(best);
        }
        let nearest = state.nearest().map(|design| self.row(design, cancel)).transpose()?;
        let (parameter, obstacle) = self.obstacle(nearest.as_ref());
        let mut problem = self.unreached(obstacle).about(parameter);
        let is_hopeless =
            nearest.as_ref().is_some_and(|row| row.accuracy.correctly_rounded && parameter == TARGET.name);
        if !search.tries_every_design() && !is_hopeless {
            problem = problem.with_advice("not every design is tried, and a table of over 2^14 words an octave may need its address_bits and interpolation_factor given");
        }
        Err(nearest.iter().fold(problem, |problem, row| {
            problem.with_advice(format_args!("the nearest is {}", row.resolved.query)).with_nearest(row)
        }))
    }

    /// For a search that found only this `nearest` design: the parameter that stood in the way, and how.
    pub fn obstacle(&self, nearest: Option<&Row>) -> (&'static str, String) {
        let Some(Row { cost, accuracy, resolved, .. }) = nearest else {
            return (
                TARGET.name,
                "none that was tried is accurate enough and gives zero the result that on_zero asks for"
                    .into(),
            );
        };
        if let Some(why) = accuracy.shortfall(self.goal.requirement) {
            let cause = match accuracy.correctly_rounded {
                true => "rounding alone costs up to half an ULP, however fine the format",
                false => "none that was tried with the parameters given is accurate enough",
            };
            let shares_zero = resolved.query.parse().is_ok_and(|design: Design| {
                !design.normalize() && design.address_bits() < design.input_format().magnitude_bits()
            });
            let rule = ". In a direct table, word 0 must hold the result that on_zero asks for, and the least inputs share that word";
            let rule = if shares_zero { rule } else { "" };
            return (TARGET.name, format!("{cause}; in the most accurate one, {why}{rule}"));
        }
        let limits = [
            (MAX_DSP_BLOCKS.name, self.goal.max_dsp_blocks, "dsp_blocks", cost.dsp_blocks),
            (MAX_LATENCY.name, self.goal.max_latency, "latency", cost.latency),
        ];
        let broken = limits.into_iter().filter_map(|(name, most, figure, found)| {
            let (most, found) = most.zip(found).filter(|(most, found)| found > most)?;
            Some((
                name,
                format!(
                    "{name} is {most}, and the nearest design that is accurate enough has {figure} {found}"
                ),
            ))
        });
        let (names, reasons): (Vec<_>, Vec<_>) = broken.unzip();
        match names.first() {
            Some(name) => (name, reasons.join("; ")),
            None => (TARGET.name, "the search passed over the nearest design, which meets it".into()),
        }
    }
}

/// Some design with the formats that all those of `search` have.
fn example(search: &Search) -> Option<Design> {
    search.deepest_designs().first().copied()
}

/// Every step of `search`. `progress` hears about how much of it is done, from 0 to 1.
pub fn run(search: &Search, cancel: &Cancel, mut progress: impl FnMut(f64)) -> Result<SearchState> {
    let mut state = SearchState::default();
    while state.steps_done() < search.steps() {
        search.advance(&mut state, cancel)?;
        progress(search.share_done(&state).unwrap_or(state.steps_done() as f64 / search.steps() as f64));
    }
    Ok(state)
}

/// The design that `params` give. If they leave something out, it advises `target`, as that is spelt.
pub fn given(params: &Params, target: &str) -> Result<Design> {
    let design = params.design().map_err(|problem| match problem.code {
        Code::MissingParameter => {
            problem.with_advice(format_args!("or give {target}, to have the rest found"))
        }
        _ => problem,
    })?;
    Range::of(params, &design).map(|_| design)
}
