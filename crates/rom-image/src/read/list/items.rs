//! Splits a list into words and addresses, and drops their quotes and separators.

use crate::read::report::{Result, Warnings};
use crate::read::scan::{Scanner, Syntax, Token};
use crate::read::text::Text;

pub(in crate::read) const SYNTAX: Syntax =
    Syntax { punctuation: b"@,;", line_comments: &["//"], block_comment: Some(("/*", "*/")) };

pub(super) enum Item<'a> {
    /// The address that follows an `@`.
    Address(Token<'a>),
    Word {
        token: Token<'a>,
        after_comma: bool,
    },
}

pub(super) struct Items<'a> {
    pub scanner: Scanner<'a>,
    /// The line of the last word, until a separator follows it.
    last_word_line: Option<usize>,
}

impl<'a> Items<'a> {
    pub fn new(text: Text<'a>) -> Self {
        Self { scanner: Scanner::new(text, &SYNTAX), last_word_line: None }
    }

    pub fn next(&mut self, warnings: &mut Warnings) -> Result<Option<Item<'a>>> {
        let mut after_comma = false;
        while let Some(token) = self.scanner.next()? {
            match token.text {
                "@" => {
                    let address = self.scanner.require("the address after `@`")?;
                    self.scanner.clone().require("the word for its last address")?;
                    return Ok(Some(Item::Address(address)));
                }
                "," | ";" => {
                    self.check_separator(token, warnings)?;
                    after_comma = token.is(",");
                }
                _ => {
                    let word = unquoted(token);
                    if word.text.len() < token.text.len() {
                        warnings.deviation(token.line, "a word is in quotes");
                    }
                    self.last_word_line = Some(token.line);
                    return Ok(Some(Item::Word { token: word, after_comma }));
                }
            }
        }
        Ok(None)
    }

    /// Accepts a separator with a warning, or refuses it. A separator with no word before it may stand for an empty
    /// cell, and a `;` within a line separates columns.
    fn check_separator(&mut self, separator: Token, warnings: &mut Warnings) -> Result<()> {
        let next = self.scanner.peek()?;
        let follows_word = self.last_word_line.take() == Some(separator.line);
        let deviation = match next {
            _ if follows_word && next.is_none_or(|next| next.line > separator.line) => {
                "a line ends in `,` or `;`"
            }
            _ if follows_word && separator.is(",") => "words are parted by commas",
            _ if separator.is(";") && next.is_none_or(|next| next.is(";")) => "a `;` ends nothing",
            _ => return Err(separator.error("may mark columns or an empty cell; list whole words only")),
        };
        warnings.deviation(separator.line, deviation);
        Ok(())
    }
}

/// Removes the quotes that a spreadsheet may put around a word. An empty cell keeps its quotes.
pub(in crate::read) fn unquoted(word: Token) -> Token {
    let inside = word.text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    let text = inside.filter(|text| !text.is_empty()).unwrap_or(word.text);
    Token { text, ..word }
}
