//! Splits source code into tokens, and detects its language.

use super::conditional::remove_dead_code;
use super::tokens::{CodeToken, Language, Tokens, pair_brackets, push};
use super::{assembly, scala};
use crate::read::budget::Budget;
use crate::read::report::Result;
use crate::read::scan::{Token, is_blank, leading_blanks, lines};
use crate::read::text::Text;

const TWO_CHAR_OPERATORS: [&str; 8] = ["=>", "<=", ">=", ":=", "==", "!=", "::", "//"];

pub(super) fn scan<'a>(text: Text<'a>, budget: &Budget) -> Result<(Language, Vec<CodeToken<'a>>)> {
    let is_scala = scala::is_scala(text);
    let is_script = !is_scala && is_script(text);
    // C and Python may hold assembly in a string, beside a table of their own.
    let has_list = || {
        lines(text).any(|line| {
            line.text.split_once('=').is_some_and(|(_, value)| value.trim_start().starts_with(['{', '[']))
        })
    };
    if assembly::is_assembly(text, usize::MAX) && !has_list() {
        return Ok((Language::Assembly, assembly::scan(text, budget)?));
    }
    let mut tokens = tokenize(text, is_script, false, budget)?;
    let language = match (is_scala, is_script) {
        (true, _) => Language::Scala,
        (_, true) => Language::Script,
        _ => language_of(&tokens),
    };
    if language == Language::Vhdl {
        drop(tokens);
        tokens = tokenize(text, false, true, budget)?;
    }
    remove_dead_code(&mut tokens);
    pair_brackets(&mut tokens, language);
    Ok((language, tokens))
}

/// Splits `text` into tokens, and drops the comments. In VHDL, `--` starts a comment even directly after a value.
fn tokenize<'a>(
    text: Text<'a>,
    is_script: bool,
    is_vhdl: bool,
    budget: &Budget,
) -> Result<Vec<CodeToken<'a>>> {
    let (mut tokens, mut rest, mut line) = (Vec::<CodeToken>::new(), text.text, 1);
    let (mut last_line, mut is_attached) = (0, false);
    while let Some(first) = rest.chars().next() {
        text.check()?;
        let after_value =
            tokens.last().is_some_and(|last| last.is_closer() || last.text.ends_with(char::is_alphanumeric));
        let to_line_end = || rest.find(['\n', '\r']).unwrap_or(rest.len());
        let (length, is_token) = match rest.as_bytes() {
            _ if is_blank(first) => (leading_blanks(rest, text), false),
            [b'/', b'*', ..] => (rest[2..].find("*/").map_or(rest.len(), |at| at + 4), false),
            // After a value in Python, `//` divides and `--` subtracts a negative number.
            [b'/', b'/', ..] if !(is_script && after_value) => (to_line_end(), false),
            [b'-', b'-', ..] if is_vhdl || !(after_value && (is_script || is_attached)) => {
                (to_line_end(), false)
            }
            [b'#', ..] if is_script => (to_line_end(), false),
            [b'\\', b'\n' | b'\r', ..] => (1, false),
            _ if rest.starts_with("#define") => ("#define".len(), true),
            // Any other directive is one token, so that a table with one inside is refused.
            [b'#', next, ..] if last_line < line && !b"([".contains(next) => (to_line_end(), true),
            _ => (token_length(rest, is_script), true),
        };
        let (text, after) = rest.split_at(length);
        if is_token {
            push(&mut tokens, Token { text, line }, budget)?;
            last_line = line;
        }
        line += line_ends(text.as_bytes());
        (rest, is_attached) = (after, is_token);
    }
    Ok(tokens)
}

/// Counts the line ends in `bytes`. LF, CRLF and a lone CR are one each.
fn line_ends(bytes: &[u8]) -> usize {
    let ends_line =
        |&at: &usize| bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'));
    (0..bytes.len()).filter(ends_line).count()
}

/// Whether `text` is Python, or at least has no statement that ends in `;`.
fn is_script(text: Text<'_>) -> bool {
    let ends_statement = |after: &str| {
        let after = after.trim_start();
        after.is_empty() || ["//", "--", "/*", "end"].iter().any(|mark| after.starts_with(mark))
    };
    let is_python = |line: &str| match Vec::from_iter(line.split(' ').take(5))[..] {
        ["def", ..] => line.ends_with(':'),
        ["import", _] | ["import", _, "as", _] | ["from", _, "import", ..] => !line.contains(';'),
        _ => line.starts_with("print(") && line.ends_with(')'),
    };
    let code = || {
        lines(text)
            .filter(|line| !line.text.starts_with('#'))
            .filter_map(|line| line.text.split(" # ").next())
    };
    let has_macro =
        || lines(text).any(|line| line.text.starts_with("#define") && line.text.contains(['{', '\\']));
    code().any(is_python)
        || !(code().any(|line| line.split(';').skip(1).take_while(|_| text.goes_on()).any(ends_statement))
            || has_macro())
}

