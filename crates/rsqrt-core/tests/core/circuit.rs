//! The circuit, run in big integers, against the model.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};
use proptest::prelude::*;
use rsqrt_core::{Node, Operation, Preset, Unit};

use crate::designs::{FORMATS, designs, pairings, polynomials, seeded};
use crate::reference::{datapath, rows, two_to};

/// The value of each node: cut to its wires, or else exact.
fn run(unit: &Unit, nodes: &[Node], inputs: [u64; 2], cut: bool) -> Vec<BigInt> {
    let (rom, index_bits) = (unit.rom(), unit.design().index_bits());
    let mut v = Vec::from(inputs.map(BigInt::from));
    for node in &nodes[2..] {
        let value = match node.operation {
            Operation::Constant(value) => value.into(),
            Operation::Word(address, next, ref bits) => {
                let at = v[address].to_usize().unwrap() + usize::from(next);
                let is_end = next && at.trailing_zeros() >= index_bits;
                let word =
                    if is_end { rom.end_words()[(at >> index_bits) - 1] } else { rom.full_words()[at] };
                (word % two_to(bits.end)) >> bits.start
            }
            Operation::Add(a, b) => &v[a] + &v[b],
            Operation::Subtract(a, b) => &v[a] - &v[b],
            Operation::Multiply(a, b) => &v[a] * &v[b],
            Operation::TruncatedProduct(a, b, shape) => {
                rows(&v[a], shape.value_bits, &v[b], shape.offset_bits, shape.dropped_bits.into())
            }
            Operation::Shift(a, places) => &v[a] << places.max(0) >> (-places).max(0),
            Operation::Low(a, bits) => &v[a] & (two_to(bits) - 1),
            Operation::Clamp(a, least, most) => {
                v[a].clone().clamp(least.unwrap_or(i128::MIN).into(), most.unwrap_or(i128::MAX).into())
            }
            Operation::IsNegative(a) => u8::from(v[a].is_negative()).into(),
            Operation::Choose(flag, a, b) => v[if v[flag].is_positive() { a } else { b }].clone(),
            _ => panic!("{node:?}"),
        };
        let is_held = value.bits() < u64::from(node.bits.end) && (node.signed || !value.is_negative());
        assert!(value.trailing_zeros().is_none_or(|zeros| zeros >= node.bits.start.into()), "{node:?}");
        let half = || two_to(node.bits.end - 1) * u8::from(node.signed);
        v.push(if cut && !is_held {
            ((value + half()) & (two_to(node.bits.end) - 1)) - half()
        } else {
            value
        });
    }
    v
}

/// Every input of a 16-bit format. Of the others, both ends of each cell and a spread between.
fn assert_wires_suffice(unit: &Unit) {
    let (nodes, design) = (unit.circuit(), unit.design());
    let (p, cells) = (design.core_bits(), 2u64 << design.index_bits());
    let format = design.input_format();
    let padding = p.saturating_sub(if format.is_float() {
        format.fraction_bits() as u32
    } else {
        format.magnitude_bits() - 1
    });
    let starts = (0..cells).map(|cell| cell << (p - design.index_bits()));
    let spread = (0..2u64 << p.min(10)).map(|number| number.wrapping_mul(0x9E37_79B9_7F4A_7C15));
    for position in starts.flat_map(|start| [start, start.wrapping_sub(1)]).chain(spread) {
        let (fraction, odd) = ((position % (1 << p)) >> padding << padding, position >> p & 1);
        let [cut, exact] = [true, false].map(|cut| run(unit, &nodes, [fraction, odd], cut));
        let expected = match design.rounds_in_core() {
            true => unit.significand(fraction, odd == 1).into(),
            false => datapath(unit, fraction, odd == 1).0.pop().unwrap(),
        };
        assert_eq!(cut[nodes.len() - 1], expected, "{position} of {design}");
        for ((node, cut), exact) in nodes.iter().zip(cut).zip(exact) {
            // These lead to top bits that cancel, or to a sum that is taken modulo its width.
            let may_wrap = ["square", "sum", "product"].iter().any(|it| node.name.contains(it))
                || ["", "m_r_r", "excess"].contains(&&*node.name);
            assert!(may_wrap || cut == exact, "{node:?} at {position} of {design}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn no_node_of_a_random_design_needs_more_wires_than_it_has(design in designs(FORMATS)) {
        assert_wires_suffice(&Unit::new(design));
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn no_node_for_any_pairing_needs_more_wires_than_it_has(design in pairings(64)) {
        assert_wires_suffice(&Unit::new(design));
    }

    #[test]
    fn no_node_of_a_polynomial_needs_more_wires_than_it_has(design in polynomials(64)) {
        assert_wires_suffice(&Unit::new(design));
    }
}

#[test]
fn no_node_of_a_preset_needs_more_wires_than_it_has() {
    Preset::ALL.iter().for_each(|preset| assert_wires_suffice(&Unit::new(preset.design())));
}

#[test]
fn a_short_seed_squares_cheaply_and_the_residual_shrinks_with_each_iteration() {
    let multipliers = crate::unit("preset=mlt-64").cost().multipliers;
    let widths = |name: &str| multipliers.iter().find(|product| product.name == name).unwrap().widths;
    assert_eq!([widths("square 1"), widths("residual 1")], [[6, 6], [24, 12]]);
    assert_eq!(widths("square 2"), [28, 28], "an iterate below 1 stays below 1");
    assert!(widths("update 3")[1] < widths("update 2")[1] && widths("update 2")[1] < widths("update 1")[1]);
}
