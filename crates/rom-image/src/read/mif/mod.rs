//! Reads Intel/Altera Memory Initialization Files (MIF).

mod entries;
mod header;
mod syntax;

use super::budget::Budget;
use super::gaps::AddressRange;
use super::number::Number;
use super::options::Reader;
use super::report::{ReadError, Result, Warnings};
use super::scan::{Scanner, Token};
use super::text::Text;
use crate::image::Image;
use entries::Entries;
use header::Header;
pub(super) use header::is_keyword;
pub(super) use syntax::SYNTAX;
use syntax::{MISSING_SEMICOLON, STRAY_SEMICOLON};

pub(super) fn read(
    text: Text<'_>,
    options: &Reader,
    budget: &Budget,
    warnings: &mut Warnings,
) -> Result<Image> {
    let mut scanner = Scanner::new(text, &SYNTAX);
    let header = Header::read(&mut scanner, options, warnings)?;
    let address_range = AddressRange::new(options, Some(header.depth as u128));
    let entries = Entries::new(address_range.depth().unwrap_or(0) as usize, budget);
    let mut content = Content { scanner, header, address_range, warnings, entries };
    let end = loop {
        let token = content.scanner.require("`END;`")?;
        if token.is("END") {
            break token;
        }
        content.entry(token)?;
    };
    let Content { mut scanner, header, entries, .. } = content;
    if !scanner.accept(";")? {
        warnings.deviation(end.line, MISSING_SEMICOLON);
    }
    while scanner.accept(";")? {
        warnings.deviation(scanner.line(), STRAY_SEMICOLON);
    }
    if let Some(extra) = scanner.next()? {
        return Err(extra.error(format!("comes after the `END` on line {}; only comments may", end.line)));
    }
    scanner.finish(warnings);
    warnings.origins.radix = Some(header.data_radix as u32);
    Ok(Image::new(header.width, entries.into_words(end.line, options, warnings)?)?)
}

/// The parser of what lies between `BEGIN` and `END`.
struct Content<'a, 'w, 'r> {
    scanner: Scanner<'a>,
    header: Header,
    address_range: AddressRange,
    warnings: &'w mut Warnings,
    entries: Entries<'r>,
}

impl<'a> Content<'a, '_, '_> {
    /// Reads `A : D…;` or `[A..B] : D…;`. The caller has already taken the token `first`.
    fn entry(&mut self, first: Token<'a>) -> Result<()> {
        if first.is(";") {
            self.warnings.deviation(first.line, STRAY_SEMICOLON);
            return Ok(());
        }
        let (start, range_length) = if first.is("[") {
            let (start, last) = self.range()?;
            (start, Some(last - start + 1))
        } else {
            (self.address(first)?, None)
        };
        self.scanner.expect(":", "after an address")?;
        let (address, mut count) = (self.address_range.address(start), 0);
        while let Some(token) = self.value()? {
            if range_length == Some(count) {
                return Err(token.error("is one value more than its range has addresses"));
            }
            self.address_range.place(address + count as u128, token)?;
            let word = self.word(token)?;
            self.entries.push_value(word, token)?;
            count += 1;
        }
        if count == 0 {
            return Err(ReadError::at(first.line, "the word after `:` is missing"));
        }
        self.entries.close(start, range_length.unwrap_or(count), count, first.line);
        Ok(())
    }

    /// Reads `A..B]`.
    fn range(&mut self) -> Result<(usize, usize)> {
        let from = self.scanner.require("the start of a range")?;
        self.scanner.expect(".", "of `[A..B]`")?;
        self.scanner.expect(".", "of `[A..B]`")?;
        let to = self.scanner.require("the end of a range")?;
        self.scanner.expect("]", "of `[A..B]`")?;
        let (start, last) = (self.address(from)?, self.address(to)?);
        if last < start {
            return Err(to.error("is below the start of its range; write the lower address first"));
        }
        Ok((start, last))
    }

    /// Takes the entry's next value. If the `;` is missing, the entry ends before `END`, or before a line that starts
    /// another entry.
    fn value(&mut self) -> Result<Option<Token<'a>>> {
        let line = self.scanner.line();
        let mut ahead = self.scanner.clone();
        let token = ahead.require("`END;`")?;
        if token.is(";") {
            self.scanner = ahead;
            return Ok(None);
        }
        if token.is("END") || (token.line > line && (token.is("[") || ahead.accept(":")?)) {
            self.warnings.deviation(line, MISSING_SEMICOLON);
            return Ok(None);
        }
        self.scanner = ahead;
        Ok(Some(token))
    }

    fn address(&mut self, token: Token) -> Result<usize> {
        self.address_range.index(Number::parse_plain(token, self.header.address_radix, self.warnings)?)
    }

    fn word(&mut self, token: Token) -> Result<u128> {
        let number = Number::parse_plain(token, self.header.data_radix, self.warnings)?;
        if number.negative && !self.header.signed {
            return Err(token.error("is negative, which needs DATA_RADIX = DEC"));
        }
        number.word(self.header.width)
    }
}
