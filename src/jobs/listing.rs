//! Finds stored jobs, for the service and for the command line.

use rom_image::message;

use super::request::Kind as JobKind;
use super::work::Findings;
use crate::problem::{Code, Problem, Result, quote};
use crate::request::{Kind, Params, Setting, job_name};
use crate::store::{Job, JobCriteria, Reader, State};

pub const NAME: Setting = Setting::new(
    job_name::FIELD,
    Kind::Text(r"\S"),
    "List only the jobs with this name. A * stands for any text, as in nightly-*.",
);
pub const STATE: Setting = Setting::new(
    "state",
    Kind::Choice(|| State::ALL.map(State::name).into()),
    "List only the jobs in this state.",
);
pub const KIND: Setting = Setting::new(
    "kind",
    Kind::Choice(|| JobKind::ALL.map(JobKind::name).into()),
    "List only the jobs of this kind.",
);
pub const PARTIAL: Setting =
    Setting::new("partial", Kind::Flag, "Give the rows so far of a job that has not succeeded.");

/// The least number of jobs that are read at a time while some are passed over.
const LEAST_READ: u32 = 100;

pub struct JobFilter<'a> {
    criteria: JobCriteria<'a>,
    state: Option<State>,
}

impl<'a> JobFilter<'a> {
    pub fn of(params: &'a Params) -> Result<Self> {
        let (name, most) = (params.text(&NAME), job_name::MAX_CHARACTERS);
        if let Some(name) = name.filter(|name| name.chars().count() > most || name.contains(char::is_control))
        {
            return Err(Problem::invalid(
                NAME.name,
                quote(name),
                format!("one line of at most {most} characters"),
            ));
        }
        let state = State::ALL.into_iter().find(|state| params.text(&STATE) == Some(state.name()));
        // A running job that is held back is shown as queued, and any damaged job as failed.
        let states = state.and_then(|state| match state {
            State::Queued | State::Running => Some([State::Queued, State::Running]),
            State::Failed => None,
            _ => Some([state; 2]),
        });
        Ok(Self { criteria: JobCriteria { name, kind: params.text(&KIND), states }, state })
    }

    /// Up to `limit` jobs that pass and are numbered below `before`, newest first. `current` brings a job up to date.
    pub async fn list(
        &self,
        reader: &Reader,
        mut before: i64,
        limit: u32,
        current: impl Fn(Job) -> Job,
    ) -> Result<Vec<Job>> {
        let (mut found, step) =
            (Vec::new(), if self.state.is_some() { limit.max(LEAST_READ) } else { limit });
        loop {
            let stored = reader.jobs(self.criteria, before, step).await?;
            let last = stored.get(step as usize - 1).map(|job| job.number);
            let jobs = stored.into_iter().map(|job| current(checked(job)));
            let wanted = limit as usize - found.len();
            found.extend(jobs.filter(|job| self.state.is_none_or(|state| job.state == state)).take(wanted));
            match last.filter(|_| found.len() < limit as usize) {
                Some(number) => before = number,
                None => return Ok(found),
            }
        }
    }
}

/// Cuts `jobs` to a page of `limit`. Returns the cursor of the next page, if a job was cut off.
pub fn next_cursor(jobs: &mut Vec<Job>, limit: u32) -> Option<String> {
    jobs.split_off(jobs.len().min(limit as usize)).first().map(|job| (job.number + 1).to_string())
}

pub fn missing(id: &str) -> Problem {
    Problem::new(Code::NotFound, format!("there is no job {}", quote(id))).about("id")
}

/// Fails unless `job` has succeeded, or `partial` is set.
pub fn check_readable(job: &Job, params: &Params) -> Result<()> {
    if job.state == State::Succeeded || params.flag(&PARTIAL) {
        return Ok(());
    }
    let (state, wait) = (job.state.name(), if job.state.is_final() { "" } else { "wait for it, or " });
    let detail = message!("the job's state is {state}; {wait}pass ", partial = true, " for the rows so far");
    Err(Problem::new(Code::JobNotSucceeded, detail))
}

/// Checks the job's JSON columns. A damaged column is replaced with `{}`, and the job is marked as failed.
pub fn checked(mut job: Job) -> Job {
    if serde_json::from_str::<Findings>(&job.findings).is_err() {
        job = Job { findings: "{}".into(), ..job }.damaged("findings");
    }
    if serde_json::from_str::<serde_json::Map<_, _>>(&job.request).is_err() {
        job = Job { request: "{}".into(), ..job }.damaged("request");
    }
    job
}
