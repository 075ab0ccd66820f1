//! Finds the index range of an array from its declaration. In an HDL the range may be descending, and the initialiser
//! list then starts at the highest index.

use super::declaration::{Declaration, group};
use super::literal::evaluate;
use super::tokens::{Language, Tokens, split_once};
use crate::read::report::Result;

const UNKNOWN_RANGE: &str = "is in a range whose lowest index is no literal from 0 up; write its value";

#[derive(Clone, Copy, Default)]
pub(super) struct Bounds {
    pub low: u128,
    /// One past the highest index, if that is a literal.
    pub end: Option<u128>,
    pub is_descending: bool,
}

/// The maximum length of a chain of type declarations that is followed. The limit also ends a circular chain.
const MAX_TYPE_DEPTH: usize = 8;

/// The bounds of the array `name`, as declared before token index `end`. Returns `None` if the file does not give them.
pub(super) fn declared(
    name: &str,
    code: Tokens,
    mut end: usize,
    language: Language,
) -> Result<Option<Bounds>> {
    let (mut name, mut is_unconstrained) = (name, false);
    for _ in 0..MAX_TYPE_DEPTH {
        let Some(Declaration { left, at, right }) = Declaration::of(name, code, end, language) else { break };
        let range = match language {
            Language::Vhdl => group(right, "(").or(split_once(right, &["range"]).map(|(.., range)| range)),
            Language::Verilog => group(right, "[").or(group(left, "[")),
            // An array with two dimensions, such as t[2][4], may have one flat list, so neither length is used.
            _ => group(right, "[").filter(|length| length.len() + 2 == right.len()),
        };
        let is_named =
            |range: Tokens| language == Language::Vhdl && split_once(range, &["to", "downto"]).is_none();
        let next = match range {
            Some(range) if !is_named(range) => return parse_range(range, language).map(Some),
            Some([_, attribute]) if !attribute.is("'range") => return Err(attribute.error(UNKNOWN_RANGE)),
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
pub(super) fn width(selector: Tokens, code: Tokens, end: usize, language: Language) -> Option<u128> {
    let is_cast = |text: &str| {
        ["(", "to_integer", "conv_integer", "unsigned"].iter().any(|cast| cast.eq_ignore_ascii_case(text))
    };
    let casts = selector.iter().take_while(|token| is_cast(token.text)).count();
    let (name, rest) = selector[casts..].split_first()?;
    let (slice, rest) = rest.split_at(
        rest.first().filter(|first| !first.is_closer()).map_or(0, |first| first.span()).min(rest.len()),
    );
    let opener = if language == Language::Vhdl { "(" } else { "[" };
    let declared = || {
        Declaration::of(name.text, code, end, language)
            .and_then(|it| group(it.left, opener).or(group(it.right, opener)))
    };
    let range = if slice.is_empty() { declared() } else { group(slice, opener) };
    length(range.filter(|_| rest.iter().all(|token| token.is(")")))?, language)
}

/// The number of indices in a `range` that has a literal at each end.
pub(super) fn length(range: Tokens, language: Language) -> Option<u128> {
    split_once(range, &[":", "to", "downto"])?;
    let Bounds { low, end, .. } = parse_range(range, language).ok()?;
    end?.checked_sub(low)
}

fn parse_range(range: Tokens, language: Language) -> Result<Bounds> {
    let range = split_once(range, &["range"]).map_or(range, |(.., range)| range);
    let value = |tokens: Tokens| {
        let number = evaluate(tokens, **tokens.first()?, language).ok()?.number;
        (!number.negative).then_some(number.magnitude)
    };
    let Some((left, mark, right)) = split_once(range, &[":", "to", "downto"]) else {
        return Ok(Bounds { end: value(range).filter(|&length| length > 0), ..Bounds::default() });
    };
    let (left, right) = (value(left), value(right));
    let is_descending = match (left, right) {
        _ if !mark.is(":") => Some(mark.is("downto")),
        (Some(left), Some(right)) => Some(left > right),
        (Some(0 | 1), None) => Some(false),
        (None, Some(0 | 1)) => Some(true),
        _ => None,
    };
    let ends = is_descending.and_then(|is_descending| {
        Some((is_descending, if is_descending { (right?, left) } else { (left?, right) }))
    });
    let (is_descending, (low, high)) = ends.ok_or_else(|| mark.error(UNKNOWN_RANGE))?;
    Ok(Bounds { low, end: high.map(|high| high.saturating_add(1)), is_descending })
}
