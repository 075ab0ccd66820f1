use rom_image::{Image, WriteOptions, write};

use super::*;

const WORDS: [u128; 6] = [0xFFFFF, 0xB504F, 0x93CD3, 0x80000, 0x727C9, 0x0000A];

fn text_files() -> impl Iterator<Item = (Format, String)> {
    let formats = Format::ALL.iter().filter(|&&format| format != Format::Bin);
    formats.map(|&format| {
        let image = Image::new(20, WORDS.to_vec()).unwrap();
        let file = write(&image, format, &WriteOptions::default()).unwrap();
        (format, String::from_utf8(file).unwrap())
    })
}

fn utf16(text: &str, bytes_of: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes_of).collect()
}

#[test]
fn encoding_line_ends_padding_and_letter_case_change_nothing() {
    for (format, text) in text_files() {
        let clean = width(20).read(text.as_bytes()).unwrap();
        assert_eq!((clean.format, clean.image.words()), (format, &WORDS[..]));
        let marked = format!("\u{FEFF}{text}");
        for saved in [
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(&text, u16::to_le_bytes),
            utf16(&text, u16::to_be_bytes),
            marked.into(),
            text.replace('\n', "\r\n").into(),
            text.replace('\n', "\r").into(),
            text.replace('\n', " \u{A0}\n\n\t").into(),
            format!("\n{text}\u{1A}").into(),
            text.to_lowercase().into(),
            text.to_uppercase().into(),
        ] {
            assert_eq!(width(20).read(&saved).as_ref(), Ok(&clean), "{saved:?}");
        }
    }
}

#[test]
fn a_legacy_code_page_in_a_comment_changes_nothing() {
    for (format, text) in text_files() {
        let mark = match format {
            Format::Mif => "--",
            Format::Coe => ";",
            _ => "//",
        };
        let file = [mark.as_bytes(), b" \xB5s \x95\x5C\x85 5\n", text.as_bytes()].concat();
        assert_eq!(width(20).read(&file).unwrap().image.words(), WORDS);
    }
}

#[test]
fn damaged_text_is_not_taken_for_raw_bytes() {
    for (_, text) in text_files() {
        let cut = utf16(&format!("\u{FEFF}{text}"), u16::to_le_bytes);
        refuses(&cut[..cut.len() - 1], width(8), None, "half a character");
        refuses(format!("{text}\0\0\0"), width(8), None, "NUL bytes");
    }
}

#[test]
fn what_is_no_rom_file_is_refused() {
    refuses("", by_content(), None, "empty");
    refuses(" \n// nothing\n", by_content(), 1, "no words");
    refuses("\n<html> <body>\n", by_content(), 2, "`<html> <body>` starts no known ROM format");
    refuses("1\n", width(129), None, "from 1 to 128");
}

#[test]
fn a_message_quotes_only_a_short_printable_piece_of_the_file() {
    let file = format!("\u{1B}{}", "é".repeat(10_000));
    let message = from(Format::Mem).read(file.as_bytes()).unwrap_err().to_string();
    assert!(message.len() < 400, "{message}");
    assert!(message.bytes().all(|b| (b' '..=b'~').contains(&b)), "{message}");
}

#[test]
fn a_format_taken_from_a_misleading_file_name_is_pointed_out() {
    refuses("0110\n1000\n", from(Format::Mif), 1, "leave from= out");
    refuses("@0 0c93 0c83\n", from(Format::Hex), 1, "leave from= out");
}
