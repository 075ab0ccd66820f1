//! Searches by the costs of a netlist, against brute force and the presets.

use std::sync::Arc;

use rsqrt_core::{
    Axis, Cancel, Design, Goal, Grid, Minimize, Preset, Requirement, Search, SearchState, Unit,
};
use rsqrt_hdl::{RtlCost, RtlOptions};

fn grid(text: &str) -> Grid {
    let axes = text.split('&').map(|pair| pair.split_once('=').unwrap());
    Grid::new(axes.map(|(name, values)| (name, Axis::List(values.split(',').map(String::from).collect()))))
        .unwrap()
}

fn by_area(requirement: Requirement) -> Goal {
    let mut goal = Goal::new(requirement);
    goal.minimize = Minimize::Area;
    goal
}

/// The front and the nearest design, going through a checkpoint after every step.
fn run(space: &str, goal: Goal, options: &RtlOptions) -> (Vec<Design>, Option<Design>) {
    let search = Search::for_goal(grid(space), goal, Some(Arc::new(options.clone()))).unwrap();
    let mut state = SearchState::default();
    while state.steps_done() < search.steps() {
        search.advance(&mut state, &Cancel::default()).unwrap();
        state = state.to_string().parse().unwrap();
    }
    (search.front(&state), state.nearest())
}

fn best(space: &str, requirement: Requirement) -> Unit {
    let mut goal = by_area(requirement);
    goal.best_only = true;
    let unit = Unit::new(run(space, goal, &RtlOptions::default()).0[0]);
    assert!(unit.accuracy().meets(requirement), "{}", unit.design());
    unit
}

fn cost(unit: &Unit) -> RtlCost {
    RtlCost::new(unit, &RtlOptions::default())
}

#[test]
fn the_front_of_a_small_space_equals_brute_force_within_any_limits() {
    let space = "format=f16&table=main&integer_bit=true&word_rounding=nearest&interpolation=linear&sampling=tuned\
                 &address_bits=6,10&interpolation_factor=1,8,32&word_bits=7,11,12&seed_bits=13&trim_bits=0,3,6\
                 &odd_exponent=scale,table&iterations=0,1&guard_bits=2&rounding=nearest,truncate";
    let (options, all) = ("pipeline=fast&dsp=16x16".parse().unwrap(), grid(space));
    let units = (0..all.combinations()).filter_map(|at| all.design(at).ok()).map(Unit::new);
    let faithful = units.filter(|unit| unit.accuracy().meets(Requirement::Faithful));
    let costs = Vec::from_iter(faithful.map(|unit| RtlCost::new(&unit, &options)));
    let quickest = costs.iter().map(|cost| cost.latency).min().unwrap();
    let cost_of = |design| RtlCost::new(&Unit::new(design), &options);

    for limits in [(None, None), (Some(0), None), (None, Some(quickest))] {
        let mut goal = by_area(Requirement::Faithful);
        (goal.max_dsp_blocks, goal.max_latency) = limits;
        let keeps =
            |it: &&RtlCost| it.dsp_blocks <= limits.0.unwrap_or(99) && it.latency <= limits.1.unwrap_or(99);
        let mut expected = Vec::from_iter(costs.iter().filter(keeps).map(|it| (it.area, it.dsp_blocks)));
        expected.sort_unstable();
        expected.dedup_by(|later, kept| later.1 >= kept.1);
        let found = run(space, goal, &options).0.into_iter().map(cost_of).map(|it| (it.area, it.dsp_blocks));
        assert_eq!(Vec::from_iter(found), expected, "{limits:?}");
        assert!(expected.len() > usize::from(limits == (None, None)));
    }
    let mut goal = by_area(Requirement::Faithful);
    goal.max_latency = Some(quickest - 1);
    let (front, nearest) = run(space, goal, &options);
    assert!(front.is_empty() && cost_of(nearest.unwrap()).latency == quickest);
}

#[test]
fn the_best_design_is_no_larger_than_any_preset_that_is_as_accurate() {
    for (format, requirement) in
        ["bf16", "f16"].into_iter().flat_map(|it| [(it, Requirement::Faithful), (it, Requirement::Correct)])
    {
        let area = cost(&best(&format!("format={format}"), requirement)).area;
        let presets = Preset::ALL.iter().map(Preset::design).filter(|it| it.input_format().name() == format);
        let rivals = presets.map(Unit::new).filter(|unit| unit.accuracy().meets(requirement));
        assert!(area <= rivals.map(|unit| cost(&unit).area).min().unwrap(), "{format}, {requirement:?}");
    }
}

#[test]
fn fixed_point_takes_a_small_table_and_few_blocks() {
    assert!(best("format=s4.10&output_format=u5.3", Requirement::Faithful).cost().storage_bits <= 512);
    assert!(cost(&best("format=u16.16", Requirement::Faithful)).dsp_blocks <= 2);
}

#[test]
fn a_direct_table_is_chosen_where_it_is_smaller_unless_a_parameter_rules_it_out() {
    let formats = "format=u4.2&output_format=u2.6";
    let direct = best(formats, Requirement::Correct);
    assert!(!direct.design().normalize());
    assert!(!best("format=u8.4&method=direct", Requirement::Faithful).design().normalize());
    for pin in ["normalize=true", "method=newton", "iterations=0"] {
        let other = best(&format!("{formats}&{pin}"), Requirement::Correct);
        assert!(other.design().normalize() && cost(&other).area > cost(&direct).area, "{pin}");
    }
}
