//! The variants of a search, and the degrees and depths that each of them tries.

use crate::candidate::{Pricing, Space};
use crate::design::{Design, DesignError, Draft, Parameter as P, ParameterValue, Products, Rounding};
use crate::fixed::lsb;
use crate::function::Function;
use crate::method::polynomial::parameters::{Polynomial, fit_of, live_offset_bits, needed_bits, own_error};
use crate::method::polynomial::widths::{
    COEFFICIENT, LISTS, MAX_FRACTION_BITS, SUM, Widths, degree_of_lists, listed,
};
use crate::proof::{Inputs, MAX_EXHAUSTIVE_BITS};
use crate::requirement::Requirement;

/// Unless the user asks for more, a ROM has at most 2 to this power words, so that it fits a few block RAMs.
const MOST_ADDRESS_BITS: u32 = 10;
/// Unless the user asks for more, the degree is at most this. Each further degree multiplies the time of a fit.
const MOST_DEGREE: u16 = 5;
/// The widest widths have this many bits beyond those that must be right.
const SPARE_BITS: u32 = 7;
/// The bound is no closer than this many bits, so a core with too many inputs to try can't be proven beyond them.
const MOST_BOUNDED_BITS: u32 = 44;
/// Only some formats reach that limit. A refusal advises this many bits, which leaves a margin.
const ADVISED_BITS: u32 = MOST_BOUNDED_BITS - 2;
/// To fit a word, the most accurate design gives up as many as this times i bits of coefficient i.
const MOST_CUT_BITS: u32 = 3;
/// An exact step may pay for itself below this limit in ULP.
const EXACT_STEP_LIMIT: f64 = 0.51;
/// With no exact step, correct rounding is tried for at most this many inputs.
const MOST_CORRECT_INPUTS: u64 = 1 << 25;
/// A polynomial whose own error is this many bits too large is not tried. The largest results of fixed point come from a
/// few short inputs, at which the fit can do far better than elsewhere.
const HOPELESS_BITS: u32 = 8;

/// One choice of products and rounding.
#[derive(Debug)]
pub(super) struct Variant {
    /// For each degree, a design at each depth, the shallowest first. No list is empty. The designs' widths mean nothing.
    pub degrees: Vec<Vec<Design>>,
    /// The lists of widths that the user has given, in the order of [`LISTS`].
    pub given: [Option<Vec<u32>>; 3],
    /// Whether it is tried only if nothing else keeps the limits.
    pub is_last_resort: bool,
}

impl Variant {
    /// The variants that `space` allows. Fails with the reason if there is none.
    pub fn all(space: &Space, pricing: &Pricing) -> Result<Vec<Self>, DesignError> {
        let fit = match space.narrowed.codes(P::Fit).map(|codes| P::Fit.stored_kind().decode(codes)) {
            Some(ParameterValue::Accuracy(fit)) => fit,
            _ => space.requirement,
        };
        let common = space.common().with_codes(P::Fit, &ParameterValue::Accuracy(fit).codes());
        let common = common.with(P::TrimBits, 0);
        let given = LISTS.map(|parameter| listed(space.narrowed, parameter));
        let mut variants = Vec::new();
        for (products, is_last_resort) in products_to_try(space, pricing) {
            for rounding in roundings_to_try(space, pricing, fit) {
                let draft = common.with(P::Products, products).with(P::Rounding, rounding);
                let draft = draft.with(P::CoreBits, core_bits(space, fit, rounding));
                let mut variant = Self { degrees: Vec::new(), given: given.clone(), is_last_resort };
                variant.degrees = variant.architectures(space, draft);
                variants.extend((!variant.degrees.is_empty()).then_some(variant));
            }
        }
        if variants.is_empty() || space.narrows_another_method() {
            return Err(why_none(space, fit));
        }
        Ok(variants)
    }

    fn architectures(&self, space: &Space, draft: Draft) -> Vec<Vec<Design>> {
        let is_given = |parameter| space.narrowed.get(parameter).is_some();
        let of_lists = degree_of_lists(|list| self.given[list].as_ref().map(Vec::len));
        let degrees = space.allowed(P::Degree).iter().filter(|&&degree| match of_lists {
            Some(of_lists) => usize::from(degree) == of_lists,
            None => is_given(P::Degree) || degree <= MOST_DEGREE,
        });
        let depths = |&degree: &u16| {
            let designs = space.allowed(P::AddressBits).iter().map_while(|&bits| {
                let design = draft.with(P::AddressBits, bits).with(P::Degree, 0).resolve(&Polynomial).ok()?;
                (is_given(P::AddressBits) || design.rom_depth() <= 1 << MOST_ADDRESS_BITS).then_some(design)
            });
            let is_pinned = is_given(P::AddressBits) && (is_given(P::Degree) || of_lists.is_some());
            let designs = designs.filter(|design| is_pinned || may_do(design, degree.into()));
            Vec::from_iter(designs.filter_map(|design| self.narrowest(design, degree.into())))
        };
        degrees.map(depths).filter(|depths| !depths.is_empty()).collect()
    }

