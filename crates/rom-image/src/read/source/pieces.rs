//! The tokens of source code, with their brackets paired.

use std::ops::Deref;

use crate::read::report::{ReadError, Result};
use crate::read::room::Room;
use crate::read::scan::Token;

/// The most tokens in a file.
const MAX_PIECES: usize = 1 << 22;
/// What a token takes, with its share of the tables that are found and of the open brackets.
pub(super) const BYTES_A_PIECE: usize = 4 * size_of::<Piece>();

/// What changes the meaning of a table. C and Rust don't differ in that.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Language {
    /// Statements end with their lines, as in Python.
    Script,
    C,
    Verilog,
    Vhdl,
    Scala,
    Assembly,
}

#[derive(Clone, Copy)]
pub(super) struct Piece<'a> {
    token: Token<'a>,
    /// For a bracket, or the `case` of an HDL: the pieces from it to its partner, both included. Otherwise 1.
    span: u32,
    /// Whether it opens a group that is never closed, and so spans all that it can.
    pub is_unclosed: bool,
}

impl<'a> Deref for Piece<'a> {
    type Target = Token<'a>;

    fn deref(&self) -> &Token<'a> {
        &self.token
    }
}

impl<'a> Piece<'a> {
    pub fn new(token: Token<'a>) -> Self {
        Self { token, span: 1, is_unclosed: false }
    }

    pub fn span(&self) -> usize {
        self.span as usize
    }

    pub fn is_name(&self) -> bool {
        self.text.starts_with(|c: char| c.is_alphabetic() || c == '_') && !self.text.contains(['"', '\''])
    }

    pub fn is_closer(&self) -> bool {
        matches!(self.text, ")" | "]" | "}")
    }
}

pub(super) type Pieces<'p> = &'p [Piece<'p>];

pub(super) fn push<'a>(pieces: &mut Vec<Piece<'a>>, token: Token<'a>, room: &Room) -> Result<()> {
    if pieces.len() == MAX_PIECES {
        return Err(ReadError::at(token.line, format!("source code may have at most {MAX_PIECES} tokens")));
    }
    room.hold((pieces.len() + 1) * BYTES_A_PIECE)?;
    pieces.push(Piece::new(token));
    Ok(())
}

/// The places of the `pieces` that are in no group, a group's opener included.
pub(super) fn outermost(pieces: Pieces) -> impl Iterator<Item = usize> {
    let next = |&at: &usize| Some(at + if pieces.get(at)?.is_closer() { 1 } else { pieces[at].span() });
    std::iter::successors(Some(0), next).take_while(|&at| at < pieces.len())
}

/// What lies before and after the first of `marks` that is in no group, and that mark.
pub(super) fn cut<'p>(pieces: Pieces<'p>, marks: &[&str]) -> Option<(Pieces<'p>, Piece<'p>, Pieces<'p>)> {
    outermost(pieces)
        .find(|&at| pieces[at].is_any(marks))
        .map(|at| (&pieces[..at], pieces[at], &pieces[at + 1..]))
}

/// The parts between the `mark`s that are in no group. One at the very end starts no part.
pub(super) fn split<'p>(mut pieces: Pieces<'p>, mark: &'static str) -> impl Iterator<Item = Pieces<'p>> {
    std::iter::from_fn(move || {
        let (part, rest) = cut(pieces, &[mark]).map_or((pieces, &[][..]), |(part, _, rest)| (part, rest));
        (!std::mem::replace(&mut pieces, rest).is_empty()).then_some(part)
    })
}

/// What lies within the group that starts `pieces`.
pub(super) fn inside(pieces: Pieces) -> Pieces {
    let group = &pieces[1..pieces[0].span().min(pieces.len())];
    &group[..group.len().saturating_sub(usize::from(!pieces[0].is_unclosed))]
}

/// Groups never overlap, whatever the text. A closer that matches none of the last few openers is let be.
pub(super) fn pair(pieces: &mut [Piece], language: Language) {
    let mut open: Vec<(usize, &str)> = Vec::new();
    for at in 0..=pieces.len() {
        let closer = match pieces.get(at) {
            Some(piece)
                if language == Language::Vhdl && piece.is("case") && at > 0 && pieces[at - 1].is("end") =>
            {
                "endcase"
            }
            Some(piece) if piece.is_closer() || piece.is("endcase") => piece.text,
            Some(piece) => {
                let is_case = matches!(language, Language::Verilog | Language::Vhdl)
                    && piece.is_any(&["case", "casez", "casex"]);
                let closers = [("(", ")"), ("[", "]"), ("{", "}")];
                let closer =
                    closers.into_iter().find(|(opener, _)| piece.is(opener)).map(|(_, closer)| closer);
                open.extend(closer.or(is_case.then_some("endcase")).map(|closer| (at, closer)));
                continue;
            }
            None => "",
        };
        let depth = open.iter().rev().take(4).position(|(_, wanted)| wanted.eq_ignore_ascii_case(closer));
        let kept =
            depth.map_or(if closer.is_empty() { 0 } else { open.len() }, |depth| open.len() - 1 - depth);
        for (start, wanted) in open.drain(kept..) {
            let is_closed = wanted.eq_ignore_ascii_case(closer);
            (pieces[start].span, pieces[start].is_unclosed) =
                ((at - start) as u32 + u32::from(is_closed), !is_closed);
            if is_closed && pieces[at].is_closer() {
                pieces[at].span = pieces[start].span;
            }
        }
    }
}
