//! Finds tables in assembly language. A table is the data directives that follow a label.

use super::table::{Entry, Form, Table};
use super::tokens::{CodeToken, Tokens, push, split};
use crate::read::budget::Budget;
use crate::read::report::Result;
use crate::read::scan::{Token, is_blank, lines};
use crate::read::text::Text;

/// The data directives of GNU as, NASM and MASM, Arm's armasm, and Motorola's assemblers, with their word width in
/// bits. The width of `.word` and `.int` depends on the target machine.
const DIRECTIVES: [(&[&str], Option<u32>); 5] = [
    (&[".byte", "db", "dcb", "dc.b"], Some(8)),
    (&[".hword", ".half", ".short", ".2byte", "dw", "dcw", "dc.w"], Some(16)),
    (&[".long", ".4byte", "dd", "dcd", "dc.l"], Some(32)),
    (&[".quad", ".8byte", ".xword", "dq", "dcq"], Some(64)),
    (&[".word", ".int"], None),
];
/// Directives that open a block that may be assembled several times or never. One of [`CLOSERS`] ends the block.
const OPENERS: &[&str] = &["if", "rep", "irp", "macro"];
const CLOSERS: &[&str] = &["endif", "endr", "endm"];
/// Directives that add words without listing them. A compiler uses one for the zeros at the end of a table.
const FILLS: [&str; 10] =
    [".zero", ".space", ".skip", ".fill", ".res", ".ds", "times", "ds", "space", "fill"];
/// The token that ends each statement.
const END: &str = "\n";

fn word_bits(directive: &Token) -> Option<Option<u32>> {
    DIRECTIVES.iter().find(|(names, _)| directive.is_any(names)).map(|&(_, bits)| bits)
}

/// Whether one of the first `count` lines of `text` is a data directive with a number.
pub(in crate::read) fn is_assembly(text: Text<'_>, count: usize) -> bool {
    lines(text).take(count).any(|line| {
        let mut words = line.text.split([' ', '\t', ':']).filter(|word| !word.is_empty());
        let is_data = |text: &str| word_bits(&Token { text, ..line }).is_some();
        let (label, directive) = match words.next() {
            Some(first) if is_data(first) => ("", first),
            first => (first.unwrap_or_default(), words.next().unwrap_or_default()),
        };
        let is_hex = |word: &str| word.bytes().all(|byte| byte.is_ascii_hexdigit());
        let is_label = label.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_.".contains(&byte));
        words.next().filter(|_| is_label && is_data(directive)).is_some_and(|operand| {
            // `db` and `dcd` are also words of a hexadecimal list.
            let is_list = is_hex(directive)
                && is_hex(label)
                && !(operand.ends_with([',', 'h', 'H']) || operand.contains(','));
            !is_list && operand.starts_with(|c: char| c.is_ascii_digit() || "-$".contains(c))
        })
    })
}

/// Splits `text` into words and the marks `,`, `:` and `-`, and drops the comments.
pub(super) fn scan<'a>(text: Text<'a>, budget: &Budget) -> Result<Vec<CodeToken<'a>>> {
    let (mut tokens, mut is_in_comment) = (Vec::new(), false);
    // In the GNU assembler `;` separates statements. In other assemblers it starts a comment.
    let joins_statements = |line: Token| {
        let after_marks = line.text.split(['@', '#']).next().unwrap_or_default().split(';').skip(1);
        !line.text.trim_start().starts_with(';')
            && after_marks.map(str::trim).all(|it| it.is_empty() || it.starts_with('.'))
    };
    let semicolon_is_separator = lines(text).all(joins_statements);
    for Token { text: mut rest, line } in lines(text) {
        while !rest.is_empty() {
            let length = match rest.as_bytes() {
                _ if is_in_comment => {
                    let end = rest.find("*/");
                    is_in_comment = end.is_none();
                    end.map_or(rest.len(), |at| at + 2)
                }
                [b'/', b'*', ..] => {
                    is_in_comment = true;
                    2
                }
                [b';', ..] if semicolon_is_separator => {
                    push(&mut tokens, Token { text: END, line }, budget).map(|()| 1)?
                }
                [b'@' | b';', ..] | [b'/', b'/', ..] => rest.len(),
                [b'#', ..] if !rest.starts_with("#if") && !rest.starts_with("#e") => rest.len(),
                _ => {
                    let token = word(rest, line);
                    push(&mut tokens, token, budget)?;
                    token.text.len()
                }
            };
            rest = rest[length..].trim_start_matches(is_blank);
        }
        push(&mut tokens, Token { text: END, line }, budget)?;
    }
    Ok(tokens)
}

