//! Writes the formats that have one word per line, with or without a header.

use std::io;

use super::digits::{push_binary, push_hex};
use super::sink::Sink;
use crate::image::{Image, bits_of};

/// Writes MIF with upper-case keywords, both radixes, one word per line and `--` comments. Altera's simulation model
/// and Quartus read only this form in the same way.
pub(super) fn mif(sink: &mut Sink, image: &Image, comments: &[String]) -> io::Result<()> {
    let (depth, width) = (image.depth(), image.width());
    let header = format!(
        "{}DEPTH = {depth};\nWIDTH = {width};\nADDRESS_RADIX = HEX;\nDATA_RADIX = HEX;\nCONTENT\nBEGIN\n",
        comment_lines("--", comments)
    );
    let address_digits = bits_of(depth as u128 - 1).div_ceil(4).max(1);
    lines(sink, &header, image, |out, address, word| {
        push_hex(out, address as u128, address_digits);
        out.extend_from_slice(b" : ");
        push_hex(out, word, width.div_ceil(4));
        out.push(b';');
    })?;
    sink.text("END;\n")
}

pub(super) fn coe(sink: &mut Sink, image: &Image, comments: &[String]) -> io::Result<()> {
    let header =
        comment_lines(";", comments) + "memory_initialization_radix=16;\nmemory_initialization_vector=\n";
    lines(sink, &header, image, |out, address, word| {
        push_hex(out, word, image.width().div_ceil(4));
        out.push(if address + 1 == image.depth() { b';' } else { b',' });
    })
}

pub(super) fn lattice(sink: &mut Sink, image: &Image) -> io::Result<()> {
    let (depth, width) = (image.depth(), image.width());
    let header = format!("#Format=Hex\n#Depth={depth}\n#Width={width}\n#AddrRadix=3\n#DataRadix=3\n#Data\n");
    hexadecimal(sink, &header, image)
}

pub(super) fn gowin(sink: &mut Sink, image: &Image) -> io::Result<()> {
    let (depth, width) = (image.depth(), image.width());
    let header = format!("#File_format=Hex\n#Address_depth={depth}\n#Data_width={width}\n");
    hexadecimal(sink, &header, image)
}

pub(super) fn hexadecimal(sink: &mut Sink, header: &str, image: &Image) -> io::Result<()> {
    lines(sink, header, image, |out, _, word| push_hex(out, word, image.width().div_ceil(4)))
}

pub(super) fn binary(sink: &mut Sink, image: &Image) -> io::Result<()> {
    lines(sink, "", image, |out, _, word| push_binary(out, word, image.width()))
}

pub(super) fn decimal(sink: &mut Sink, image: &Image) -> io::Result<()> {
    lines(sink, "", image, |out, _, word| out.extend_from_slice(word.to_string().as_bytes()))
}

/// Writes `header`, then one line per word, which `line` formats. The last line gets a line end too, because Verilator
/// 5.006 otherwise drops its word.
fn lines(
    sink: &mut Sink,
    header: &str,
    image: &Image,
    line: impl Fn(&mut Vec<u8>, usize, u128),
) -> io::Result<()> {
    sink.text(header)?;
    image.words().iter().enumerate().try_for_each(|(address, &word)| {
        sink.add(|out| {
            line(out, address, word);
            out.push(b'\n');
        })
    })
}

/// Formats `comments` as lines of printable ASCII that start with `marker`. `%` is replaced too, because it opens a
/// block comment in MIF, and a tool may look for block comments first.
fn comment_lines(marker: &str, comments: &[String]) -> String {
    let safe = |c: char| match c {
        '\t' => ' ',
        ' '..='~' if c != '%' => c,
        _ => '?',
    };
    let mut out = String::new();
    for comment in comments {
        for line in comment.replace("\r\n", "\n").split(['\n', '\r']) {
            let line: String = line.chars().map(safe).collect();
            out += format!("{marker} {line}").trim_end();
            out.push('\n');
        }
    }
    out
}
