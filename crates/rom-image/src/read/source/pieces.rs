//! Splits source code of any of the languages into tokens, and pairs its brackets.

use std::ops::Deref;

use crate::read::report::{ReadError, Result};
use crate::read::room::Room;
use crate::read::scan::{Token, is_blank, lines};

/// The most tokens in a file.
const MAX_PIECES: usize = 1 << 22;
/// What a token takes, with its share of the tables that are found and of the open brackets.
pub(super) const BYTES_A_PIECE: usize = 4 * size_of::<Piece>();
const MARKS: [&str; 8] = ["=>", "<=", ">=", ":=", "==", "!=", "::", "//"];

/// What changes the meaning of a table. C and Rust don't differ in that.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Language {
    /// Statements end with their lines, as in Python.
    Script,
    C,
    Verilog,
    Vhdl,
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

impl Piece<'_> {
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

pub(super) fn scan<'a>(text: &'a str, room: &Room) -> Result<(Language, Vec<Piece<'a>>)> {
    let ends_statement = |after: &str| {
        let after = after.trim_start();
        after.is_empty() || ["//", "--", "/*", "end"].iter().any(|mark| after.starts_with(mark))
    };
    let is_script = !lines(text)
        .any(|line| !line.text.starts_with('#') && line.text.split(';').skip(1).any(ends_statement));
    let (mut pieces, mut rest, mut line) = (Vec::<Piece>::new(), text, 1);
    let (mut last_line, mut is_attached) = (0, false);
    while let Some(first) = rest.chars().next() {
        let after_value =
            pieces.last().is_some_and(|last| last.is_closer() || last.text.ends_with(char::is_alphanumeric));
        let to_line_end = || rest.find(['\n', '\r']).unwrap_or(rest.len());
        let (length, is_token) = match rest.as_bytes() {
            _ if is_blank(first) => (rest.len() - rest.trim_start_matches(is_blank).len(), false),
            [b'/', b'*', ..] => (rest[2..].find("*/").map_or(rest.len(), |at| at + 4), false),
            // After a value, these divide and subtract in Python.
            [b'/', b'/', ..] if !(is_script && after_value) => (to_line_end(), false),
            [b'-', b'-', ..] if !(after_value && (is_script || is_attached)) => (to_line_end(), false),
            [b'#', ..] if is_script => (to_line_end(), false),
            // A directive is one token, so that a table with one inside is refused.
            [b'#', next, ..] if last_line < line && !b"([".contains(next) => (to_line_end(), true),
            _ => (token_length(rest, is_script), true),
        };
        let (text, after) = rest.split_at(length);
        if is_token {
            if pieces.len() == MAX_PIECES {
                return Err(ReadError::at(line, format!("source code may have at most {MAX_PIECES} tokens")));
            }
            room.hold((pieces.len() + 1) * BYTES_A_PIECE)?;
            pieces.push(Piece { token: Token { text, line }, span: 1, is_unclosed: false });
            last_line = line;
        }
        line += text.matches(['\n', '\r']).count() - text.matches("\r\n").count();
        (rest, is_attached) = (after, is_token);
    }
    let language = if is_script { Language::Script } else { language_of(&pieces) };
    pair(&mut pieces, language);
    Ok((language, pieces))
}

fn token_length(text: &str, is_script: bool) -> usize {
    let bytes = text.as_bytes();
    let is_number = bytes[0].is_ascii_digit()
        || (!is_script && matches!(bytes, [b'\'', next, ..] if next.is_ascii_alphanumeric()));
    if !is_script && matches!(bytes, [b'\'', middle, b'\'', ..] if !b"({".contains(middle)) {
        return 3;
    }
    let is_in_word = |&(at, byte): &(usize, u8)| {
        let is_sign = b"+-".contains(&byte) && at > 2 && b"eE".contains(&bytes[at - 1]) && bytes[1] == b'.';
        let is_after_base =
            byte == b' ' && matches!(bytes[..at], [.., b'\'', base] if b"bodhBODH".contains(&base));
        let is_based = !is_script && b"'#?".contains(&byte);
        byte.is_ascii_alphanumeric()
            || byte == b'_'
            || (is_number && (byte == b'.' || is_sign || is_after_base || is_based))
    };
    let word = text.bytes().enumerate().take_while(is_in_word).count();
    match bytes.get(word) {
        // A prefix belongs to its string, as in VHDL's x"F8".
        Some(&quote) if quote == b'"' || (is_script && quote == b'\'') => {
            word + string_length(&text[word..], is_script)
        }
        _ if word > 0 => word,
        _ if MARKS.iter().any(|mark| text.starts_with(mark)) => 2,
        _ => text.chars().next().map_or(1, char::len_utf8),
    }
}

/// One that is not closed ends with its line.
fn string_length(text: &str, is_script: bool) -> usize {
    if let Some(quotes) = ["\"\"\"", "'''"].into_iter().find(|quotes| is_script && text.starts_with(quotes)) {
        return text[3..].find(quotes).map_or(text.len(), |at| at + 6);
    }
    let (quote, mut is_escaped) = (text.as_bytes()[0], false);
    for (at, byte) in text.bytes().enumerate().skip(1) {
        match byte {
            b'\n' | b'\r' => return at,
            _ if byte == quote && !is_escaped => return at + 1,
            _ => is_escaped = byte == b'\\' && !is_escaped,
        }
    }
    text.len()
}

fn language_of(pieces: Pieces) -> Language {
    let is_sized = |piece: &Piece| {
        let base = piece.text.split_once('\'').filter(|(size, _)| size.parse::<u32>().is_ok());
        base.is_some_and(|(_, base)| base.starts_with(char::is_alphabetic))
    };
    let of = |pair: &[Piece]| match pair {
        [a, b] if a.is(":=") || (a.is("end") && b.is("case")) => Some(Language::Vhdl),
        [a, b] if a.is("'") && b.is("{") => Some(Language::Verilog),
        [_, b] if b.is_any(&["endcase", "endmodule", "localparam"]) || is_sized(b) => Some(Language::Verilog),
        _ => None,
    };
    // Verilog has `end` before a `case` too, so any sign of Verilog wins.
    let signs = || pieces.windows(2).filter_map(of);
    signs().find(|&language| language == Language::Verilog).or(signs().next()).unwrap_or(Language::C)
}

/// Groups never overlap, whatever the text. A closer that matches none of the last few openers is let be.
fn pair(pieces: &mut [Piece], language: Language) {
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
