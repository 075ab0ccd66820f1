//! The `rsqrt-lut` binary: an HTTP service, and a command line over the same code.
//!
//! `api` and `cli` are the two front ends. Both parse with `request`, and answer with `report` and
//! `files`; sweeps and searches run in `jobs`, which keeps them in `store`.

#![deny(unsafe_code)]

mod allocator;
mod api;
mod batch;
mod budget;
mod cli;
mod files;
mod footprint;
mod jobs;
mod message;
mod os;
mod plot;
mod problem;
mod report;
mod request;
mod search;
mod selection;
mod store;
mod web;
mod workers;

/// The version of this program.
const VERSION: &str = env!("CARGO_PKG_VERSION");
/// The version, and a fingerprint of the source that computes results. A job or a merged sweep never mixes rows from
/// two builds.
const BUILD: &str = concat!(env!("CARGO_PKG_VERSION"), "+", env!("RSQRT_FINGERPRINT"));

fn main() -> std::process::ExitCode {
    cli::main()
}
