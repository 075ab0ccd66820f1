//! Lattice and Gowin files: one grammar, under different `#Key=value` lines.

use super::ReadOptions;
use super::memory::Memory;
use super::number::{Number, Radix, declared_depth, declared_width, set_once};
use super::report::{ReadError, Result, Warnings};
use super::room::Room;
use super::scan::{Scanner, Syntax, Token, lines};
use super::width::Lengths;
use crate::Image;

/// A vendor's keys for the form of the data, the depth and the width.
pub(super) struct Keys([&'static str; 3]);

/// `#AddrRadix` and `#DataRadix` only say how Lattice's editor shows the file.
pub(super) const LATTICE: Keys = Keys(["Format", "Depth", "Width"]);
pub(super) const GOWIN: Keys = Keys(["File_format", "Address_depth", "Data_width"]);

/// To the scanner, the header is comments.
const SYNTAX: Syntax = Syntax { punctuation: b":", line_comments: &["#", "//"], block_comment: None };

impl Keys {
    /// Whether the header has the key for the form, which no plain comment would have.
    pub fn head(&self, text: &str) -> bool {
        settings(text).any(|(key, _)| key.eq_ignore_ascii_case(self.0[0]))
    }

    fn values<'a>(&self, text: &'a str) -> Result<[Token<'a>; 3]> {
        let mut values = [None; 3];
        let mut last_line = 1;
        for (key, value) in settings(text) {
            last_line = value.line;
            if let Some(index) = self.0.iter().position(|name| name.eq_ignore_ascii_case(key)) {
                set_once(&mut values[index], self.0[index], value)?;
            }
        }
        let value = |index: usize| {
            values[index].ok_or_else(|| {
                ReadError::at(last_line, format!("the header has no `#{}=` line", self.0[index]))
            })
        };
        Ok([value(0)?, value(1)?, value(2)?])
    }
}

/// The `#Key=value` lines above the data.
fn settings(text: &str) -> impl Iterator<Item = (&str, Token<'_>)> {
    let header = lines(text).take_while(|line| line.text.starts_with(['#', '/', '-']));
    header.filter_map(|line| {
        let (key, value) = line.text.strip_prefix('#')?.split_once('=')?;
        let text = value.split(['#', '/']).next()?.trim();
        Some((key.trim(), Token { text, ..line }))
    })
}

pub(super) fn read(
    text: &str,
    keys: &Keys,
    options: &ReadOptions,
    room: &Room,
    warnings: &mut Warnings,
) -> Result<Image> {
    let [form, depth, width] = keys.values(text)?;
    if !form.is_any(&["Bin", "Hex", "AddrHex"]) {
        return Err(form.error("is not a form of data; it must be Bin, Hex or AddrHex"));
    }
    let radix = if form.is("Bin") { Radix::Binary } else { Radix::Hexadecimal };
    let addressed = form.is("AddrHex");
    let (depth, width) = (declared_depth(depth)?, declared_width(width, options)?);

    let mut scanner = Scanner::new(text, &SYNTAX);
    let mut memory = Memory::new(Some(depth), room);
    let mut lengths = Lengths::default();
    let mut last_line = 0;
    while let Some(token) = scanner.next()? {
        let starts_line = std::mem::replace(&mut last_line, token.line) != token.line;
        let number = Number::parse_plain(token, radix, warnings)?;
        if addressed && starts_line {
            scanner.expect(":", "after the address that starts an AddrHex line")?;
            memory.cursor = number.address(depth)?;
            if scanner.peek()?.is_none_or(|next| next.line != token.line) {
                return Err(token.error("is an address whose word is missing"));
            }
            continue;
        }
        if !addressed && !starts_line {
            warnings.slip(token.line, "a line has more than one word");
        }
        memory.push(number.word(width)?, token, warnings)?;
        lengths.add(number.digits);
        if scanner.is_at_end() {
            lengths.check_not_cut(token, radix)?;
        }
    }
    let words =
        if addressed { memory.zero_filled(scanner.line())? } else { memory.complete(scanner.line())? };
    scanner.finish(warnings);
    Ok(Image::new(width, words)?)
}
