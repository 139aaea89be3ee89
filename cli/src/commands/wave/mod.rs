//! `gatepress wave`.

mod check;
mod diff;

use crate::Status;
use anyhow::Result;

/// Check or compare VCD and FST waveforms from any simulator
#[derive(clap::Args)]
#[command(after_help = "Examples:
  gatepress wave check run.vcd --core srank-enc
  gatepress wave diff before.vcd after.fst --clock clk")]
pub struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    Check(check::Args),
    Diff(diff::Args),
}

pub fn run(args: &Args) -> Result<Status> {
    match &args.command {
        Command::Check(args) => check::run(args),
        Command::Diff(args) => diff::run(args),
    }
}

fn status(matches: bool) -> Status {
    if matches {
        Status::Success
    } else {
        Status::Difference
    }
}
