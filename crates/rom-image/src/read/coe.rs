//! Reads Xilinx COE files. They have `keyword = value;` statements, and the rest of a line after `;` is a comment.

use super::budget::Budget;
use super::gaps::Gaps;
use super::memory::Memory;
use super::number::{Number, Radix, declared_width, set_once};
use super::options::Reader;
use super::report::{ReadError, Result, Warnings};
use super::scan::{Scanner, Syntax, Token};
use super::text::Text;
use super::width::WidthInference;
use crate::image::Image;

const SYNTAX: Syntax = Syntax { punctuation: b"=,;", line_comments: &[], block_comment: None };

/// Each of these two keywords has one name in a memory file, and another in a filter's coefficient file.
const RADIX: [&str; 2] = ["memory_initialization_radix", "radix"];
pub(super) const VECTOR: [&str; 2] = ["memory_initialization_vector", "coefdata"];
/// Only a filter's file states its width.
const WIDTH: &str = "coefficient_width";

pub(super) fn is_keyword(token: Token) -> bool {
    token.is_any(&RADIX) || token.is_any(&VECTOR) || token.is(WIDTH)
}

pub(super) fn read(
    text: Text<'_>,
    options: &Reader,
    budget: &Budget,
    warnings: &mut Warnings,
) -> Result<Image> {
    let mut scanner = Scanner::new(text, &SYNTAX);
    let (radix, declared) = header(&mut scanner, warnings)?;
    let declared = declared.map(|value| declared_width(value, options)).transpose()?;
    let options = Reader { width: declared.or(options.width), ..*options };
    let mut width = WidthInference::new(&options);
    let words = vector(&mut scanner, radix, &mut width, Memory::new(None, &options, budget), warnings)?;
    trailer(&mut scanner, radix, warnings)?;
    scanner.finish(warnings);
    width.finish(words, radix, warnings)
}

/// Reads up to the `=` of the vector. Returns the radix, and the width if the file states it.
fn header<'a>(scanner: &mut Scanner<'a>, warnings: &mut Warnings) -> Result<(Radix, Option<Token<'a>>)> {
    let (mut radix, mut width) = (None, None);
    loop {
        let key = scanner.require(VECTOR[0])?;
        if key.is(";") {
            scanner.skip_rest_of_line();
            continue;
        }
        if !is_keyword(key) {
            return Err(key.error(format!("is not a COE keyword; expected {} or {}", RADIX[0], VECTOR[0])));
        }
        scanner.expect("=", "after the keyword")?;
        if key.is_any(&VECTOR) {
            let no_radix = || ReadError::at(key.line, format!("{} must come before the vector", RADIX[0]));
            return Ok((parse_radix(radix.ok_or_else(no_radix)?)?, width));
        }
        let (slot, name) = if key.is(WIDTH) { (&mut width, "width") } else { (&mut radix, "radix") };
        set_once(slot, name, scanner.require("the keyword's value")?)?;
        if !scanner.accept(";")? {
            warnings.deviation(key.line, "a `;` is missing");
        } else if vector_follows_on_the_line(scanner) {
            warnings.deviation(key.line, "the vector starts after a `;`, where a comment belongs");
        } else {
            scanner.skip_rest_of_line();
        }
    }
}

fn vector_follows_on_the_line(scanner: &Scanner) -> bool {
    let key = scanner.rest_of_line().split_once('=');
    key.is_some_and(|(key, _)| key.trim().eq_ignore_ascii_case(VECTOR[0]))
}

fn parse_radix(value: Token) -> Result<Radix> {
    match value.text {
        "2" => Ok(Radix::Binary),
        "10" => Ok(Radix::Decimal),
        "16" => Ok(Radix::Hexadecimal),
        _ => Err(value.error("is not a COE radix; it must be 2, 10 or 16")),
    }
}

/// Reads the words, and the `;` after them if there is one.
fn vector<'a>(
    scanner: &mut Scanner<'a>,
    radix: Radix,
    width: &mut WidthInference<'a>,
    mut memory: Memory,
    warnings: &mut Warnings,
) -> Result<Vec<u128>> {
    let mut after_comma = false;
    loop {
        match scanner.next()? {
            Some(token) if token.is(",") => {
                if after_comma || memory.cursor == 0 {
                    return Err(token.error("has no word before it, so a word is missing"));
                }
                after_comma = true;
            }
            Some(token) if token.is(";") => {
                if after_comma {
                    warnings.deviation(token.line, "a `,` comes before the closing `;`");
                }
                break;
            }
            Some(token) => {
                let word = width.word(Number::parse_plain(token, radix, warnings)?)?;
                memory.push(word, token, warnings)?;
                if scanner.is_at_end() {
                    width.digit_counts.check_not_truncated(token, radix)?;
                }
                after_comma = false;
            }
            None if after_comma => {
                let message =
                    "the file ends after a `,`, so it seems cut off; if it is whole, end it with `;`";
                return Err(ReadError::at(scanner.line(), message));
            }
            None => {
                warnings.deviation(
                    scanner.line(),
                    "the closing `;` is missing, as it would be if the file were cut off",
                );
                break;
            }
        }
    }
    memory.finish(Gaps::NeedFill, scanner.line(), warnings)
}

/// Checks that only comments follow the vector. Anything else is probably words that a stray `;` has separated from the
/// vector.
fn trailer(scanner: &mut Scanner, radix: Radix, warnings: &mut Warnings) -> Result<()> {
    let end = scanner.line();
    let comment = scanner.rest_of_line();
    let is_digit = |c: char| c.is_digit(radix as u32);
    if comment.contains(is_digit) && comment.chars().all(|c| is_digit(c) || " \t,;".contains(c)) {
        warnings
            .note(Some(end), "the numbers after the closing `;` are a comment, and are not read as words");
    }
    loop {
        scanner.skip_rest_of_line();
        match scanner.next()? {
            None => return Ok(()),
            Some(token) if token.is(";") => {}
            Some(token) => {
                return Err(token.error(format!(
                    "comes after the `;` on line {end}, which ends the vector; part words with `,`"
                )));
            }
        }
    }
}
