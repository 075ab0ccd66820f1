//! The tokens of source code, with their brackets paired.

use std::ops::Deref;

use crate::read::budget::Budget;
use crate::read::report::{ReadError, Result};
use crate::read::scan::Token;

/// The maximum number of tokens in a file.
const MAX_TOKENS: usize = 1 << 22;
/// The memory that is reserved for one token, including its share of the tables found and of the stack of open
/// brackets.
pub(super) const BYTES_PER_TOKEN: usize = 4 * size_of::<CodeToken>();
/// A closing bracket is matched against only this many of the innermost open groups, which keeps the time linear.
const MAX_UNCLOSED_DEPTH: usize = 4;

/// The languages that differ in how a table is read. Rust is read as C.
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

/// A token of source code. A group runs from an opening bracket, or an HDL's `case`, to the matching closing token.
#[derive(Clone, Copy)]
pub(super) struct CodeToken<'a> {
    token: Token<'a>,
    /// For a bracket or the `case` of an HDL, the number of tokens in its group, both ends included. For other tokens
    /// it is 1.
    span: u32,
    /// Whether this token opens a group that is never closed. Such a group runs to the end of the enclosing group, or
    /// of the file.
    pub is_unclosed: bool,
}

impl<'a> Deref for CodeToken<'a> {
    type Target = Token<'a>;

    fn deref(&self) -> &Token<'a> {
        &self.token
    }
}

impl<'a> CodeToken<'a> {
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

pub(super) type Tokens<'p> = &'p [CodeToken<'p>];

pub(super) fn push<'a>(tokens: &mut Vec<CodeToken<'a>>, token: Token<'a>, budget: &Budget) -> Result<()> {
    if tokens.len() == MAX_TOKENS {
        return Err(ReadError::at(token.line, format!("source code may have at most {MAX_TOKENS} tokens")));
    }
    budget.reserve((tokens.len() + 1) * BYTES_PER_TOKEN)?;
    tokens.push(CodeToken::new(token));
    Ok(())
}

/// The indices of the `tokens` that are not inside a group. The token that opens a group is one of them.
pub(super) fn outermost(tokens: Tokens) -> impl Iterator<Item = usize> {
    let next = |&at: &usize| Some(at + if tokens.get(at)?.is_closer() { 1 } else { tokens[at].span() });
    std::iter::successors(Some(0), next).take_while(|&at| at < tokens.len())
}

/// Splits `tokens` at the first of `marks` that is not inside a group. Returns the tokens before the mark, the mark,
/// and the tokens after it.
pub(super) fn split_once<'p>(
    tokens: Tokens<'p>,
    marks: &[&str],
) -> Option<(Tokens<'p>, CodeToken<'p>, Tokens<'p>)> {
    outermost(tokens)
        .find(|&at| tokens[at].is_any(marks))
        .map(|at| (&tokens[..at], tokens[at], &tokens[at + 1..]))
}

/// Splits `tokens` at each `mark` that is not inside a group. A mark at the very end adds no empty part.
pub(super) fn split<'p>(mut tokens: Tokens<'p>, mark: &'static str) -> impl Iterator<Item = Tokens<'p>> {
    std::iter::from_fn(move || {
        let (part, rest) =
            split_once(tokens, &[mark]).map_or((tokens, &[][..]), |(part, _, rest)| (part, rest));
        (!std::mem::replace(&mut tokens, rest).is_empty()).then_some(part)
    })
}

/// The tokens inside the group that starts `tokens`.
pub(super) fn inside(tokens: Tokens) -> Tokens {
    let group = &tokens[1..tokens[0].span().min(tokens.len())];
    &group[..group.len().saturating_sub(usize::from(!tokens[0].is_unclosed))]
}

/// Sets the span of each group. Groups always nest, even in malformed code. A closing bracket that matches none of the
/// innermost open groups is ignored.
pub(super) fn pair_brackets(tokens: &mut [CodeToken], language: Language) {
    let mut open: Vec<(usize, &str)> = Vec::new();
    for at in 0..=tokens.len() {
        let closer = match tokens.get(at) {
            Some(token)
                if language == Language::Vhdl && token.is("case") && at > 0 && tokens[at - 1].is("end") =>
            {
                "endcase"
            }
            Some(token) if token.is_closer() || token.is("endcase") => token.text,
            Some(token) => {
                let is_case = matches!(language, Language::Verilog | Language::Vhdl)
                    && token.is_any(&["case", "casez", "casex"]);
                let closers = [("(", ")"), ("[", "]"), ("{", "}")];
                let closer =
                    closers.into_iter().find(|(opener, _)| token.is(opener)).map(|(_, closer)| closer);
                open.extend(closer.or(is_case.then_some("endcase")).map(|closer| (at, closer)));
                continue;
            }
            None => "",
        };
        let depth = open
            .iter()
            .rev()
            .take(MAX_UNCLOSED_DEPTH)
            .position(|(_, wanted)| wanted.eq_ignore_ascii_case(closer));
        let kept =
            depth.map_or(if closer.is_empty() { 0 } else { open.len() }, |depth| open.len() - 1 - depth);
        for (start, wanted) in open.drain(kept..) {
            let is_closed = wanted.eq_ignore_ascii_case(closer);
            (tokens[start].span, tokens[start].is_unclosed) =
                ((at - start) as u32 + u32::from(is_closed), !is_closed);
            if is_closed && tokens[at].is_closer() {
                tokens[at].span = tokens[start].span;
            }
        }
    }
}
