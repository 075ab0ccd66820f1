//! Reads a command's input file.

use std::io::Read;
use std::path::Path;

use super::failure::{Failure, Outcome};

/// Reads a file of at most `limit` bytes; `-` is standard input.
pub fn read_input(path: &Path, limit: usize) -> Outcome<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut read = |source: &mut dyn Read| source.take(limit as u64 + 1).read_to_end(&mut bytes);
    let outcome = match path.to_str() {
        Some("-") => read(&mut std::io::stdin()),
        _ => std::fs::File::open(path).and_then(|mut file| read(&mut file)),
    };
    if outcome.map_err(Failure::cannot(format!("read {}", path.display())))? > limit {
        return Err(Failure::in_file(path, format!("the file is larger than the limit of {limit} bytes")));
    }
    Ok(bytes)
}
