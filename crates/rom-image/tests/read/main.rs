//! Reading: a module for each grammar, and for what they share.

mod coe;
mod columns;
mod detect;
mod dumps;
mod gaps;
mod headed;
mod intel_hex;
mod languages;
mod lists;
mod mif;
mod origins;
mod properties;
mod raw;
mod room;
mod source;

use rom_image::{Format, Reader, Reading};

fn by_content() -> Reader<'static> {
    Reader::default()
}

fn with<'a>(mut reader: Reader<'a>, change: impl FnOnce(&mut Reader<'a>)) -> Reader<'a> {
    change(&mut reader);
    reader
}

fn from(format: Format) -> Reader<'static> {
    with(by_content(), |reader| reader.from = Some(format))
}

fn width(bits: u32) -> Reader<'static> {
    with(by_content(), |reader| reader.width = Some(bits))
}

fn hints(width: u32, depth: usize) -> Reader<'static> {
    with(by_content(), |reader| {
        reader.width_hint = Some(width);
        reader.depth_hint = Some(depth)
    })
}

/// Asserts that `file` reads as `words`, with a warning for each of `warnings` and no other.
#[track_caller]
fn reads(file: impl AsRef<[u8]>, options: Reader, words: &[u128], warnings: &[&str]) -> Reading {
    let reading = options.read(file.as_ref()).unwrap();
    assert_eq!(reading.image.words(), words);
    let found: Vec<String> = reading.warnings.iter().map(ToString::to_string).collect();
    assert_eq!(found.len(), warnings.len(), "{found:?}");
    for (found, wanted) in found.iter().zip(warnings) {
        assert!(found.contains(wanted), "{found:?} lacks {wanted:?}");
    }
    reading
}

/// Asserts that `file` is refused with a message that has `cause` in it.
#[track_caller]
fn refuses(file: impl AsRef<[u8]>, options: Reader, line: impl Into<Option<usize>>, cause: &str) {
    let error = options.read(file.as_ref()).unwrap_err();
    assert!(error.to_string().contains(cause), "{error}");
    assert_eq!(error.line(), line.into(), "{error}");
}
