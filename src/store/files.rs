//! Works on the files of a database directly, without SQLite.
//!
//! Closing any descriptor of a file drops the locks that SQLite holds on it in this process. So these
//! functions are for the time before a connection is open.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read};
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::error::OpenError;

/// Marks a database as ours, in the header of its file.
pub(super) const APPLICATION_ID: [u8; 4] = *b"RSQT";
/// The endings of SQLite's own files beside a database.
pub(super) const LOGS: [&str; 3] = ["-wal", "-shm", "-journal"];

/// The length of an SQLite file's header, and the position of the application id in it.
const HEADER_BYTES: usize = 100;
const APPLICATION_ID_BYTES: Range<usize> = 68..72;

/// The path that every symbolic link to a database leads to, even if the file is not there yet.
pub(super) fn resolve(path: &Path) -> io::Result<PathBuf> {
    fs::canonicalize(path).or_else(|_| std::path::absolute(path))
}

pub(super) fn beside(path: &Path, ending: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(ending);
    name.into()
}

/// Opens a file for writing, and creates it if it is missing.
pub(super) fn open_writable(path: &Path) -> Result<File, OpenError> {
    let file = File::options().read(true).write(true).create(true).truncate(false).open(path);
    file.map_err(|error| match error.kind() {
        ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem => {
            OpenError::ReadOnly(format!("{}: {error}", path.display()))
        }
        _ => error.into(),
    })
}

/// Whether a database exists at `path`. An empty file counts as none. Fails if the file is not one of our databases.
pub(super) fn check_header(path: &Path) -> Result<bool, OpenError> {
    let mut header = Vec::new();
    match File::open(path) {
        Ok(file) => file.take(HEADER_BYTES as u64).read_to_end(&mut header)?,
        Err(error) if error.kind() == ErrorKind::NotFound => 0,
        Err(error) => return Err(error.into()),
    };
    match header.len() {
        0 => Ok(false),
        HEADER_BYTES if !header.starts_with(b"SQLite format 3\0") => Err(OpenError::NotADatabase),
        HEADER_BYTES if header[APPLICATION_ID_BYTES] == APPLICATION_ID => Ok(true),
        HEADER_BYTES => Err(OpenError::Foreign),
        _ => Err(OpenError::NotADatabase),
    }
}
