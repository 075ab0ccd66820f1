//! Searches against brute force.

use rsqrt_core::{
    Axis, Cancel, Design, DesignError, Goal, Grid, Inputs, Requirement, Search, SearchState, Unit,
};

/// `name=a,b` is a list and `name=a..b` a range.
pub fn grid(text: &str) -> Grid {
    let axes = text.split('&').map(|pair| pair.split_once('=').unwrap()).map(|(name, values)| {
        match values.split_once("..") {
            Some((from, to)) => (name, Axis::Range(from.parse().unwrap(), to.parse().unwrap())),
            None => (name, Axis::List(values.split(',').map(String::from).collect())),
        }
    });
    Grid::new(axes).unwrap()
}

pub fn storage_search(space: Grid, requirement: Requirement) -> Result<Search, DesignError> {
    Search::for_goal(space, Goal::new(requirement), None)
}

pub struct Outcome {
    pub front: Vec<Design>,
    nearest: Option<Design>,
}

/// Runs a search to its end, going through a checkpoint after every step.
pub fn run(search: &Search) -> Outcome {
    let mut state = SearchState::default();
    while state.steps_done() < search.steps() {
        search.advance(&mut state, &Cancel::default()).unwrap();
        assert_eq!(state.to_string().parse().as_ref(), Ok(&state));
    }
    Outcome { front: search.front(&state), nearest: state.nearest() }
}

pub fn price(unit: &Unit) -> (u64, u64) {
    let cost = unit.cost();
    (cost.storage_bits, cost.multiplier_bits)
}

pub fn proven_prices(state: &Outcome, target: Requirement) -> Vec<(u64, u64)> {
    let units = state.front.iter().copied().map(Unit::new);
    units
        .inspect(|unit| assert!(unit.accuracy().meets(target), "{}", unit.design()))
        .map(|unit| price(&unit))
        .collect()
}

fn every_design(grid: &Grid) -> impl Iterator<Item = Design> {
    (0..grid.combinations()).filter_map(|at| grid.design(at).ok())
}

fn brute_force(grid: &Grid, target: Requirement) -> Vec<(u64, u64)> {
    let units = every_design(grid).map(Unit::new);
    let mut prices: Vec<_> =
        units.filter(|unit| unit.accuracy().meets(target)).map(|unit| price(&unit)).collect();
    prices.sort_unstable();
    prices.dedup_by(|later, kept| later.1 >= kept.1);
    prices
}

const PLAIN: &str = "format=f16&table=main&integer_bit=false&word_rounding=nearest&interpolation=linear";

#[test]
fn the_front_of_a_small_f16_space_equals_brute_force() {
    let grid = grid(&format!(
        "{PLAIN}&address_bits=4..7&word_bits=6..9&seed_bits=7,9&interpolation_factor=1..16&sampling=midpoint,tuned\
         &trim_bits=0,2&odd_exponent=scale,table&iterations=1&guard_bits=1,3&rounding=nearest"
    ));
    for target in
        [Requirement::Faithful, Requirement::MaxUlp(0.7), Requirement::MaxUlp(3.0), Requirement::Bits(9)]
    {
        let search = storage_search(grid.clone(), target).unwrap();
        let expected = brute_force(&grid, target);
        assert!(search.tries_every_design() && expected.len() > 2);
        assert_eq!(proven_prices(&run(&search), target), expected, "{target:?}");
    }
}

#[test]
fn the_pruned_search_of_a_large_space_is_no_worse_than_brute_force_on_a_part_of_it() {
    let part = grid(&format!(
        "{PLAIN}&address_bits=4..10&word_bits=6..13&interpolation_factor=1..64&trim_bits=0,4&odd_exponent=scale,table&iterations=0,1&guard_bits=2"
    ));
    let search = storage_search(grid("format=f16"), Requirement::Faithful).unwrap();
    assert!(!search.tries_every_design());
    let found = proven_prices(&run(&search), Requirement::Faithful);
    assert!(found.is_sorted_by(|a, b| a.0 < b.0 && a.1 > b.1));
    for (storage, multipliers) in brute_force(&part, Requirement::Faithful) {
        assert!(
            found.iter().any(|found| found.0 <= storage && found.1 <= multipliers),
            "{storage}, {multipliers}"
        );
    }
}

#[test]
fn one_iteration_is_faithful_in_f32_from_at_most_350_bits_of_a_linear_table() {
    let space = grid("iterations=1&table=main&interpolation=linear&rounding=nearest&odd_exponent=scale");
    let state = run(&storage_search(space, Requirement::Faithful).unwrap());
    assert!(proven_prices(&state, Requirement::Faithful)[0].0 <= 350);
}

#[test]
fn a_search_keeps_to_the_values_it_was_given() {
    for space in [
        "format=bf16&address_bits=6&interpolation=hold",
        "format=bf16&interpolation_factor=8&seed_bits=9,12&trim_bits=3&sampling=left&odd_exponent=table_first",
        "format=bf16&interpolation=quadratic&curve_operand_bits=3&slope_bits=5..7&rounding=truncate",
        "format=f64&table=auxiliary&iterations=3&guard_bits=3&word_bits=8..12&rounding=correct",
    ] {
        let front = run(&storage_search(grid(space), Requirement::Faithful).unwrap()).front;
        assert!(!front.is_empty(), "{space}");
        for (design, (name, values)) in front
            .iter()
            .flat_map(|design| space.split('&').map(move |pair| (design, pair.split_once('=').unwrap())))
        {
            let value =
                design.entries().find(|(parameter, _)| parameter.name() == name).unwrap().1.to_string();
            let in_range = values.split_once("..").is_some_and(|(from, to)| {
                (from.parse().unwrap()..=to.parse().unwrap()).contains(&value.parse::<u32>().unwrap())
            });
            assert!(in_range || values.split(',').any(|allowed| allowed == value), "{name} in {design}");
        }
    }
}

