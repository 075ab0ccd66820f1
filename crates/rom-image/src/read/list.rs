//! Bare lists of words: the files of `$readmemh` and `$readmemb`, and decimal ones.

use super::ReadOptions;
use super::memory::Memory;
use super::number::{Number, Radix};
use super::report::{Result, Warnings};
use super::room::Room;
use super::scan::{Scanner, Syntax, Token};
use super::width::OpenWidth;
use crate::Image;

pub(super) const SYNTAX: Syntax =
    Syntax { punctuation: b"@,;", line_comments: &["//"], block_comment: Some(("/*", "*/")) };

pub(super) fn read(
    text: &str,
    radix: Radix,
    options: &ReadOptions,
    room: &Room,
    warnings: &mut Warnings,
) -> Result<Image> {
    let mut scanner = Scanner::new(text, &SYNTAX);
    let mut memory = Memory::new(None, room);
    let mut width = OpenWidth::new(options);
    let mut last_word_line = 0;
    while let Some(token) = scanner.next()? {
        if token.is("@") {
            let address = scanner.require("the address after `@`")?;
            memory.cursor = Number::parse(address, Radix::Hexadecimal, warnings)?.address(memory.limit())?;
            scanner.clone().require("the word for its last address")?;
        } else if token.is_any(&[",", ";"]) {
            check_separator(token, last_word_line, &scanner)?;
            warnings.slip(token.line, "a line ends in `,` or `;`");
        } else {
            if radix == Radix::Decimal && token.line == last_word_line {
                return Err(token.error("is a second value on its line; a decimal list has one a line"));
            }
            last_word_line = token.line;
            let bare = unquoted(token);
            if bare.text.len() < token.text.len() {
                warnings.slip(token.line, "a word is in quotes");
            }
            let word = width.word(Number::parse(bare, radix, warnings)?)?;
            memory.push(word, token, warnings)?;
            if scanner.is_at_end() && radix != Radix::Decimal {
                width.lengths.check_not_cut(token, radix)?;
                let message = "the last word has no line end after it, so Verilator 5.006 drops it";
                warnings.note(Some(token.line), message);
            }
        }
    }
    let words = memory.complete(scanner.line())?;
    scanner.finish(warnings);
    width.finish(words, radix, warnings)
}

/// A word without the quotes that a spreadsheet may put round it. An empty cell keeps them.
pub(super) fn unquoted(word: Token) -> Token {
    let inside = word.text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    let text = inside.filter(|text| !text.is_empty()).unwrap_or(word.text);
    Token { text, ..word }
}

/// After a line's last word a separator means nothing. Elsewhere it may part an address from a
/// value, or thousands from units, or stand for an empty cell.
fn check_separator(separator: Token, last_word_line: usize, scanner: &Scanner) -> Result<()> {
    let ends_line = scanner.peek()?.is_none_or(|next| next.line > separator.line);
    if ends_line && separator.line == last_word_line {
        return Ok(());
    }
    Err(separator.error("may mark columns, decimals or an empty cell; list whole words only, one a line"))
}
