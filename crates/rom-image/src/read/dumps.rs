//! Reads the memory files of ModelSim and Questa, Logisim and Libero. None of them states a width or a depth.

use super::budget::Budget;
use super::gaps::Gaps;
use super::number::Radix;
use super::options::Reader;
use super::report::{ReadError, Result, Warnings};
use super::rows::{LineLayout, Rows, SYNTAX};
use super::scan::{Scanner, Token, lines};
use super::text::Text;
use crate::format::Format;
use crate::image::{Image, MAX_DEPTH};
use crate::message;

fn rows(radix: Radix, address_radix: Option<Radix>, line: LineLayout) -> Rows {
    Rows { radix, address_radix, is_colon_optional: false, depth: None, gaps: Gaps::NeedFill, line }
}

/// The lines that are not comments.
fn data_lines(text: Text<'_>) -> impl Iterator<Item = Token<'_>> {
    lines(text).filter(|line| !line.text.starts_with(['#', '/', '-']))
}

/// What follows `key` in the line that `mem save` writes above a dump.
fn setting<'a>(text: Text<'a>, key: &str) -> Option<Token<'a>> {
    let find = |line: Token<'a>, key: &str| {
        let after = |word: &'a str| {
            word.split_at_checked(key.len()).filter(|(start, _)| start.eq_ignore_ascii_case(key))
        };
        line.text[2..].split_whitespace().find_map(after).map(|(_, text)| Token { text, ..line })
    };
    let mut header = lines(text).take_while(|line| line.text.starts_with(['#', '/', '-']));
    find(header.find(|&line| line.text.starts_with("//") && find(line, "dataradix=").is_some())?, key)
}

/// The format that the header of a ModelSim dump names. Its `hex` and `bin` formats are the files of `$readmemh` and
/// `$readmemb`.
pub(super) fn modelsim_format(text: Text<'_>) -> Option<Format> {
    let format = setting(text, "format=")?;
    let names = [("mti", Format::Mti), ("hex", Format::Mem), ("bin", Format::Memb)];
    names.into_iter().find(|(name, _)| format.is(name)).map(|(_, format)| format)
}

pub(super) fn modelsim(
    text: Text<'_>,
    options: &Reader,
    budget: &Budget,
    warnings: &mut Warnings,
) -> Result<Image> {
    let radix = |key: &str| {
        let name = setting(text, key).ok_or_else(|| {
            ReadError::at(1, format!("the header has no `// format=mti` line with `{key}`"))
        })?;
        match name.text.to_ascii_lowercase().as_str() {
            // The symbolic radix, `s`, shows the bits of a vector.
            "b" | "s" => Ok(Radix::Binary),
            "o" => Ok(Radix::Octal),
            "d" | "u" => Ok(Radix::Decimal),
            "h" => Ok(Radix::Hexadecimal),
            _ => Err(name.error(format!("is not a radix that `{key}` takes: b, s, o, d, u or h"))),
        }
    };
    let mut rows = rows(radix("dataradix=")?, None, LineLayout::Ascending);
    if setting(text, "noaddress").is_none() {
        let radix = radix("addressradix=")?;
        // An array that is declared with a descending range is saved in descending order, within each line too.
        let address =
            |line: Token| u128::from_str_radix(line.text.split(':').next()?.trim(), radix as u32).ok();
        // A dump of only one line is descending if its last word would then be at address 0.
        let words_on_first_line = || {
            data_lines(text)
                .next()
                .and_then(|line| line.text.split([':', '/']).nth(1))
                .map(|words| words.split_whitespace().count())
        };
        let is_descending = match Vec::from_iter(data_lines(text).map_while(address).take(2))[..] {
            [first, second] => first > second,
            [first] => {
                options.offset == 0
                    && words_on_first_line().is_some_and(|words| first.checked_add(1) == Some(words as u128))
            }
            _ => false,
        };
        (rows.address_radix, rows.line) =
            (Some(radix), if is_descending { LineLayout::Descending } else { LineLayout::Ascending });
    }
    rows.read(Scanner::new(text, &SYNTAX), options, budget, warnings)
}

