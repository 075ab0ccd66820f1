//! Detects a file's format from its content. The file name is not enough, as `.hex` and `.mif` each stand for several
//! formats.

use super::report::ReadError;
use super::scan::{Scanner, Token, lines};
use super::text::Text;
use super::{coe, dumps, gaps, lattice_gowin, list, mif, source};
use crate::format::Format;
use crate::message;

/// The number of lines or words that are examined if the first one does not decide the format.
const SAMPLE_SIZE: usize = 64;
/// The number of bytes that are examined at the start of a file that can't be decoded.
const SAMPLE_BYTES: usize = 4096;
/// The digits of the byte count, the address and the type that start every Intel HEX record.
const RECORD_HEADER_DIGITS: usize = 8;
/// Text with control characters is a list only if it has this many numbers. Raw bytes can look like a few by chance.
const MIN_NUMBERS_AMONG_CONTROLS: usize = 4;

/// The formats that the start of a file allows. It takes the whole file to tell the formats of one family apart.
#[derive(Clone, Copy)]
pub(super) enum Family {
    Only(Format),
    IntelHex,
    List,
}

impl Family {
    fn has(&self, format: Format) -> bool {
        match self {
            Family::Only(only) => format == *only,
            Family::IntelHex => matches!(format, Format::Hex | Format::Ihex),
            Family::List => matches!(format, Format::Mem | Format::Memb | Format::Dec),
        }
    }
}

/// Whether `text` is in a known format, but not in `format` or one that looks like it.
pub(super) fn contradicts(text: Text<'_>, format: Format) -> bool {
    family(text).is_some_and(|family| !family.has(format))
}

pub(super) fn family(text: Text<'_>) -> Option<Family> {
    if lattice_gowin::GOWIN.matches_header(text) {
        return Some(Family::Only(Format::Mi));
    }
    if lattice_gowin::LATTICE.matches_header(text) {
        return Some(Family::Only(Format::LatticeMem));
    }
    if let Some(format) = dumps::modelsim_format(text) {
        return Some(Family::Only(format));
    }
    if dumps::logisim_header(text).is_some() {
        return Some(Family::Only(Format::Logisim));
    }
    let first = Scanner::new(text, &mif::SYNTAX).next();
    if first.is_ok_and(|token| token.is_some_and(mif::is_keyword)) {
        return Some(Family::Only(Format::Mif));
    }
    // A later line can identify the format too, so that a file with a stray title gets the error of its own format. The
    // search stops at `/*`: only a list has such comments, and a line inside one means nothing.
    let code = lines(text).filter(|line| !line.text.starts_with([';', '#']) && !line.text.starts_with("//"));
    code.take(SAMPLE_SIZE)
        .take_while(|line| !line.text.contains("/*"))
        .find_map(family_of_line)
        .or_else(|| dumps::is_libero(text).then_some(Family::Only(Format::Shx)))
        .or_else(|| is_list(text).then_some(Family::List))
}

fn family_of_line(line: Token) -> Option<Family> {
    if let Some(record) = line.text.strip_prefix(':') {
        let digits = record.bytes().take_while(u8::is_ascii_hexdigit).count();
        return (digits >= RECORD_HEADER_DIGITS).then_some(Family::IntelHex);
    }
    let key = line.text.split_once('=')?.0.trim();
    let key = Token { text: key, ..line };
    if coe::is_keyword(key) {
        Some(Family::Only(Format::Coe))
    } else {
        mif::is_keyword(key).then_some(Family::Only(Format::Mif))
    }
}

/// Whether to look for a table in source code, although `text` starts like `family`. Source code can also have a line
/// such as `WIDTH = 8`.
pub(super) fn may_be_source(text: Text<'_>, family: Option<Family>) -> bool {
    let statements = || {
        lines(text).flat_map(|line| line.text.split(';')).take_while(|_| text.goes_on()).map(str::trim_start)
    };
    let is_vector = |statement: &str| {
        let key = statement.split('=').next().unwrap_or_default().trim_end();
        coe::VECTOR.iter().any(|other| other.eq_ignore_ascii_case(key))
    };
    let is_content = |statement: &str| {
        let mut words = statement.split_whitespace();
        words.next().is_some_and(|word| word.eq_ignore_ascii_case("CONTENT")) && words.next() != Some("=")
    };
    match family {
        Some(Family::List | Family::Only(Format::Shx)) if source::is_assembly(text, SAMPLE_SIZE) => true,
        None => !text.contains(is_control),
        Some(Family::Only(Format::Mif)) => !statements().any(is_content),
        Some(Family::Only(Format::Coe)) => !statements().any(is_vector),
        Some(Family::List) => {
            first_words(text).iter().any(|word| word.text.contains(['=', '{', '}', '[', '(']))
        }
        Some(_) => false,
    }
}

fn first_words(text: Text<'_>) -> Vec<Token<'_>> {
    let mut scanner = Scanner::new(text, &list::SYNTAX);
    let tokens = std::iter::from_fn(|| scanner.next().ok().flatten());
    tokens.filter(|token| !token.is_any(&["@", ",", ";"])).map(list::unquoted).take(SAMPLE_SIZE).collect()
}

/// Whether at least half of the first words look like numbers. The list reader reports any word that is not a number.
fn is_list(text: Text<'_>) -> bool {
    let words = first_words(text);
    let is_number =
        |word: &&Token| word.text.bytes().all(|b| b.is_ascii_hexdigit() || b"xXzZ_+-.".contains(&b));
    let numbers = words.iter().filter(is_number).count();
    let has_controls = words.iter().any(|word| word.text.contains(is_control));
    let least = if has_controls { MIN_NUMBERS_AMONG_CONTROLS } else { 1 };
    numbers >= least && 2 * numbers >= words.len()
}

fn is_control(c: char) -> bool {
    c.is_ascii_control() && !c.is_ascii_whitespace()
}

/// Whether `text`, which is in no known format, looks like binary data rather than prose.
pub(super) fn looks_binary(text: &str) -> bool {
    let is_mostly_ascii = 4 * text.chars().filter(char::is_ascii).count() >= 3 * text.chars().count();
    text.contains(is_control) || !is_mostly_ascii
}

/// Whether `bytes`, which can't be decoded, start like a text format once NULs and byte-order marks are left out.
pub(super) fn is_damaged_text(bytes: &[u8]) -> bool {
    let visible = bytes.iter().take(SAMPLE_BYTES).filter(|&&b| b != 0);
    let text: String = visible.skip_while(|b| !b.is_ascii()).map(|&b| char::from(b)).collect();
    let text = Text { text: &text, may_go_on: &|| true };
    lines(text).nth(1).is_some() && !text.contains(is_control) && family(text).is_some()
}

/// The error for text in no known format.
pub(super) fn unrecognised(text: Text<'_>) -> ReadError {
    let first = match Scanner::new(text, &list::SYNTAX).next() {
        Ok(Some(first)) => first,
        Ok(None) => return gaps::no_words(1),
        Err(error) => return error,
    };
    let line = lines(text).find(|line| line.line == first.line).unwrap_or(first);
    let names: Vec<&str> = Format::ALL.iter().chain(Format::READ_ONLY).map(|format| format.name()).collect();
    let complaint = "starts no known ROM format, and no list or case of integer literals follows";
    line.error(message!("{complaint}; pass ", from = "", " with one of ", ..names.join(", ")))
}
