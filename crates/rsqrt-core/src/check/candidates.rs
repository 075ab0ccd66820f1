//! Lists guesses from the words alone: every usual table that has the depth and width of the file.

use super::guess::{FileLayout, FileWords, Guess};
use crate::design::{Design, Draft, OddExponent, Parameter as P, Sampling};
use crate::format::NumberFormat;
use crate::method::direct::Direct;
use crate::method::newton::Newton;
use crate::query::Preset;

/// For a direct table, every number of input bits below the address is tried, up to this limit.
const MOST_LOW_BITS: u32 = 12;
/// With this many input bits below the address, a word is in effect sampled at the exact midpoint of its cell.
pub(super) const MANY_LOW_BITS: u32 = 40;
/// The number of words that are read to estimate the address at which a partial table starts.
const PROBES: usize = 33;
/// The estimate tries each scale 2^k with k below this limit, which is enough for 64-bit words.
const SCALE_LOG2_LIMIT: u32 = 160;
/// A word is below its exact value by 0 LSB on average if rounded, and by 0.5 LSB if truncated. This is halfway.
const ROUNDING_BIAS_LSB: f64 = 0.25;
/// An estimated first address above this limit is taken to come from a wrong k.
const MAX_FIRST_ADDRESS: f64 = 1e6;

/// Guesses from the presets whose ROM has the file's depth and about its width.
pub(super) fn presets(file: FileWords) -> impl Iterator<Item = Guess> {
    let fits = move |design: &Design| {
        design.rom_depth() == file.words.len()
            && (file.usual_bits..=file.used_bits + 1).contains(&design.rom_width())
    };
    Preset::ALL
        .iter()
        .map(Preset::design)
        .filter(fits)
        .map(move |design| file.guess(design, FileLayout::Plain))
}

/// Guesses from the `newton` method. The words show neither the format nor the number of iterations, so each design is
/// `f32` with no iterations.
pub(super) fn newton(file: FileWords) -> impl Iterator<Item = Guess> {
    let shapes = FileLayout::of_newton(file.words.len()).flat_map(|(layout, depth)| {
        let ways = [(OddExponent::Scale, 0), (OddExponent::Table, 1), (OddExponent::TableFirst, 1)];
        ways.into_iter().filter_map(move |(odd, octave_bits)| {
            let draft = Draft::default().with(P::Iterations, 0).with(P::OddExponent, odd as u16);
            Some((layout, draft, depth.ilog2().checked_sub(octave_bits).filter(|&bits| bits > 0)?))
        })
    });
    shapes.flat_map(move |(layout, draft, index_bits)| {
        // Only a table that is interpolated has an end word. The interpolation factor also moves the point at which a
        // midpoint word is sampled, so each factor is tried.
        let least = u32::from(matches!(layout, FileLayout::EndWord | FileLayout::EndWords));
        let midpoints = (0..=(NumberFormat::F32.fraction_bits() as u32).saturating_sub(index_bits))
            .map(|offset| (Sampling::Midpoint, offset));
        let samplings =
            [(Sampling::Left, least)].into_iter().chain(midpoints).map(move |(sampling, offset)| {
                let draft =
                    draft.with(P::Sampling, sampling as u16).with(P::InterpolationFactor, offset as u16);
                draft.with(P::AddressBits, (index_bits + offset) as u16)
            });
        let drafts = vary(vary(vary(vary(samplings, P::Table), P::WordRounding), P::IntegerBit), P::TrimBits);
        let drafts = drafts.flat_map(move |draft| {
            let (trim, integer) =
                (draft.get(P::TrimBits).unwrap_or(0), draft.get(P::IntegerBit).unwrap_or(0));
            let widths = (file.usual_bits..=file.usual_bits + 1)
                .map(move |width| (width as u16 + trim).saturating_sub(integer));
            widths
                .filter(|bits| P::WordBits.kind().codes().any(|code| code == *bits))
                .map(move |bits| draft.with(P::WordBits, bits))
        });
        let designs = drafts.filter_map(|draft| draft.resolve(&Newton).ok());
        designs.filter(move |design| layout.suits(design)).map(move |design| file.guess(design, layout))
    })
}

