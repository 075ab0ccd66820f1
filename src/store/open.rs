//! Opens and closes the database. Nothing is written to a file until it is known to be ours and sound.

use std::cmp::Ordering;
use std::path::Path;
use std::time::Duration;

use sqlx::migrate::{Migration, MigrationType, Migrator};
use sqlx::sqlite::{SqliteConnectOptions, SqliteJournalMode, SqlitePoolOptions, SqliteSynchronous};
use sqlx::{AssertSqlSafe, ConnectOptions, Connection, SqlSafeStr, SqliteConnection};

use super::backup::visitor_options;
use super::cause::Cause;
use super::database::Store;
use super::error::OpenError;
use super::files::{APPLICATION_ID, LOGS, beside, check_header, open_writable, resolve};
use super::lock::Lock;
use super::reader::Reader;
use super::reserve::Reserve;
use super::write::BUSY_TIMEOUT;

/// The files in `migrations/`, in order. One that has been released never changes.
const MIGRATIONS: &[(&str, &str)] = &[
    ("jobs", include_str!("../../migrations/0001_jobs.sql")),
    ("restarts", include_str!("../../migrations/0002_restarts.sql")),
    ("names", include_str!("../../migrations/0003_names.sql")),
    ("views", include_str!("../../migrations/0004_views.sql")),
    ("function", include_str!("../../migrations/0005_function.sql")),
    ("steps", include_str!("../../migrations/0006_steps.sql")),
];
/// SQLite cuts a longer write-ahead log back to this size after a checkpoint.
const WAL_SIZE_LIMIT: u32 = 16 << 20;
const READERS: u32 = 4;
/// Each connection has a thread: the readers, and the one writer.
pub const THREADS: usize = READERS as usize + 1;

impl Store {
    /// Opens the database at `path`, creating it if it is missing, and brings its schema up to date.
    pub async fn open(path: &Path) -> Result<Self, OpenError> {
        let path = resolve(path)?;
        let exists = check_header(&path)?;
        let lock = Lock::take(&path)?;
        for log in LOGS.map(|log| beside(&path, log)).iter().filter(|log| log.exists()) {
            open_writable(log)?;
        }
        let reserve = Reserve::new(open_writable(&beside(&path, "-reserve"))?, &path)?;
        let options = SqliteConnectOptions::new().filename(&path).disable_statement_logging();
        if exists {
            inspect(&path, &options).await?;
            check_writable(&options).await?;
        }
        let writing = options.clone().create_if_missing(true).synchronous(SqliteSynchronous::Full);
        migrate(&writing, exists).await?;
        let writing = writing
            .journal_mode(SqliteJournalMode::Wal)
            .pragma("journal_size_limit", WAL_SIZE_LIMIT.to_string());
        // A cascade would delete all of a job's rows in one transaction, however many they are.
        let writing = writing.foreign_keys(false).busy_timeout(BUSY_TIMEOUT);
        let pool = |size| {
            let pool =
                SqlitePoolOptions::new().max_connections(size).acquire_timeout(Duration::from_secs(120));
            pool.idle_timeout(None).max_lifetime(None)
        };
        let writer = pool(1).connect_with(writing).await?;
        let reader = Reader(pool(READERS).connect_with(options.read_only(true)).await?);
        let store = Self { writer, reader, writing: Default::default(), reserve, _lock: lock };
        store.reclaim_space().await;
        Ok(store)
    }

    /// Moves the write-ahead log into the database's file, and closes every connection. SQLite moves the log by itself
    /// only if no other program has the database open.
    pub async fn close(&self) {
        self.reader.close().await;
        if !self.checkpoint_wal().await {
            tracing::warn!(
                "the latest changes stay in the -wal file, as another program is reading or the disk is full; \
                 a copy of the database's file alone lacks them, so use rsqrt-lut backup"
            );
        }
        self.writer.close().await;
    }
}

impl Reader {
    /// Opens the database at `path` without changing it, whether or not a service is using it.
    pub async fn open(path: &Path) -> Result<Self, OpenError> {
        let reader =
            Self(SqlitePoolOptions::new().max_connections(1).connect_with(visitor_options(path)?).await?);
        let schema = schema(&mut *reader.0.acquire().await?).await?;
        let error = match schema.cmp(&(MIGRATIONS.len() as i64)) {
            Ordering::Less => OpenError::Older,
            Ordering::Equal => return Ok(reader),
            Ordering::Greater => OpenError::Newer(schema),
        };
        reader.close().await;
        Err(error)
    }
}

/// Refuses a newer or damaged database, by reading only.
async fn inspect(path: &Path, options: &SqliteConnectOptions) -> Result<(), OpenError> {
    // After a crash SQLite must read the log, or undo a migration that was cut short. Otherwise
    // the file is opened as immutable, which leaves not even a log behind.
    let (has_log, has_journal) = (beside(path, "-wal").exists(), beside(path, "-journal").exists());
    let options = options.clone().read_only(!has_journal).immutable(!has_log && !has_journal);
    let mut connection = options.connect().await?;
    let found = schema_and_integrity(&mut connection).await;
    connection.close().await?;
    match found? {
        (schema, _) if schema > MIGRATIONS.len() as i64 => Err(OpenError::Newer(schema)),
        (_, integrity) if integrity != "ok" => Err(OpenError::Corrupt(integrity.replace('\n', " "))),
        _ => Ok(()),
    }
}

/// Fails if the database is read-only. SQLite opens such a database with no error, and fails only at the first write.
async fn check_writable(options: &SqliteConnectOptions) -> Result<(), OpenError> {
    let mut connection = options.clone().busy_timeout(BUSY_TIMEOUT).connect().await?;
    let write = sqlx::raw_sql("BEGIN; PRAGMA user_version = 0; ROLLBACK").execute(&mut connection).await;
    connection.close().await?;
    match write {
        Err(error) if Cause::of(&error) == Cause::ReadOnly => Err(error.into()),
        // Another program's lock or a full disk may be temporary, so neither stops the start.
        _ => Ok(()),
    }
}

/// The number of migrations that the database has had.
async fn schema(connection: &mut SqliteConnection) -> sqlx::Result<i64> {
    let is_migrated = "SELECT count(*) > 0 FROM sqlite_schema WHERE name = '_sqlx_migrations'";
    if !sqlx::query_scalar(is_migrated).fetch_one(&mut *connection).await? {
        return Ok(0);
    }
    sqlx::query_scalar("SELECT coalesce(max(version), 0) FROM _sqlx_migrations").fetch_one(connection).await
}

async fn schema_and_integrity(connection: &mut SqliteConnection) -> sqlx::Result<(i64, String)> {
    Ok((schema(connection).await?, sqlx::query_scalar("PRAGMA quick_check(1)").fetch_one(connection).await?))
}

async fn migrate(options: &SqliteConnectOptions, exists: bool) -> Result<(), OpenError> {
    let mut connection = options.connect().await?;
    if !exists {
        // Write the application id before there is a write-ahead log, so that the main file always has it.
        let mark = format!("PRAGMA application_id = {}", i32::from_be_bytes(APPLICATION_ID));
        sqlx::query(AssertSqlSafe(mark)).execute(&mut connection).await?;
        // Auto-vacuum shrinks the file as jobs are deleted. The file exists by now, so the change needs a VACUUM.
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
