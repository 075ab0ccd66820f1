//! Evaluates an integer literal in any of the supported languages.

use std::borrow::Cow;

use super::tokens::{CodeToken, Language, Tokens, inside, split_once};
use crate::image::{MAX_WIDTH, bits_of};
use crate::read::number::{Number, Radix};
use crate::read::report::{ReadError, Result, Warnings};
use crate::read::scan::Token;

/// VHDL's functions that convert a value and a width to a vector.
const VHDL_CONVERSIONS: [&str; 3] = ["to_unsigned", "to_signed", "conv_std_logic_vector"];
/// VHDL's type conversions, which change no bit.
const VHDL_CASTS: [&str; 4] = ["std_logic_vector", "std_ulogic_vector", "unsigned", "signed"];
/// Chisel's methods that turn an integer into a hardware literal.
const CHISEL_CONVERSIONS: [&str; 4] = ["U", "S", "asUInt", "asSInt"];
/// The type suffixes that C and Rust put after a number, the longest first.
const SUFFIXES: [&str; 19] = [
    "usize", "isize", "u128", "i128", "u16", "u32", "u64", "i16", "i32", "i64", "ull", "llu", "u8", "i8",
    "ul", "lu", "ll", "u", "l",
];

/// The width of a Verilog literal that states none.
const UNSIZED_BITS: u32 = 32;
/// An error quotes at most this many tokens of an expression. With their spaces they about fill a quote.
const MAX_QUOTED_TOKENS: usize = 24;

#[derive(Clone, Copy)]
pub(super) struct Literal<'a> {
    pub number: Number<'a>,
    pub radix: Radix,
    /// The width that the literal states, if any.
    pub size: Option<u32>,
}

/// Whether `token` is a number of any kind, even one that is not an integer.
pub(super) fn is_numeric(token: &CodeToken, language: Language) -> bool {
    let is_hex_digits =
        |string: &str| !string.is_empty() && string.chars().all(|c| c.is_ascii_hexdigit() || c == '_');
    match language {
        _ if token.text.starts_with(|c: char| c.is_ascii_digit()) => true,
        Language::Vhdl => token.text.split('"').nth(1).is_some_and(is_hex_digits),
        Language::Verilog => token.text.len() > 1 && token.text.starts_with('\''),
        Language::Scala => {
            token.text.split('"').nth(1).and_then(|string| string.get(1..)).is_some_and(is_hex_digits)
        }
        _ => false,
    }
}

/// Whether an HDL literal has unknown or don't-care digits. If `only` is set, all of its digits must be such digits.
pub(super) fn is_unknown(token: &CodeToken, only: bool) -> bool {
    let digits = token.text.split(['\'', '"']).nth(1).unwrap_or_default();
    let digits =
        digits.trim_start_matches(['s', 'b', 'o', 'd', 'h', 'S', 'B', 'O', 'D', 'H', ' ']).replace('_', "");
    let unknown = digits.chars().filter(|&c| "xXzZuU-?".contains(c)).count();
    unknown > 0 && (!only || unknown == digits.len())
}