fn token_length(text: &str, is_script: bool) -> usize {
    let bytes = text.as_bytes();
    if let Some(length) = based_length(bytes).filter(|_| !is_script) {
        return length;
    }
    let is_number = bytes[0].is_ascii_digit()
        || (!is_script && matches!(bytes, [b'\'', next, ..] if next.is_ascii_alphanumeric()));
    if !is_script && matches!(bytes, [b'\'', middle, b'\'', ..] if !b"({".contains(middle)) {
        return 3;
    }
    let is_in_word = |&(at, byte): &(usize, u8)| {
        let is_sign = b"+-".contains(&byte) && at > 2 && b"eE".contains(&bytes[at - 1]) && bytes[1] == b'.';
        let is_based = !is_script && b"'#?".contains(&byte);
        byte.is_ascii_alphanumeric() || byte == b'_' || (is_number && (byte == b'.' || is_sign || is_based))
    };
    let word = text.bytes().enumerate().take_while(is_in_word).count();
    match bytes.get(word) {
        // A prefix belongs to its string, as in VHDL's x"F8".
        Some(&quote) if quote == b'"' || (is_script && quote == b'\'') => {
            word + string_length(&text[word..], is_script)
        }
        _ if word > 0 => word,
        _ if TWO_CHAR_OPERATORS.iter().any(|mark| text.starts_with(mark)) => 2,
        _ => text.chars().next().map_or(1, char::len_utf8),
    }
}

/// The length of a Verilog literal that has spaces around its base, as in `8 'h F1`.
fn based_length(text: &[u8]) -> Option<usize> {
    let run = |from: usize, is_in: fn(&u8) -> bool| {
        from + text[from..].iter().take_while(|byte| is_in(byte)).count()
    };
    let is_space = |byte: &u8| b" \t".contains(byte);
    let size_end = run(0, u8::is_ascii_digit);
    let tick = run(size_end, is_space);
    let base_end = match text[tick..] {
        [b'\'', b's' | b'S', base, ..] if b"bodhBODH".contains(&base) => tick + 3,
        [b'\'', base, ..] if b"bodhBODH".contains(&base) => tick + 2,
        _ => return None,
    };
    let digits = run(base_end, is_space);
    let end = run(digits, |byte| byte.is_ascii_alphanumeric() || b"_?".contains(byte));
    (end > digits && (tick > size_end || digits > base_end)).then_some(end)
}

/// The length of the string literal that starts `text`. A string with no closing quote ends with its line, unless it
/// has Python's triple quotes.
fn string_length(text: &str, is_script: bool) -> usize {
    if let Some(quotes) = ["\"\"\"", "'''"].into_iter().find(|quotes| is_script && text.starts_with(quotes)) {
        return text[3..].find(quotes).map_or(text.len(), |at| at + 6);
    }
    let (quote, mut is_escaped) = (text.as_bytes()[0], false);
    for (at, byte) in text.bytes().enumerate().skip(1) {
        match byte {
            b'\n' | b'\r' => return at,
            _ if byte == quote && !is_escaped => return at + 1,
            _ => is_escaped = byte == b'\\' && !is_escaped,
        }
    }
    text.len()
}

fn language_of(tokens: Tokens) -> Language {
    let is_sized = |token: &CodeToken| {
        let base = token.text.split_once('\'').filter(|(size, _)| size.trim_end().parse::<u32>().is_ok());
        base.is_some_and(|(_, base)| base.starts_with(char::is_alphabetic))
    };
    let of = |pair: &[CodeToken]| match pair {
        [a, b] if a.is_any(&[":=", "downto", "architecture"]) || (a.is("end") && b.is("case")) => {
            Some(Language::Vhdl)
        }
        [a, b] if a.is("'") && b.is("{") => Some(Language::Verilog),
        [_, b] if b.is_any(&["endcase", "endmodule", "localparam"]) || is_sized(b) => Some(Language::Verilog),
        _ => None,
    };
    // Verilog can also have `end` before `case`, so any sign of Verilog wins over a sign of VHDL.
    let signs = || tokens.windows(2).filter_map(of);
    signs().find(|&language| language == Language::Verilog).or(signs().next()).unwrap_or(Language::C)
}
