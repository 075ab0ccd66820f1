//! The parameters of this method, their defaults and their rules.

use super::widths::{
    COEFFICIENT, LISTS, MAX_FRACTION_BITS, MAX_TERMS, OFFSET, SUM, Widths, degree_of_lists, list_value,
    taylor_coefficient,
};
use crate::design::{Design, DesignError, Parameter, ParameterValue, Products, RomShape, Rounding, Rules};
use crate::fixed::lsb;
use crate::requirement::Requirement;

/// An octave has at most 2 to this power cells, as each cell takes a search of its own.
pub(super) const MAX_INDEX_BITS: u32 = 14;
/// By default a sum of whole products has this many bits beyond those that must be right.
const GUARD_BITS: u32 = 4;

/// By default coefficient i has at most i times this many bits fewer than its sum.
const MOST_GIVEN_WAY: u32 = 3;

pub(crate) struct Polynomial;

/// The accuracy that the words of `design` are fitted to.
pub(super) fn fit_of(design: &Design) -> Requirement {
    let Some(ParameterValue::Accuracy(fit)) = design.get(Parameter::Fit) else {
        unreachable!("it has a fit")
    };
    fit
}

/// The fraction bits of the reduced input that can be other than zero, below the index.
pub(super) fn live_offset_bits(design: &Design) -> u32 {
    design.core_bits().min(design.formats().input_bits()).saturating_sub(design.address_bits())
}

/// About how many fraction bits of y must be right for the `fit`.
pub(super) fn needed_bits(design: &Design, fit: Requirement) -> u32 {
    let formats = design.formats();
    let result_bits = formats.result_bits(formats.patterns());
    let margin = fit.limit_ulp(0.0) - if design.rounding() == Rounding::Correct { 0.0 } else { 0.5 };
    // With no margin, y must be on the right side of every midpoint. Among 2^k inputs, one is about 2^-k ULP from it.
    let most_extra = live_offset_bits(design);
    match fit.bits() {
        Some(bits) => result_bits.min(bits.ceil() as u32),
        _ if margin >= 0.5 => result_bits.saturating_sub(((2.0 * margin) as u64).ilog2()),
        _ if margin > 0.0 => result_bits + ((1.0 / margin) as u64).ilog2().min(most_extra),
        _ => result_bits + most_extra,
    }
}

/// About the error of the best polynomial of this `degree` in the first cell, before any bit is dropped. By Chebyshev's
/// theorem, it is 2^-(2d+1) of the first term that is left out.
pub(super) fn own_error(design: &Design, degree: u32) -> f64 {
    taylor_coefficient(design.function(), degree as usize + 1).abs()
        * lsb((degree + 1) * design.address_bits() + 2 * degree + 1)
}

/// The least degree whose own error is below a quarter of the last needed bit.
fn default_degree(design: &Design) -> u32 {
    let allowed = lsb(needed_bits(design, fit_of(design)) + 2);
    let most = if live_offset_bits(design) == 0 { 0 } else { MAX_TERMS as u32 - 1 };
    (0..most).find(|&degree| own_error(design, degree) <= allowed).unwrap_or(most)
}

