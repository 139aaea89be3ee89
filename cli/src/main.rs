//! The `gatepress` command: arguments, files and printing. `docs/commands.md` is its manual.

mod args;
mod cleanup;
mod commands;
mod files;
mod print;
mod progress;

use clap::Parser;
use std::process::ExitCode;

/// A co-design kit for lossless compression hardware
#[derive(Parser)]
#[command(name = "gatepress", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

const EXAMPLES: &str = "\
Examples:
  gatepress sim srank-enc README.md    Run a core on a file, and check it against the golden codec
  gatepress verilog srank-enc -o out   Write its Verilog

The exit status is 0 for success, 1 when a check found a difference, and 2 for bad input, bad usage or
a missing tool.";

/// How a command ended.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Success = 0,
    /// A check ran and found a difference.
    Difference = 1,
    /// Bad input, bad usage or a missing tool. The cause has been printed.
    Refused = 2,
}

fn main() -> ExitCode {
    let status = match Cli::try_parse() {
        Ok(cli) => cli.command.run(),
        Err(error) => args::explain(&error),
    };
    cleanup::remove_all();
    let status = status.unwrap_or_else(|error| {
        print::error(format_args!("{error:#}"));
        Status::Refused
    });
    ExitCode::from(status as u8)
}
