//! Runs the search for a `Need`, and explains the failure if it finds no design.

use rom_image::{Message, message};
use rsqrt_core::{Cancel, Design, Inputs, Parameter, Search, SearchState, Unit};
use rsqrt_hdl::RtlOptions;

use crate::problem::{Code, Problem, Result};
use crate::report::caution;
use crate::report::row::Row;
use crate::report::saturation::Overflow;
use crate::request::coverage::Coverage;
use crate::request::need::Need;
use crate::request::target::{LIMITS, MONOTONIC, Policy, TARGET};
use crate::request::{self, Params};

/// What a search for one design has found.
#[derive(Clone)]
pub struct Best {
    pub design: Design,
    /// The options of its RTL, if the search chose any.
    options: Option<RtlOptions>,
}

impl Best {
    /// Gives `params` the options that the search chose, and returns the design.
    pub fn apply(self, params: &mut Params) -> Design {
        self.options.iter().for_each(|options| params.adopt(options));
        self.design
    }
}

/// A need, and the search that is to meet it.
pub struct SearchPlan {
    pub need: Need,
    pub search: Search,
    /// One design of the search. All its designs have the same formats as this one.
    example: Option<Design>,
    /// Warnings about how the user spelt the need.
    spelling_warnings: Vec<Message>,
}

impl SearchPlan {
    /// Plans the search for `need`, which was read from `params`. This takes a few milliseconds.
    pub fn new(need: Need, params: &Params) -> Result<Self> {
        let search = need.search()?;
        let example = search.deepest_designs().first().copied();
        example.iter().zip(&need.range).try_for_each(|(design, range)| range.check(design))?;
        Ok(Self { need, search, example, spelling_warnings: caution::bare_numbers(params).collect() })
    }

    /// Plans the search that a JSON body asks for.
    pub fn from_json(text: &str) -> Result<Self> {
        let (need, params) = request::search::parse(text)?;
        Self::new(need, &params)
    }

    /// Fails if more inputs saturate than the need allows. That depends only on the formats, so no design can avoid it.
    pub fn check_saturation(&self) -> Result<()> {
        let overflow = self.example.and_then(|design| Overflow::of(&design, self.need.range.as_ref()));
        let why = match (overflow, self.need.saturation) {
            (Some(overflow), Some(Policy::Refuse)) => overflow.refusal(),
            (Some(overflow), None) if overflow.is_total() => message!(
                ..overflow.cause(),
                ", so the unit would give a constant; ",
                ..overflow.remedy(),
                ", and ",
                saturation = "allow",
                " accepts the constant"
            ),
            _ => return Ok(()),
        };
        Err(self.unreached(why).about(Parameter::OutputFormat.name()))
    }

    /// The warnings that hold for every design that the search may find.
    pub fn warnings(&self) -> Vec<Message> {
        let Some(design) = self.example else { return Vec::new() };
        let mut warnings = caution::of_formats(&design, self.need.range.as_ref());
        if let Some(bits) = self.need.goal.requirement.bits() {
            warnings.extend(caution::too_few_bits_in_format(&design, self.need.range.as_ref(), bits));
        }
        [self.spelling_warnings.clone(), warnings].concat()
    }

    /// The problem of a search that has found nothing.
    pub fn unreached(&self, why: impl Into<Message>) -> Problem {
        let target = self.need.goal.requirement.to_string();
        Problem::new(
            Code::TargetNotReached,
            message!("no design was found for ", target = target, ": ", ..why),
        )
    }

    pub fn row(&self, design: Design, cancel: &Cancel) -> Result<Row> {
        self.measured(&Unit::build(design, cancel)?, None, cancel)
    }

    /// The row of the design that came nearest, if the search found none. Where a proof would take long and samples
    /// already miss the target, the row has only those samples.
    pub fn nearest(&self, state: &SearchState, cancel: &Cancel) -> Result<Option<Row>> {
        let Some(design) = state.nearest() else { return Ok(None) };
        let (unit, all) = (Unit::build(design, cancel)?, self.coverage(None).inputs());
        if all.take_long_to_try(&design) {
            let row = self.measured(&unit, Some((Inputs::DEFAULT_SAMPLES, Inputs::DEFAULT_SEED)), cancel)?;
            if row.accuracy.refutes(self.need.goal.requirement) {
                return Ok(Some(row));
            }
        }
        self.measured(&unit, None, cancel).map(Some)
    }

