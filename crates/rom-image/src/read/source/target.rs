//! Finds the width of a table's target: the variable or signal that its words are assigned to. A value is truncated or
//! sign-extended to that width.

use super::bounds;
use super::declaration::MAX_DECLARATION_TOKENS;
use super::literal::{Literal, evaluate};
use super::table::{Form, Table};
use super::tokens::{Language, Tokens, inside, outermost};
use crate::image::{MAX_WIDTH, bits_of};
use crate::message;
use crate::read::number::Number;
use crate::read::options::Reader;
use crate::read::report::Warnings;

/// The types whose width is in their name, or is the same on every machine.
const TYPES: [(&[&str], u32); 4] = [
    (&["uint8_t", "int8_t", "char", "byte"], 8),
    (&["uint16_t", "int16_t", "short", "shortint"], 16),
    (&["uint32_t", "int32_t"], 32),
    (&["uint64_t", "int64_t", "longint"], 64),
];
/// Verilog's types of 32 bits. They often hold narrower words.
const INTEGERS: [&str; 2] = ["integer", "int"];
/// The keywords that start the declaration of a Verilog vector.
const VECTORS: [&str; 11] = [
    "reg",
    "wire",
    "logic",
    "bit",
    "output",
    "var",
    "signed",
    "unsigned",
    "localparam",
    "parameter",
    "function",
];
/// The maximum length of a chain of `typedef`s that is followed.
const MAX_TYPE_DEPTH: usize = 8;
/// The width of the types in [`INTEGERS`].
const INTEGER_BITS: u128 = 32;

#[derive(Clone, Copy)]
pub(super) struct Target {
    pub bits: u32,
    /// Whether the image takes this width. A C type, or a vector that is wider than its sized literals, may
    /// only be a container for narrower words.
    pub is_stated: bool,
}

/// A declared width.
#[derive(Clone, Copy)]
enum Width {
    Literal(u128),
    /// The default value of a parameter, which an instance may override, or the width of a Verilog `integer`.
    Likely(u128),
}

impl Target {
    /// The bits that the target holds once `number` is assigned to it.
    pub fn assign<'a>(self, number: Number<'a>, options: &Reader, warnings: &mut Warnings) -> Number<'a> {
        if number.word(self.bits).is_err() {
            warnings.deviation(
                number.token.line,
                "a value is wider than what it is assigned to, and loses its top bits",
            );
        } else if !number.negative || options.width.is_some_and(|width| width < self.bits) {
            return number;
        }
        let value = if number.negative { number.magnitude.wrapping_neg() } else { number.magnitude };
        Number { magnitude: value & u128::MAX >> (MAX_WIDTH - self.bits), negative: false, ..number }
    }
}

impl Table<'_> {
    /// Returns the target that the table's `literals` are assigned to, if the file declares it. A [`Width::Likely`] is
    /// used only if it changes a word and the user has given no width.
    pub fn target(
        &self,
        literals: &[Literal],
        (code, language): (Tokens, Language),
        options: &Reader,
        warnings: &mut Warnings,
    ) -> Option<Target> {
        let mut negatives =
            literals.iter().filter(|literal| literal.number.negative && literal.size.is_some());
        let Some(width @ (Width::Literal(bits) | Width::Likely(bits))) = self.target_width(code, language)
        else {
            if let Some(first) =
                negatives.next().filter(|_| language == Language::Verilog && options.width.is_none())
            {
                let message = message!(
                    "a value is negative, and the width of what it is assigned to is not known, so its sign is \
                               not extended; ",
                    width = "",
                    " sets that width"
                );
                warnings.note(Some(first.number.token.line), message);
            }
            return None;
        };
        let bits = u32::try_from(bits).ok().filter(|bits| (1..=MAX_WIDTH).contains(bits))?;
        let is_changed = literals
            .iter()
            .any(|it| it.number.negative || it.size.unwrap_or(0).max(bits_of(it.number.magnitude)) > bits);
        if matches!(width, Width::Literal(_)) {
            let are_unsized =
                language == Language::Verilog && literals.iter().all(|literal| literal.size.is_none());
            return Some(Target { bits, is_stated: are_unsized || is_changed });
        }
        (is_changed && options.width.is_none()).then(|| {
            let message = message!(
                "the words are taken to be assigned to {bits} bits, by their declaration; ",
                width = "",
                " sets another width"
            );
            warnings.note(Some(self.at.line), message);
            Target { bits, is_stated: true }
        })
    }

    fn target_width(&self, code: Tokens, language: Language) -> Option<Width> {
        if !matches!(language, Language::Verilog | Language::C) {
            return None;
        }
        // Another module may have a signal of the same name.
        let start = code[..self.place].iter().rposition(|token| token.is("endmodule")).unwrap_or(0);
        let before = &code[start..=self.place];
        match self.form {
            Form::Case { target: [word], .. } if word.is("return") => {
                let function = &before[before.iter().rposition(|token| token.is("function"))?..];
                let head = function
                    .iter()
                    .take(MAX_DECLARATION_TOKENS)
                    .take_while(|token| !token.is_any(&["(", ";"]))
                    .count();
                type_width(before, before.len() - function.len() + head.checked_sub(1)?, 0, language)
            }
            Form::Case { target: [_, slice @ ..], .. } if !slice.is_empty() => {
                range_width(inside(slice), before, language)
                    .filter(|_| slice[0].is("[") && slice[0].span() == slice.len())
            }
            Form::Case { .. } => declared_width(before, &self.name, 0, language),
            _ => declared_width(before, &self.name, 1, language),
        }
    }
}

