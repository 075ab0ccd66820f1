//! The service's database, as another program sees it.

use sqlx::sqlite::SqliteConnectOptions;
use sqlx::{AssertSqlSafe, ConnectOptions, Connection, SqliteConnection};
use tokio::runtime::{Builder, Runtime};

use crate::harness::Folder;

pub const FILE: &str = "rsqrt-lut.db";

pub struct Database {
    runtime: Runtime,
    connection: Option<SqliteConnection>,
}

impl Database {
    pub fn open(folder: &Folder) -> Self {
        let runtime = Builder::new_current_thread().enable_time().build().unwrap();
        let options = SqliteConnectOptions::new().filename(folder.path(FILE)).create_if_missing(true);
        let connection = runtime.block_on(options.foreign_keys(false).connect()).unwrap();
        Self { runtime, connection: Some(connection) }
    }

    pub fn execute(&mut self, sql: &str) {
        let statements = sqlx::raw_sql(AssertSqlSafe(sql.to_owned()));
        self.runtime.block_on(statements.execute(self.connection.as_mut().unwrap())).unwrap();
    }

    pub fn count(&mut self, table: &str) -> i64 {
        let count = sqlx::query_scalar(AssertSqlSafe(format!("SELECT count(*) FROM {table}")));
        self.runtime.block_on(count.fetch_one(self.connection.as_mut().unwrap())).unwrap()
    }
}

impl Drop for Database {
    fn drop(&mut self) {
        self.runtime.block_on(self.connection.take().unwrap().close()).unwrap();
    }
}