/// The token that starts `text`, which is not empty.
fn word(text: &str, line: usize) -> Token<'_> {
    let is_end = |&(at, c): &(usize, char)| {
        text.starts_with([',', ':', '-'])
            || is_blank(c)
            || ",:-@;#".contains(c)
            || text[at..].starts_with("//")
            || text[at..].starts_with("/*")
    };
    Token { text: &text[..text.char_indices().skip(1).find(is_end).map_or(text.len(), |(at, _)| at)], line }
}

/// Returns a table for each label that is followed by data.
pub(super) fn tables(code: Tokens) -> Vec<Table> {
    let (mut tables, mut label, mut is_open) = (Vec::<Table>::new(), None, false);
    let (mut depth, mut interruption) = (0usize, None);
    for statement in split(code, END) {
        let (name, statement) = match statement {
            [name, colon, rest @ ..] if colon.is(":") => (Some(**name), rest),
            [name, rest @ ..]
                if rest.first().is_some_and(|it| word_bits(it).is_some()) && word_bits(name).is_none() =>
            {
                (Some(**name), rest)
            }
            // Some assemblers have no colon after a label.
            [name] if name.is_name() && nesting(name) == 0 => (Some(**name), &[][..]),
            _ => (None, statement),
        };
        if name.is_some() {
            (label, is_open, interruption) = (name, false, None);
        }
        let Some((directive, operands)) = statement.split_first() else { continue };
        let Some(bits) = word_bits(directive) else {
            depth = depth.saturating_add_signed(nesting(directive));
            if let Some(table) = tables.last_mut().filter(|_| is_open && directive.is_any(&FILLS)) {
                let why = "adds words after a table's data, and no directive but data is evaluated; list those words";
                table.fault = table.fault.or(Some((**directive, why)));
            }
            let is_before_data = !is_open
                && directive
                    .is_any(&[".align", ".balign", ".p2align", "align", ".global", ".globl", ".type"]);
            interruption =
                interruption.or((!is_before_data && (is_open || label.is_some())).then_some(**directive));
            continue;
        };
        if !std::mem::replace(&mut is_open, true) {
            let (at, name) = label.map_or((**directive, "list"), |label| (label, label.text));
            tables.push(Table {
                name: name.into(),
                at,
                place: 0,
                entries: Vec::new(),
                form: Form::Data { word_bits: bits },
                fault: None,
            });
        }
        let table = tables.last_mut().expect("one is open");
        table.entries.extend(split(operands, ",").map(|value| Entry { labels: &[], value }));
        table.fault = table.fault.or(match interruption {
            Some(other) => {
                Some((other, "stands amid a table's data, and no directive but data is evaluated"))
            }
            None if depth > 0 => {
                Some((**directive, "is within a condition, a repeat or a macro, and none is evaluated"))
            }
            None if !matches!(table.form, Form::Data { word_bits } if word_bits == bits) => {
                Some((**directive, "has another size than the table's first word"))
            }
            None => None,
        });
    }
    tables.retain(|table| table.entries.len() > 1);
    tables
}

/// 1 if `directive` opens a block, -1 if it closes one, and otherwise 0.
fn nesting(directive: &Token) -> isize {
    let name = directive.text.trim_start_matches(['.', '%', '#']).to_ascii_lowercase();
    let is_marked = name.len() < directive.text.len();
    let is_match = |block: &&str| if is_marked { name.starts_with(block) } else { name == *block };
    isize::from(OPENERS.iter().any(is_match)) - isize::from(CLOSERS.iter().any(is_match))
}
