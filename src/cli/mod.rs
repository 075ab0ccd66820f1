//! The command line.

mod backup;
mod columns;
mod design;
mod evaluate;
mod extension;
mod failure;
mod flags;
mod headings;
mod health;
mod input;
mod jobs;
mod merge;
mod output;
mod part;
mod plot;
mod results_file;
mod rom_file;
mod runtime;
mod search;
mod serve;
mod sweep;
mod table;
mod tips;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use clap_complete::Shell;

use self::failure::{Failure, Outcome};
use crate::os;

const AFTER_HELP: &str = "To begin:
  rsqrt-lut export bundle.zip --format u16.16 --target faithful -o bundle.zip

Exit codes:
  0  done, and any requirement is met
  1  a requirement or target is not met, or the service is not healthy
  2  a bad flag, design or input file
  3  a file, the database or the network could not be used";

/// ROM images, a bit-exact model, accuracy proofs and RTL for 1/sqrt(x), sqrt(x) and 1/x in hardware.
#[derive(Parser)]
#[command(version, after_help = AFTER_HELP, max_term_width = 120)]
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
    /// Copy the service's database, even while jobs run
    Backup(backup::Backup),
    /// List the jobs in the service's database
    Jobs(jobs::ListJobs),
    /// Find the smallest units that meet an accuracy
    Search(search::RunSearch),
    /// List the named designs
    Presets(design::ListPresets),
    /// Show a design's parameters, ROM and cost
    Design(design::Describe),
    /// Write a design's ROM image, RTL, software model or bundle
    Export(design::Export),
    /// Report a design's accuracy, as JSON
    Accuracy(design::Accuracy),
    /// Run inputs through the bit-exact model
    Evaluate(evaluate::Evaluate),
    /// Plot a design's error, draw its unit, or plot results, as SVG
    Plot(plot::Plot),
    /// Compare a ROM file with a design, or identify it; without --require, fail unless it matches
    Check(rom_file::Check),
    /// Write a ROM file in another format
    Convert(rom_file::Convert),
    /// Measure every design in a grid or a list, or one shard of them
    Sweep(sweep::RunSweep),
    /// Join the parts of a sharded sweep
    Merge(merge::Merge),
    /// Filter and sort the rows of a sweep or a search
    Results(jobs::Results),
    /// Print the script that completes commands and flags in a shell
    #[command(after_help = "For bash, put this in ~/.bashrc:\n  source <(rsqrt-lut completions bash)")]
    Completions { shell: Shell },
}

fn run(command: Command) -> Outcome {
    // The kernel drops the signals that process 1 of a container has no handler for. `serve` and `backup` install their
    // own handlers.
    if std::process::id() == 1 && !matches!(command, Command::Serve(_) | Command::Backup(_)) {
        os::end_on_signals().map_err(Failure::cannot("handle signals"))?;
    }
    match command {
        Command::Serve(command) => command.run(),
        Command::Health(command) => command.run(),
        Command::Backup(command) => command.run(),
        Command::Search(command) => command.run(),
        Command::Presets(command) => command.run(),
        Command::Design(command) => command.run(),
        Command::Evaluate(command) => command.run(),
        Command::Plot(command) => command.run(),
        Command::Convert(command) => command.run(),
        Command::Completions { shell } => completions(shell),
        Command::Export(command) => command.run(),
        Command::Accuracy(command) => command.run(),
        Command::Check(command) => command.run(),
        Command::Sweep(command) => command.run(),
        Command::Merge(command) => command.run(),
        Command::Jobs(command) => command.run(),
        Command::Results(command) => command.run(),
    }
}

pub fn main() -> ExitCode {
    let cli = Cli::try_parse().unwrap_or_else(|error| tips::only_close(error).exit());
    let (code, message) = match run(cli.command) {
        Err(Failure::Stopped(code)) => return ExitCode::from(code),
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::Unmet(message)) => (1, message),
        Err(Failure::BadInput(message)) => (2, message),
        Err(Failure::Environment(message)) => (3, message),
    };
    eprintln!("rsqrt-lut: {}", flags::spell(&message));
    ExitCode::from(code)
}

fn completions(shell: Shell) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), env!("CARGO_PKG_NAME"), &mut script);
    // For bash, clap_complete 4.6 spells the dash in our name in two ways, and then completes no flag.
    output::print(String::from_utf8_lossy(&script).replace("rsqrt__subcmd__lut", "rsqrt__lut").as_bytes())
}
