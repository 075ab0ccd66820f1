//! Opening the database. Nothing is written to a file until it is known to be ours and sound.

use std::fs::{self, File, TryLockError};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::Duration;

use sqlx::migrate::{MigrateError, Migration, MigrationType, Migrator};
use sqlx::sqlite::{SqliteConnectOptions, SqliteJournalMode, SqlitePoolOptions, SqliteSynchronous};
use sqlx::{AssertSqlSafe, ConnectOptions, Connection, SqlSafeStr, SqliteConnection};

use super::Store;
use super::cause::{self, Cause};
use super::reserve::Reserve;
use super::write::BUSY_TIMEOUT;

/// The files in `migrations/`, in order. One that has been released never changes.
const MIGRATIONS: &[(&str, &str)] = &[("jobs", include_str!("../../migrations/0001_jobs.sql"))];
/// Marks a database as ours, in the header of its file.
const APPLICATION_ID: [u8; 4] = *b"RSQT";
const READERS: u32 = 4;

#[derive(Debug, thiserror::Error)]
pub enum OpenError {
    #[error("another rsqrt-lut process is using it; stop that one, or give this one another --database")]
    InUse,
    #[error("it is not an SQLite database, or its header is damaged; it has not been changed")]
    NotADatabase,
    #[error("it is the SQLite database of another program; it has not been changed")]
    Foreign,
    #[error(
        "it is from a newer version of rsqrt-lut (schema {0}), so upgrade this one; it has not been changed"
    )]
    Newer(i64),
    #[error("it is corrupt ({0}); it has not been changed, so restore a backup or move it away")]
    Corrupt(String),
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error(transparent)]
    Sql(#[from] sqlx::Error),
    #[error(transparent)]
    Migrate(#[from] MigrateError),
}

impl Store {
    /// Opens the database at `path`, creating it if it is missing, and brings its schema up to date.
    pub async fn open(path: &Path) -> Result<Self, OpenError> {
        // Every name of one file must lead to the same lock.
        let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let exists = check_header(&path)?;
        let lock = lock(&path)?;
        let reserve = Reserve::open(&beside(&path, "-reserve"), &path)?;
        let options = SqliteConnectOptions::new().filename(&path).disable_statement_logging();
        if exists {
            inspect(&path, &options).await?;
        }
        let writing = options.clone().create_if_missing(true).synchronous(SqliteSynchronous::Full);
        migrate(&writing, exists).await?;
        let writing = writing.journal_mode(SqliteJournalMode::Wal).pragma("journal_size_limit", "16777216");
        // A cascade would delete all of a job's rows in one transaction, however many they are.
        let writing = writing.foreign_keys(false).busy_timeout(BUSY_TIMEOUT);
        let pool = |size| {
            let pool =
                SqlitePoolOptions::new().max_connections(size).acquire_timeout(Duration::from_secs(120));
            pool.idle_timeout(None).max_lifetime(None)
        };
        let writer = pool(1).connect_with(writing).await?;
        let readers = pool(READERS).connect_with(options.read_only(true)).await?;
        let store = Self { writer, readers, writing: Default::default(), reserve, _lock: lock };
        store.tidy().await;
        Ok(store)
    }
}

/// Whether there is a database yet. An empty file counts as none.
fn check_header(path: &Path) -> Result<bool, OpenError> {
    let mut header = Vec::new();
    match File::open(path) {
        Ok(file) => file.take(100).read_to_end(&mut header)?,
        Err(error) if error.kind() == io::ErrorKind::NotFound => 0,
        Err(error) => return Err(error.into()),
    };
    match header.len() {
        0 => Ok(false),
        100 if !header.starts_with(b"SQLite format 3\0") => Err(OpenError::NotADatabase),
        100 if header[68..72] == APPLICATION_ID => Ok(true),
        100 => Err(OpenError::Foreign),
        _ => Err(OpenError::NotADatabase),
    }
}

/// The kernel frees the lock however the process ends, so the file is never stale.
fn lock(path: &Path) -> Result<File, OpenError> {
    let file = File::options().create(true).append(true).open(beside(path, ".lock"))?;
    match file.try_lock() {
        Ok(()) => Ok(file),
        Err(TryLockError::WouldBlock) => Err(OpenError::InUse),
        Err(TryLockError::Error(error)) => Err(error.into()),
    }
}

fn beside(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

/// Refuses a newer or damaged database, by reading only.
async fn inspect(path: &Path, options: &SqliteConnectOptions) -> Result<(), OpenError> {
    // After a crash SQLite must read the log, or undo a migration that was cut short. Otherwise
    // the file is opened as immutable, which leaves not even a log behind.
    let (has_log, has_journal) = (beside(path, "-wal").exists(), beside(path, "-journal").exists());
    let options = options.clone().read_only(!has_journal).immutable(!has_log && !has_journal);
    let mut connection = options.connect().await.map_err(blame_corruption)?;
    let found = schema_and_integrity(&mut connection).await;
    connection.close().await?;
    match found.map_err(blame_corruption)? {
        (schema, _) if schema > MIGRATIONS.len() as i64 => Err(OpenError::Newer(schema)),
        (_, integrity) if integrity != "ok" => Err(OpenError::Corrupt(integrity.replace('\n', " "))),
        _ => Ok(()),
    }
}

async fn schema_and_integrity(connection: &mut SqliteConnection) -> sqlx::Result<(i64, String)> {
    let is_migrated = "SELECT count(*) > 0 FROM sqlite_schema WHERE name = '_sqlx_migrations'";
    let mut schema = 0;
    if sqlx::query_scalar(is_migrated).fetch_one(&mut *connection).await? {
        let newest = "SELECT coalesce(max(version), 0) FROM _sqlx_migrations";
        schema = sqlx::query_scalar(newest).fetch_one(&mut *connection).await?;
    }
    Ok((schema, sqlx::query_scalar("PRAGMA quick_check(1)").fetch_one(connection).await?))
}

fn blame_corruption(error: sqlx::Error) -> OpenError {
    match Cause::of(&error) {
        Cause::Corrupt => OpenError::Corrupt(cause::message(&error)),
        _ => error.into(),
    }
}

async fn migrate(options: &SqliteConnectOptions, exists: bool) -> Result<(), OpenError> {
    let mut connection = options.connect().await?;
    if !exists {
        // First, and before there is a write-ahead log, so that the file itself always has the mark.
        let mark = format!("PRAGMA application_id = {}", i32::from_be_bytes(APPLICATION_ID));
        sqlx::query(AssertSqlSafe(mark)).execute(&mut connection).await?;
        // So that the file shrinks as jobs are deleted. The mark has made it, so it takes a VACUUM.
        sqlx::raw_sql("PRAGMA auto_vacuum = FULL; VACUUM").execute(&mut connection).await?;
    }
    let migrations = (1..).zip(MIGRATIONS).map(|(version, &(name, sql))| {
        // The checksum must not depend on how the source was checked out.
        let sql = AssertSqlSafe(sql.replace("\r\n", "\n")).into_sql_str();
        Migration::new(version, name.into(), MigrationType::Simple, sql, false)
    });
    Migrator::with_migrations(migrations.collect()).run(&mut connection).await?;
    Ok(connection.close().await?)
}
