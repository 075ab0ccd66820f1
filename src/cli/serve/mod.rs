//! `serve`: the service's settings, and its start.

use std::io::Write;
use std::net::{SocketAddr, ToSocketAddrs};
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::BoolishValueParser;
use clap::{Args, ValueEnum, value_parser};
use tokio::net::TcpListener;
use tokio::runtime::Builder;
use tracing::level_filters::LevelFilter;

use super::{Failure, Outcome, read_input};
use crate::api::{Access, Limits, Service, server};
use crate::jobs::Jobs;
use crate::store::Store;
use crate::{allocator, os};

pub const DEFAULT_ADDRESS: &str = "127.0.0.1:8080";
const MAX_TOKEN_BYTES: usize = 4096;
/// The threads that stand in for async ones while those use a temporary file.
const FILE_THREADS: usize = 4;

#[derive(Args)]
pub struct Serve {
    /// The address and port; port 0 picks a free one
    #[arg(long, env = "RSQRT_LISTEN", value_name = "ADDRESS", default_value = DEFAULT_ADDRESS, value_parser = parse_address)]
    listen: SocketAddr,
    /// The SQLite file of jobs and results, created if it is missing
    #[arg(long, env = "RSQRT_DATABASE", value_name = "FILE", default_value = "rsqrt-lut.db")]
    database: PathBuf,
    /// The bearer token that /v1 and /metrics need. Prefer the variable: other users can see flags
    #[arg(long, env = "RSQRT_TOKEN", hide_env_values = true)]
    token: Option<String>,
    /// A file that holds the token
    #[arg(long, env = "RSQRT_TOKEN_FILE", value_name = "FILE", conflicts_with = "token")]
    token_file: Option<PathBuf>,
    /// Listen beyond loopback although there is no token
    #[arg(long, env = "RSQRT_ALLOW_ANONYMOUS", value_parser = BoolishValueParser::new())]
    allow_anonymous: bool,
    /// Without a token: host names that clients or a proxy use, besides localhost and IP addresses
    #[arg(long, env = "RSQRT_ALLOW_HOST", value_name = "NAME,...", value_delimiter = ',')]
    allow_host: Vec<String>,
    /// The threads that one request or job computes on [default: the number of cores]
    #[arg(long, env = "RSQRT_THREADS", value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// The heavy requests that compute at once
    #[arg(long, env = "RSQRT_MAX_HEAVY_REQUESTS", value_name = "N", default_value_t = 4, value_parser = value_parser!(u16).range(1..=64))]
    max_heavy_requests: u16,
    /// The memory that requests and the cache of tables may hold between them
    #[arg(long, env = "RSQRT_MAX_MEMORY", value_name = "MIB", default_value_t = 1024, value_parser = value_parser!(u32).range(1..=1 << 20))]
    max_memory: u32,
    /// Where uploads and answers go that memory has no room for [default: the database's folder]
    #[arg(long, env = "RSQRT_TEMP_DIR", value_name = "FOLDER")]
    temp_dir: Option<PathBuf>,
    /// The room that those may take between them
    #[arg(long, env = "RSQRT_MAX_TEMP", value_name = "MIB", default_value_t = 4096, value_parser = value_parser!(u32).range(1..=1 << 20))]
    max_temp: u32,
    /// How long a heavy request waits for its turn before a 503
    #[arg(long, env = "RSQRT_QUEUE_TIMEOUT", value_name = "SECONDS", default_value_t = 10, value_parser = value_parser!(u64).range(..=3600))]
    queue_timeout: u64,
    /// How long a request may take to find the design for its target
    #[arg(long, env = "RSQRT_SEARCH_TIMEOUT", value_name = "SECONDS", default_value_t = 120, value_parser = value_parser!(u64).range(1..=86_400))]
    search_timeout: u64,
    /// How long a client may stall while it sends or receives
    #[arg(long, env = "RSQRT_CLIENT_TIMEOUT", value_name = "SECONDS", default_value_t = 30, value_parser = value_parser!(u64).range(1..=3600))]
    client_timeout: u64,
    /// The jobs that may be unfinished at once; one more gets a 429
    #[arg(long, env = "RSQRT_MAX_JOBS", value_name = "N", default_value_t = 100, value_parser = value_parser!(u32).range(1..=10_000))]
    max_jobs: u32,
    /// The form of the log, which goes to standard error
    #[arg(long, env = "RSQRT_LOG_FORMAT", value_name = "FORMAT", default_value = "text")]
    log_format: LogFormat,
    /// The least that is logged: off, error, warn, info or debug
    #[arg(long, env = "RSQRT_LOG_LEVEL", value_name = "LEVEL", default_value = "info")]
    log_level: LevelFilter,
}

#[derive(Clone, Copy, ValueEnum)]
enum LogFormat {
    Text,
    Json,
}

/// Reads `HOST:PORT`. Of a name's addresses IPv4 is preferred, which every client tries.
pub fn parse_address(text: &str) -> Result<SocketAddr, String> {
    let addresses =
        text.to_socket_addrs().map_err(|error| format!("{error}; give one like {DEFAULT_ADDRESS}"))?;
    addresses.min_by_key(SocketAddr::is_ipv6).ok_or_else(|| "the name has no address".to_owned())
}

impl Serve {
    pub fn run(self) -> Outcome {
        let access = self.access()?;
        let log = tracing_subscriber::fmt().with_writer(std::io::stderr).with_max_level(self.log_level);
        match self.log_format {
            LogFormat::Text => log.with_target(false).init(),
            LogFormat::Json => log.with_target(false).json().flatten_event(true).with_span_list(false).init(),
        }
        std::panic::set_hook(Box::new(|panic| tracing::error!(%panic, "panicked")));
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

        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let threads = self.threads.map_or_else(cores, usize::from);
        let limits = Limits {
            heavy_requests: self.max_heavy_requests.into(),
            threads,
            memory_mib: self.max_memory as usize,
            temp_mib: self.max_temp as usize,
            temp_dir: self.temp_dir()?,
            patience: Duration::from_secs(self.queue_timeout),
            search_timeout: Duration::from_secs(self.search_timeout),
        };
        let jobs = Jobs::start(store, threads, self.max_jobs).await?;

        tracing::info!(%address, database = %self.database.display(), version = crate::BUILD, "started");
        // Scripts read the port from this line. The service is no worse off if nobody does.
        let _ = writeln!(std::io::stdout(), "listening on http://{address}");
        server::run(
            listener,
            Service::new(access, limits, jobs, Duration::from_secs(self.client_timeout)),
            stop,
        )
        .await;
        Ok(())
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
                        .map_err(|error| Failure::in_file(path, error))?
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
                // What is no name can match none.
                let names = self.allow_host.iter().filter_map(|host| host.trim().parse().ok());
                Ok(Access::Anonymous(names.collect()))
            }
            None => Err(Failure::BadInput(format!(
                "{} is beyond loopback, so anyone on the network could use the service; \
                 set RSQRT_TOKEN or --token-file, or pass --allow-anonymous",
                self.listen
            ))),
        }
    }
}
