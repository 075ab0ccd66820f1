//! The widths of a polynomial, and the sizes that follow from them.

use crate::design::{Design, Draft, Parameter, ParameterValue, WidthList};
use crate::function::Function;

/// One more than the highest degree.
pub(super) const MAX_TERMS: usize = WidthList::MAX_LENGTH;
/// The most fraction bits of a sum, so that a sum and the rows of its product fit 64 bits.
pub(super) const MAX_FRACTION_BITS: u32 = 56;
/// The parameters that are lists of widths, in the order of [`Widths::lists`].
pub(super) const LISTS: [Parameter; 3] =
    [Parameter::SumBits, Parameter::CoefficientBits, Parameter::OffsetBits];
pub(super) const SUM: usize = 0;
pub(super) const COEFFICIENT: usize = 1;
pub(super) const OFFSET: usize = 2;

/// Term i of Horner's rule is coefficient i, and sum i is that coefficient plus the product of sum i+1 and the offset.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Widths {
    pub degree: usize,
    /// The fraction bits of each sum and of each coefficient, and the bits of the offset in each product.
    pub lists: [[u32; MAX_TERMS]; 3],
    /// The fraction bits of each sum that are always zero.
    pub zeros: [u32; MAX_TERMS],
}

impl Widths {
    /// The lists of `design`. An entry that it lacks is 0.
    pub fn of(design: &Design) -> Self {
        let lists = LISTS.map(|parameter| {
            let given = listed(design.draft(), parameter).unwrap_or_default();
            std::array::from_fn(|term| given.get(term).copied().unwrap_or(0))
        });
        let zeros = std::array::from_fn(|term| leading_zeros(design.function(), term, design.address_bits()));
        Self { degree: design.degree() as usize, lists, zeros }
    }

    /// How many entries a list has.
    pub fn length(&self, list: usize) -> usize {
        self.degree + usize::from(list != OFFSET)
    }

    pub fn list(&self, list: usize) -> &[u32] {
        &self.lists[list][..self.length(list)]
    }

    /// The wires of a sum.
    #[inline(always)]
    pub fn sum_width(&self, term: usize) -> u32 {
        self.lists[SUM][term] - self.zeros[term]
    }

    /// The bits that a word has for a coefficient.
    #[inline(always)]
    pub fn stored_bits(&self, term: usize) -> u32 {
        self.lists[COEFFICIENT][term].saturating_sub(self.zeros[term])
    }

    /// The places by which a coefficient is shifted left to meet its sum.
    #[inline(always)]
    pub fn padding(&self, term: usize) -> u32 {
        self.lists[SUM][term] - self.lists[COEFFICIENT][term]
    }

    /// The bits of a word below a coefficient. c0 is at the top of the word.
    pub fn position(&self, term: usize) -> u32 {
        (term + 1..=self.degree).map(|lower| self.stored_bits(lower)).sum()
    }

    pub fn word_bits(&self) -> u32 {
        self.position(0) + self.stored_bits(0)
    }

    /// `draft` with this degree and these lists.
    pub fn write(&self, draft: Draft) -> Draft {
        let lists = (0..LISTS.len()).filter(|&list| self.length(list) > 0);
        lists.fold(draft.with(Parameter::Degree, self.degree as u16), |draft, list| {
            draft.with_codes(LISTS[list], &list_value(self.list(list).iter().copied()).codes())
        })
    }
}

/// The widths that `draft` gives a `parameter` that is a list.
pub(super) fn listed(draft: Draft, parameter: Parameter) -> Option<Vec<u32>> {
    let ParameterValue::Widths(list) = parameter.stored_kind().decode(draft.codes(parameter)?) else {
        return None;
    };
    Some(list.as_slice().iter().map(|&width| width.into()).collect())
}

/// The degree that the first given list is for. `length` has the length of each of the [`LISTS`] that is given.
pub(super) fn degree_of_lists(length: impl Fn(usize) -> Option<usize>) -> Option<usize> {
    (0..LISTS.len()).find_map(|list| Some(length(list)? - usize::from(list != OFFSET)))
}

pub(super) fn list_value(widths: impl Iterator<Item = u32>) -> ParameterValue {
    let widths = Vec::from_iter(widths.map(|width| width as u8));
    ParameterValue::Widths(WidthList::new(&widths).expect("a polynomial has 1 to 8 terms"))
}

/// The coefficient of t^`power` in the Taylor series of the core's value, where t goes from 0 to 1 across an octave. It is for
/// the start of the octave in which that value is largest.
pub(super) fn taylor_coefficient(function: Function, power: usize) -> f64 {
    let value = function.core_value(if function.is_falling() { 1.0 } else { function.core_octaves() as f64 });
    (0..power).fold(value, |product, lower| product * (function.power() - lower as f64) / (lower + 1) as f64)
}

/// Sum i is largest at the start of an octave, where it is about Taylor's coefficient i times the cell's width to the power i.
fn leading_zeros(function: Function, term: usize, index_bits: u32) -> u32 {
    let coefficient = taylor_coefficient(function, term).abs();
    term as u32 * index_bits + ((1.0 / coefficient) as u32).ilog2()
}
