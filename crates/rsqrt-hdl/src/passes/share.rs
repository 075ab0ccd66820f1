//! The pass that time-multiplexes one multiplier among all the products.
//!
//! This is long multiplication. Operands are cut into digits, and the multiplier forms one partial product of two
//! digits in each time slot, column by column from the lowest. A column's total gives one digit of the product, and the
//! rest of the total carries into the next column.

use std::collections::HashMap;
use std::ops::Range;

use super::tile::Piece;
use crate::device::DspBlock;
use crate::netlist::{Bits, Builder, Module, Op, Region, Shape, Term, Test};

/// The clocks from a product's last time slot until it can be read: one to multiply, and one to add.
pub(super) const MULTIPLY_ADD_CLOCKS: u32 = 2;

/// The work of the shared multiplier.
pub(super) struct Multiplier {
    is_signed: bool,
    digit_bits: u32,
    products: Vec<Product>,
}

struct Product {
    id: usize,
    needed: Range<u32>,
    /// The index, within the product, of the first column's lowest bit.
    place: u32,
    /// The pairs of digits in each column.
    columns: Vec<Vec<[Bits; 2]>>,
}

impl Multiplier {
    /// Cuts the products of a pruned `module` into digits that fit `block`.
    pub fn new(module: &Module, block: DspBlock) -> Self {
        let operands = Vec::from_iter(module.products().map(|(id, a, b)| {
            let needed = module.needed(id);
            (id, [a, b].map(|operand| Piece::of(operand, needed.end)), needed)
        }));
        let is_signed = operands.iter().flat_map(|(_, pair, _)| pair).any(|operand| operand.bits.signed);
        let has_sign = is_signed || block.signed_only;
        let digit_bits = block.narrow - u32::from(has_sign);
        let product = |(id, [a, b], needed): (usize, [Piece; 2], Range<u32>)| {
            let place = a.place + b.place;
            let layouts = [[&a, &b], [&b, &a]].map(|[a, b]| {
                let [a, b] =
                    [(a, block.wide), (b, block.narrow)].map(|(it, port)| it.cut(digit_bits, port, has_sign));
                let count = (needed.end.saturating_sub(place).div_ceil(digit_bits) as usize).max(1);
                let column = |sum: usize| {
                    let pairs = (0..=sum).filter_map(|at| a.get(at).zip(b.get(sum - at)));
                    Vec::from_iter(pairs.map(|(a, b)| [a.bits.clone(), b.bits.clone()]))
                };
                Vec::from_iter((0..count.min(a.len() + b.len() - 1)).map(column))
            });
            let columns =
                layouts.into_iter().min_by_key(|columns| columns.concat().len()).expect("there are two");
            Product { id, needed, place, columns }
        };
        Self { is_signed, digit_bits, products: operands.into_iter().map(product).collect() }
    }

    /// The number of time slots that each product needs, by its signal's number.
    pub fn slots(&self) -> HashMap<usize, u32> {
        self.products.iter().map(|product| (product.id, product.columns.concat().len() as u32)).collect()
    }
}

impl Module {
    /// Moves every product onto one multiplier. The module must be [scheduled for that](Self::scheduled_for_sharing),
    /// and have its registers. `step` is one-hot: bit k is high in stage k + 1.
    pub fn shared(self, block: DspBlock, step: &Bits) -> Self {
        let module = self.pruned();
        let multiplier = Multiplier::new(&module, block);
        let mut sharing =
            Sharing { net: Builder::extending(module, Region::Back), step, is_signed: multiplier.is_signed };
        if !multiplier.products.is_empty() {
            sharing.build(&multiplier);
        }
        sharing.net.module
    }
}

struct Sharing<'a> {
    net: Builder,
    step: &'a Bits,
    is_signed: bool,
}