impl Rules for Polynomial {
    fn name(&self) -> &'static str {
        "polynomial"
    }

    fn parameters(&self) -> &'static [Parameter] {
        use Parameter::*;
        &[
            CoreBits,
            AddressBits,
            TrimBits,
            Rounding,
            Fit,
            Degree,
            Products,
            SumBits,
            CoefficientBits,
            OffsetBits,
        ]
    }

    fn uses(&self, design: &Design, parameter: Parameter) -> bool {
        parameter != Parameter::OffsetBits || design.degree() > 0
    }

    fn why_unused(&self, _: &Design, parameter: Parameter) -> String {
        match parameter {
            Parameter::OffsetBits => "a polynomial of degree 0 has no product; leave it out".into(),
            _ => "does not apply to method=polynomial; leave it out".into(),
        }
    }

    fn default_code(&self, design: &Design, parameter: Parameter) -> Option<u32> {
        match parameter {
            Parameter::Degree => Some(default_degree(design)),
            Parameter::Products => Some(Products::Whole as u32),
            _ => None,
        }
    }

    fn implied_code(
        &self,
        _: &Design,
        given: &dyn Fn(Parameter) -> Option<ParameterValue>,
        parameter: Parameter,
    ) -> Option<u16> {
        if parameter != Parameter::Degree {
            return None;
        }
        let length = |list: usize| match given(LISTS[list])? {
            ParameterValue::Widths(widths) => Some(widths.as_slice().len()),
            _ => None,
        };
        degree_of_lists(length).map(|degree| degree.min(MAX_TERMS - 1) as u16)
    }

    fn default_value(&self, design: &Design, parameter: Parameter) -> ParameterValue {
        if parameter == Parameter::Fit {
            return ParameterValue::Accuracy(Requirement::Faithful);
        }
        let Widths { degree, lists, zeros } = Widths::of(design);
        let sums = lists[SUM].map(|bits| bits.max(2));
        match parameter {
            Parameter::SumBits => {
                // Each row of a truncated product drops bits of its own.
                let rows =
                    if design.products() == Products::Whole { 1 } else { live_offset_bits(design) / 2 };
                let bits = needed_bits(design, fit_of(design)) + GUARD_BITS + rows.max(1).ilog2();
                list_value((0..=degree).map(|term| bits.max(zeros[term] + 1).min(MAX_FRACTION_BITS)))
            }
            // The lower coefficients make up for most of a higher one's rounding, so that one gives way to fit a word.
            Parameter::CoefficientBits => {
                let less = |step: u32| {
                    (0..=degree).map(move |term| {
                        sums[term].saturating_sub(step * term as u32).max(sums[term].min(zeros[term] + 1))
                    })
                };
                let stored =
                    |step| less(step).zip(zeros).map(|(bits, zeros)| bits.saturating_sub(zeros)).sum::<u32>();
                list_value(less((0..=MOST_GIVEN_WAY).find(|&step| stored(step) <= u128::BITS).unwrap_or(0)))
            }
            // A lower bit of the offset would change the product by less than its last place.
            _ => {
                list_value((0..degree).map(|term| {
                    sums[term].saturating_sub(zeros[term + 1]).min(live_offset_bits(design)).max(1)
                }))
            }
        }
    }

    fn check(&self, design: &Design) -> Result<(), DesignError> {
        check_shape(design)?;
        check_lengths(design)?;
        check_widths(design)?;
        design.check_trim()
    }

    fn rom_shape(&self, design: &Design) -> RomShape {
        let (widths, index_bits, function) = (Widths::of(design), design.address_bits(), design.function());
        let address_bits = design.formats().served_cells(index_bits).1.next_power_of_two().ilog2().max(1);
        RomShape {
            tables: function.core_octaves(),
            ignored_address_bits: index_bits + function.core_exponent_bits() - address_bits,
            value_bits: widths.stored_bits(0),
            word_bits: widths.word_bits(),
            reads_two_words: false,
        }
    }

    fn describe_rom(&self, design: &Design) -> Vec<String> {
        let (widths, index_bits) = (Widths::of(design), design.address_bits());
        let (depth, width, length) = (design.rom_depth(), design.rom_width(), 1 << index_bits);
        let octaves = design.function().core_octaves();
        let mut lines = vec![match (depth == octaves * length, octaves) {
            (true, 1) => format!("ROM: {depth} words of {width} bits, for x in [1,2)."),
            (true, _) => format!(
                "ROM: {depth} words of {width} bits: {length} for x in [1,2), then as many for [2,4)."
            ),
            (false, _) => format!(
                "ROM: {depth} words of {width} bits. Of the {length} cells of [1,2){}, cell i has word i mod {depth}.",
                if octaves == 1 { "" } else { " and then of [2,4)" }
            ),
        }];
        let rule = match design.products() {
            Products::Whole => "s(i) = c(i) - t*s(i+1)",
            _ => "s(i) = c(i) + rows(t, s(i+1))",
        };
        lines.push(match widths.degree {
            0 => {
                format!("A whole word has {} bits, and is s(0), without an integer bit:", widths.word_bits())
            }
            _ => format!(
                "A whole word has {} bits, for {rule} with t from 0 to 1 across its inputs:",
                widths.word_bits()
            ),
        });
        lines.extend((0..=widths.degree).map(|term| {
            let (low, point) = (widths.position(term), widths.lists[COEFFICIENT][term]);
            format!("  c{term} = bits {}..{low} / 2^{point}", low + widths.stored_bits(term) - 1)
        }));
        let formula = design.function().core_formula();
        lines.push(match design.function().is_falling() {
            true => format!("s(0) is {formula}."),
            false => format!("The ones' complement of s(0) is {formula}."),
        });
        lines
    }
}

