//! `jobs` and `results`: the jobs in the service's database, and the rows of one job or of a file.

use std::path::PathBuf;

use clap::Args;
use rom_image::message;

use super::columns::columns;
use super::failure::{Failure, Outcome};
use super::flags::{Flags, RouteCommand};
use super::output::{print, warn};
use super::results_file::ResultsFile;
use super::runtime::block_on;
use super::serve::DEFAULT_DATABASE;
use super::table::TableFlags;
use crate::jobs::listing::{
    JobFilter, KIND, NAME, PARTIAL, STATE, check_readable, checked, missing, next_cursor,
};
use crate::jobs::view::{JobList, JobView, time};
use crate::problem::{Problem, Result};
use crate::report::columns::Measured;
use crate::report::pretty;
use crate::report::row::Row;
use crate::request::ParameterSet;
use crate::store::{Job, JobCriteria, Reader};

/// The rows that are read from the database at a time.
const ROWS_PER_READ: u32 = 500;

#[derive(Args)]
struct Database {
    /// The service's database, which is only read
    #[arg(long, env = "RSQRT_DATABASE", value_name = "FILE", default_value = DEFAULT_DATABASE)]
    database: PathBuf,
}

impl Database {
    fn read<T>(&self, work: impl AsyncFnOnce(&Reader) -> Outcome<T>) -> Outcome<T> {
        block_on(async {
            let cannot_read = Failure::cannot(format!("read {}", self.database.display()));
            let reader = Reader::open(&self.database).await.map_err(cannot_read)?;
            let outcome = work(&reader).await;
            reader.close().await;
            outcome
        })
    }
}

#[derive(Args)]
pub struct ListJobs {
    /// The most jobs to list
    #[arg(long, value_name = "COUNT", default_value_t = 100, value_parser = clap::value_parser!(u32).range(1..=100_000))]
    limit: u32,
    /// Write JSON instead of a table
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    database: Database,
    #[command(flatten)]
    flags: Flags<Self>,
}

impl RouteCommand for ListJobs {
    const PARAMETERS: ParameterSet = ParameterSet::only(&[NAME, STATE, KIND]);
}

impl ListJobs {
    pub fn run(self) -> Outcome {
        let params = self.flags.params()?;
        let filter = JobFilter::of(&params)?;
        // Only a running service knows the pace of a job.
        let at_rest = |job| Job { seconds_left: None, ..job };
        let mut jobs = self
            .database
            .read(async |reader| Ok(filter.list(reader, i64::MAX, self.limit + 1, at_rest).await?))?;
        let next = next_cursor(&mut jobs, self.limit);
        if next.is_some() {
            warn(&message!("there are older jobs too; to see them, raise ", limit = ""));
        }
        if self.json {
            let jobs = jobs.into_iter().map(JobView::new).collect::<Result<_>>()?;
            return print(pretty(&JobList { jobs, next }).as_bytes());
        }
        let lines = jobs.into_iter().map(|job| {
            [
                job.id,
                time(job.created_at),
                job.kind,
                job.state.name().into(),
                job.version,
                job.name.unwrap_or_default(),
            ]
        });
        print(columns(["id", "created", "kind", "state", "build", "name"], lines).as_bytes())
    }
}

#[derive(Args)]
pub struct Results {
    /// What sweep, merge or search wrote with --json, or - for standard input
    #[arg(required_unless_present = "job", conflicts_with_all = ["job", "partial"])]
    file: Option<PathBuf>,
    /// Instead of a file: the job with this id, or the newest with this name, in the service's database
    #[arg(long, value_name = "JOB")]
    job: Option<String>,
    #[command(flatten)]
    database: Database,
    #[command(flatten)]
    flags: Flags<Self>,
    #[command(flatten)]
    table: TableFlags,
}

impl RouteCommand for Results {
    const PARAMETERS: ParameterSet = ParameterSet::only(&[PARTIAL]);
}

impl Results {
    pub fn run(self) -> Outcome {
        let Some(file) = &self.file else {
            return self
                .database
                .read(async |reader| self.of_job(reader, self.job.as_deref().unwrap_or_default()).await);
        };
        let found = ResultsFile::read(file)?;
        if found.next.is_some() {
            warn(&message!(..file.display().to_string(), " is only one page of a job's rows"));
        }
        let mut table = self.table.open(found.measured().unwrap_or_default())?;
        found.results.into_iter().try_for_each(|row| table.add(row))?;
        table.finish()
    }

    async fn of_job(&self, reader: &Reader, id: &str) -> Outcome {
        let job = find(reader, id).await?;
        check_readable(&job, &self.flags.params()?)?;
        let read = async |from| reader.rows(job.number, from, ROWS_PER_READ).await.map_err(Problem::from);
        let mut rows = read(0).await?;
        let first = rows.first().map(|(_, row)| Row::read(row)).transpose()?;
        let mut table = self.table.open(first.as_ref().map(Measured::of).unwrap_or_default())?;
        while let Some(&(last, _)) = rows.last() {
            rows.iter().try_for_each(|(_, row)| table.add(Row::read(row)?))?;
            rows = read(last + 1).await?;
        }
        // The rows also end early if the service deletes the job meanwhile.
        find(reader, &job.id).await?;
        table.finish()
    }
}

/// The job with this id, or else the newest with this name.
async fn find(reader: &Reader, id_or_name: &str) -> Result<Job> {
    let job = match reader.job(id_or_name).await? {
        None => reader
            .jobs(JobCriteria { name: Some(id_or_name), kind: None, states: None }, i64::MAX, 1)
            .await?
            .pop(),
        found => found,
    };
    job.map(checked).ok_or_else(|| missing(id_or_name))
}
