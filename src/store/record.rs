//! A job as it is stored. A damaged job is read as a failed job, so that it can be listed and deleted.

use serde::Serialize;
use sqlx::sqlite::SqliteRow;
use sqlx::{Decode, Row, Sqlite, Type};
use utoipa::ToSchema;

use crate::problem::{Code, Problem};

/// The last millisecond of the year 9999, where RFC 3339 ends.
const LAST_TIME: u64 = 253_402_300_799_999;

/// A row's position, and its JSON.
pub type StoredRow = (i64, String);

/// Where a job stands. The last three states are final.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[schema(as = JobState)]
pub enum State {
    #[default]
    Queued,
    Running,
    Succeeded,
    Failed,
    Cancelled,
}

impl State {
    pub const ALL: [Self; 5] = [Self::Queued, Self::Running, Self::Succeeded, Self::Failed, Self::Cancelled];

    pub fn name(self) -> &'static str {
        ["queued", "running", "succeeded", "failed", "cancelled"][self as usize]
    }

    pub fn is_final(self) -> bool {
        !matches!(self, Self::Queued | Self::Running)
    }
}

/// Why a job failed.
#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct Failure {
    /// The code of a problem, such as `storage_failed` or `internal`.
    pub code: String,
    pub detail: String,
}

impl From<Problem> for Failure {
    fn from(problem: Problem) -> Self {
        Self { code: problem.code.name(), detail: problem.detail.to_string() }
    }
}

/// A job as it is stored; the migrations describe the fields.
#[derive(Clone, Debug, Default)]
pub struct Job {
    pub number: i64,
    pub id: String,
    pub kind: String,
    pub name: Option<String>,
    pub request: String,
    /// The whole request, if `request` is abridged. Only the runner reads it from the database.
    pub long_request: Option<String>,
    pub version: String,
    pub state: State,
    pub completed: u64,
    pub total: u64,
    pub seconds_left: Option<f64>,
    pub checkpoint: Option<String>,
    pub restarts: u32,
    pub findings: String,
    pub error: Option<Failure>,
    pub created_at: u64,
    pub started_at: Option<u64>,
    pub finished_at: Option<u64>,
}

impl Job {
    pub fn failed(self, failure: Failure) -> Self {
        Self { state: State::Failed, error: Some(failure), seconds_left: None, ..self }
    }

    /// The job as failed, because its `column` can't be read.
    pub fn damaged(self, column: &str) -> Self {
        let detail = format!(
            "the job's {column} can't be read from the database; any rows are there with partial=true; \
             delete the job, and submit it again"
        );
        self.failed(Problem::new(Code::StorageFailed, detail).into())
    }
}

impl sqlx::FromRow<'_, SqliteRow> for Job {
    fn from_row(row: &SqliteRow) -> sqlx::Result<Self> {
        let mut columns = Columns { row, damaged: None };
        let state = |name: String| State::ALL.into_iter().find(|state| state.name() == name).map(Some);
        let time = |ms: Option<u64>| (ms <= Some(LAST_TIME)).then_some(ms);
        let error = Option::zip(columns.get("error_code"), columns.get("error_detail"));
        let job = Self {
            number: row.try_get("number")?,
            id: columns.get("id"),
            kind: columns.get("kind"),
            name: columns.get("name"),
            request: columns.get("request"),
            long_request: None,
            version: columns.get("version"),
            state: columns.read("state", state).unwrap_or(State::Failed),
            completed: columns.get("completed"),
            total: columns.get("total"),
            seconds_left: columns.get("seconds_left"),
            // If the checkpoint can't be read, the job starts afresh.
            checkpoint: row.try_get("checkpoint").unwrap_or_default(),
            restarts: columns.get("restarts"),
            findings: columns.get("findings"),
            error: error.map(|(code, detail)| Failure { code, detail }),
            created_at: columns.read("created_at", time).unwrap_or_default(),
            started_at: columns.read("started_at", time),
            finished_at: columns.read("finished_at", time),
        };
        Ok(columns.damaged.into_iter().fold(job, Self::damaged))
    }
}

/// Reads the columns of a row. A column that can't be read gets a default, and the first such column is recorded.
struct Columns<'a> {
    row: &'a SqliteRow,
    damaged: Option<&'static str>,
}

impl<'a> Columns<'a> {
    fn get<T: Decode<'a, Sqlite> + Type<Sqlite> + Default>(&mut self, name: &'static str) -> T {
        self.read(name, Some)
    }

    fn read<T: Decode<'a, Sqlite> + Type<Sqlite>, U: Default>(
        &mut self,
        name: &'static str,
        check: impl Fn(T) -> Option<U>,
    ) -> U {
        self.row.try_get(name).ok().and_then(check).unwrap_or_else(|| {
            self.damaged.get_or_insert(name);
            U::default()
        })
    }
}
