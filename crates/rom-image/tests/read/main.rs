//! Reading: a module for each grammar, and for what they share.

mod coe;
mod detect;
mod headed;
mod intel_hex;
mod lists;
mod mif;
mod properties;
mod raw;
mod room;

use rom_image::{Format, ReadOptions, Reading};

fn by_content() -> ReadOptions {
    ReadOptions::default()
}

fn from(format: Format) -> ReadOptions {
    ReadOptions { from: Some(format), ..by_content() }
}

fn width(bits: u32) -> ReadOptions {
    ReadOptions { width: Some(bits), ..by_content() }
}

fn hints(width: u32, depth: usize) -> ReadOptions {
    ReadOptions { width_hint: Some(width), depth_hint: Some(depth), ..by_content() }
}

/// Asserts that `file` reads as `words`, with a warning for each of `warnings` and no other.
#[track_caller]
fn reads(file: impl AsRef<[u8]>, options: ReadOptions, words: &[u128], warnings: &[&str]) -> Reading {
    let reading = rom_image::read(file.as_ref(), &options).unwrap();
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
fn refuses(file: impl AsRef<[u8]>, options: ReadOptions, line: impl Into<Option<usize>>, cause: &str) {
    let error = rom_image::read(file.as_ref(), &options).unwrap_err();
    assert!(error.to_string().contains(cause), "{error}");
    assert_eq!(error.line(), line.into(), "{error}");
}
