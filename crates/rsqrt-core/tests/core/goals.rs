//! What a search's goal chooses.

use rsqrt_core::{Cancel, Goal, Minimize, Requirement, Search, SearchState, Unit};

use crate::search::{grid, price, proven_prices, run, storage_search};

#[test]
fn the_front_can_start_from_either_end_or_be_only_its_first_design() {
    let front = |minimize, best_only| {
        let mut goal = Goal::new(Requirement::Faithful);
        (goal.minimize, goal.best_only) = (minimize, best_only);
        let front = run(&Search::for_goal(grid("format=bf16&iterations=0"), goal, None).unwrap()).front;
        Vec::from_iter(front.into_iter().map(|design| price(&Unit::new(design))))
    };
    let whole = front(Minimize::StorageBits, false);
    assert!(whole.len() > 2 && whole.iter().rev().eq(&front(Minimize::MultiplierBits, false)));
    assert_eq!(front(Minimize::StorageBits, true), whole[..1]);
    assert_eq!(front(Minimize::MultiplierBits, true), whole[whole.len() - 1..]);
}

#[test]
fn a_goal_about_a_netlist_needs_hardware() {
    let [mut by_area, mut limited] = [Goal::new(Requirement::Faithful); 2];
    (by_area.minimize, limited.max_latency) = (Minimize::Area, Some(4));
    for goal in [by_area, limited] {
        assert_eq!(Search::for_goal(grid("format=bf16"), goal, None).unwrap_err().parameter(), "hardware");
    }
}

#[test]
fn a_search_in_fixed_point_chooses_the_core_bits_unless_they_are_given() {
    let least_multipliers = |more: &str| {
        let space =
            grid(&format!("format=u8.8&iterations=1&table=main&interpolation=hold&rounding=nearest{more}"));
        let found = run(&storage_search(space, Requirement::Faithful).unwrap());
        (
            proven_prices(&found, Requirement::Faithful).pop().unwrap().1,
            found.front.last().unwrap().core_bits(),
        )
    };
    let (chosen, given) = (least_multipliers(""), least_multipliers("&core_bits=14"));
    assert!(chosen.0 < given.0 && chosen.1 < given.1 && given.1 == 14, "{chosen:?}, {given:?}");
}

#[test]
fn a_number_of_bits_is_proven_by_the_bound_where_inputs_are_too_many() {
    let found =
        run(&storage_search(grid("format=f64&iterations=0&table=main"), Requirement::Bits(12)).unwrap());
    let accuracy = Unit::new(found.front[0]).accuracy();
    assert!(
        !accuracy.exhaustive
            && accuracy.meets(Requirement::Bits(12))
            && !accuracy.meets(Requirement::Bits(13))
    );
    assert!(
        accuracy.accurate_bits >= accuracy.bound_bits && accuracy.bound_bits >= Some(12.0),
        "{accuracy:?}"
    );
}

#[test]
fn a_cancelled_step_leaves_the_state_as_it_was() {
    for space in ["format=u8.8", "preset=bf16-correct"] {
        let (cancel, mut state) = (Cancel::default(), SearchState::default());
        cancel.cancel();
        assert!(
            storage_search(grid(space), Requirement::Faithful).unwrap().advance(&mut state, &cancel).is_err()
        );
        assert_eq!(state, SearchState::default());
    }
}

#[test]
fn a_design_that_is_found_keeps_the_rules_for_zero_and_negative_inputs() {
    let pairs = [
        ("s6.0", "u4.1"),
        ("u6.0", "u2.2"),
        ("s3.4", "s4.2"),
        ("u5.2", "u5.0"),
        ("s8.0", "u1.3"),
        ("u-1.6", "u6.0"),
    ];
    let mut direct_tables = 0;
    for ((input, output), on_zero) in pairs.into_iter().flat_map(|pair| [(pair, "max"), (pair, "zero")]) {
        for (more, requirement) in
            [("", Requirement::Faithful), ("&normalize=false", Requirement::MaxUlp(40.0))]
        {
            let space = grid(&format!("format={input}&output_format={output}&on_zero={on_zero}{more}"));
            let front = run(&storage_search(space, requirement).unwrap()).front;
            assert!(!front.is_empty(), "{input} to {output}{more}");
            for design in front {
                let (unit, format) = (Unit::new(design), design.input_format());
                let promised = if on_zero == "max" { design.output_format().largest() } else { 0 };
                let mut specials = [0].into_iter().chain(format.largest() + 1..1 << format.width());
                assert!(specials.all(|input| unit.evaluate(input) == promised), "{design}");
                direct_tables += usize::from(!design.normalize());
            }
        }
    }
    assert!(direct_tables >= 12);
}
