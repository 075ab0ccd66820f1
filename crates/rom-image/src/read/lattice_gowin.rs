//! Reads Lattice and Gowin files. They have the same grammar, but different keys in their `#Key=value` header lines.

use super::budget::Budget;
use super::gaps::Gaps;
use super::number::{Radix, declared_depth, declared_width, set_once};
use super::options::Reader;
use super::report::{ReadError, Result, Warnings};
use super::rows::{LineLayout, Rows, SYNTAX};
use super::scan::{Scanner, Token, lines};
use super::text::Text;
use crate::image::Image;

/// A vendor's header keys for the data format, the depth and the width, and its rule for the words that a short file
/// lacks.
pub(super) struct Dialect([&'static str; 3], Gaps);

/// `#AddrRadix` and `#DataRadix` only say how Lattice's editor shows the file.
pub(super) const LATTICE: Dialect = Dialect(["Format", "Depth", "Width"], Gaps::Zero);
pub(super) const GOWIN: Dialect = Dialect(["File_format", "Address_depth", "Data_width"], Gaps::NeedFill);

impl Dialect {
    /// Whether the header of `text` has this vendor's key for the data format. An ordinary comment would not have that
    /// key.
    pub fn matches_header(&self, text: Text<'_>) -> bool {
        settings(text).any(|(key, _)| key.eq_ignore_ascii_case(self.0[0]))
    }

    pub fn read(
        &self,
        text: Text<'_>,
        options: &Reader,
        budget: &Budget,
        warnings: &mut Warnings,
    ) -> Result<Image> {
        let [form, depth, width] = self.values(text)?;
        if !form.is_any(&["Bin", "Hex", "AddrHex"]) {
            return Err(form.error("is not a form of data; it must be Bin, Hex or AddrHex"));
        }
        let addressed = form.is("AddrHex");
        let rows = Rows {
            radix: if form.is("Bin") { Radix::Binary } else { Radix::Hexadecimal },
            address_radix: addressed.then_some(Radix::Hexadecimal),
            is_colon_optional: false,
            depth: Some(declared_depth(depth)?),
            gaps: if addressed { Gaps::Zero } else { self.1 },
            line: if addressed { LineLayout::Ascending } else { LineLayout::UsuallyOne },
        };
        let options = Reader { width: Some(declared_width(width, options)?), ..*options };
        rows.read(Scanner::new(text, &SYNTAX), &options, budget, warnings)
    }

    fn values<'a>(&self, text: Text<'a>) -> Result<[Token<'a>; 3]> {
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
fn settings(text: Text<'_>) -> impl Iterator<Item = (&str, Token<'_>)> {
    let header = lines(text).take_while(|line| line.text.starts_with(['#', '/', '-']));
    header.filter_map(|line| {
        let (key, value) = line.text.strip_prefix('#')?.split_once('=')?;
        let text = value.split(['#', '/']).next()?.trim();
        Some((key.trim(), Token { text, ..line }))
    })
}
