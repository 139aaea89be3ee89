//! The `gatepress` command. `docs/commands.md` is its manual.

use gatepress_testbenches::Codec;
use std::process::ExitCode;

fn main() -> ExitCode {
    gatepress::run("gatepress", Codec::all())
}