    fn coverage(&self, samples: Option<(u64, u64)>) -> Coverage {
        Coverage { samples, range: self.need.range.clone() }
    }

    fn measured(&self, unit: &Unit, samples: Option<(u64, u64)>, cancel: &Cancel) -> Result<Row> {
        Row::of_unit(unit, &self.coverage(samples), &self.need.options_for(unit, cancel)?, None, cancel)
    }

    /// Runs every step of the search. `progress` is called with the share that is done, from 0 to 1.
    pub fn run(&self, cancel: &Cancel, mut progress: impl FnMut(f64)) -> Result<SearchState> {
        let (search, mut state) = (&self.search, SearchState::default());
        while state.steps_done() < search.steps() {
            search.advance(&mut state, cancel)?;
            progress(search.share_done(&state).unwrap_or(state.steps_done() as f64 / search.steps() as f64));
        }
        Ok(state)
    }

    /// Runs the search to the end, and returns the best design.
    pub fn find(&self, cancel: &Cancel, progress: impl FnMut(f64)) -> Result<Best> {
        self.check_saturation()?;
        let state = self.run(cancel, progress)?;
        if let Some(&design) = self.search.front(&state).first() {
            let choose = || self.need.options_for(&Unit::build(design, cancel)?, cancel);
            return Ok(Best {
                design,
                options: self.need.chooses_options(&design).then(choose).transpose()?,
            });
        }
        let nearest = self.nearest(&state, cancel)?;
        let (parameter, obstacle) = self.obstacle(nearest.as_ref());
        let mut problem = self.unreached(obstacle).about(parameter);
        let is_hopeless =
            nearest.as_ref().is_some_and(|row| row.accuracy.correctly_rounded && parameter == TARGET.name);
        let is_unasked = !self.search.deepest_designs().iter().any(Design::is_recurrence);
        if is_unasked && !is_hopeless && parameter == TARGET.name {
            problem = problem
                .with_advice(message!(method = "recurrence", " rounds any formats correctly, with no table"));
        }
        if !self.search.tries_every_design() && !is_hopeless {
            problem = problem.with_advice("not every design is tried, and a Newton-Raphson table of over 2^14 words an octave may need its address_bits and interpolation_factor given");
        }
        Err(nearest.iter().fold(problem, |problem, row| {
            problem.with_advice(format_args!("the nearest is {}", row.resolved.query)).with_nearest(row)
        }))
    }

    /// Explains a failed search from its `nearest` design. Returns the parameter that was not met, and the reason.
    pub fn obstacle(&self, nearest: Option<&Row>) -> (&'static str, String) {
        let Some(Row { cost, accuracy, resolved, .. }) = nearest else {
            return (
                TARGET.name,
                "none that was tried is accurate enough and gives zero the result that on_zero asks for"
                    .into(),
            );
        };
        if let Some(why) = accuracy.shortfall(self.need.goal.requirement) {
            let cause = match accuracy.correctly_rounded {
                true => "rounding alone costs up to half an ULP, however fine the format",
                false => "none that was tried with the parameters given is accurate enough",
            };
            let shares_zero = resolved.parsed().is_some_and(|design| {
                !design.normalize() && design.address_bits() < design.input_format().magnitude_bits()
            });
            let rule = ". In a direct table, word 0 must hold the result that on_zero asks for, and the least inputs share that word";
            let rule = if shares_zero { rule } else { "" };
            return (TARGET.name, format!("{cause}; in the most accurate one, {why}{rule}"));
        }
        let (mut goal, figures) = (self.need.goal, serde_json::json!(cost));
        let broken = LIMITS.iter().filter_map(|limit| {
            let (name, figure, most) = (limit.setting.name, limit.figure, (*(limit.field)(&mut goal))?);
            let found = figure
                .split('.')
                .fold(&figures, |within, field| &within[field])
                .as_u64()
                .filter(|&found| found > most.into())?;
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
            None if goal.monotonic => {
                (MONOTONIC.name, "monotonic is true, and no design that was tried is proven to be both accurate enough and monotonic".into())
            }
            None => (TARGET.name, "the search passed over the nearest design, which meets it".into()),
        }
    }
}