fn check_shape(design: &Design) -> Result<(), DesignError> {
    let (p, index_bits) = (design.core_bits(), design.address_bits());
    let most = p.min(MAX_INDEX_BITS);
    design.require(
        index_bits <= most,
        Parameter::AddressBits,
        format_args!("must be 1 to {most} for a polynomial with core_bits={p}"),
    )?;
    design.require(
        design.degree() == 0 || index_bits < p,
        Parameter::Degree,
        format_args!("must be 0, as address_bits={index_bits} leaves no offset"),
    )?;
    let zeros = Widths::of(design).zeros;
    let most = zeros.iter().rposition(|&zeros| zeros < MAX_FRACTION_BITS).unwrap_or(0);
    design.require(
        design.degree() as usize <= most,
        Parameter::Degree,
        format_args!("must be 0 to {most} with address_bits={index_bits}, as higher terms are below 2^-{MAX_FRACTION_BITS}"),
    )
}

fn check_lengths(design: &Design) -> Result<(), DesignError> {
    let widths = Widths::of(design);
    LISTS.into_iter().enumerate().try_for_each(|(list, parameter)| {
        let (found, wanted) =
            (widths.lists[list].iter().filter(|&&bits| bits > 0).count(), widths.length(list));
        design.require(
            found == wanted,
            parameter,
            format_args!(
                "degree={} takes {wanted} of them; this list is for degree={}",
                widths.degree,
                (widths.degree + found).saturating_sub(wanted)
            ),
        )
    })
}

fn check_widths(design: &Design) -> Result<(), DesignError> {
    let (widths, index_bits) = (Widths::of(design), design.address_bits());
    let offset_bits = design.core_bits() - index_bits;
    for term in 0..=widths.degree {
        let [sum, coefficient, offset] = [SUM, COEFFICIENT, OFFSET].map(|list| widths.lists[list][term]);
        let least = widths.zeros[term] + 1;
        design.require(
            sum >= least,
            Parameter::SumBits,
            format_args!("the {sum} of sum {term} must be at least {least}: with address_bits={index_bits}, its first {} fraction bits are zero", least - 1),
        )?;
        design.require(
            (least..=sum).contains(&coefficient),
            Parameter::CoefficientBits,
            format_args!("the {coefficient} of c{term} must be {} to {sum}, as sum {term} has {sum} fraction bits and {} of them are zero", least.max(2), least - 1),
        )?;
        design.require(
            offset <= offset_bits,
            Parameter::OffsetBits,
            format_args!("the {offset} of product {term} must be 1 to {offset_bits}, the bits below address_bits={index_bits}"),
        )?;
    }
    design.require(
        widths.word_bits() <= u128::BITS,
        Parameter::CoefficientBits,
        format_args!(
            "a word may have 128 bits, and these coefficients take {}; narrow them, or raise address_bits",
            widths.word_bits()
        ),
    )
}
