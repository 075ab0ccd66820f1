//! Stops a second service from using a database. The kernel frees a lock however its process ends.
//!
//! There are two locks. The first is on a `.lock` file, the only lock that earlier releases know. On Linux the second
//! is on the database itself, so it also holds for a hard link or a bind mount. It is an open file description (OFD)
//! lock on a byte that SQLite never locks. `flock` is not usable there: over NFS it covers SQLite's bytes too.

use std::fs::{File, TryLockError};
use std::io;
use std::path::Path;

use super::error::OpenError;
use super::files::{beside, open_writable};

const ENDING: &str = ".lock";

/// Both locks. They must outlive every connection, as closing a descriptor of the database drops SQLite's own locks.
pub(super) struct Lock {
    _name: File,
    _database: File,
}

impl Lock {
    /// Takes both locks. Creates the database as an empty file if it is missing.
    pub fn take(path: &Path) -> Result<Self, OpenError> {
        let name = open_writable(&beside(path, ENDING))?;
        if !is_granted(name.try_lock())? {
            return Err(OpenError::InUse);
        }
        let database = open_writable(path)?;
        if !byte::try_lock(&database)? {
            return Err(OpenError::InUse);
        }
        Ok(Self { _name: name, _database: database })
    }
}

/// Whether a service has the database at `path`, and opened it by another name.
pub(super) fn is_held_under_another_name(path: &Path) -> io::Result<bool> {
    Ok(byte::is_locked(&File::open(path)?)? && !is_name_held(path)?)
}

/// Whether a service has the database at `path`, by any name.
pub(super) fn is_held(path: &Path) -> io::Result<bool> {
    Ok(byte::is_locked(&File::open(path)?)? || is_name_held(path)?)
}

fn is_name_held(path: &Path) -> io::Result<bool> {
    match File::open(beside(path, ENDING)) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(false),
        name => Ok(!is_granted(name?.try_lock_shared())?),
    }
}

fn is_granted(attempt: Result<(), TryLockError>) -> io::Result<bool> {
    match attempt {
        Ok(()) => Ok(true),
        Err(TryLockError::WouldBlock) => Ok(false),
        Err(TryLockError::Error(error)) => Err(error),
    }
}

#[cfg(target_os = "linux")]
mod byte {
    use std::fs::File;
    use std::io;

    use nix::errno::Errno;
    use nix::fcntl::{FcntlArg, fcntl};
    use nix::libc;

    /// SQLite locks the 512 bytes from 2^30 on.
    const OFFSET: libc::off_t = (1 << 30) + 1024;
    const WRITE_LOCK: libc::flock = libc::flock {
        l_type: libc::F_WRLCK as _,
        l_whence: libc::SEEK_SET as _,
        l_start: OFFSET,
        l_len: 1,
        l_pid: 0,
    };

    pub fn try_lock(file: &File) -> io::Result<bool> {
        match fcntl(file, FcntlArg::F_OFD_SETLK(&WRITE_LOCK)) {
            Err(Errno::EAGAIN | Errno::EACCES) => Ok(false),
            // Linux before 3.15 has no OFD locks. There the `.lock` file is the only lock.
            Ok(_) | Err(Errno::EINVAL) => Ok(true),
            Err(error) => Err(error.into()),
        }
    }

    pub fn is_locked(file: &File) -> io::Result<bool> {
        let mut obstacle = WRITE_LOCK;
        match fcntl(file, FcntlArg::F_OFD_GETLK(&mut obstacle)) {
            Ok(_) => Ok(libc::c_int::from(obstacle.l_type) != libc::F_UNLCK),
            Err(Errno::EINVAL) => Ok(false),
            Err(error) => Err(error.into()),
        }
    }
}

#[cfg(not(target_os = "linux"))]
mod byte {
    use std::fs::File;
    use std::io;

    pub fn try_lock(_: &File) -> io::Result<bool> {
        Ok(true)
    }

    pub fn is_locked(_: &File) -> io::Result<bool> {
        Ok(false)
    }
}
