//! The formats that list one word a line, under a header or none.

use super::digits::{push_binary, push_hex};
use crate::Image;
use crate::image::bits_of;

/// Upper-case keywords, both radixes, one word a line and `--` comments: the one form of MIF that
/// Altera's simulation model reads as Quartus does.
pub(super) fn mif(image: &Image, comments: &[String]) -> Vec<u8> {
    let (depth, width) = (image.depth(), image.width());
    let header = format!(
        "{}DEPTH = {depth};\nWIDTH = {width};\nADDRESS_RADIX = HEX;\nDATA_RADIX = HEX;\nCONTENT\nBEGIN\n",
        comment_lines("--", comments)
    );
    let address_digits = bits_of(depth as u128 - 1).div_ceil(4).max(1);
    let digits = width.div_ceil(4);
    let mut out = start(&header, image, address_digits + digits + 5);
    for (address, &word) in image.words().iter().enumerate() {
        push_hex(&mut out, address as u128, address_digits);
        out.extend_from_slice(b" : ");
        push_hex(&mut out, word, digits);
        out.extend_from_slice(b";\n");
    }
    out.extend_from_slice(b"END;\n");
    out
}

pub(super) fn coe(image: &Image, comments: &[String]) -> Vec<u8> {
    let header =
        comment_lines(";", comments) + "memory_initialization_radix=16;\nmemory_initialization_vector=\n";
    let digits = image.width().div_ceil(4);
    let mut out = start(&header, image, digits + 2);
    for (address, &word) in image.words().iter().enumerate() {
        push_hex(&mut out, word, digits);
        let is_last = address + 1 == image.depth();
        out.extend_from_slice(if is_last { b";\n" } else { b",\n" });
    }
    out
}

pub(super) fn lattice(image: &Image) -> Vec<u8> {
    let (depth, width) = (image.depth(), image.width());
    let header = format!("#Format=Hex\n#Depth={depth}\n#Width={width}\n#AddrRadix=3\n#DataRadix=3\n#Data\n");
    hexadecimal(&header, image)
}

pub(super) fn gowin(image: &Image) -> Vec<u8> {
    let (depth, width) = (image.depth(), image.width());
    let header = format!("#File_format=Hex\n#Address_depth={depth}\n#Data_width={width}\n");
    hexadecimal(&header, image)
}

/// The last line ends like the others: without that, Verilator 5.006 drops its word.
pub(super) fn hexadecimal(header: &str, image: &Image) -> Vec<u8> {
    let digits = image.width().div_ceil(4);
    let mut out = start(header, image, digits + 1);
    for &word in image.words() {
        push_hex(&mut out, word, digits);
        out.push(b'\n');
    }
    out
}

pub(super) fn binary(image: &Image) -> Vec<u8> {
    let mut out = start("", image, image.width() + 1);
    for &word in image.words() {
        push_binary(&mut out, word, image.width());
        out.push(b'\n');
    }
    out
}

pub(super) fn decimal(image: &Image) -> Vec<u8> {
    let mut out = start("", image, image.width() / 3 + 2);
    for word in image.words() {
        out.extend_from_slice(word.to_string().as_bytes());
        out.push(b'\n');
    }
    out
}

/// A buffer that holds `header`, with room for a line a word and a short trailer.
fn start(header: &str, image: &Image, line_length: u32) -> Vec<u8> {
    let mut out = Vec::with_capacity(header.len() + (image.depth() + 1) * line_length as usize);
    out.extend_from_slice(header.as_bytes());
    out
}

/// `%` goes too: it opens MIF's other kind of comment, which a reader may look for first.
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
