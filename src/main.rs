//! The `rsqrt-lut` binary: an HTTP service, and a command line over the same code.
//!
//! `api` and `cli` are the two front ends. Both parse with `request`, and answer with `report` and
//! `files`; sweeps and searches run in `jobs`, which keeps them in `store`.

#![forbid(unsafe_code)]

mod api;
mod batch;
mod cli;
mod files;
mod jobs;
mod lanes;
mod os;
mod plot;
mod problem;
mod report;
mod request;
mod store;
mod web;

/// The version of this program.
const VERSION: &str = env!("CARGO_PKG_VERSION");

fn main() -> std::process::ExitCode {
    cli::main()
}