/// The width of a `range` of literals, or of a range such as `W-1:0` where `code` sets the parameter to a literal.
fn range_width(range: Tokens, code: Tokens, language: Language) -> Option<Width> {
    let is_spelt = |texts: [&str; 4]| {
        range.len() == 5 && range[1..].iter().zip(texts).all(|(token, text)| token.is(text))
    };
    if !is_spelt(["-", "1", ":", "0"]) {
        return bounds::length(range, language).map(Width::Literal);
    }
    let sets_it =
        |it: &Tokens| it[0].text == range[0].text && it[1].is("=") && it[3].is_any(&[",", ";", ")"]);
    let definition = code.windows(4).find(sets_it)?;
    Some(Width::Likely(evaluate(&definition[2..3], *definition[1], language).ok()?.number.magnitude))
}

/// The width of an element of `name`, by its last declaration in `code`. `indices` is the number of indices that select
/// the element.
fn declared_width(code: Tokens, name: &str, indices: usize, language: Language) -> Option<Width> {
    let mut places = (0..code.len()).rev().filter(|&at| code[at].text == name);
    let at = places.find(|&at| end_of_type(code, at).is_some_and(|end| is_type(code, end)))?;
    type_width(code, at, indices, language)
}

/// The index just after the type, if the name at `at` is being declared. Other names may stand between the type and
/// this name.
fn end_of_type(code: Tokens, mut at: usize) -> Option<usize> {
    for _ in 0..MAX_DECLARATION_TOKENS {
        match &code[..at] {
            [.., name, comma] if comma.is(",") && name.is_name() => at -= 2,
            _ => return (at > 0).then_some(at),
        }
    }
    None
}

/// Whether the tokens before `end` end with a type: a keyword, or a name that starts its statement.
fn is_type(code: Tokens, end: usize) -> bool {
    let start = start_of_ranges(code, end);
    match &code[..start] {
        [.., word] if word.is_any(&VECTORS) || TYPES.iter().any(|(names, _)| word.is_any(names)) => true,
        [.., word] if word.is_any(&INTEGERS) => true,
        [.., word] if word.is_any(&["assign", "begin", "end", "else", "initial", "always_comb"]) => false,
        [.., before, word] => {
            word.is_name() && (before.is_any(&[";", "const", "static"]) || before.is_any(&VECTORS))
        }
        _ => false,
    }
}

/// The index of the first token of the ranges in square brackets that end at `end`.
fn start_of_ranges(code: Tokens, mut end: usize) -> usize {
    while let Some(closer) = code[..end].last().filter(|token| token.is("]") && token.span() <= end) {
        end -= closer.span();
    }
    end
}

/// The width of an element of the name that is declared at `at`. `indices` is the number of indices that select the
/// element.
fn type_width(code: Tokens, mut at: usize, mut indices: usize, language: Language) -> Option<Width> {
    for _ in 0..MAX_TYPE_DEPTH {
        let after = &code[at + 1..];
        let unpacked = outermost(after).take_while(|&place| after[place].is("[")).count();
        indices = indices.checked_sub(unpacked)?;
        let end = end_of_type(code, at)?;
        let start = start_of_ranges(code, end);
        let (word, ranges) = (code[..start].last()?, &code[start..end]);
        if let Some(&(_, width)) = TYPES.iter().find(|(names, _)| word.is_any(names)) {
            return (indices == 0 && ranges.is_empty()).then_some(Width::Literal(width.into()));
        }
        if word.is_any(&INTEGERS) {
            return (language == Language::Verilog && indices == 0).then_some(Width::Likely(INTEGER_BITS));
        }
        if word.is_any(&VECTORS) {
            let [range] = Vec::from_iter(outermost(ranges).skip(indices))[..] else { return None };
            return range_width(inside(&ranges[range..]), code, language);
        }
        indices = indices.checked_sub(outermost(ranges).count())?;
        let ends_typedef = |&place: &usize| {
            code[place].text == word.text && end_of_type(code, place).is_some_and(|end| is_type(code, end))
        };
        at = (0..start - 1).rev().find(ends_typedef)?;
    }
    None
}
