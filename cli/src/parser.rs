//! The parser of the whole command line, fitted to the program.

use crate::{commands, program};
use anyhow::{Result, bail};
use clap::{Command, Subcommand};
use std::mem::discriminant;

const EXAMPLES: &str = "\
Examples:
  gatepress sim srank-enc README.md    Run a core on a file, and check it against the golden codec
  gatepress verilog srank-enc -o out   Write its Verilog";

const STATUSES: &str = "\
The exit status is 0 for success, 1 when a check found a difference, and 2 for bad input, bad usage or
a missing tool.";

pub fn build() -> Result<Command> {
    let parser = commands::Command::augment_subcommands(Command::new(program::name()))
        .subcommand_required(true)
        .arg_required_else_help(true);
    check_shared_options()?;
    check_flags(&parser)?;
    let version = env!("CARGO_PKG_VERSION");
    if program::name() == "gatepress" {
        return Ok(parser
            .about(env!("CARGO_PKG_DESCRIPTION"))
            .version(version)
            .after_help(format!("{EXAMPLES}\n\n{STATUSES}")));
    }
    let summaries = Vec::from_iter(program::codecs().iter().map(|codec| codec.summary()));
    Ok(without_examples(parser)
        .about(format!(
            "The commands of gatepress, for {}",
            summaries.join("; ")
        ))
        .version(format!("(on gatepress {version})"))
        .after_help(STATUSES))
}

/// The examples name gatepress's own cores, which another program lacks.
fn without_examples(command: Command) -> Command {
    command.after_help(None).mut_subcommands(without_examples)
}

/// Codecs that have an option of the same name share its flag.
fn check_shared_options() -> Result<()> {
    let options = || program::codecs().iter().flat_map(|codec| codec.options());
    for one in options() {
        let kind = discriminant(&one.kind);
        if options().any(|other| other.name == one.name && discriminant(&other.kind) != kind) {
            bail!("two codecs have options --{} of different kinds", one.name);
        }
    }
    Ok(())
}

/// clap would give a flag that is there twice to whichever came first.
fn check_flags(command: &Command) -> Result<()> {
    let mut flags = vec!["help"];
    for flag in command
        .get_arguments()
        .filter_map(|argument| argument.get_long())
    {
        if flags.contains(&flag) {
            let name = command.get_name();
            bail!("a codec cannot have an option --{flag}, which is a flag of `{name}`");
        }
        flags.push(flag);
    }
    command.get_subcommands().try_for_each(check_flags)
}

#[cfg(test)]
mod tests {
    use gatepress_testbenches::{Codec, Entry, OptionSpec};

    #[test]
    fn an_option_cannot_take_a_commands_flag() {
        let entry = Entry::new("mine", "nothing", |_, _, _| Ok(()), |_, _, _| Ok(()));
        let codec = Codec::register(entry.option(OptionSpec::flag("seed", "")));
        crate::program::start("mine", vec![codec]);
        let error = super::build().unwrap_err().to_string();
        assert!(
            error.ends_with("--seed, which is a flag of `sim`"),
            "{error}"
        );
    }
}
