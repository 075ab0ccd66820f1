//! The command line.

mod design;
mod flags;
mod health;
mod merge;
mod output;
mod part;
mod serve;
mod sweep;

use std::fmt::Display;
use std::io::Read;
use std::path::Path;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::problem::{Code, Problem};

const EXIT_CODES: &str = "Exit codes:
  0  done, and any requirement is met
  1  a requirement is not met, or the service is not healthy
  2  a bad flag, design or input file
  3  a file, the database or the network could not be used";

/// ROM images, a bit-exact model, accuracy proofs and RTL for 1/sqrt(x) in hardware.
#[derive(Parser)]
#[command(version, after_help = EXIT_CODES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Run the HTTP service
    Serve(serve::Serve),
    /// Ask a running service whether it is up
    Health(health::Health),
    /// Write a design's ROM image, RTL or bundle
    Export(design::Export),
    /// Report a design's accuracy, as JSON
    Accuracy(design::Accuracy),
    /// Compare a ROM file with a design, or identify it; without --require, fail unless it matches
    Check(design::Check),
    /// Measure every design in a grid, or one shard of them
    Sweep(sweep::RunSweep),
    /// Join the parts of a sharded sweep
    Merge(merge::Merge),
}

pub fn main() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Serve(command) => command.run(),
        Command::Health(command) => command.run(),
        Command::Export(command) => command.run(),
        Command::Accuracy(command) => command.run(),
        Command::Check(command) => command.run(),
        Command::Sweep(command) => command.run(),
        Command::Merge(command) => command.run(),
    };
    let (code, message) = match outcome {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::Unmet(message)) => (1, message),
        Err(Failure::BadInput(message)) => (2, message),
        Err(Failure::Environment(message)) => (3, message),
    };
    eprintln!("rsqrt-lut: {message}");
    ExitCode::from(code)
}

/// Why a command failed, by exit code.
enum Failure {
    Unmet(String),
    BadInput(String),
    Environment(String),
}

type Outcome<T = ()> = Result<T, Failure>;

impl Failure {
    /// Turns an error into "cannot `action`: the error".
    fn cannot<E: Display>(action: impl Display) -> impl FnOnce(E) -> Self {
        move |error| Self::Environment(format!("cannot {action}: {error}"))
    }

    /// A fault in the content of the file at `path`.
    fn in_file(path: &Path, fault: impl Display) -> Self {
        Self::BadInput(format!("{}: {fault}", path.display()))
    }
}

impl From<Problem> for Failure {
    fn from(problem: Problem) -> Self {
        match problem.code {
            Code::RequirementNotMet | Code::TargetNotReached => Self::Unmet(problem.detail),
            code if code.status() < 500 => Self::BadInput(problem.detail),
            _ => Self::Environment(problem.detail),
        }
    }
}

/// Reads a file of at most `limit` bytes; `-` is standard input.
fn read_input(path: &Path, limit: usize) -> Outcome<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut read = |source: &mut dyn Read| source.take(limit as u64 + 1).read_to_end(&mut bytes);
    let outcome = match path.to_str() {
        Some("-") => read(&mut std::io::stdin()),
        _ => std::fs::File::open(path).and_then(|mut file| read(&mut file)),
    };
    if outcome.map_err(Failure::cannot(format!("read {}", path.display())))? > limit {
        return Err(Failure::in_file(path, format!("the file is larger than the limit of {limit} bytes")));
    }
    Ok(bytes)
}
