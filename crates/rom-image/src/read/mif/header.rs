//! Reads the header of a MIF file, up to `CONTENT BEGIN`.

use super::syntax::{MISSING_SEMICOLON, STRAY_SEMICOLON};
use crate::read::number::{Radix, declared_depth, declared_width, set_once};
use crate::read::options::Reader;
use crate::read::report::{ReadError, Result, Warnings};
use crate::read::scan::{Scanner, Token};

const KEYS: [&str; 4] = ["DEPTH", "WIDTH", "ADDRESS_RADIX", "DATA_RADIX"];

pub(in crate::read) fn is_keyword(token: Token) -> bool {
    token.is_any(&KEYS)
}

pub(super) struct Header {
    pub depth: usize,
    pub width: u32,
    pub address_radix: Radix,
    pub data_radix: Radix,
    /// Whether words may be negative. As in Quartus, a word may still be as large as the unsigned maximum.
    pub signed: bool,
}

impl Header {
    pub fn read(scanner: &mut Scanner, options: &Reader, warnings: &mut Warnings) -> Result<Self> {
        let mut values = [None; KEYS.len()];
        let begin = loop {
            let key = scanner.require("`CONTENT BEGIN`")?;
            if key.is_any(&["CONTENT", "BEGIN"]) {
                break key;
            }
            if key.is(";") {
                warnings.deviation(key.line, STRAY_SEMICOLON);
                continue;
            }
            let Some(index) = KEYS.iter().position(|name| key.is(name)) else {
                return Err(
                    key.error(format!("is not a MIF keyword; expected {} or CONTENT BEGIN", KEYS.join(", ")))
                );
            };
            scanner.expect("=", "after the keyword")?;
            set_once(&mut values[index], KEYS[index], scanner.require("the keyword's value")?)?;
            if !scanner.accept(";")? {
                warnings.deviation(key.line, MISSING_SEMICOLON);
            }
        };
        if !(begin.is("CONTENT") && scanner.accept("BEGIN")?) {
            warnings.deviation(begin.line, "a word of `CONTENT BEGIN` is missing");
        }
        let [depth, width, address_radix, data_radix] = values;
        let absent = |key| ReadError::at(begin.line, format!("`{key} = ...;` must come before the content"));
        Ok(Self {
            depth: declared_depth(depth.ok_or_else(|| absent("DEPTH"))?)?,
            width: declared_width(width.ok_or_else(|| absent("WIDTH"))?, options)?,
            address_radix: radix(address_radix)?,
            data_radix: radix(data_radix)?,
            signed: data_radix.is_some_and(|name| name.is("DEC")),
        })
    }
}

fn radix(name: Option<Token>) -> Result<Radix> {
    let Some(name) = name else {
        return Ok(Radix::Hexadecimal);
    };
    match name.text.to_ascii_uppercase().as_str() {
        "BIN" => Ok(Radix::Binary),
        "OCT" => Ok(Radix::Octal),
        "DEC" | "UNS" => Ok(Radix::Decimal),
        "HEX" => Ok(Radix::Hexadecimal),
        _ => Err(name.error("is not a MIF radix; it must be BIN, OCT, DEC, UNS or HEX")),
    }
}
