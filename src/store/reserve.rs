//! Room on the disk that is kept free for deleting jobs, as even that has to write.
//!
//! It is a file beside the database, so that no other program can take it either.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use crate::os;

/// More than the log of a slice's rows, or of a batch of deletions.
const HEADROOM: u64 = 4 << 20;

pub(super) struct Reserve {
    file: File,
    database: PathBuf,
}

impl Reserve {
    /// Starts with the room given up, as opening a database takes some too.
    pub fn new(file: File, database: &Path) -> io::Result<Self> {
        file.set_len(0)?;
        Ok(Self { file, database: database.to_owned() })
    }

    /// Fails if a database of `bytes` is more than its file holds, and the headroom can't be kept too.
    pub fn allow(&self, bytes: u64) -> io::Result<()> {
        if bytes > os::file_size_limit() {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        if self.growth(bytes)? > 0 { self.keep(bytes) } else { Ok(()) }
    }

    /// Keeps the headroom, and the room that the database's file needs to reach `bytes`. Without the
    /// latter its log could never be emptied.
    pub fn keep(&self, bytes: u64) -> io::Result<()> {
        let wanted = (HEADROOM + self.growth(bytes)?).min(os::file_size_limit());
        if wanted > self.file.metadata()?.len() {
            os::allocate(&self.file, wanted)
        } else {
            self.file.set_len(wanted)
        }
    }

    pub fn release(&self) -> io::Result<()> {
        self.file.set_len(0)
    }

    fn growth(&self, bytes: u64) -> io::Result<u64> {
        Ok(bytes.saturating_sub(fs::metadata(&self.database)?.len()))
    }
}
