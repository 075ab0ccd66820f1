//! Builds a digit recurrence. The core crate describes its step once. That step is built once for each bit of the result,
//! or as the body of a loop.

use std::cell::RefCell;
use std::ops::Range;

use rsqrt_core::{Design, Recurrence, RecurrencePlan, Rounding, Word};

use super::scale::{LastPlace, PendingPlace};
use super::shifter::scaled_with_sticky;
use super::unpack::Unpacked;
use crate::netlist::Term::Plus;
use crate::netlist::{Bits, Builder, Shape, Test};

/// The result of a recurrence, before any special case.
pub(super) struct Rounded {
    /// The result in ULP.
    pub r: Bits,
    /// Whether the input is beyond the results that `r` can hold. It may have no wire.
    pub is_beyond: Bits,
    /// How many fewer fraction bits of y the result keeps than the finest result does.
    pub drop: Bits,
    /// Whether `r` is the true value, if the remainder tells that.
    pub is_exact: Option<Bits>,
}

pub(super) fn rounded(
    net: &mut Builder,
    design: &Design,
    plan: &RecurrencePlan,
    input: &Unpacked,
) -> Rounded {
    let (m, place, is_beyond) = match plan.integer {
        None => {
            let place = PendingPlace::new(net, design, input).finish(net, 0);
            (normalised_operand(net, design, plan, input), place, Bits::default())
        }
        Some(scale) => {
            let test = |power| match design.function().is_falling() {
                true => Test::equal(&(&input.mantissa >> power), 0),
                false => Test::nonzero(&(&input.mantissa >> power)),
            };
            let is_beyond = scale.saturates_from.map(|power| net.flag("is_beyond", test(power)));
            let place = LastPlace { kept: scale.places, drop: Bits::default() };
            (&input.mantissa.field(0..plan.read_bits) << plan.padding, place, is_beyond.unwrap_or_default())
        }
    };
    let y = steps(net, &plan.recurrence, &m);

    net.note(if place.drop.width() == 0 {
        "Round y."
    } else {
        "Shift y to the result's last place, and round it."
    });
    let shifted = scaled_with_sticky(net, "shifted", &y, place.kept + 1 - y.width() as i32, &place.drop);
    let (sticky, half, whole) = (shifted.bit(0), shifted.bit(1), &shifted >> 2);
    let goes_up = match design.rounding() {
        Rounding::Truncate => Bits::default(),
        Rounding::Correct if plan.has_ties => {
            let leaves = net.any("leaves_tie", &whole.bit(0).above(&sticky));
            net.flag("rounds_up", Test::all(&[(&half, true), (&leaves, true)]))
        }
        _ => half.clone(),
    };
    let r = match goes_up.lowest() {
        Some(_) => net.sum("rounded", Shape::unsigned(whole.width() + 1), [Plus(whole), Plus(goes_up)]),
        None => whole,
    };
    let is_exact =
        plan.recurrence.has_sticky_bit.then(|| net.flag("is_root", Test::equal(&half.above(&sticky), 0)));
    Rounded { r, is_beyond, drop: place.drop, is_exact }
}

/// The top bits of the mantissa, doubled for an odd exponent.
fn normalised_operand(net: &mut Builder, design: &Design, plan: &RecurrencePlan, input: &Unpacked) -> Bits {
    let end = input.mantissa.width() - 1;
    let top = &Bits::constant(1).above(&input.mantissa.field(end + 1 - plan.read_bits..end)) << plan.padding;
    match input.parity(net, design) {
        odd if odd.width() == 0 => top,
        odd => {
            net.select("operand", Shape::unsigned(top.width() + 1), &[(Test::nonzero(&odd), &top << 1)], &top)
        }
    }
}

/// Adds every step for the operand `m`, and returns y.
fn steps(net: &mut Builder, recurrence: &Recurrence, m: &Bits) -> Bits {
    let (count, step) = (recurrence.steps, |net: &mut Builder, state: [Bits; 3], found, number| {
        net.step = number;
        let next = build(net, m, state, |m, state| recurrence.step(m, state, found));
        net.step = 0;
        next
    });
    let start = |net: &mut Builder, found| build(net, m, [], |m, []| recurrence.start(m, found));
    let state = match net.folding.steps_in_loop {
        None => (0..count).fold(start(net, 0), |state, found| {
            net.note(&format!("Find bit {} of y.", found + 1));
            step(net, state, found, found + 1)
        }),
        Some(in_body) => {
            // The body has the widths of the last step. Any steps that fill no whole clock are read from the body itself.
            let (in_body, last, widths) = (in_body.min(count), count - 1, recurrence.widths(count));
            let (first, names, clocks) = (start(net, last), recurrence.names(), count / in_body);
            let steps = if in_body == 1 { "one step".into() } else { format!("{in_body} steps") };
            net.note(&format!("A loop of {clocks} clocks finds y. It takes {steps} in each."));
            let (first, mut after_rest) =
                ([0, 1, 2].map(|at| (names[at], first[at].field(0..widths[at]))), None);
            let state = net.repeat("steps", clocks, first, |net, state| {
                (1..=in_body).fold(state, |state, number| {
                    let next = step(net, state, last, number);
                    if number == count % in_body {
                        after_rest = Some(next.clone());
                    }
                    next
                })
            });
            after_rest.unwrap_or(state)
        }
    };
    let [y] = build(net, m, state, |m, state| [recurrence.finish(m, state)]);
    y
}

