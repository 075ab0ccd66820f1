//! `serve`: the service's settings, and its start.

mod log;
mod memory;

use std::io::Write;
use std::net::{SocketAddr, ToSocketAddrs};
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::BoolishValueParser;
use clap::{Args, value_parser};
use futures_util::FutureExt;
use rom_image::message;
use tokio::net::TcpListener;
use tokio::runtime::Builder;

use self::log::Log;
use self::memory::SystemLimits;
use super::failure::{Failure, Outcome};
use super::input::read_input;
use crate::api::{Access, Limits, Service, TimeLimits, quick_threads, server};
use crate::budget::MIB;
use crate::jobs::{JOBS_AT_ONCE, JobLimits, Jobs};
use crate::store::{self, Store};
use crate::{allocator, os};

pub const DEFAULT_ADDRESS: &str = "127.0.0.1:8080";
pub const DEFAULT_DATABASE: &str = "rsqrt-lut.db";
const MAX_TOKEN_BYTES: usize = 4096;
/// The extra threads that run async tasks while a worker thread blocks on a temporary file.
const FILE_THREADS: usize = 4;

#[derive(Args)]
pub struct Serve {
    /// The address and port; port 0 picks a free one
    #[arg(long, env = "RSQRT_LISTEN", value_name = "ADDRESS", default_value = DEFAULT_ADDRESS, value_parser = parse_address)]
    listen: SocketAddr,
    /// The SQLite file of jobs and results, created if it is missing
    #[arg(long, env = "RSQRT_DATABASE", value_name = "FILE", default_value = DEFAULT_DATABASE)]
    database: PathBuf,
    /// The bearer token that /v1 and /metrics need. Prefer the variable: other users can see flags
    #[arg(help_heading = "Access")]
    #[arg(long, env = "RSQRT_TOKEN", hide_env_values = true)]
    token: Option<String>,
    /// A file that holds the token
    #[arg(help_heading = "Access")]
    #[arg(long, env = "RSQRT_TOKEN_FILE", value_name = "FILE", conflicts_with = "token")]
    token_file: Option<PathBuf>,
    /// Listen beyond loopback although there is no token
    #[arg(help_heading = "Access")]
    #[arg(long, env = "RSQRT_ALLOW_ANONYMOUS", value_parser = BoolishValueParser::new())]
    allow_anonymous: bool,
    /// Without a token: host names that clients or a proxy use, besides localhost and IP addresses
    #[arg(help_heading = "Access")]
    #[arg(long, env = "RSQRT_ALLOW_HOST", value_name = "NAME,...", value_delimiter = ',')]
    allow_host: Vec<String>,
    /// The threads that one request or job computes on [default: the number of cores]
    #[arg(help_heading = "Limits")]
    #[arg(long, env = "RSQRT_THREADS", value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// The heavy requests that compute at once
    #[arg(help_heading = "Limits")]
    #[arg(long, env = "RSQRT_MAX_HEAVY_REQUESTS", value_name = "N", default_value_t = 4, value_parser = value_parser!(u16).range(1..=64))]
    max_heavy_requests: u16,
    /// The memory that requests and the cache of tables may hold between them [default: 1024, or less under a memory limit]
    #[arg(help_heading = "Limits")]
    #[arg(long, env = "RSQRT_MAX_MEMORY", value_name = "MIB", value_parser = value_parser!(u32).range(1..=1 << 20))]
    max_memory: Option<u32>,
    /// The memory that jobs may hold between them [default: 4096, or less under a memory limit]
    #[arg(help_heading = "Limits")]
    #[arg(long, env = "RSQRT_MAX_JOB_MEMORY", value_name = "MIB", value_parser = value_parser!(u32).range(1..=1 << 20))]
    max_job_memory: Option<u32>,
    /// Where uploads and answers go that memory has no room for [default: the database's folder]
    #[arg(help_heading = "Limits")]
    #[arg(long, env = "RSQRT_TEMP_DIR", value_name = "FOLDER")]
    temp_dir: Option<PathBuf>,
    /// The room that all temporary files may take together
    #[arg(help_heading = "Limits")]
    #[arg(long, env = "RSQRT_MAX_TEMP", value_name = "MIB", default_value_t = 4096, value_parser = value_parser!(u32).range(1..=1 << 20))]
    max_temp: u32,
    /// How long a request waits in all, for turns and for memory, before a 503
    #[arg(help_heading = "Timeouts")]
    #[arg(long, env = "RSQRT_QUEUE_TIMEOUT", value_name = "SECONDS", default_value_t = 10, value_parser = value_parser!(u64).range(..=3600))]
    queue_timeout: u64,
    /// How long a request may take to find the design for its target
    #[arg(help_heading = "Timeouts")]
    #[arg(long, env = "RSQRT_SEARCH_TIMEOUT", value_name = "SECONDS", default_value_t = 120, value_parser = value_parser!(u64).range(1..=86_400))]
    search_timeout: u64,
    /// How long a request may compute, apart from that search
    #[arg(help_heading = "Timeouts")]
    #[arg(long, env = "RSQRT_COMPUTE_TIMEOUT", value_name = "SECONDS", default_value_t = 600, value_parser = value_parser!(u64).range(1..=86_400))]
    compute_timeout: u64,
    /// How long a client may stall while it sends or receives
    #[arg(help_heading = "Timeouts")]
    #[arg(long, env = "RSQRT_CLIENT_TIMEOUT", value_name = "SECONDS", default_value_t = 30, value_parser = value_parser!(u64).range(1..=3600))]
    client_timeout: u64,
    /// The jobs that may be unfinished at once; one more gets a 429
    #[arg(help_heading = "Limits")]
    #[arg(long, env = "RSQRT_MAX_JOBS", value_name = "N", default_value_t = 100, value_parser = value_parser!(u32).range(1..=10_000))]
    max_jobs: u32,
    #[command(flatten, next_help_heading = "Logging")]
    log: Log,
}

