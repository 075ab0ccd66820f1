//! Builds a product in logic, as radix-4 rows on carry chains.
//!
//! Each pair of bits of one operand is a *digit*, which picks one of four multiples of the other operand. A bit of that
//! *row* is a function of four wires, and so takes one LUT, and adding it takes one more. The multiples are -1, 0, 1 and 2
//! times the operand, as these need no adder. A plain `*` takes about twice as many LUTs.

use rsqrt_core::TruncatedRows;

use crate::netlist::Term::Plus;
use crate::netlist::{Bit, Bits, Builder, Shape, Test};

/// The product of a value and an offset, with the low bits of each row dropped. See [`TruncatedRows`].
pub(super) fn truncated(
    net: &mut Builder,
    name: &str,
    value: &Bits,
    offset: &Bits,
    rows: TruncatedRows,
) -> Bits {
    net.of_product(name, |net| {
        let (width, one) = (rows.value_bits, Bits::constant(1));
        let value = value.field(0..width);
        let (inverse, zero) = (net.not(&format!("{name}_inverse"), &value), Bits::default().field(0..width));
        let under = |top: u128, low: &Bits| Bits::constant(top).field(0..2).above(low);
        // Each multiple has the row's constant added, which changes only its top two bits.
        let doubled = value.sign().above(&inverse.sign()).above(&(&value.field(0..width - 1) << 1));
        let first = [under(2, &value), under(2, &zero), under(1, &inverse), inverse.above(&one)];
        let later = [doubled, under(1, &value), under(1, &zero), inverse];
        let (padded, mut terms) = (&offset.field(0..rows.offset_bits) << 1, Vec::new());
        for row in (0..rows.count()).rev().filter(|&row| rows.largest(row) > 0) {
            let pair = (&padded >> (rows.offset_bits - 1 - 2 * row)).field(0..2);
            let multiples = if row == 0 { &first } else { &later };
            let whole =
                select(net, &format!("{name}_row{row}"), &pair, multiples, Shape::unsigned(width + 2));
            terms.push((whole.scaled(-rows.shift(row)), rows.largest(row)));
        }
        let bits_for = |largest: u128| Shape::unsigned(u128::BITS - largest.leading_zeros());
        if !net.products.are_chained {
            let shape = bits_for(terms.iter().map(|(_, largest)| largest).sum());
            return net.sum(name, shape, Vec::from_iter(terms.into_iter().map(|(row, _)| Plus(row))));
        }
        // The smallest row comes first, and each sum is only as wide as its range. Otherwise Yosys would merge the adders
        // into a tree of full adders, which takes more LUTs than carry chains do.
        let add = |(sum, most): (Bits, u128), (row, largest): (Bits, u128)| {
            (
                net.sum(&format!("{name}_sum"), bits_for(most + largest), [Plus(row), Plus(sum)]),
                most + largest,
            )
        };
        terms.into_iter().reduce(add).map_or_else(Bits::default, |(sum, _)| sum)
    })
}

/// The exact product of two values that have these shapes, modulo 2^`end`.
pub(super) fn whole(net: &mut Builder, name: &str, operands: [(Bits, Shape); 2], end: u32) -> Bits {
    let zeros = operands.iter().map(|(_, shape)| shape.bits.start).sum::<u32>();
    let [a, b] = operands.map(|(value, shape)| Bits { signed: shape.signed, ..value.field(shape.bits) });
    let end = end.saturating_sub(zeros).min(a.width() + b.width());
    let is_constant = |operand: &Bits| operand.sources().next().is_none();
    let size = |value: &Bits, digits: &Bits| -> u32 {
        let rows = (0..=digits.width() / 2).map(|row| (value.width() + 3).min(end.saturating_sub(2 * row)));
        if is_constant(digits) { 0 } else { 2 * rows.sum::<u32>() + digits.width() }
    };
    let (value, digits) = if size(&a, &b) <= size(&b, &a) { (&a, &b) } else { (&b, &a) };
    let product = net.of_product(name, |net| {
        let rows = exact_rows(net, name, value, digits, end);
        add_exact_rows(net, name, rows, end)
    });
    &Bits { signed: a.signed || b.signed, ..product } << zeros
}