#[test]
fn a_preset_pins_its_defaults_too() {
    let search = storage_search(grid("preset=bf16-correct&word_bits=7..12"), Requirement::Faithful).unwrap();
    let front = run(&search).front;
    assert!(search.tries_every_design() && !front.is_empty());
    for found in front {
        let (word, seed) = (found.word_bits(), found.seed_bits());
        assert_eq!(found, crate::design(&format!("preset=bf16-correct&word_bits={word}&seed_bits={seed}")));
    }
}

#[test]
fn an_unreachable_target_leaves_the_most_accurate_design() {
    let small = grid(&format!(
        "{PLAIN}&address_bits=2..4&word_bits=3..5&seed_bits=5&interpolation_factor=1..4&sampling=left,midpoint\
         &trim_bits=0&odd_exponent=scale&iterations=0&guard_bits=2&rounding=nearest"
    ));
    let state = run(&storage_search(small.clone(), Requirement::Faithful).unwrap());
    let error = |design| Unit::new(design).accuracy().max_ulp;
    assert_eq!(state.front, []);
    assert_eq!(error(state.nearest.unwrap()), every_design(&small).map(error).fold(f64::MAX, f64::min));

    let state = run(&storage_search(grid("format=bf16"), Requirement::MaxUlp(0.1)).unwrap());
    assert!(Unit::new(state.nearest.unwrap()).accuracy().meets(Requirement::Correct));
}

#[test]
fn a_space_with_no_design_is_refused_with_the_rule_it_breaks() {
    for (space, parameter) in [
        ("format=f16&address_bits=11", "address_bits"),
        ("table=auxiliary&sampling=left", "sampling"),
        ("format=f16&core_bits=3&table=auxiliary&sampling=left", "sampling"),
        ("format=f16&interpolation=linear&slope_bits=6", "slope_bits"),
        ("format=f16,f32", "format"),
    ] {
        assert_eq!(storage_search(grid(space), Requirement::Faithful).unwrap_err().parameter(), parameter);
    }
}

#[test]
fn the_share_that_is_done_is_unknown_at_first_and_then_runs_ahead_of_the_steps() {
    let search = storage_search(grid("format=bf16"), Requirement::Faithful).unwrap();
    let (mut state, mut shares) = (SearchState::default(), Vec::new());
    assert_eq!(search.share_done(&state), None);
    while state.steps_done() < search.steps() {
        search.advance(&mut state, &Cancel::default()).unwrap();
        shares.push(search.share_done(&state).unwrap());
    }
    assert!(shares.is_sorted() && shares[0] > 0.0 && shares.last() == Some(&1.0), "{shares:?}");
    assert!(shares[shares.len() / 4] > 0.8, "{shares:?}");
}

#[test]
fn the_front_of_a_small_space_equals_brute_force_for_other_formats() {
    let core = "table=main&integer_bit=false&word_rounding=nearest&interpolation=linear&address_bits=3..7&word_bits=6..11\
                &seed_bits=11&interpolation_factor=1..8&sampling=left,tuned&trim_bits=0&odd_exponent=table&iterations=0,1\
                &guard_bits=2&rounding=nearest";
    for space in [
        format!("format=s4.10&output_format=u5.3&core_bits=7,9&{core}"),
        format!("format=u10.2&output_format=bf16&core_bits=9&{core}"),
        "format=u8.4&output_format=u2.4&normalize=false&address_bits=8..12&sampling=left,midpoint,tuned&trim_bits=0,2".into(),
    ] {
        for target in [Requirement::Faithful, Requirement::MaxUlp(3.0), Requirement::Bits(5)] {
            let (search, expected) = (storage_search(grid(&space), target).unwrap(), brute_force(&grid(&space), target));
            assert!(search.tries_every_design() && !expected.is_empty(), "{space}");
            assert_eq!(proven_prices(&run(&search), target), expected, "{target:?} in {space}");
        }
    }
}

#[test]
fn a_range_leaves_out_the_inputs_that_cost_most() {
    let (range, cancel) = ("[1,256)".parse().unwrap(), Cancel::default());
    let whole = storage_search(grid("format=u8.8&iterations=0"), Requirement::Faithful).unwrap();
    let narrowed = run(&whole.clone().within(range).unwrap()).front;
    for &design in &narrowed {
        assert!(
            Unit::new(design)
                .measure(&Inputs::default().within(range), &cancel)
                .unwrap()
                .meets(Requirement::Faithful)
        );
    }
    assert!(price(&Unit::new(narrowed[0])).0 < proven_prices(&run(&whole), Requirement::Faithful)[0].0);
    assert!(whole.within("[256,512)".parse().unwrap()).is_none());
}

#[test]
fn a_search_of_direct_tables_takes_only_their_parameters() {
    let search = |space: &str| {
        storage_search(
            grid(&format!("format=u10.0&output_format=u1.7&normalize=false{space}")),
            Requirement::Correct,
        )
    };
    assert!(!proven_prices(&run(&search("").unwrap()), Requirement::Correct).is_empty());
    for (space, parameter) in [
        ("&iterations=0", "iterations"),
        ("&address_bits=11", "address_bits"),
        ("&on_zero=max,zero", "on_zero"),
    ] {
        assert_eq!(search(space).unwrap_err().parameter(), parameter);
    }
}
