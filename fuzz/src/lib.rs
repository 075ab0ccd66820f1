//! What every fuzz target asserts, beyond not panicking.

use rom_image::{ByteOrder, Format, ReadError, Reader, Reading, WriteOptions, write};

/// Deeper images are read, but not compared or written again: that would only slow the search.
const DEEPEST_COMPARED: usize = 1024;

/// Reads `input` as one of `formats`, or by content if there are none.
///
/// The first line chooses the options by its first three bytes, and the rest is the file.
pub fn exercise(input: &[u8], formats: &[Format]) {
    let [flags, width, depth, b'\n', file @ ..] = input else {
        return;
    };
    let mut options = Reader::default();
    options.from = formats.iter().copied().cycle().nth(usize::from(flags >> 4 & 3));
    options.width = (flags & 1 != 0).then_some((*width).into());
    options.width_hint = (flags & 2 != 0).then_some((*width).into());
    options.depth_hint = (flags & 4 != 0).then_some((*depth).into());
    options.byte_order = if flags & 8 != 0 { ByteOrder::Big } else { ByteOrder::Little };
    options.fill = (flags & 64 != 0).then_some((*depth).into());
    options.offset = if flags & 128 != 0 { u64::from(depth % 8) << (depth / 8 * 2) >> 1 } else { 0 };
    options.name = (*depth == b't' && formats == [Format::Source]).then_some("t");
    check(file, &options);
    if formats.contains(&Format::Hex) {
        check(&with_right_checksums(file), &options);
    }
}

fn check(file: &[u8], options: &Reader) {
    match options.read(file) {
        Ok(reading) => check_reading(file, options, &reading),
        Err(error) => check_error(file, &error),
    }
}

fn check_error(file: &[u8], error: &ReadError) {
    let message = error.to_string();
    // Only the list of a file's tables is long.
    assert!(message.len() < if error.option() == Some("name") { 20_000 } else { 1000 }, "{message}");
    assert!(message.bytes().all(|b| (b' '..=b'~').contains(&b)), "{message}");
    let lines = 1 + file.iter().filter(|b| b"\r\n".contains(b)).count();
    assert!(error.line().is_none_or(|line| (1..=lines).contains(&line)), "{message}");
}

fn check_reading(file: &[u8], options: &Reader, reading: &Reading) {
    let image = &reading.image;
    assert!(reading.warnings.len() <= 12);
    assert!(options.width.is_none_or(|width| width == image.width()));
    assert!(options.from.is_none_or(|format| format == reading.format));
    if image.depth() > DEEPEST_COMPARED {
        return;
    }

    let format = if Format::ALL.contains(&reading.format) { reading.format } else { Format::Mem };
    let mut stated = Reader::default();
    (stated.from, stated.width, stated.depth_hint) = (Some(format), Some(image.width()), Some(image.depth()));
    let written = write(image, format, &WriteOptions::default()).unwrap();
    assert_eq!(&stated.read(&written).unwrap().image, image);

    if reading.format != Format::Bin && file.is_ascii() && !file.contains(&0) {
        let text = String::from_utf8_lossy(file).replace('\n', "\r\n");
        // Letter case tells names apart, and a comment from a spreadsheet's #VALUE!.
        let has_case = reading.format == Format::Source || text.contains(['!', '?']);
        let text = if has_case { text } else { text.to_uppercase() };
        let resaved: Vec<u8> = format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!(&options.read(&resaved).unwrap().image, image);
    }
}

/// Mends each record's checksum, which random changes would almost never get right.
fn with_right_checksums(file: &[u8]) -> Vec<u8> {
    let mend = |line: &str| {
        let digits = line.strip_prefix(':')?.get(..line.len().checked_sub(3)?)?;
        let sum = (0..digits.len()).step_by(2).try_fold(0_u8, |sum, at| {
            Some(sum.wrapping_add(u8::from_str_radix(digits.get(at..at + 2)?, 16).ok()?))
        })?;
        Some(format!(":{digits}{:02X}", sum.wrapping_neg()))
    };
    let text = String::from_utf8_lossy(file);
    let lines = text.lines().map(|line| mend(line).unwrap_or_else(|| line.to_owned()));
    lines.collect::<Vec<_>>().join("\n").into_bytes()
}