/// Rows whose sum is the product. Each is in its place, and is signed.
fn exact_rows(net: &mut Builder, name: &str, value: &Bits, multiplier: &Bits, end: u32) -> Vec<Bits> {
    // With 01 added to each pair of bits, a digit is its pair less 1. The top digit takes the carry and has no 01 added.
    // It is from 0 to 2, or from -1 to 1 if it is signed.
    let top = multiplier.width() / 2;
    let ones = Bits::unsigned((0..2 * top).map(|at| Bit::Constant(at % 2 == 0)));
    let is_carry_alone = !multiplier.signed && multiplier.width() == 2 * top;
    let shape = Shape::unsigned(2 * top + 2 - u32::from(is_carry_alone));
    let pairs = net.sum(&format!("{name}_digits"), shape, [Plus(multiplier.clone()), Plus(ones)]);
    let shape = Shape { bits: 0..value.width() + 1 + u32::from(!value.signed), signed: true };
    let inverse =
        Bits { signed: true, ..net.not(&format!("{name}_inverse"), &value.field(0..shape.bits.end - 1)) };
    let (zero, double) = (Bits::default(), value << 1);

    // A negative digit takes the ones' complement. The 1 that this lacks goes into the empty low places of the next row.
    let (mut rows, mut lacking) = (Vec::new(), Bits::default());
    for row in (0..=top).take_while(|row| 2 * row < end) {
        let pair = pairs.field(2 * row..2 * row + 2);
        let (multiples, negative) = match row < top {
            true => ([&inverse, &zero, value, &double], Some(0)),
            false if multiplier.signed => ([&zero, value, &zero, &inverse], Some(3)),
            false => ([&zero, value, &double, &double], None),
        };
        let multiple =
            select(net, &format!("{name}_row{row}"), &pair, &multiples.map(Bits::clone), shape.clone());
        rows.push(multiple.above(&lacking.field(0..2 * row)));
        let test = |level: u128| Test::equal(&pair, level);
        lacking = negative.map_or_else(Bits::default, |it| {
            &net.flag(&format!("{name}_negative{row}"), test(it)) << (2 * row)
        });
    }
    rows.push(lacking);
    rows.retain(|row| row.lowest().is_some());
    rows
}

/// The sum of `rows` modulo 2^`end`. Each adder of a chain spans only the places that its row reaches.
fn add_exact_rows(net: &mut Builder, name: &str, rows: Vec<Bits>, end: u32) -> Bits {
    if !net.products.are_chained {
        return net.sum(name, Shape::unsigned(end), Vec::from_iter(rows.into_iter().map(Plus))).field(0..end);
    }
    let add = |sum: Bits, row: Bits| {
        // A row starts two places above the one before, and its multiple is at most twice the value. So the sum of all
        // rows so far has only one bit more than this row.
        let (low, high) = (row.lowest().unwrap_or(0).min(end), (row.width() + 1).max(sum.width()).min(end));
        let terms = [&sum, &row].map(|it| Plus(it.field(low..high)));
        let top = net.sum(&format!("{name}_sum"), Shape::unsigned(high - low), terms);
        Bits { signed: true, ..top.above(&sum.field(0..low)) }
    };
    rows.into_iter().reduce(add).unwrap_or_default().field(0..end)
}

/// The one of four `multiples` that a `pair` of bits picks.
fn select(net: &mut Builder, name: &str, pair: &Bits, multiples: &[Bits; 4], shape: Shape) -> Bits {
    let (high, low) = (pair.bit(1), pair.bit(0));
    let tests = [Test::equal(pair, 3), Test::nonzero(&high), Test::nonzero(&low)];
    let arms = Vec::from_iter(tests.into_iter().zip(multiples.iter().rev().cloned()));
    // A constant digit needs no logic.
    match pair.sources().next() {
        None => arms
            .iter()
            .find(|(test, _)| test.outcome() == Some(true))
            .map_or(&multiples[0], |(_, it)| it)
            .with_shape(shape),
        Some(_) => net.select(name, shape, &arms, &multiples[0]),
    }
}
