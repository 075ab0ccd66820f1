//! The size of what the search finds for usual needs. A change that makes one of them larger fails here.
//!
//! When the search or the hardware improves, lower the figure to what is now found.

use std::sync::Arc;

use rsqrt_core::Minimize::{Area, DspBlocks, StorageBits};
use rsqrt_core::Requirement::{Bits, Correct, Faithful, MaxUlp};
use rsqrt_core::{Axis, Cancel, Goal, Grid, Minimize, Requirement, Search, SearchState, Unit};
use rsqrt_hdl::{RtlCost, RtlOptions};

/// The formats, any range of inputs, the accuracy, the cost that is minimised, and the value of that cost.
const NEEDS: [(&str, Option<&str>, Requirement, Minimize, u64); 26] = [
    ("format=bf16", None, Faithful, Area, 89),
    ("format=bf16", None, Correct, Area, 124),
    ("format=f16", None, Faithful, Area, 194),
    ("format=f16", None, Correct, Area, 313),
    ("format=f32", None, Faithful, Area, 2045),
    ("format=f32", None, Correct, Area, 5421),
    ("format=f32", None, Bits(12), Area, 312),
    ("format=f32", None, Faithful, StorageBits, 3),
    ("format=f32", None, Faithful, DspBlocks, 1),
    ("format=f64", None, Faithful, Area, 14988),
    ("format=u16.16", None, Faithful, Area, 973),
    ("format=u1.15", Some("[1,2)"), Faithful, Area, 573),
    ("format=s4.10&output_format=u5.3", None, Faithful, Area, 69),
    ("format=u4.2&output_format=u2.6", None, Correct, Area, 35),
    ("format=f32&output_format=bf16", None, MaxUlp(2.0), Area, 119),
    ("function=sqrt&format=f16", None, Correct, Area, 212),
    ("function=sqrt&format=f32", None, Faithful, Area, 646),
    ("function=sqrt&format=u8.8", None, Faithful, Area, 128),
    ("function=reciprocal&format=f16", None, Correct, Area, 286),
    ("function=reciprocal&format=f32", None, Faithful, Area, 1044),
    ("function=reciprocal&format=s8.8", None, Faithful, Area, 201),
    ("function=sqrt&format=f16&method=polynomial", None, Correct, Area, 298),
    ("function=sqrt&format=f32&method=polynomial", None, Faithful, Area, 1738),
    ("function=sqrt&format=u8.8&method=polynomial", None, Faithful, Area, 270),
    ("function=reciprocal&format=f16&method=polynomial", None, Correct, Area, 370),
    ("function=reciprocal&format=f32&method=polynomial", None, Faithful, Area, 1926),
];

/// The same with the products in logic: the formats, the accuracy and the area.
const IN_LOGIC: [(&str, Requirement, u32); 8] = [
    ("format=bf16", Faithful, 87),
    ("format=bf16", Correct, 112),
    ("format=f16", Faithful, 160),
    ("format=f16", Correct, 239),
    ("format=u16.16", Faithful, 649),
    ("format=u1.16&input_range=[1,2)", Faithful, 195),
    ("function=sqrt&format=u1.10&input_range=[1,2)", Faithful, 52),
    ("function=reciprocal&format=u1.10&input_range=[1,2)", Faithful, 58),
];

fn best(
    formats: &str,
    range: Option<&str>,
    (requirement, minimize): (Requirement, Minimize),
    options: &RtlOptions,
) -> Unit {
    let mut goal = Goal::new(requirement);
    (goal.minimize, goal.best_only) = (minimize, true);
    let pairs = formats.split('&').map(|pair| pair.split_once('=').unwrap());
    let grid = Grid::new(pairs.map(|(name, value)| (name, Axis::List(vec![value.into()])))).unwrap();
    let mut search = Search::for_goal(grid, goal, Some(Arc::new(options.clone()))).unwrap();
    if let Some(range) = range {
        search = search.within(range.parse().unwrap()).unwrap();
    }
    let mut state = SearchState::default();
    while state.steps_done() < search.steps() {
        search.advance(&mut state, &Cancel::default()).unwrap();
    }
    Unit::new(search.front(&state)[0])
}

#[test]
fn the_search_finds_units_of_the_pinned_sizes() {
    let found = NEEDS.map(|(formats, range, requirement, minimize, _)| {
        let unit = best(formats, range, (requirement, minimize), &RtlOptions::default());
        let rtl = RtlCost::new(&unit, &RtlOptions::default());
        match minimize {
            Area => rtl.area.into(),
            DspBlocks => rtl.dsp_blocks.into(),
            _ => unit.cost().storage_bits,
        }
    });
    assert_eq!(found, NEEDS.map(|need| need.4));
}

#[test]
fn the_search_finds_units_of_the_pinned_sizes_in_logic() {
    let options = "multipliers=logic".parse().unwrap();
    let found = IN_LOGIC.map(|(formats, requirement, _)| {
        RtlCost::new(&best(formats, None, (requirement, Area), &options), &options).area
    });
    assert_eq!(found, IN_LOGIC.map(|need| need.2));
}
