//! Disk space that is set aside so that jobs can be deleted on a full disk, as a deletion has to write too.
//!
//! The reserve is a file beside the database, so that no other program can take the space.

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
    /// Starts with an empty reserve, as opening the database needs disk space too.
    pub fn new(file: File, database: &Path) -> io::Result<Self> {
        file.set_len(0)?;
        Ok(Self { file, database: database.to_owned() })
    }

    /// Checks that the database may grow to `bytes`. Fails if the disk has no room for both the growth and the
    /// headroom.
    pub fn allow(&self, bytes: u64) -> io::Result<()> {
        if bytes > os::file_size_limit() {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        if self.growth(bytes)? > 0 { self.keep(bytes) } else { Ok(()) }
    }

    /// Reserves the headroom, and the space that the database's file needs to reach `bytes`. Without that space the
    /// write-ahead log could never be emptied.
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
