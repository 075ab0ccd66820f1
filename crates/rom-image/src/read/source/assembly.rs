//! A table in assembly language: the data directives that follow a label.

use super::pieces::{Piece, Pieces, push, split};
use super::table::{Entry, Form, Table};
use crate::read::report::Result;
use crate::read::room::Room;
use crate::read::scan::{Token, is_blank, lines};
use crate::read::text::Text;

/// The directives of GNU as, NASM and MASM, Arm's armasm, and Motorola's assemblers, with the bits of a word.
/// Those of `.word` and `.int` depend on the machine.
const DIRECTIVES: [(&[&str], Option<u32>); 5] = [
    (&[".byte", "db", "dcb", "dc.b"], Some(8)),
    (&[".hword", ".half", ".short", ".2byte", "dw", "dcw", "dc.w"], Some(16)),
    (&[".long", ".4byte", "dd", "dcd", "dc.l"], Some(32)),
    (&[".quad", ".8byte", ".xword", "dq", "dcq"], Some(64)),
    (&[".word", ".int"], None),
];
/// Each opens lines that may be assembled several times or never, up to one of the closers.
const OPENERS: &[&str] = &["if", "rep", "irp", "macro"];
const CLOSERS: &[&str] = &["endif", "endr", "endm"];
/// Each adds words that it does not list. A compiler ends a table with one for its last zeros.
const FILLS: [&str; 10] =
    [".zero", ".space", ".skip", ".fill", ".res", ".ds", "times", "ds", "space", "fill"];
/// The pieces that end each statement.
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

/// Words, and the marks `,`, `:` and `-`, with no comments.
pub(super) fn scan<'a>(text: Text<'a>, room: &Room) -> Result<Vec<Piece<'a>>> {
    let (mut pieces, mut is_in_comment) = (Vec::new(), false);
    // GNU as joins statements with `;`, where other assemblers start a comment.
    let joins = |line: Token| {
        let after_marks = line.text.split(['@', '#']).next().unwrap_or_default().split(';').skip(1);
        !line.text.trim_start().starts_with(';')
            && after_marks.map(str::trim).all(|it| it.is_empty() || it.starts_with('.'))
    };
    let has_joins = lines(text).all(joins);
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
                [b';', ..] if has_joins => push(&mut pieces, Token { text: END, line }, room).map(|()| 1)?,
                [b'@' | b';', ..] | [b'/', b'/', ..] => rest.len(),
                [b'#', ..] if !rest.starts_with("#if") && !rest.starts_with("#e") => rest.len(),
                _ => {
                    let token = word(rest, line);
                    push(&mut pieces, token, room)?;
                    token.text.len()
                }
            };
            rest = rest[length..].trim_start_matches(is_blank);
        }
        push(&mut pieces, Token { text: END, line }, room)?;
    }
    Ok(pieces)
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

/// A table for each label that data follows.
pub(super) fn tables(all: Pieces) -> Vec<Table> {
    let (mut tables, mut label, mut is_open) = (Vec::<Table>::new(), None, false);
    let (mut depth, mut interruption) = (0usize, None);
    for statement in split(all, END) {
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
    let is_it = |block: &&str| if is_marked { name.starts_with(block) } else { name == *block };
    isize::from(OPENERS.iter().any(is_it)) - isize::from(CLOSERS.iter().any(is_it))
}