/// Guesses from the `direct` method. Word i is sqrt(2^k / i), so the words show only k. They do not show where the
/// binary points of the input and the output lie.
pub(super) fn direct(file: FileWords) -> impl Iterator<Item = Guess> {
    let length = file.words.len();
    // A file that states no width is given the width of its widest word, and that word may be a typo.
    let mut widths = vec![file.width, file.used_bits];
    widths.extend((file.width == file.used_bits).then_some(file.width + 1));
    widths.dedup();
    let mut shapes = Vec::new();
    for width in widths {
        for trim in P::TrimBits.kind().codes().map(u32::from) {
            // These facts bound k: word 0 may have any size, word 1 is sqrt(2^k), and not all other words saturate.
            let least = (2 * (file.usual_bits + trim)).saturating_sub(if trim == 0 { 2 } else { 8 });
            let scales = least..=2 * (file.used_bits + trim) + length.ilog2();
            shapes.extend(scales.map(|k| (k, 0, width + trim, trim)));
        }
        // A partial table may leave out the leading one of each word.
        for trim in 0..=u32::from(width == file.used_bits && width < u64::BITS) {
            let firsts = first_addresses(file.words, u128::from(trim) << file.used_bits.min(u64::BITS));
            shapes.extend(firsts.map(|(k, first)| (k, first, width + trim, trim)));
        }
    }
    shapes.into_iter().flat_map(move |(k, first, width, trim)| {
        let address_bits = (first + length).next_power_of_two().ilog2().max(1);
        let layout = if first == 0 && length == 1 << address_bits {
            FileLayout::Plain
        } else {
            FileLayout::Part(first)
        };
        // Place the binary point of the input. A partial table is assumed to start near x = 1. A whole table is assumed
        // to have integer inputs, unless all its results would then be tiny.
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
            Some(draft.with(P::AddressBits, address_bits as u16).with(P::TrimBits, trim as u16))
        });
        let tuned = drafts.clone().skip(1).map(|draft| draft.with(P::Sampling, Sampling::Tuned as u16));
        let drafts = vary(vary(drafts, P::WordRounding).chain(tuned), P::OnZero);
        drafts.filter_map(|draft| draft.resolve(&Direct).ok()).map(move |design| file.guess(design, layout))
    })
}

/// Combines each of `drafts` with each value of `parameter`.
fn vary(drafts: impl Iterator<Item = Draft>, parameter: P) -> impl Iterator<Item = Draft> {
    drafts.flat_map(move |draft| parameter.kind().codes().map(move |code| draft.with(parameter, code)))
}

/// Estimates where in a direct table `words` start, as pairs of k and the first address. `top` holds the high bits that
/// the file leaves out of each word. For each k, addresses with more trailing zeros come first.
///
/// With the right k, 2^k/word² minus the index of the word is nearly the same for all words, and is the first address.
/// The two values of k for which this estimate has the smallest interquartile range are kept.
pub(super) fn first_addresses(words: &[u128], top: u128) -> impl Iterator<Item = (u32, usize)> + use<> {
    let estimate = |k: u32| {
        let at = (0..PROBES).map(|probe| probe * (words.len() - 1) / (PROBES - 1));
        let mut firsts = Vec::from_iter(at.map(|at| {
            2_f64.powi(k as i32) / ((words[at] | top) as f64 + ROUNDING_BIAS_LSB).powi(2) - at as f64
        }));
        firsts.sort_by(f64::total_cmp);
        (firsts[3 * PROBES / 4] - firsts[PROBES / 4], firsts[PROBES / 2], k)
    };
    let mut estimates = Vec::from_iter(
        (0..SCALE_LOG2_LIMIT).map(estimate).filter(|(_, first, _)| (0.5..=MAX_FIRST_ADDRESS).contains(first)),
    );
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