    /// `design` with this `degree` and the narrowest widths, if there are any.
    fn narrowest(&self, design: Design, degree: usize) -> Option<Design> {
        let mut widths = Widths { degree, ..Widths::of(&design) };
        let least = widths.zeros.map(|zeros| (zeros + 1).max(2));
        widths.lists = [least, least, least.map(|_| 1)];
        let widths = self.with_given(widths)?;
        let is_valid = widths.list(SUM).iter().all(|&bits| bits <= MAX_FRACTION_BITS);
        widths.write(design.draft()).resolve(&Polynomial).ok().filter(|_| is_valid)
    }

    /// `widths` with the lists that the user has given. The other lists give way. None if a list has the wrong length.
    fn with_given(&self, mut widths: Widths) -> Option<Widths> {
        for (list, given) in self.given.iter().enumerate() {
            let Some(given) = given else { continue };
            (given.len() == widths.length(list))
                .then(|| widths.lists[list][..given.len()].copy_from_slice(given))?;
        }
        for term in 0..=widths.degree {
            let [sum, coefficient] = [SUM, COEFFICIENT].map(|list| widths.lists[list][term]);
            match (&self.given[SUM], &self.given[COEFFICIENT]) {
                (_, None) => widths.lists[COEFFICIENT][term] = coefficient.min(sum),
                (None, Some(_)) => widths.lists[SUM][term] = coefficient.max(sum),
                (Some(_), Some(_)) => {}
            }
        }
        Some(widths)
    }

    /// The widths that the search of an architecture starts from. Their word may be too wide for a ROM.
    pub fn widest(&self, design: &Design) -> Widths {
        let mut widths = Widths::of(design);
        let bits = needed_bits(design, fit_of(design)) + SPARE_BITS;
        let sums = widths.zeros.map(|zeros| bits.max(zeros + 1).min(MAX_FRACTION_BITS));
        widths.lists = [sums, sums, sums.map(|_| live_offset_bits(design).max(1))];
        self.with_given(widths).expect("the lists suit the architecture")
    }

    /// For a search that has found nothing: the deepest table with the widest widths that fit a word, or else the narrowest.
    pub fn most_accurate(&self) -> Design {
        let deepest = self.degrees.iter().rev().filter_map(|depths| depths.last());
        let with_cut = |design: &Design, cut: u32| {
            let mut widths = self.widest(design);
            for (term, zeros) in (0..).zip(widths.zeros) {
                let bits = &mut widths.lists[COEFFICIENT][term as usize];
                *bits = bits.saturating_sub(cut * term).max(zeros + 1);
            }
            self.with_given(widths)?.write(design.draft()).resolve(&Polynomial).ok()
        };
        let mut widest =
            deepest.clone().filter_map(|it| (0..=MOST_CUT_BITS).find_map(|cut| with_cut(it, cut)));
        widest.next().or(deepest.copied().next_back()).expect("a variant has designs")
    }
}

/// Each value of `products`, and whether it is a last resort.
fn products_to_try(space: &Space, pricing: &Pricing) -> Vec<(u16, bool)> {
    let [whole, truncated] = [Products::Whole, Products::Truncated].map(|it| it as u16);
    let most_blocks = pricing.most_dsp_blocks().into_iter().chain(pricing.goal.max_dsp_blocks).min();
    let order = if most_blocks == Some(0) { [truncated, whole] } else { [whole, truncated] };
    let first = space.first_of(P::Products, &order);
    // With a few blocks, a search must find whatever it finds with none.
    let has_second = first == Some(whole)
        && (most_blocks.is_some() || pricing.chooses_products())
        && space.allows(P::Products, truncated);
    first
        .map(|it| (it, false))
        .into_iter()
        .chain(has_second.then_some((truncated, !pricing.chooses_products())))
        .collect()
}

