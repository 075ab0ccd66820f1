//! Guesses from the words alone: every usual table of their depth and width.

use super::guess::{Guess, Layout, Words};
use crate::design::{Design, Draft, OddExponent, Parameter as P, Preset, Sampling};
use crate::format::NumberFormat;

/// The bits below the address of a direct table that are tried one by one.
const MOST_LOW_BITS: u32 = 12;
/// With this many, a sample is as good as at the exact middle of its cell.
pub(super) const MANY_LOW_BITS: u32 = 40;
/// The words from which a table's first address is worked out.
const SPOTS: usize = 33;

pub(super) fn presets(file: Words) -> impl Iterator<Item = Guess> {
    let fits = move |design: &Design| {
        design.rom_depth() == file.words.len()
            && (file.usual_bits..=file.used_bits + 1).contains(&design.rom_width())
    };
    Preset::ALL.iter().map(Preset::design).filter(fits).map(move |design| file.guess(design, Layout::Plain))
}

/// The words tell neither the format nor the iterations, so each design is `f32` with none.
pub(super) fn normalised(file: Words) -> impl Iterator<Item = Guess> {
    let shapes = Layout::of_normalised(file.words.len()).flat_map(|(layout, depth)| {
        let ways = [(OddExponent::Scale, 0), (OddExponent::Table, 1), (OddExponent::TableFirst, 1)];
        ways.into_iter().filter_map(move |(odd, halvings)| {
            let draft = Draft::default().with(P::Iterations, 0).with(P::OddExponent, odd as u16);
            Some((layout, draft, depth.ilog2().checked_sub(halvings).filter(|&bits| bits > 0)?))
        })
    });
    shapes.flat_map(move |(layout, draft, index_bits)| {
        // Interpolation moves a midpoint, and is what an end word is for.
        let least = u32::from(matches!(layout, Layout::EndWord | Layout::EndWords));
        let midpoints = (0..=(NumberFormat::F32.fraction_bits() as u32).saturating_sub(index_bits))
            .map(|offset| (Sampling::Midpoint, offset));
        let samplings =
            [(Sampling::Left, least)].into_iter().chain(midpoints).map(move |(sampling, offset)| {
                let draft =
                    draft.with(P::Sampling, sampling as u16).with(P::InterpolationFactor, offset as u16);
                draft.with(P::AddressBits, (index_bits + offset) as u16)
            });
        let drafts = each(each(each(each(samplings, P::Table), P::WordRounding), P::IntegerBit), P::TrimBits);
        let drafts = drafts.flat_map(move |draft| {
            let (trim, integer) =
                (draft.get(P::TrimBits).unwrap_or(0), draft.get(P::IntegerBit).unwrap_or(0));
            let widths = (file.usual_bits..=file.usual_bits + 1)
                .map(move |width| (width as u16 + trim).saturating_sub(integer));
            widths
                .filter(|bits| P::WordBits.domain().codes().any(|code| code == *bits))
                .map(move |bits| draft.with(P::WordBits, bits))
        });
        let designs = drafts.filter_map(|draft| draft.resolve(None).ok());
        designs.filter(move |design| layout.suits(design)).map(move |design| file.guess(design, layout))
    })
}

