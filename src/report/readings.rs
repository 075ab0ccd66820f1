//! Chooses how to read a ROM file whose radix or word size is ambiguous: a check takes the reading that fits a formula.

use rom_image::{Format, Reader, message};

use super::rom_file::{self, Reading, Source, Warning};
use crate::problem::Result;
use crate::request::rom_file::{FROM, WIDTH, has_byte_order};

/// The largest word size, in bytes, that is tried for a file with no design.
const WIDEST_GUESS: usize = 8;

/// How well some words fit a known table.
pub trait Fit {
    /// The distance from the words to the nearest known table. `None` if they are near no table.
    fn distance(&self) -> Option<usize>;
}

/// Reads the file with `reader`. If the file is ambiguous or fits no formula, tries other readings, and takes the one
/// that fits best.
pub fn best<V: Fit>(
    file: Source<'_>,
    reader: Reader<'_>,
    judge: impl Fn(&Reading) -> Result<V>,
) -> Result<(Reading, V)> {
    let attempt = |reader: &Reader<'_>| {
        let reading = rom_file::read(file, reader)?;
        judge(&reading).map(|fit| (reading, fit))
    };
    let first = attempt(&reader);
    let (formats, sizes): (&[Format], Vec<usize>) = match &first {
        Err(problem) if problem.is_about(FROM.name) => {
            (&[Format::Mem, Format::Dec, Format::Memb, Format::Shx], vec![])
        }
        Err(problem) if problem.is_about(WIDTH.name) => (&[], (1..=WIDEST_GUESS).collect()),
        Ok((reading, fit)) if fit.distance().is_none() => {
            (&[], Vec::from_iter(size_for_depth(reading, &reader)))
        }
        _ => return first,
    };
    let mut others = vec![reader; formats.len() + sizes.len()];
    others.iter_mut().zip(formats).for_each(|(other, &format)| other.from = Some(format));
    others.iter_mut().zip(sizes).for_each(|(other, size)| other.width_hint = Some(8 * size as u32));
    let fitting =
        others.iter().filter_map(|other| attempt(other).ok()).filter(|(_, fit)| fit.distance().is_some());
    let Some((mut reading, fit)) = fitting.min_by_key(|(_, fit)| fit.distance()) else {
        return first;
    };
    let (format, width) = (reading.format, reading.image.width());
    let message = message!(
        "the file is read as ",
        from = format,
        " and ",
        width = width,
        " would have it, as its words then fit a formula"
    );
    reading.warnings.insert(0, Warning::of_file(message));
    Ok((reading, fit))
}

/// For a binary file with an unexpected number of words: the word size in bytes that would give the expected number.
fn size_for_depth(Reading { image, format, .. }: &Reading, reader: &Reader<'_>) -> Option<usize> {
    let bytes = image.depth() * image.width().div_ceil(8) as usize;
    let depth = reader.depth_hint.filter(|&depth| depth != image.depth() && bytes.is_multiple_of(depth))?;
    (has_byte_order(*format) && reader.width.is_none()).then_some(bytes / depth)
}
