//! Horner's rule, bit for bit. It is written once, over any [`Number`].

use super::parameters::live_offset_bits;
use super::widths::{MAX_TERMS, OFFSET, SUM, Widths};
use crate::arithmetic::{Number, TruncatedRows};
use crate::design::{Design, Products};
use crate::function::Formats;
use crate::model::Layout;
use crate::rom::Field;

/// The coefficients of one cell, c0 first. A word holds each of them modulo 2 to its stored bits.
pub(super) type Coefficients = [i64; MAX_TERMS];

const COEFFICIENT_NAMES: [&str; MAX_TERMS] = ["c0", "c1", "c2", "c3", "c4", "c5", "c6", "c7"];
const SUM_NAMES: [&str; MAX_TERMS] = ["sum0", "sum1", "sum2", "sum3", "sum4", "sum5", "sum6", "sum7"];
const PRODUCT_NAMES: [&str; MAX_TERMS - 1] =
    ["product0", "product1", "product2", "product3", "product4", "product5", "product6"];
const PURPOSES: [&str; MAX_TERMS - 1] =
    ["degree 1", "degree 2", "degree 3", "degree 4", "degree 5", "degree 6", "degree 7"];

#[derive(Clone, Copy, Debug)]
pub(super) struct Horner {
    /// Its `address_bits` are the index and all of the offset that any product sees.
    pub layout: Layout,
    pub formats: Formats,
    pub widths: Widths,
    pub is_truncated: bool,
    pub rom_address_bits: u32,
    /// The bits of the offset that an input can have. Any lower bits are zero.
    pub live_offset_bits: u32,
}

impl Horner {
    pub fn new(design: &Design) -> Self {
        let widths = Widths::of(design);
        let horner = Self {
            layout: Layout::new(design),
            formats: design.formats(),
            widths,
            is_truncated: design.products() == Products::Truncated,
            rom_address_bits: design.rom_depth().ilog2(),
            live_offset_bits: live_offset_bits(design),
        };
        horner.with(widths)
    }

    /// The same unit with other `widths`.
    pub fn with(&self, widths: Widths) -> Self {
        let fields: [Field; MAX_TERMS] = std::array::from_fn(|term| {
            Field::new(false, widths.position(term)..widths.position(term) + widths.stored_bits(term))
        });
        let address_bits = self.layout.index_bits + widths.list(OFFSET).iter().max().unwrap_or(&0);
        let layout = Layout {
            address_bits,
            kept_bits: self.layout.working_bits.min(widths.lists[SUM][0]),
            seed_ignores_bits: self.layout.fraction_bits - address_bits,
            ..self.layout.reading(&fields[..=widths.degree])
        };
        Self { layout, widths, ..*self }
    }

    /// A *step* has the offsets that give one y. This is the number of top bits of the offset that tell steps apart.
    pub fn step_bits(&self) -> u32 {
        (self.layout.address_bits - self.layout.index_bits).min(self.live_offset_bits)
    }

    /// The shape of the product that a `term` is added to, if products are truncated.
    #[inline(always)]
    pub fn rows(&self, term: usize) -> TruncatedRows {
        let Widths { lists, .. } = &self.widths;
        TruncatedRows {
            value_bits: self.widths.sum_width(term + 1),
            offset_bits: lists[OFFSET][term],
            dropped_bits: lists[SUM][term + 1] as i32 - lists[SUM][term] as i32,
        }
    }

    /// The bits of the offset that the product of a `term` sees. The offset is in the low bits of `mantissa`.
    #[inline(always)]
    pub fn offset<N: Number>(&self, term: usize, mantissa: N) -> N {
        let end = self.layout.cell_bits();
        mantissa.field(end - self.widths.lists[OFFSET][term]..end)
    }

