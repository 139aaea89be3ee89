//! The commands of `gatepress`, for its own codecs or for yours: arguments, files and printing.
//! `docs/commands.md` is their manual, and `docs/adding-a-core.md` shows a codec of your own.

mod args;
mod cleanup;
mod commands;
mod files;
mod parser;
mod print;
mod program;
mod progress;
mod status;
mod unix;

use anyhow::Result;
use clap::FromArgMatches;
use gatepress_testbenches::Codec;
use status::Status;
use std::process::ExitCode;

/// Runs the command on the process's command line, as the program `name` that offers these codecs.
/// It is the whole of a `main`:
///
/// ```no_run
/// # fn entry() -> gatepress_testbenches::Entry { unreachable!() }
/// use gatepress_testbenches::Codec;
///
/// fn main() -> std::process::ExitCode {
///     gatepress::run("my-codec", [Codec::register(entry())])
/// }
/// ```
///
/// It handles the process's interrupts, so as to leave no half-written file.
///
/// # Panics
/// If it is called twice.
pub fn run(name: &str, codecs: impl IntoIterator<Item = Codec>) -> ExitCode {
    program::start(name, codecs.into_iter().collect());
    let status = parse_and_run();
    cleanup::remove_all();
    let status = status.unwrap_or_else(|error| {
        print::error(format_args!("{error:#}"));
        Status::Refused
    });
    ExitCode::from(status as u8)
}

fn parse_and_run() -> Result<Status> {
    let matches = parser::build()?.try_get_matches();
    match matches.and_then(|matches| commands::Command::from_arg_matches(&matches)) {
        Ok(command) => command.run(parser::build),
        Err(error) => args::explain(&error),
    }
}