/// Returns the first line if it is a Logisim header: a version, and then `raw` or `hex`.
pub(super) fn logisim_header(text: Text<'_>) -> Option<Token<'_>> {
    data_lines(text).next().filter(|line| {
        let mut words = line.text.split_whitespace().map(|text| Token { text, ..*line });
        words.next().is_some_and(|word| word.is_any(&["v2.0", "v3.0"]))
            && words.next().is_some_and(|word| word.is_any(&["raw", "hex"]))
    })
}

pub(super) fn logisim(
    text: Text<'_>,
    options: &Reader,
    budget: &Budget,
    warnings: &mut Warnings,
) -> Result<Image> {
    const HEADERS: &str = "`v2.0 raw`, `v3.0 hex words plain` or `v3.0 hex words addressed`";
    let header =
        logisim_header(text).ok_or_else(|| ReadError::at(1, format!("the first line must be {HEADERS}")))?;
    let has = |tag: &str| header.text.split_whitespace().any(|word| word.eq_ignore_ascii_case(tag));
    if !has("raw") && !has("words") {
        return Err(header.error(format!("packs its words into bytes; save the image as {HEADERS}")));
    }
    let addressed = has("addressed") || data_lines(text).nth(1).is_some_and(|line| line.text.contains(':'));
    let has_double_space = |line: &Token| {
        let code = line.text.split('#').next().unwrap_or_default();
        let words =
            code.split_once(':').or(code.split_once(' ').filter(|_| addressed && line.line != header.line));
        words.is_some_and(|(_, words)| words.trim().contains("  "))
    };
    if let Some(line) = data_lines(text).find(has_double_space) {
        return Err(line.error("has two spaces in a row, after which Logisim reads no word; leave one"));
    }
    let mut scanner = Scanner::new(text, &SYNTAX);
    scanner.next()?;
    scanner.skip_rest_of_line();
    let line = if addressed { LineLayout::Ascending } else { LineLayout::RunLength };
    let rows = rows(Radix::Hexadecimal, addressed.then_some(Radix::Hexadecimal), line);
    let image = Rows { is_colon_optional: true, ..rows }.read(scanner, options, budget, warnings)?;
    with_trailing_zeros(image, options, budget, warnings)
}

/// Logisim does not save the zeros at the end of a memory, so only the expected depth tells how many there are.
fn with_trailing_zeros(
    image: Image,
    options: &Reader,
    budget: &Budget,
    warnings: &mut Warnings,
) -> Result<Image> {
    let given = image.depth();
    let Some(depth) = options.depth_hint.filter(|depth| (given + 1..=MAX_DEPTH).contains(depth)) else {
        if !given.is_power_of_two() && options.depth_hint != Some(given) {
            warnings.note(
                None,
                format!("the image has {given} words, and Logisim leaves out any zeros after the last"),
            );
        }
        return Ok(image);
    };
    budget.reserve((given + depth) * size_of::<u128>())?;
    let fill = Gaps::Zero.fill_word(given..depth, depth - given, None, options, warnings)?;
    let mut words = image.words().to_vec();
    words.resize(depth, fill);
    Ok(Image::new(image.width(), words)?)
}

/// The digits before and after the `:` of a line.
fn address_and_word<'a>(line: &Token<'a>) -> Option<[&'a str; 2]> {
    let (address, rest) = line.text.split_once(':')?;
    let pair = [address.trim_end(), rest.split(['#', '/', '-']).next()?.split_whitespace().next()?];
    let is_number = |text: &&str| {
        !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_hexdigit() || b"xX".contains(&byte))
    };
    pair.iter().all(is_number).then_some(pair)
}

pub(super) fn is_libero(text: Text<'_>) -> bool {
    data_lines(text).next().is_some_and(|line| address_and_word(&line).is_some())
}

pub(super) fn libero(
    text: Text<'_>,
    options: &Reader,
    budget: &Budget,
    warnings: &mut Warnings,
) -> Result<Image> {
    // The format has no header, and a script may print `address: word` lines in any radix. So unless the user names the
    // format, the digits must show that they are hexadecimal.
    let has_letter = |side: usize| {
        data_lines(text).filter_map(|line| address_and_word(&line)).any(|pair| {
            pair[side].trim_start_matches("0b").trim_start_matches("0B").contains(char::is_alphabetic)
        })
    };
    for (side, what) in ["address", "word"].into_iter().enumerate().filter(|_| options.from.is_none()) {
        let depends_on_radix = |line: &Token| {
            address_and_word(line).is_some_and(|pair| pair[side].trim_start_matches('0').len() > 1)
        };
        if let Some(line) = data_lines(text).find(depends_on_radix).filter(|_| !has_letter(side)) {
            let complaint = message!(
                "may not be hexadecimal, as no {what} has a digit from A to F; if it is, pass ",
                from = "shx"
            );
            return Err(line.error(complaint).resolved_by("from"));
        }
    }
    let rows = rows(Radix::Hexadecimal, Some(Radix::Hexadecimal), LineLayout::One);
    rows.read(Scanner::new(text, &SYNTAX), options, budget, warnings)
}