/// Adds the logic that `describe` computes with, from the operand `m` and some more `words`.
fn build<const FROM: usize, const TO: usize>(
    net: &mut Builder,
    m: &Bits,
    words: [Bits; FROM],
    describe: impl for<'a> FnOnce(Wires<'a>, [Wires<'a>; FROM]) -> [Wires<'a>; TO],
) -> [Bits; TO] {
    let shared = Shared { net: RefCell::new(std::mem::take(net)), values: RefCell::default() };
    let results = describe(shared.word(m.clone()), words.map(|it| shared.word(it))).map(Wires::bits);
    *net = shared.net.into_inner();
    results
}

/// What the words of one description share.
struct Shared {
    net: RefCell<Builder>,
    values: RefCell<Vec<Bits>>,
}

impl Shared {
    fn word(&self, value: Bits) -> Wires<'_> {
        let mut values = self.values.borrow_mut();
        values.push(value);
        Wires { shared: self, at: values.len() - 1 }
    }
}

/// A [`Word`] whose operations add signals to a netlist.
#[derive(Clone, Copy)]
struct Wires<'a> {
    shared: &'a Shared,
    at: usize,
}

impl Wires<'_> {
    fn bits(self) -> Bits {
        self.shared.values.borrow()[self.at].clone()
    }

    fn add(self, signal: impl FnOnce(&mut Builder) -> Bits) -> Self {
        self.shared.word(signal(&mut self.shared.net.borrow_mut()))
    }
}

impl Word for Wires<'_> {
    fn literal(self, value: u8) -> Self {
        self.shared.word(Bits::constant(value.into()))
    }

    fn slice(self, bits: Range<u32>) -> Self {
        self.shared.word(self.bits().field(bits))
    }

    fn above(self, low: Self, low_bits: u32) -> Self {
        self.shared.word(self.bits().above(&low.bits().field(0..low_bits)))
    }

    fn plus(self, other: Self, bits: u32, name: &str) -> Self {
        let terms = [self.bits(), other.bits()];
        self.add(|net| match terms[0].disjoint_sum(&terms[1], bits) {
            Some(wiring) => wiring.field(0..bits),
            None => net.sum(name, Shape::unsigned(bits), terms.map(Plus)),
        })
    }

    fn inverse(self, bits: u32, name: &str) -> Self {
        self.add(|net| net.not(name, &self.bits().field(0..bits)))
    }

    fn select(self, if_one: Self, if_zero: Self, bits: u32, name: &str) -> Self {
        let (select, if_one, if_zero) =
            (self.bits(), if_one.bits().field(0..bits), if_zero.bits().field(0..bits));
        let test = Test::nonzero(&select);
        if let Some(holds) = test.outcome() {
            return self.shared.word(if holds { if_one } else { if_zero });
        }
        self.add(|net| {
            // Of a multiplexer with a constant input, Yosys would make the register's reset. That path is the slowest of a
            // loop, so there the low bits that a shift has cleared get AND gates.
            let gated = if_one.lowest().filter(|_| net.folding.steps_in_loop.is_some()).unwrap_or(0);
            let gate = |at| {
                net.flag(&format!("{name}_bit{at}"), Test::all(&[(&select, false), (&if_zero.bit(at), true)]))
            };
            let low = Bits::unsigned((0..gated).map(gate).flat_map(|bit| bit.wires));
            let [if_one, if_zero] = [if_one, if_zero].map(|it| &it.field(gated..bits) << gated);
            net.select(name, Shape::unsigned(bits), &[(test, if_one)], &if_zero)
                .field(gated..bits)
                .above(&low)
        })
    }

    fn any(self, name: &str) -> Self {
        self.add(|net| net.any(name, &self.bits()))
    }
}
