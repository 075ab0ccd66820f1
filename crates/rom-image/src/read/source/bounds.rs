//! The indices that a declaration gives a list. In an HDL they may run downward, and the list then does too.

use super::declaration::{Declaration, group};
use super::literal::evaluate;
use super::pieces::{Language, Pieces, cut};
use crate::read::report::Result;

const UNKNOWN: &str = "is in a range whose lowest index is no literal from 0 up; write its value";

#[derive(Clone, Copy, Default)]
pub(super) struct Bounds {
    pub low: u128,
    /// One past the highest index, if that is a literal.
    pub end: Option<u128>,
    pub falls: bool,
}

/// The most types that are followed from one to the next.
const MOST_TYPES: usize = 8;

/// Those of `name`, as declared before piece number `end`. None if the file does not have them.
pub(super) fn declared(
    name: &str,
    all: Pieces,
    mut end: usize,
    language: Language,
) -> Result<Option<Bounds>> {
    let (mut name, mut is_unconstrained) = (name, false);
    for _ in 0..MOST_TYPES {
        let Some(Declaration { left, at, right }) = Declaration::of(name, all, end, language) else { break };
        let range = match language {
            Language::Vhdl => group(right, "(").or(cut(right, &["range"]).map(|(.., range)| range)),
            Language::Verilog => group(right, "[").or(group(left, "[")),
            // Two lengths, as in t[2][4], may have one flat list.
            _ => group(right, "[").filter(|length| length.len() + 2 == right.len()),
        };
        let is_named = |range: Pieces| language == Language::Vhdl && cut(range, &["to", "downto"]).is_none();
        let next = match range {
            Some(range) if !is_named(range) => return of(range, language).map(Some),
            Some([_, attribute]) if !attribute.is("'range") => return Err(attribute.error(UNKNOWN)),
            Some(range) => {
                is_unconstrained |= range.last().is_some_and(|last| last.is(">"));
                range.first()
            }
            None if language == Language::Vhdl => right.last(),
            None => left.last().filter(|_| language == Language::Verilog),
        };
        let Some(next) = next else { break };
        (name, end) = (next.text, at);
    }
    Ok((is_unconstrained || matches!(language, Language::C | Language::Script)).then(Bounds::default))
}

/// The width of a `selector` that is one vector or a slice of one, if literals give it.
pub(super) fn width(selector: Pieces, all: Pieces, end: usize, language: Language) -> Option<u128> {
    let is_cast = |text: &str| {
        ["(", "to_integer", "conv_integer", "unsigned"].iter().any(|cast| cast.eq_ignore_ascii_case(text))
    };
    let casts = selector.iter().take_while(|piece| is_cast(piece.text)).count();
    let (name, rest) = selector[casts..].split_first()?;
    let (slice, rest) = rest.split_at(
        rest.first().filter(|first| !first.is_closer()).map_or(0, |first| first.span()).min(rest.len()),
    );
    let opener = if language == Language::Vhdl { "(" } else { "[" };
    let declared = || {
        Declaration::of(name.text, all, end, language)
            .and_then(|it| group(it.left, opener).or(group(it.right, opener)))
    };
    let range = if slice.is_empty() { declared() } else { group(slice, opener) };
    length(range.filter(|_| rest.iter().all(|piece| piece.is(")")))?, language)
}

/// The number of indices in a `range` that has a literal at each end.
pub(super) fn length(range: Pieces, language: Language) -> Option<u128> {
    cut(range, &[":", "to", "downto"])?;
    let Bounds { low, end, .. } = of(range, language).ok()?;
    end?.checked_sub(low)
}

fn of(range: Pieces, language: Language) -> Result<Bounds> {
    let range = cut(range, &["range"]).map_or(range, |(.., range)| range);
    let value = |pieces: Pieces| {
        let number = evaluate(pieces, **pieces.first()?, language).ok()?.number;
        (!number.negative).then_some(number.magnitude)
    };
    let Some((left, mark, right)) = cut(range, &[":", "to", "downto"]) else {
        return Ok(Bounds { end: value(range).filter(|&length| length > 0), ..Bounds::default() });
    };
    let (left, right) = (value(left), value(right));
    let falls = match (left, right) {
        _ if !mark.is(":") => Some(mark.is("downto")),
        (Some(left), Some(right)) => Some(left > right),
        (Some(0 | 1), None) => Some(false),
        (None, Some(0 | 1)) => Some(true),
        _ => None,
    };
    let ends = falls.and_then(|falls| Some((falls, if falls { (right?, left) } else { (left?, right) })));
    let (falls, (low, high)) = ends.ok_or_else(|| mark.error(UNKNOWN))?;
    Ok(Bounds { low, end: high.map(|high| high.saturating_add(1)), falls })
}
