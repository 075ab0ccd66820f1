//! Starts the binary in a folder of its own, and talks to it.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::Arc;
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use tempfile::TempDir;
use ureq::http::{HeaderMap, Request};

pub const BINARY: &str = env!("CARGO_BIN_EXE_rsqrt-lut");
/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(300);

/// `program` in `folder`, without the settings of whoever runs the tests.
pub fn command(program: &str, folder: &Path) -> Command {
    let mut command = Command::new(program);
    for (name, _) in std::env::vars_os().filter(|(name, _)| name.to_string_lossy().starts_with("RSQRT_")) {
        command.env_remove(name);
    }
    command.env_remove("RUST_LOG").current_dir(folder).stdin(Stdio::null());
    command
}

/// A folder to run commands in.
#[derive(Clone)]
pub struct Folder(Arc<TempDir>);

pub struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Folder {
    pub fn new() -> Self {
        Self(Arc::new(TempDir::new().unwrap()))
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    /// Runs the binary to its end. The arguments are split at spaces.
    pub fn run(&self, arguments: &str) -> Run {
        self.run_with(BINARY, arguments)
    }

    /// The same with another build of the program.
    pub fn run_with(&self, binary: &str, arguments: &str) -> Run {
        let output = command(binary, self.0.path()).args(arguments.split(' ')).output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Run { code: output.status.code().unwrap(), out: text(&output.stdout), err: text(&output.stderr) }
    }
}

pub struct Service {
    pub folder: Folder,
    /// `HOST:PORT`.
    pub address: String,
    child: Child,
}

impl Service {
    pub fn start() -> Self {
        Self::with(&[])
    }

    pub fn with(flags: &[&str]) -> Self {
        Self::in_folder(&Folder::new(), flags)
    }

    pub fn in_folder(folder: &Folder, flags: &[&str]) -> Self {
        Self::spawn(folder, command(BINARY, &folder.path("")).arg("serve").args(flags))
    }

    /// Under the shell's `ulimit` with these arguments, such as `-n 200`.
    #[cfg(unix)]
    pub fn under_ulimit(folder: &Folder, limit: &str, flags: &[&str]) -> Self {
        let script = format!("ulimit -c 0 && ulimit {limit} && exec \"$0\" serve \"$@\"");
        Self::spawn(folder, command("sh", &folder.path("")).args(["-c", &script, BINARY]).args(flags))
    }

    pub fn spawn(folder: &Folder, command: &mut Command) -> Self {
        let log = std::fs::File::create(folder.path("log")).unwrap();
        let mut child =
            command.env("RSQRT_LISTEN", "127.0.0.1:0").stdout(Stdio::piped()).stderr(log).spawn().unwrap();
        let mut line = String::new();
        BufReader::new(child.stdout.take().unwrap()).read_line(&mut line).unwrap();
        let address = line.trim().trim_start_matches("listening on http://").to_owned();
        let service = Self { folder: folder.clone(), address, child };
        assert!(!line.is_empty(), "the service did not start: {}", service.log());
        service
    }

    pub fn log(&self) -> String {
        String::from_utf8(self.folder.read("log")).unwrap()
    }

    /// None while the process runs.
    pub fn exit_status(&mut self) -> Option<ExitStatus> {
        self.child.try_wait().unwrap()
    }

    /// Sends a signal, such as `TERM`.
    #[cfg(unix)]
    pub fn signal(&self, signal: &str) {
        let script = format!("kill -s {signal} {}", self.child.id());
        assert!(Command::new("sh").args(["-c", &script]).status().unwrap().success());
    }

    /// Sends a signal, and waits for the end.
    #[cfg(unix)]
    pub fn stop(&mut self, signal: &str) -> ExitStatus {
        self.signal(signal);
        self.child.wait().unwrap()
    }

    pub fn send(&self, method: &str, path: &str, headers: &[(&str, &str)], body: impl AsRef<[u8]>) -> Reply {
        let config = ureq::Agent::config_builder().http_status_as_error(false).proxy(None);
        let agent = config.timeout_global(Some(PATIENCE)).build().new_agent();
        let request = Request::builder().method(method).uri(format!("http://{}{path}", self.address));
        let request = headers.iter().fold(request, |request, &(name, value)| request.header(name, value));
        let response = match method {
            "POST" => agent.run(request.body(body.as_ref()).unwrap()),
            _ => agent.run(request.body(()).unwrap()),
        };
        let (parts, mut body) = response.unwrap().into_parts();
        let body = body.with_config().limit(u64::MAX).read_to_vec().unwrap();
        Reply { status: parts.status.as_u16(), headers: parts.headers, body }
    }

    pub fn get(&self, path: &str) -> Reply {
        self.send("GET", path, &[], "")
    }

    /// Labelled as a form, as curl does.
    pub fn post(&self, path: &str, body: impl AsRef<[u8]>) -> Reply {
        self.send("POST", path, &[("content-type", "application/x-www-form-urlencoded")], body)
    }

    /// Sends a request line and headers by hand, and leaves the connection open.
    pub fn open(&self, request_line: &str, headers: &str) -> TcpStream {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        write!(stream, "{request_line} HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n{headers}\r\n")
            .unwrap();
        stream
    }

    pub fn metric(&self, name: &str) -> u64 {
        let metrics = self.get("/metrics");
        let value = metrics.text().lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(' '));
        value.unwrap().parse().unwrap()
    }

    pub fn wait_for_metric(&self, name: &str, value: u64) {
        until(|| (self.metric(name) == value).then_some(()));
    }

    /// Submits a job, and returns its path.
    pub fn submit(&self, path: &str, body: &Value) -> String {
        let reply = self.post(path, body.to_string());
        assert_eq!(reply.status, 202, "{}", reply.text());
        reply.header("location").to_owned()
    }

    pub fn wait(&self, job: &str) -> Value {
        self.get(&format!("{job}?wait=280")).ok()
    }

    /// Runs a job to its success, and returns its path.
    pub fn finish(&self, path: &str, body: &Value) -> String {
        let job = self.submit(path, body);
        assert_eq!(self.wait(&job)["state"], "succeeded");
        job
    }

    /// Waits until a job has done more than `steps`, and returns how many.
    pub fn progress_past(&self, job: &str, steps: u64) -> u64 {
        until(|| self.get(job).ok()["progress"]["completed"].as_u64().filter(|&done| done > steps))
    }
}