/// Evaluates `expression`, which must be one literal. If it is empty, the error points at the token `before`.
pub(super) fn evaluate<'p>(expression: Tokens<'p>, before: Token, language: Language) -> Result<Literal<'p>> {
    let (mut tokens, mut minus, mut size) = (expression, false, None);
    let is_group =
        |tokens: Tokens| tokens[0].is("(") && tokens[0].span() == tokens.len() && !tokens[0].is_unclosed;
    let mut literal = loop {
        match tokens {
            [] => return Err(before.error("has no value after it")),
            _ if language == Language::Scala
                && let Some((value, width)) = chisel_literal(tokens) =>
            {
                size = width;
                break parse(value, language)?.ok_or_else(|| not_a_literal(expression))?;
            }
            [only] => break parse(**only, language)?.ok_or_else(|| not_a_literal(expression))?,
            [others, arrow, zero] if others.is("others") && arrow.is("=>") && zero.is("'0'") => {
                break parse(Token { text: "0", ..**zero }, language)?.expect("0 is a literal");
            }
            [open, _, _, zero, _, _]
                if open.is("{") && open.span() == 6 && tokens[2].is("{") && zero.is("1'b0") =>
            {
                break parse(Token { text: "0", ..**zero }, language)?.expect("0 is a literal");
            }
            [sign, rest @ ..] if sign.is("+") || (sign.is("-") && !minus) => {
                (tokens, minus) = (rest, minus || sign.is("-"))
            }
            _ if is_group(tokens) => tokens = inside(tokens),
            [name, group @ ..] if language == Language::Vhdl && is_group(group) && !minus => {
                tokens = inside(group);
                match split_once(tokens, &[","]) {
                    Some((value, _, [bits])) if name.is_any(&VHDL_CONVERSIONS) => {
                        (tokens, size) = (value, bits.text.parse().ok())
                    }
                    None if name.is_any(&VHDL_CASTS) => {}
                    _ => return Err(not_a_literal(expression)),
                }
            }
            _ => return Err(not_a_literal(expression)),
        }
    };
    // A signed literal with its top bit set is negative, so it is sign-extended in a wider word.
    let is_signed = literal.number.token.text.as_bytes().windows(2).any(|pair| matches!(pair, b"'s" | b"'S"));
    let own_size = literal.size.unwrap_or(UNSIZED_BITS);
    if is_signed && own_size < MAX_WIDTH && own_size == bits_of(literal.number.magnitude) {
        (literal.number.magnitude, minus) = ((1 << own_size) - literal.number.magnitude, !minus);
    }
    literal.number.negative = minus && literal.number.magnitude != 0;
    literal.size = size.or(literal.size);
    match literal.size {
        Some(size) if !(1..=MAX_WIDTH).contains(&size) => Err(literal
            .number
            .token
            .error(format!("has a width of {size}; it must be from 1 to {MAX_WIDTH} bits"))),
        // Verilog negates a literal at the width of its target.
        Some(size) if language == Language::Verilog => {
            Number { negative: false, ..literal.number }.word(size).map(|_| literal)
        }
        Some(size) => literal.number.word(size).map(|_| literal),
        None => Ok(literal),
    }
}

/// Parses a Chisel literal, such as `241.U(8.W)` or `"hF1".U`. Returns its value, and its width if it states one.
pub(super) fn chisel_literal<'p>(tokens: Tokens<'p>) -> Option<(Token<'p>, Option<u32>)> {
    let (value, conversion, rest) = match tokens {
        [value, dot, conversion, rest @ ..] if dot.is(".") => (**value, conversion.text, rest),
        [joined, rest @ ..] => {
            let (text, conversion) = joined.text.split_once('.')?;
            (Token { text, ..**joined }, conversion, rest)
        }
        [] => return None,
    };
    let width = match rest {
        [] => None,
        [open, width, close] if open.is("(") && close.is(")") => {
            Some(width.text.strip_suffix(".W")?.parse().ok()?)
        }
        // A width that is given by a name is treated as unknown.
        [open, _, dot, unit, close] if open.is("(") && dot.is(".") && unit.is("W") && close.is(")") => None,
        _ => return None,
    };
    CHISEL_CONVERSIONS.contains(&conversion).then_some((value, width))
}

fn not_a_literal(tokens: Tokens) -> ReadError {
    let text = Vec::from_iter(tokens.iter().take(MAX_QUOTED_TOKENS).map(|token| token.text)).join(" ");
    Token { text: &text, line: tokens[0].line }
        .error("is not an integer literal, and no expression is evaluated; write its value")
}

