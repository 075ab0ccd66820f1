//! The designs of a sweep: a grid, or a list of queries.

use rom_image::message;
use rsqrt_core::{Design, DesignError, Grid};
use rsqrt_hdl::RtlOptions;

use super::json::{Json, Object};
use super::params::{ParameterSet, Params};
use super::target::TARGET;
use super::{grid, rtl, search};
use crate::problem::{Code, Problem, Result};

const MAX_COMBINATIONS: u64 = 1_000_000;
/// The time to read a grid grows with the square of its lists, so its text has a limit of its own.
const MAX_GRID_BYTES: usize = 64 << 10;
pub const MAX_LISTED: usize = 4096;

pub enum Designs {
    Grid(Box<Grid>, Box<RtlOptions>),
    List(Vec<(Design, RtlOptions)>),
}

impl Designs {
    /// Reads `grid` or `designs`, and the options of the RTL, from the `body` of a sweep.
    pub fn read(body: &Object<'_>) -> Result<Self> {
        let shared = search::given(body, rtl::SETTINGS.iter())?;
        let options = options(shared.iter().cloned())?;
        let Some(queries) = body.get("designs") else {
            let allowed = "an object of parameters and their values, or else designs, a list of queries";
            return Ok(Self::Grid(
                Box::new(checked_grid(body.require("grid", allowed)?)?),
                Box::new(options),
            ));
        };
        if body.get("grid").is_some() {
            return Err(Problem::out_of_place("designs", "a sweep without a grid"));
        }
        let mut list = Vec::new();
        let allowed = format!("a list of 1 to {MAX_LISTED} queries");
        queries.for_each("designs", |query| {
            if list.len() == MAX_LISTED {
                return Err(queries.invalid("designs", &allowed));
            }
            listed(query, &format!("designs[{}]", list.len()), &shared).map(|design| list.push(design))
        })?;
        if list.is_empty() { Err(queries.invalid("designs", allowed)) } else { Ok(Self::List(list)) }
    }

    /// The number of combinations, possible or not.
    pub fn combinations(&self) -> u64 {
        match self {
            Self::Grid(grid, _) => grid.combinations(),
            Self::List(list) => list.len() as u64,
        }
    }

    /// The design of the combination at `position`, or why there is none.
    pub fn design(&self, position: u64) -> Result<Design, DesignError> {
        match self {
            Self::Grid(grid, _) => grid.design(position),
            Self::List(list) => Ok(list[position as usize].0),
        }
    }

    pub fn options(&self, position: u64) -> &RtlOptions {
        match self {
            Self::Grid(_, options) => options,
            Self::List(list) => &list[position as usize].1,
        }
    }
}

fn options(pairs: impl Iterator<Item = (String, String)>) -> Result<RtlOptions> {
    Params::new(ParameterSet::NOTHING.using_rtl_options(), pairs)?.rtl_options()
}

fn is_option(name: &str) -> bool {
    rtl::SETTINGS.iter().any(|setting| setting.name == name)
}

fn misplaced_option(name: &str) -> Problem {
    let detail = format!("{name} must be the same for every design, so give it as a field of the sweep");
    Problem::new(Code::UnknownParameter, detail)
}

fn checked_grid(value: Json<'_>) -> Result<Grid> {
    let too_large =
        |what| Problem::new(Code::GridTooLarge, format!("grid has {what}; split it")).about("grid");
    if value.source().len() > MAX_GRID_BYTES {
        return Err(too_large(format!("more than the limit of {MAX_GRID_BYTES} bytes")));
    }
    if let Some((name, _)) = value.object("grid")?.fields.iter().find(|(name, _)| is_option(name)) {
        return Err(misplaced_option(name).about(&format!("grid.{name}")));
    }
    let grid = grid::parse(value, "grid")?;
    match grid.combinations() {
        ..=MAX_COMBINATIONS => Ok(grid),
        count => Err(too_large(format!("{count} combinations, but may have {MAX_COMBINATIONS}"))),
    }
}

/// Reads the query in the field `path`. It may have the options that a row's query has, and those replace the `shared`
/// ones of the same names.
fn listed(query: Json<'_>, path: &str, shared: &[(String, String)]) -> Result<(Design, RtlOptions)> {
    let text = query
        .string()
        .ok_or_else(|| query.invalid(path, r#"a query, such as "preset=mlt-b&iterations=1""#))?;
    let within =
        |problem: Problem| Problem::new(problem.code, message!("{path}: ", ..problem.detail)).about(path);
    let (own, design): (Vec<_>, Vec<_>) = Params::split_pasted(&text).partition(|(name, _)| is_option(name));
    if let Some((name, _)) = own.iter().find(|(name, value)| !rtl::may_be_chosen(name, value)) {
        return Err(within(misplaced_option(name)));
    }
    if design.iter().any(|(name, _)| name == TARGET.name) {
        let detail = "a sweep does not search, so list the query that /v1/design finds for the target";
        return Err(within(Problem::new(Code::InvalidParameter, detail)));
    }
    let design = Design::from_pairs(design.iter().map(|(name, value)| (name.as_str(), value.as_str())));
    let others = shared.iter().filter(|(name, _)| own.iter().all(|(own, _)| own != name));
    Ok((design.map_err(|error| within(error.into()))?, options(others.chain(&own).cloned()).map_err(within)?))
}
