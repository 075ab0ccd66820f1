//! Every span against the values that its signal really takes.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::Span;
use crate::datapath::Lookup;
use crate::format::Reduced;
use crate::{Design, Preset, Unit};

/// Valid designs, small enough to build at once, with many at the limits of a parameter.
fn designs() -> impl Strategy<Value = Design> {
    let names = (
        select(&[("f16", 10u32), ("bf16", 7), ("f32", 23), ("f64", 52)][..]),
        select(&["main", "main", "auxiliary"][..]),
        select(&["linear", "linear", "hold", "quadratic"][..]),
        select(&["left", "midpoint"][..]),
        select(&["scale", "table", "table_first"][..]),
        select(&["truncate", "nearest"][..]),
        select(&["truncate", "nearest", "correct"][..]),
    );
    let width = || prop_oneof![2..5u32, 2..=60u32];
    let numbers = (1..7u32, 0..52u32, width(), width(), any::<bool>(), 0..=8u32, 0..=8u32);
    let parabola = (width(), width(), 0..52u32);
    (names, numbers, parabola).prop_filter_map("a valid design", |(names, numbers, parabola)| {
        let ((format, p), table, interpolation, sampling, odd, word_rounding, rounding) = names;
        let (index, offset, word, seed, integer, iterations, guard) = numbers;
        let offset = offset % (p - index + 1);
        let mut query = format!(
            "format={format}&table={table}&interpolation={interpolation}&sampling={sampling}\
             &odd_exponent={odd}&word_rounding={word_rounding}&rounding={rounding}&address_bits={}\
             &interpolation_factor={}&word_bits={word}&seed_bits={}&integer_bit={integer}\
             &iterations={iterations}&guard_bits={guard}",
            index + offset,
            1u64 << offset,
            seed.max(word),
        );
        if interpolation == "quadratic" {
            let (slope, curve, operand) = (parabola.0 - 1, parabola.1 - 1, 1 + parabola.2 % offset.max(1));
            query += &format!("&slope_bits={slope}&curve_bits={curve}&curve_operand_bits={operand}");
        }
        query.parse().ok()
    })
}

/// Every input of a 16-bit format. Of the others, both ends of each cell and a spread between.
fn inputs(unit: &Unit) -> Vec<Reduced> {
    let (p, cell_bits) = (unit.seeder.fraction_bits, unit.seeder.cell_bits());
    let spread = (0..2u64 << p.min(10)).map(|i| i.wrapping_mul(0x9E37_79B9_7F4A_7C15) & ((2 << p) - 1));
    let ends =
        (0..unit.cell_count() as u64).flat_map(|cell| [cell << cell_bits, ((cell + 1) << cell_bits) - 1]);
    spread.chain(ends).map(|position| Reduced::at(position, p)).collect()
}

fn assert_spans_hold(unit: &Unit) {
    let (circuit, seeder, newton) = (unit.circuit(), &unit.seeder, &unit.newton);
    let (p, w, k, design) = (seeder.fraction_bits, newton.working_bits, seeder.offset_bits, unit.design());
    for input in inputs(unit) {
        let within = |name: &str, span: Span, value: i128| {
            let holds = (span.min..=span.max).contains(&value) && value.trailing_zeros() >= span.zeros;
            assert!(holds, "{name} = {value} is outside {span:?} for {input:?} of {design}");
        };
        let (cell, x) = (unit.cell(input), input.fixed(p));
        let offset = (input.fraction >> seeder.low_bits) & ((1 << k) - 1);
        match seeder.lookup {
            Lookup::Hold => {}
            Lookup::Linear => {
                within(
                    "difference",
                    circuit.difference.unwrap(),
                    i128::from(cell.value) - i128::from(cell.next),
                );
            }
            Lookup::Quadratic(shape) => {
                let slope = i128::from(shape.inner(cell, offset >> (k - shape.operand_bits)));
                let fall = (slope.max(0) * i128::from(offset)) >> (k + shape.inner_point - seeder.seed_bits);
                let value = i128::from(cell.value) << (seeder.seed_bits - seeder.word_bits);
                within("curve", circuit.curve.unwrap(), cell.curve.into());
                within("slope", circuit.slope.unwrap(), slope);
                within("the unclamped parabola", circuit.looked_up, value - fall);
            }
        }
        let mut v = i128::from(seeder.interpolate(cell, offset));
        within("looked_up", circuit.looked_up, v);
        if seeder.auxiliary {
            v = (v * i128::from(seeder.modified_operand(input.fraction))) >> (p + 1);
        }
        within("unscaled", circuit.unscaled, v);

        let mut y = unit.seed(input);
        within("seed", circuit.seed, y.into());
        for spans in &circuit.iterations {
            let square = i128::from(y).pow(2) >> w;
            let residual = |square: i128| (1 << w) - ((i128::from(x) * square) >> p);
            within("input", spans.input, y.into());
            within("square", spans.square, square);
            within("residual", spans.residual, residual(square));
            let lost = residual(square) - residual(square % (1 << (spans.square.zeros + spans.square_bits)));
            assert!(lost.trailing_zeros() >= spans.residual.zeros + spans.residual.bits(), "{design}");
            y = newton.step(x, y);
            within("output", spans.output, y.into());
        }
        let rounded = (y + newton.rounding_increment()) >> newton.guard_bits;
        within("rounded", circuit.rounded, rounded.into());
        assert!(
            unit.signed_ulp(input, rounded).abs() < circuit.rounded_error as f64,
            "{input:?} of {design}"
        );
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1500, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn every_signal_of_a_random_design_stays_within_its_span(design in designs()) {
        assert_spans_hold(&Unit::new(design));
    }
}

#[test]
fn every_signal_of_a_preset_stays_within_its_span() {
    for preset in Preset::ALL {
        assert_spans_hold(&Unit::new(preset.design()));
    }
}

#[test]
fn a_short_seed_squares_cheaply_and_the_residual_shrinks_with_each_iteration() {
    let unit = Unit::new("preset=mlt-64".parse().unwrap());
    let multipliers = unit.circuit().multipliers;
    let widths = |name: &str| multipliers.iter().find(|product| product.name == name).unwrap().widths;
    assert_eq!(widths("square 1"), [6, 6]);
    assert_eq!(widths("residual 1"), [24, 12]);
    assert_eq!(widths("square 2"), [28, 28], "an iterate below 1 stays below 1");
    assert!(widths("update 3")[1] < widths("update 2")[1] && widths("update 2")[1] < widths("update 1")[1]);
}

#[test]
fn a_span_takes_a_sign_bit_only_if_it_can_be_negative() {
    let bits = |min, max, zeros| Span { min, max, zeros }.bits();
    assert_eq!([bits(0, 0, 0), bits(0, 255, 0), bits(0, 256, 0), bits(0, 256, 4)], [1, 8, 9, 5]);
    assert_eq!([bits(-1, 0, 0), bits(-128, 127, 0), bits(-129, 0, 0), bits(-128, 128, 0)], [1, 8, 9, 9]);
}