/// Reads `HOST:PORT`. If the name has several addresses, IPv4 is preferred, because every client tries it.
pub fn parse_address(text: &str) -> Result<SocketAddr, String> {
    let addresses =
        text.to_socket_addrs().map_err(|error| format!("{error}; give one like {DEFAULT_ADDRESS}"))?;
    addresses.min_by_key(SocketAddr::is_ipv6).ok_or_else(|| "the name has no address".to_owned())
}

impl Serve {
    pub fn run(self) -> Outcome {
        let access = self.access()?;
        self.log.start();
        os::allow_many_open_files();
        allocator::configure();
        let runtime = Builder::new_multi_thread().enable_all().max_blocking_threads(FILE_THREADS).build();
        let runtime = runtime.map_err(Failure::cannot("start threads"))?;
        runtime.block_on(self.serve(access))
    }

    async fn serve(self, access: Access) -> Outcome {
        let stop = os::stop_signal().map_err(Failure::cannot("handle signals"))?;
        let cannot_listen = || Failure::cannot(format!("listen on {}", self.listen));
        let listener = TcpListener::bind(self.listen).await.map_err(cannot_listen())?;
        let address = listener.local_addr().map_err(cannot_listen())?;
        let cannot_open = Failure::cannot(format!("use the database {}", self.database.display()));
        let store = Store::open(&self.database).await.map_err(cannot_open)?;

        let (limits, job_limits) = self.limits()?;
        let [request_mib, job_mib] = [limits.memory_bytes, job_limits.memory_bytes].map(|bytes| bytes / MIB);
        let jobs = Jobs::start(store, job_limits).await?;

        tracing::info!(%address, database = %self.database.display(), version = crate::BUILD, request_mib, job_mib, "started");
        // Scripts read the port from this line. A failed write is ignored, as standard output may be closed.
        let _ = writeln!(std::io::stdout(), "listening on http://{address}");
        server::run(
            listener,
            Service::new(access, limits, jobs, Duration::from_secs(self.client_timeout)),
            stop.map(drop),
        )
        .await;
        Ok(())
    }

    fn limits(&self) -> Outcome<(Limits, JobLimits)> {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let (threads, heavy_requests) =
            (self.threads.map_or(cores, usize::from), self.max_heavy_requests.into());
        let computing_threads = quick_threads(threads) + (heavy_requests + JOBS_AT_ONCE) * threads;
        let all_threads = cores + FILE_THREADS + store::THREADS + computing_threads;
        let (system, bytes) = (SystemLimits::read(), |mib: u32| (mib as usize).saturating_mul(MIB));
        let memory = system.plan(self.max_memory.map(bytes), self.max_job_memory.map(bytes), all_threads);
        if !memory.fits {
            tracing::warn!(
                "--max-memory, --max-job-memory and --threads allow more than this process's memory limit does"
            );
        }
        let paused_threads = system.paused_threads(threads);
        let [queue, compute, search] =
            [self.queue_timeout, self.compute_timeout, self.search_timeout].map(Duration::from_secs);
        let limits = Limits {
            heavy_requests,
            threads,
            paused_threads,
            memory_bytes: memory.requests,
            temp_bytes: bytes(self.max_temp),
            temp_dir: self.temp_dir()?,
            time: TimeLimits { queue, compute, search },
        };
        Ok((
            limits,
            JobLimits { threads, paused_threads, memory_bytes: memory.jobs, max_unfinished: self.max_jobs },
        ))
    }

    fn temp_dir(&self) -> Outcome<PathBuf> {
        let Some(folder) = &self.temp_dir else {
            let database = self.database.canonicalize().map_err(Failure::cannot("find the database"))?;
            return Ok(database.parent().unwrap_or(&database).to_owned());
        };
        let cannot = Failure::cannot(format!("keep temporary files in {}", folder.display()));
        tempfile::tempfile_in(folder).map(|_| folder.clone()).map_err(cannot)
    }

    fn access(&self) -> Outcome<Access> {
        let token = match &self.token_file {
            Some(path) => {
                let bytes = read_input(path, MAX_TOKEN_BYTES)?;
                Some(
                    rom_image::decode_text(&bytes)
                        .map_err(|error| Failure::in_file(path, error.to_string()))?
                        .into_owned(),
                )
            }
            None => self.token.clone(),
        };
        match token.as_deref().map(str::trim) {
            Some(token) if !token.is_empty() && token.bytes().all(|byte| byte.is_ascii_graphic()) => {
                Ok(Access::token(token))
            }
            Some(_) => Err(Failure::BadInput(
                "the token must be printable ASCII without spaces, and not empty".into(),
            )),
            None if self.listen.ip().to_canonical().is_loopback() || self.allow_anonymous => {
                // An entry that is not a valid host name could match no request, so it is dropped.
                let names = self.allow_host.iter().filter_map(|host| host.trim().parse().ok());
                Ok(Access::Anonymous(names.collect()))
            }
            None => Err(Failure::BadInput(message!(
                ..self.listen.to_string(),
                " is beyond loopback, so anyone on the network could use the service; \
                 set RSQRT_TOKEN or --token-file, or pass --allow-anonymous"
            ))),
        }
    }
}
