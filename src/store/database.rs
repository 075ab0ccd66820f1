//! The open database. The other modules add its methods.

use std::time::{SystemTime, UNIX_EPOCH};

use sqlx::SqlitePool;

use super::lock::Lock;
use super::reader::Reader;
use super::reserve::Reserve;

pub struct Store {
    /// One connection, so that writers queue here instead of finding the database locked.
    pub(super) writer: SqlitePool,
    pub reader: Reader,
    /// Held for a write together with its use of the reserve.
    pub(super) writing: tokio::sync::Mutex<()>,
    pub(super) reserve: Reserve,
    /// Keeps other processes out for as long as the store is open.
    pub(super) _lock: Lock,
}

/// Milliseconds since 1970.
pub(super) fn now() -> i64 {
    SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |since| since.as_millis() as i64)
}