impl Drop for Service {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

pub struct Reply {
    pub status: u16,
    pub headers: HeaderMap,
    pub body: Vec<u8>,
}

impl Reply {
    pub fn header(&self, name: &str) -> &str {
        self.headers.get(name).unwrap_or_else(|| panic!("no {name} in {:?}", self.headers)).to_str().unwrap()
    }

    pub fn text(&self) -> &str {
        str::from_utf8(&self.body).unwrap()
    }

    pub fn json(&self) -> Value {
        serde_json::from_slice(&self.body).unwrap_or_else(|error| panic!("{error}: {}", self.text()))
    }

    /// The JSON of a 200.
    #[track_caller]
    pub fn ok(&self) -> Value {
        assert_eq!(self.status, 200, "{}", self.text());
        self.json()
    }

    /// The problem, which must have this status and code and say all of `mentions`.
    #[track_caller]
    pub fn problem(&self, status: u16, code: &str, mentions: &[&str]) -> Value {
        let problem = self.json();
        assert_eq!(
            (self.status, &problem["status"], &problem["code"]),
            (status, &json!(status), &json!(code)),
            "{problem}"
        );
        assert_eq!(self.header("content-type"), "application/problem+json");
        for text in mentions {
            assert!(
                problem["detail"].as_str().unwrap().contains(text),
                "no {text:?} in {}",
                problem["detail"]
            );
        }
        problem
    }
}

/// Asks until there is an answer.
#[track_caller]
pub fn until<T>(mut ask: impl FnMut() -> Option<T>) -> T {
    let deadline = Instant::now() + PATIENCE;
    loop {
        if let Some(answer) = ask() {
            return answer;
        }
        assert!(Instant::now() < deadline, "it never happened");
        std::thread::sleep(Duration::from_millis(10));
    }
}

/// All that the service sends on a connection.
pub fn answer(mut stream: TcpStream) -> String {
    let mut text = String::new();
    stream.read_to_string(&mut text).unwrap();
    text
}

/// As `sha256sum` prints it.
pub fn sha256(bytes: impl AsRef<[u8]>) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

/// Six designs, measured in no time.
pub fn small_sweep() -> Value {
    json!({"grid": {"format": "f16", "address_bits": [4, 5, 6], "word_bits": 8, "iterations": {"from": 0, "to": 1}}})
}

/// Over 100,000 exhaustive `f32` proofs, which no test outlasts.
pub fn endless_sweep() -> Value {
    let range = |from, to| json!({"from": from, "to": to});
    json!({"grid": {
        "address_bits": range(4, 12), "word_bits": range(9, 28), "trim_bits": range(0, 8),
        "iterations": range(1, 8), "guard_bits": range(0, 8),
    }})
}

/// One design, which takes minutes on one thread. A deep table makes it one of the few that can be paused.
pub fn one_long_design(address_bits: u32) -> Value {
    json!({
        "grid": {"format": "f64", "address_bits": address_bits, "word_bits": 20, "iterations": 8, "rounding": "correct"},
        "inputs": {"samples": 100_000_000},
        "convergence": {"tolerance_log2": -60, "max_iterations": 16},
    })
}
