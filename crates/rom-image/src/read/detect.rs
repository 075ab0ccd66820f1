//! Tells a file's format by its content. Names can't: `.hex` and `.mif` each mean several things.

use super::report::ReadError;
use super::scan::{Scanner, Token, lines};
use super::text::Text;
use super::{coe, dumps, gaps, headed, list, mif, source};
use crate::format::Format;
use crate::message;

/// How many lines or words are looked at where the first does not decide.
const SAMPLE: usize = 64;

/// What the start of a file shows. The whole of it tells the formats of a family apart.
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
    if headed::GOWIN.head(text) {
        return Some(Family::Only(Format::Mi));
    }
    if headed::LATTICE.head(text) {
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
    // A telling line further down counts too, so that a stray title gets its own format's error.
    // Only a list has `/* */` comments, in which such a line would mean nothing.
    let code = lines(text).filter(|line| !line.text.starts_with([';', '#']) && !line.text.starts_with("//"));
    code.take(SAMPLE)
        .take_while(|line| !line.text.contains("/*"))
        .find_map(family_of_line)
        .or_else(|| dumps::is_libero(text).then_some(Family::Only(Format::Shx)))
        .or_else(|| is_list(text).then_some(Family::List))
}

fn family_of_line(line: Token) -> Option<Family> {
    if let Some(record) = line.text.strip_prefix(':') {
        let digits = record.bytes().take_while(u8::is_ascii_hexdigit).count();
        return (digits >= 8).then_some(Family::IntelHex);
    }
    let key = line.text.split_once('=')?.0.trim();
    let key = Token { text: key, ..line };
    if coe::is_keyword(key) {
        Some(Family::Only(Format::Coe))
    } else {
        mif::is_keyword(key).then_some(Family::Only(Format::Mif))
    }
}

/// Whether to look for a table in source code, though `text` starts like `family`. Code has `WIDTH = 8` too.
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
        Some(Family::List | Family::Only(Format::Shx)) if source::is_assembly(text, SAMPLE) => true,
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
    tokens.filter(|token| !token.is_any(&["@", ",", ";"])).map(list::unquoted).take(SAMPLE).collect()
}

/// Whether at least half of the first words look like numbers. The reader names those that don't.
fn is_list(text: Text<'_>) -> bool {
    let words = first_words(text);
    let is_number =
        |word: &&Token| word.text.bytes().all(|b| b.is_ascii_hexdigit() || b"xXzZ_+-.".contains(&b));
    let numbers = words.iter().filter(is_number).count();
    // Raw bytes can spell a few numbers by chance, but not a column of them.
    let has_controls = words.iter().any(|word| word.text.contains(is_control));
    let least = if has_controls { 4 } else { 1 };
    numbers >= least && 2 * numbers >= words.len()
}

fn is_control(c: char) -> bool {
    c.is_ascii_control() && !c.is_ascii_whitespace()
}

/// Whether `text`, which is in no known format, is unlike prose too.
pub(super) fn looks_binary(text: &str) -> bool {
    let is_mostly_ascii = 4 * text.chars().filter(char::is_ascii).count() >= 3 * text.chars().count();
    text.contains(is_control) || !is_mostly_ascii
}

/// Whether bytes that don't decode start as a text format does, once NULs and marks are left out.
pub(super) fn is_damaged_text(bytes: &[u8]) -> bool {
    let visible = bytes.iter().take(4096).filter(|&&b| b != 0);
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
