//! Reads a command's input file.

use std::io::{self, Read};
use std::path::Path;

use super::failure::{Failure, Outcome};

/// A file that is read up to one byte past its limit.
pub struct Input<'a> {
    path: &'a Path,
    limit: usize,
    source: io::Take<Box<dyn Read>>,
    /// Why a read has failed.
    failure: Option<Failure>,
}

impl<'a> Input<'a> {
    /// Opens a file that may have at most `limit` bytes; `-` is standard input.
    pub fn open(path: &'a Path, limit: usize) -> Outcome<Self> {
        let source: Box<dyn Read> = match path.to_str() {
            Some("-") => Box::new(io::stdin()),
            _ => Box::new(std::fs::File::open(path).map_err(cannot_read(path))?),
        };
        Ok(Self { path, limit, source: source.take(limit as u64 + 1), failure: None })
    }

    /// Fails with the reason, if a read has failed.
    pub fn check(self) -> Outcome {
        self.failure.map_or(Ok(()), Err)
    }
}

impl Read for Input<'_> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        self.failure = Some(match self.source.read(bytes) {
            Err(error) if error.kind() != io::ErrorKind::Interrupted => cannot_read(self.path)(error),
            _ if self.source.limit() == 0 => Failure::in_file(
                self.path,
                format!("the file is larger than the limit of {} bytes", self.limit),
            ),
            outcome => return outcome,
        });
        Err(io::ErrorKind::Other.into())
    }
}

fn cannot_read(path: &Path) -> impl FnOnce(io::Error) -> Failure {
    Failure::cannot(format!("read {}", path.display()))
}

/// Reads a whole file of at most `limit` bytes; `-` is standard input.
pub fn read_input(path: &Path, limit: usize) -> Outcome<Vec<u8>> {
    let (mut input, mut bytes) = (Input::open(path, limit)?, Vec::new());
    let outcome = input.read_to_end(&mut bytes);
    input.check()?;
    outcome.map(|_| bytes).map_err(cannot_read(path))
}