impl Sharing<'_> {
    fn build(&mut self, Multiplier { digit_bits, products, .. }: &Multiplier) {
        // `slots` has each pair of digits with its stage. The accumulator starts a new product in the stages of
        // `starts`, and a further column in the stages of `carries`.
        let (mut slots, mut starts, mut carries) = (Vec::new(), Vec::new(), Vec::new());
        for product in products {
            let mut stage = self.net.module.signals[product.id].stage;
            for (number, column) in product.columns.iter().enumerate() {
                if number == 0 { &mut starts } else { &mut carries }.push(stage + MULTIPLY_ADD_CLOCKS);
                slots.extend(column.iter().zip(stage..));
                stage += column.len() as u32;
            }
        }
        self.net
            .note("The one multiplier. Choose a digit of each operand, and multiply them in the next clock.");
        let [a, b] = [(0, "left"), (1, "right")].map(|(side, name)| {
            self.operand_register(name, slots.iter().map(|&(pair, stage)| (&pair[side], stage)))
        });
        let mut total = self.register("partial", a.width() + b.width(), Op::Product(a, b), None);

        if slots.len() > products.len() {
            self.net.note("Add up each column, with the carry from the one before.");
            let most = products.iter().flat_map(|product| &product.columns).map(Vec::len).max().unwrap_or(1);
            let shape = Shape { bits: 0..total.width() + most.ilog2() + 1, signed: self.is_signed };
            let kept = Bits { signed: self.is_signed, ..self.net.register("so_far", shape.bits.end) };
            let arms =
                [(self.during(&starts), Bits::default()), (self.during(&carries), &kept >> *digit_bits)];
            let addend = self.net.select("addend", shape.clone(), &arms, &kept);
            total = self.net.sum("total", shape, [Term::Plus(addend), Term::Plus(total)]);
            self.net.drive(&kept, Op::Copy(total.clone()), None, None);
        }
        self.net.note("Keep each digit of a product as its column ends.");
        products.iter().for_each(|product| self.store_digits(product, &total, *digit_bits));
    }

    /// Adds an operand register of the multiplier, which loads each digit in that digit's stage.
    fn operand_register<'a>(&mut self, name: &str, slots: impl Iterator<Item = (&'a Bits, u32)>) -> Bits {
        let mut choices = Vec::<(&Bits, Vec<u32>)>::new();
        for (digit, stage) in slots {
            match choices.iter_mut().find(|(known, _)| *known == digit) {
                Some((_, stages)) => stages.push(stage),
                None => choices.push((digit, vec![stage])),
            }
        }
        let widths =
            choices.iter().map(|(digit, _)| digit.width() + u32::from(self.is_signed && !digit.signed));
        let width = widths.fold(2, u32::max);
        let chosen = self.choose(&format!("{name}_choice"), width, &choices);
        self.register(name, width, Op::Copy(chosen), None)
    }

    /// Adds a balanced tree of multiplexers that selects each digit in its stages.
    fn choose(&mut self, name: &str, width: u32, choices: &[(&Bits, Vec<u32>)]) -> Bits {
        if let [(only, _)] = choices {
            return only.field(0..width);
        }
        let (early, late) = choices.split_at(choices.len() / 2);
        let when = self.during(&Vec::from_iter(early.iter().flat_map(|(_, stages)| stages.iter().copied())));
        let (early, late) = (self.choose(name, width, early), self.choose(name, width, late));
        self.net.select(name, Shape::unsigned(width), &[(when, early)], &late)
    }

    /// Adds a register for each digit of the product, and makes the product's signal their concatenation.
    fn store_digits(&mut self, product: &Product, total: &Bits, digit_bits: u32) {
        let signal = self.net.module.signals[product.id].clone();
        let (mut stage, mut value) = (signal.stage, Bits::default().field(0..product.place));
        for (number, column) in (1..).zip(&product.columns) {
            stage += column.len() as u32;
            let left = product.needed.end.saturating_sub(value.width());
            let width = if number == product.columns.len() { left } else { digit_bits };
            let digit = match width > 0 && value.width() + width > product.needed.start {
                true => {
                    let (name, when) = (format!("{}_digit{number}", signal.name), self.during(&[stage + 1]));
                    self.register(&name, width, Op::Copy(total.clone()), Some(when))
                }
                false => Bits::default(),
            };
            value = digit.field(0..width).above(&value);
        }
        let signal = &mut self.net.module.signals[product.id];
        (signal.op, signal.range) = (Op::Copy(value), product.needed.clone());
    }

    fn register(&mut self, name: &str, width: u32, op: Op, enable: Option<Test>) -> Bits {
        let register = self.net.register(name, width);
        self.net.drive(&register, op, enable, None);
        Bits { signed: self.is_signed, ..register }
    }

    /// A test that holds in these `stages`.
    fn during(&self, stages: &[u32]) -> Test {
        let mut stages = stages.to_vec();
        stages.sort_unstable();
        Test::nonzero(&Bits::unsigned(stages.iter().map(|stage| self.step.wires[*stage as usize - 1])))
    }
}