/// Parses one token. Returns `None` if `token` is not in any notation for integers.
fn parse(token: Token<'_>, language: Language) -> Result<Option<Literal<'_>>> {
    let radix_of = |base: &str| match base.to_ascii_lowercase().as_str() {
        "b" | "2" => Some(Radix::Binary),
        "o" | "8" => Some(Radix::Octal),
        "d" | "10" => Some(Radix::Decimal),
        "h" | "x" | "16" => Some(Radix::Hexadecimal),
        _ => None,
    };
    let is_hdl = matches!(language, Language::Verilog | Language::Vhdl);
    let text = &*in_plain_notation(token.text, language);
    let (size, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    let rest = rest.trim_start();
    let stated = (!size.is_empty()).then(|| size.parse().unwrap_or(u32::MAX));
    let string =
        rest.strip_suffix('"').and_then(|rest| rest.split_once('"')).filter(|_| language == Language::Vhdl);
    let (radix, digits, size) = if text == "'0" {
        (Some(Radix::Binary), "0", None)
    } else if let Some(based) = rest.strip_prefix('\'') {
        let Some((base, digits)) = based.strip_prefix(['s', 'S']).unwrap_or(based).split_at_checked(1) else {
            return Ok(None);
        };
        (radix_of(base).filter(|_| base.starts_with(char::is_alphabetic)), digits.trim_start(), stated)
    } else if let Some((base, digits)) = string {
        let radix =
            if base.is_empty() { Some(Radix::Binary) } else { radix_of(base.trim_start_matches(['u', 'U'])) };
        let count = digits.bytes().filter(|&byte| byte != b'_').count() as u32;
        (
            radix,
            digits,
            stated.or(radix.and_then(Radix::bits_per_digit).map(|bits| count.saturating_mul(bits))),
        )
    } else if let Some(digits) = rest.strip_prefix('#').and_then(|rest| rest.strip_suffix('#')) {
        (radix_of(size), digits, None)
    } else if size.is_empty() {
        return Ok(None);
    } else if text.contains('.') {
        return Ok(Some(Literal { number: Number::parse_float(token)?, radix: Radix::Decimal, size: None }));
    } else {
        let without = |suffix: &&str| {
            text.split_at_checked(text.len().checked_sub(suffix.len())?)
                .filter(|(_, end)| end.eq_ignore_ascii_case(suffix))
        };
        // Every suffix has one of these letters. Most literals have none, and so skip the search.
        let may_have_suffix =
            text.bytes().any(|byte| matches!(byte.to_ascii_lowercase(), b'u' | b'i' | b'l'));
        let suffixes = if may_have_suffix { &SUFFIXES[..] } else { &[] };
        let bare = suffixes.iter().find_map(without).map_or(text, |(bare, _)| bare);
        match bare.as_bytes() {
            [b'0', b'x' | b'X' | b'b' | b'B' | b'o' | b'O', ..] => (radix_of(&bare[1..2]), &bare[2..], None),
            [b'0', ..] if !is_hdl && bare.trim_start_matches(['0', '_']).trim_end_matches('_').len() > 1 => {
                return Err(
                    token.error("is octal in C and decimal in Rust; write it without the zero in front")
                );
            }
            _ => (Some(Radix::Decimal), bare, None),
        }
    };
    let Some(radix) = radix.filter(|_| !digits.starts_with(['-', '+'])) else { return Ok(None) };
    let Number { magnitude, negative, digits, .. } =
        Number::parse(Token { text: digits, line: token.line }, radix, &mut Warnings::default())?;
    Ok(Some(Literal { number: Number { token, magnitude, negative, digits }, radix, size }))
}

/// Rewrites a notation that only one language has into Rust's notation.
fn in_plain_notation(text: &str, language: Language) -> Cow<'_, str> {
    let is_number = text.starts_with(|c: char| c.is_ascii_digit());
    let prefixed = |base: &str, digits: &str| Cow::Owned(format!("0{base}{digits}"));
    match language {
        Language::C if is_number && text.contains('\'') => text.replace('\'', "_").into(),
        Language::Scala => match text.trim_matches('"').split_at_checked(1).filter(|_| text.starts_with('"'))
        {
            Some(("h" | "x", digits)) => prefixed("x", digits),
            Some((base @ ("b" | "o"), digits)) => prefixed(base, digits),
            Some(("d", digits)) => digits.into(),
            _ => text.into(),
        },
        Language::Assembly => {
            match text.strip_prefix('$').or(text.strip_suffix(['h', 'H']).filter(|_| is_number)) {
                Some(digits) => prefixed("x", digits),
                None => text.into(),
            }
        }
        _ => text.into(),
    }
}
