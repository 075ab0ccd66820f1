//! Converts a ROM file to another format.

use std::io::Write;

use rom_image::{Format, Image, WriteOptions, message};

use super::rom_file::{self, Reading, Source, Warning};
use crate::problem::{Code, Problem, Result};
use crate::request::Params;
use crate::request::rom_file::{
    DEPTH, FILL, FROM, NAME, OFFSET, TO_BYTE_ORDER, WIDTH, byte_order, has_byte_order, reader,
};
use crate::request::rtl::BYTE_ORDER;

/// The byte order is probably wrong if swapping it makes the steps between words this many times smaller.
const SMOOTHER: f64 = 4.0;
/// Fewer words than this may be smoother by chance.
const FEWEST_WORDS: usize = 4;

/// The query string that makes `/v1/convert` read the file as in this `Reading`, which was made with `params`.
pub fn query(Reading { image, format, .. }: &Reading, is_big_endian: bool, params: &Params) -> String {
    let mut query = form_urlencoded::Serializer::new(String::new());
    query.append_pair(FROM.name, format.name());
    query.append_pair(WIDTH.name, &image.width().to_string());
    query.append_pair(DEPTH.name, &image.depth().to_string());
    if has_byte_order(*format) {
        query.append_pair(BYTE_ORDER.name, if is_big_endian { "big" } else { "little" });
    }
    let given =
        [FILL, OFFSET, NAME].into_iter().filter_map(|setting| Some((setting.name, params.text(&setting)?)));
    query.extend_pairs(given).finish()
}

pub fn read(source: Source<'_>, params: &Params) -> Result<Reading> {
    let mut reader = reader(params);
    reader.depth_hint = params.integer(&DEPTH).map(|depth| depth as usize);
    let mut reading = rom_file::read(source, &reader)?;
    if let Some(depth) = reader.depth_hint.filter(|&depth| depth != reading.image.depth()) {
        let detail = format!("depth is {depth}, but the file has {} words", reading.image.depth());
        return Err(Problem::new(Code::InvalidRomFile, detail).about(DEPTH.name));
    }
    reading.warnings.extend(lost_notes(source.bytes));
    if has_byte_order(reading.format) && !params.has(&BYTE_ORDER) && is_smoother_swapped(&reading.image) {
        let message = message!(
            "the words are read as little-endian, but they would make a smoother curve with ",
            byte_order = "big"
        );
        reading.warnings.push(Warning::of_file(message));
    }
    Ok(reading)
}

fn is_smoother_swapped(image: &Image) -> bool {
    let unused_bits = u128::BITS - 8 * image.width().div_ceil(8);
    let steps = |word: &dyn Fn(u128) -> u128| -> f64 {
        image.words().windows(2).map(|pair| word(pair[0]).abs_diff(word(pair[1])) as f64).sum()
    };
    image.depth() >= FEWEST_WORDS
        && SMOOTHER * steps(&|word| word.swap_bytes() >> unused_bits) < steps(&|word| word)
}

/// Warns if rsqrt-lut wrote the file. Only words are converted, and they may be useless without the comments above
/// them.
fn lost_notes(file: &[u8]) -> Option<Warning> {
    let text = rom_image::decode_text(file).ok()?;
    let title = text.trim_start().split(['\n', '\r']).next()?;
    let message = "the comments with the design, its trim runs and its end words are not carried over; \
                   keep the original, or fetch the format from /v1/files";
    let mark = b"from rsqrt-lut";
    let is_ours = title.as_bytes().windows(mark.len()).any(|words| words.eq_ignore_ascii_case(mark));
    is_ours.then(|| Warning::of_file(message.into()))
}

pub fn write(out: &mut impl Write, reading: &Reading, to: Format, params: &Params) -> Result<()> {
    let Reading { image, format, .. } = reading;
    if !has_byte_order(*format) && !has_byte_order(to) {
        params.refuse(&[BYTE_ORDER], &format!("bin and ihex, and this converts {format} to {to}"))?;
    }
    to.check_depth(image.depth())?;
    let byte_order =
        byte_order(params, &TO_BYTE_ORDER).or(byte_order(params, &BYTE_ORDER)).unwrap_or_default();
    Ok(rom_image::write_to(out, image, to, &WriteOptions { byte_order, ..WriteOptions::default() })?)
}