    /// `coefficient`, in the units of sum `term`, with the product of the `higher` sum and the offset.
    #[inline(always)]
    pub fn add_product<N: Number>(&self, term: usize, coefficient: N, higher: N, mantissa: N) -> N {
        let (offset, purpose) = (self.offset(term, mantissa), PURPOSES[term]);
        if self.is_truncated {
            let note = "Multiply by the offset t, in truncated radix-4 rows. Each pair of bits of t picks a multiple.";
            return coefficient
                + higher.times_truncated(offset, self.rows(term), purpose).named(PRODUCT_NAMES[term], note);
        }
        let Widths { lists, .. } = &self.widths;
        let product = higher.times(offset, purpose).named(PRODUCT_NAMES[term], "Multiply by the offset t.");
        coefficient - product.rescale(lists[SUM][term + 1] + lists[OFFSET][term], lists[SUM][term])
    }

    /// Sum `last` of Horner's rule, where `field` gives each coefficient. Every sum is modulo 2 to its width.
    #[inline(always)]
    pub fn sum<N: Number>(&self, last: usize, field: impl Fn(usize) -> N, mantissa: N) -> N {
        let (widths, top) = (&self.widths, self.widths.degree);
        let mut sum = field(top).named(COEFFICIENT_NAMES[top], "") << widths.padding(top);
        for term in (last..top).rev() {
            let coefficient = field(term).named(COEFFICIENT_NAMES[term], "") << widths.padding(term);
            let whole = self.add_product(term, coefficient, sum, mantissa);
            sum =
                whole.named(SUM_NAMES[term], "Horner's rule: combine the product with the next coefficient.");
            sum = sum.low(widths.sum_width(term));
        }
        sum
    }

    /// Whether sum 0 is the ones' complement of y. Horner's rule here has no negative sums, which suits a function that falls
    /// and flattens. So a rising function is fitted as 1 less its value.
    #[inline(always)]
    pub fn is_complemented(&self) -> bool {
        !self.layout.function.is_falling()
    }

    /// y, from sum 0. That sum has no integer bit, so y is the number in [1/4, 5/4) that has its fraction.
    #[inline(always)]
    pub fn y<N: Number>(&self, sum: N) -> N {
        let (point, zero) = (self.widths.lists[SUM][0], sum.constant(0));
        let sum = match self.is_complemented() {
            true => (sum.constant((1 << point) - 1) - sum)
                .named("complement", "The sum falls, so y is its complement."),
            false => sum,
        };
        let note = "y is near [1/2, 1], so it has an integer bit exactly when its fraction is below 1/4.";
        let is_small =
            sum.field(point - 2..point - 1).choose(zero, sum.constant(1)).named("lacks_quarter", note);
        let is_whole = sum.field(point - 1..point).choose(zero, is_small).named("integer_bit", "");
        ((is_whole << point) + sum).rescale(point, self.layout.working_bits)
    }

    /// The word that holds these `coefficients`.
    pub fn pack(&self, coefficients: &Coefficients) -> u128 {
        (0..=self.widths.degree).fold(0, |word, term| {
            word << self.widths.stored_bits(term) | u128::from(self.stored(term, coefficients[term]))
        })
    }

    /// The bits that a word holds for this value of a coefficient.
    #[inline]
    pub fn stored(&self, term: usize, coefficient: i64) -> u64 {
        coefficient as u64 & ((1 << self.widths.stored_bits(term)) - 1)
    }

    /// The coefficients that a `word` holds.
    pub fn unpack(&self, word: u128) -> Coefficients {
        std::array::from_fn(|term| match term <= self.widths.degree {
            true => self.stored(term, (word >> self.widths.position(term)) as i64) as i64,
            false => 0,
        })
    }

    /// The cell that the word at each ROM address is for, the first cell of any `input_range` first. Only the first
    /// `served` of them have inputs. Returns those cells and `served`.
    pub fn cells(&self) -> (Vec<usize>, usize) {
        let (first, served) = self.formats.served_cells(self.layout.index_bits);
        let cells = (first..first + (1 << self.rom_address_bits)).map(|cell| cell % self.layout.cell_count());
        (cells.collect(), served)
    }

    pub fn address_of(&self, cell: usize) -> usize {
        cell % (1 << self.rom_address_bits)
    }
}