/// Word i of a direct table is sqrt(2^k / i), so its words tell only k, and not where the two points lie.
pub(super) fn direct(file: Words) -> impl Iterator<Item = Guess> {
    let length = file.words.len();
    // A list that states no width takes that of its widest word, which may be mistyped.
    let mut widths = vec![file.width, file.used_bits];
    widths.extend((file.width == file.used_bits).then_some(file.width + 1));
    widths.dedup();
    let mut shapes = Vec::new();
    for width in widths {
        for trim in P::TrimBits.domain().codes().map(u32::from) {
            // Word 0 may be any size, word 1 is sqrt(2^k), and not all of the others saturate.
            let least = (2 * (file.usual_bits + trim)).saturating_sub(if trim == 0 { 2 } else { 8 });
            let scales = least..=2 * (file.used_bits + trim) + length.ilog2();
            shapes.extend(scales.map(|k| (k, 0, width + trim, trim)));
        }
        // A part may leave out a leading one.
        for trim in 0..=u32::from(width == file.used_bits && width < u64::BITS) {
            let firsts = first_addresses(file.words, u128::from(trim) << file.used_bits.min(u64::BITS));
            shapes.extend(firsts.map(|(k, first)| (k, first, width + trim, trim)));
        }
    }
    shapes.into_iter().flat_map(move |(k, first, width, trim)| {
        let address_bits = (first + length).next_power_of_two().ilog2().max(1);
        let layout =
            if first == 0 && length == 1 << address_bits { Layout::Plain } else { Layout::Part(first) };
        // A part starts near 1. A whole table has integer inputs, unless its results would then all be tiny.
        let least = first.checked_ilog2().unwrap_or(k.saturating_sub(2 * width)) as i32;
        let point = least + (least + k as i32) % 2;
        let drafts = (0..=MOST_LOW_BITS).chain([MANY_LOW_BITS]).filter_map(move |low| {
            let unsigned = |width: u32, point: i32| {
                format!("u{}.{point}", width as i32 - point).parse().ok().map(NumberFormat::code)
            };
            let input = unsigned(address_bits + low, point + low as i32)?;
            let draft = Draft::default()
                .with(P::Format, input)
                .with(P::OutputFormat, unsigned(width, (k as i32 - point) / 2)?);
            Some(
                draft
                    .with(P::Normalize, 0)
                    .with(P::AddressBits, address_bits as u16)
                    .with(P::TrimBits, trim as u16),
            )
        });
        let tuned = drafts.clone().skip(1).map(|draft| draft.with(P::Sampling, Sampling::Tuned as u16));
        let drafts = each(each(drafts, P::WordRounding).chain(tuned), P::OnZero);
        drafts.filter_map(|draft| draft.resolve(None).ok()).map(move |design| file.guess(design, layout))
    })
}

/// Each of `drafts` with each value of `parameter`.
fn each(drafts: impl Iterator<Item = Draft>, parameter: P) -> impl Iterator<Item = Draft> {
    drafts.flat_map(move |draft| parameter.domain().codes().map(move |code| draft.with(parameter, code)))
}

/// Where in a direct table `words` may start, with its k, if each has lost the bits `top`. The roundest come first.
///
/// With the right k, 2^k/word² less the word's number is about the same for all: the first address.
pub(super) fn first_addresses(words: &[u128], top: u128) -> impl Iterator<Item = (u32, usize)> + use<> {
    let estimate = |k: u32| {
        let at = (0..SPOTS).map(|spot| spot * (words.len() - 1) / (SPOTS - 1));
        let mut firsts = Vec::from_iter(
            at.map(|at| 2_f64.powi(k as i32) / ((words[at] | top) as f64 + 0.25).powi(2) - at as f64),
        );
        firsts.sort_by(f64::total_cmp);
        (firsts[3 * SPOTS / 4] - firsts[SPOTS / 4], firsts[SPOTS / 2], k)
    };
    let mut estimates =
        Vec::from_iter((0..160).map(estimate).filter(|(_, first, _)| (0.5..=1e6).contains(first)));
    estimates.sort_by(|a, b| a.0.total_cmp(&b.0));
    estimates.into_iter().take(2).flat_map(|(_, first, k)| {
        let first = first as usize;
        let round = (0..=first.max(1).ilog2() + 1).map(|zeros| (first + (1 << zeros >> 1)) >> zeros << zeros);
        let mut firsts =
            Vec::from_iter(round.chain(first.saturating_sub(2)..=first + 2).filter(|&first| first > 0));
        firsts.sort_by_key(|&first| (first.trailing_zeros(), first));
        firsts.dedup();
        firsts.into_iter().rev().map(move |first| (k, first))
    })
}