fn roundings_to_try(space: &Space, pricing: &Pricing, fit: Requirement) -> Vec<u16> {
    let [truncate, nearest, correct] =
        [Rounding::Truncate, Rounding::Nearest, Rounding::Correct].map(|it| it as u16);
    let (formats, limit) = (space.example.formats(), fit.limit_ulp(0.0));
    // The words can add the half that rounding would, if every result has the same last place. A result that is faithful
    // in the finest octave is also faithful when it is truncated further, but the bound can't show that.
    let scales =
        <[i32; 2]>::from(space.example.exponents().into_inner()).map(|it| formats.function.result_scale(it));
    let has_one_place =
        (formats.output.is_float() && !formats.reach().has_subnormals) || scales[0] == scales[1];
    let may_truncate = has_one_place || limit > 1.0 || (limit == 1.0 && !space.has_too_many_inputs());
    let plain =
        space.first_of(P::Rounding, &if may_truncate { [truncate, nearest] } else { [nearest, truncate] });
    let is_exact_of_use = limit < EXACT_STEP_LIMIT || plain.is_none();
    // A correctly rounded unit is monotonic.
    let is_exact_of_use = is_exact_of_use || (pricing.goal.monotonic && limit < 1.0);
    let exact = space.first_of(P::Rounding, &[correct]).filter(|_| is_exact_of_use);
    let inputs: u128 =
        formats.distinct_intervals(formats.patterns()).iter().map(|it| u128::from(it.count())).sum();
    let is_plain_of_use = limit > 0.5 || inputs <= MOST_CORRECT_INPUTS.into() || exact.is_none();
    exact.into_iter().chain(plain.filter(|_| is_plain_of_use)).collect()
}

/// Bits of the core that nothing reads cost nothing, so one value that is enough will do.
fn core_bits(space: &Space, fit: Requirement, rounding: u16) -> u16 {
    let input_bits = space.example.formats().input_bits();
    let wanted = match space.example.core_bits() {
        // Without an exact step, a result near a midpoint depends on every bit of the input.
        usual if fit.limit_ulp(0.0) < 1.0 && rounding != Rounding::Correct as u16 => {
            usual.max(input_bits.min(MAX_EXHAUSTIVE_BITS))
        }
        usual if space.needed_bits < MAX_EXHAUSTIVE_BITS => usual.min(MAX_EXHAUSTIVE_BITS),
        usual => usual,
    };
    let asked = space.narrowed.get(P::AddressBits).map_or(0, |bits| u32::from(bits) + 1);
    let allowed = space.allowed(P::CoreBits);
    let enough = allowed.iter().find(|&&code| u32::from(code) >= wanted.max(asked));
    *enough.or(allowed.last()).expect("some value is allowed")
}

/// Whether a polynomial of this `degree` may be accurate enough at the depth of `design`, and has a use for each term.
fn may_do(design: &Design, degree: u32) -> bool {
    let (index_bits, offset_bits) = (design.address_bits(), live_offset_bits(design));
    let needed = needed_bits(design, fit_of(design));
    let is_exact = 1u64 << offset_bits <= u64::from(degree) + 1;
    let is_too_fine = degree > 0
        && (own_error(design, degree - 1) < lsb(needed + SPARE_BITS) || 1u64 << offset_bits <= degree.into());
    let is_provable = needed <= MOST_BOUNDED_BITS || Inputs::default().can_try_all(design);
    let has_idle_address = index_bits > design.formats().input_bits().max(1);
    (is_exact || own_error(design, degree) < lsb(needed.saturating_sub(HOPELESS_BITS)))
        && !is_too_fine
        && is_provable
        && !has_idle_address
}

/// The rule that a typical design of `space` breaks, or else that the need is beyond this method.
fn why_none(space: &Space, fit: Requirement) -> DesignError {
    let code = |parameter| space.narrowed.get(parameter);
    let typical = space.narrowed.with(P::AddressBits, code(P::AddressBits).unwrap_or(1));
    let has_lists = LISTS.iter().any(|&list| code(list).is_some());
    let degree = code(P::Degree).or((!has_lists).then_some(0));
    match degree.map_or(typical, |degree| typical.with(P::Degree, degree)).resolve(&Polynomial) {
        Err(error) => error,
        Ok(design)
            if !Inputs::default().can_try_all(&design) && needed_bits(&design, fit) > MOST_BOUNDED_BITS =>
        {
            let advice = match design.function() == Function::Rsqrt {
                true => "leave method out".into(),
                false => format!(
                    "ask for target={ADVISED_BITS}bits or fewer, or for method=recurrence, which has no ROM"
                ),
            };
            let rule = format_args!(
                "the inputs are too many to try, and its bound proves at most {MOST_BOUNDED_BITS} bits, where \
                 {fit} needs at least {}; {advice}",
                needed_bits(&design, fit).min(space.needed_bits.max(MOST_BOUNDED_BITS + 1))
            );
            DesignError::impossible("method", "polynomial", rule)
        }
        Ok(_) => DesignError::impossible(
            "method",
            "polynomial",
            format_args!(
                "no polynomial that a search tries with these parameters can reach {fit}; give both degree and address_bits, or fewer parameters"
            ),
        ),
    }
}
