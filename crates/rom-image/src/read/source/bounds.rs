//! The indices that a declaration gives a list. In an HDL they may run downward, and the list then does too.

use super::literal::evaluate;
use super::pieces::{Language, Pieces, cut, inside, outermost};
use crate::read::report::Result;

#[derive(Clone, Copy, Default)]
pub(super) struct Bounds {
    pub low: u128,
    /// One past the highest index, if that is a literal.
    pub end: Option<u128>,
    pub falls: bool,
}

/// From what stands `left` and `right` of the name. None if that is an HDL type from another file.
pub(super) fn declared(
    left: Pieces,
    right: Pieces,
    all: Pieces,
    language: Language,
) -> Result<Option<Bounds>> {
    let range = match language {
        Language::C => {
            group(right.get(..right.first().map_or(0, |first| first.span())).unwrap_or_default(), "[")
        }
        Language::Script => None,
        Language::Vhdl => group(right, "(").or_else(|| {
            let name = right.last()?;
            let at = all.windows(2).position(|pair| pair[0].is(name.text) && pair[1].is("is"))?;
            group(all.get(at + 3..).filter(|rest| rest.first().is_some_and(|first| first.is("(")))?, "(")
        }),
        Language::Verilog => group(right, "[").or(group(left, "[")).or_else(|| {
            let name = left.last()?;
            let definitions = (0..all.len()).filter(|&at| all[at].is("typedef"));
            let mut definitions = definitions.filter_map(|at| cut(&all[at..all.len().min(at + 64)], &[";"]));
            let (left, _, right) = definitions.find_map(|(definition, ..)| cut(definition, &[name.text]))?;
            group(right, "[").or(group(left, "["))
        }),
    };
    match range {
        Some(range) => of(range, language).map(Some),
        None => Ok(matches!(language, Language::C | Language::Script).then(Bounds::default)),
    }
}

/// What lies in the first group that `opener` starts.
fn group<'p>(pieces: Pieces<'p>, opener: &str) -> Option<Pieces<'p>> {
    outermost(pieces).find(|&at| pieces[at].is(opener)).map(|at| inside(&pieces[at..]))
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
    let (falls, (low, high)) = ends.ok_or_else(|| {
        mark.error("is in a range whose lowest index is no literal from 0 up; write its value")
    })?;
    Ok(Bounds { low, end: high.map(|high| high.saturating_add(1)), falls })
}
