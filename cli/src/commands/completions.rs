//! `gatepress completions`.

use crate::{Status, print, program};
use anyhow::Result;
use clap_complete::Shell;

/// Print a shell's completion script
#[derive(clap::Args)]
#[command(after_help = "Example:
  gatepress completions bash > ~/.local/share/bash-completion/completions/gatepress")]
pub struct Args {
    /// The shell
    shell: Shell,
}

pub fn run(args: &Args, command: &mut clap::Command) -> Result<Status> {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, command, program::name(), &mut script);
    print::line(String::from_utf8_lossy(&script).trim_end())?;
    Ok(Status::Success)
}
