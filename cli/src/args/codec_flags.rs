//! The flags of every codec, made from the catalogue.

use crate::program;
use anyhow::Result;
use clap::builder::ValueParser;
use clap::{Arg, ArgAction, ArgMatches, Command, ValueHint};
use gatepress_testbenches::{Codec, OptionKind, OptionSpec, Options, Value};
use std::ffi::OsString;
use std::path::PathBuf;

/// The codec flags that were given. Flatten this into a command's arguments, as the last field.
pub struct CodecFlags(Vec<(&'static OptionSpec, OsString)>);

impl CodecFlags {
    /// The options given, each checked. The defaults are not filled in.
    pub fn options(&self, codec: Codec) -> Result<Options> {
        let mut options = Options::default();
        for (flag, word) in &self.0 {
            options = options.with(flag.name, codec.option(flag.name)?.parse(word)?);
        }
        Ok(options)
    }

    /// Each flag's name and the word that followed it, unchecked.
    pub fn words(&self) -> impl Iterator<Item = (&str, &OsString)> {
        self.0.iter().map(|(flag, word)| (flag.name, word))
    }

    /// The files that the flags name, which no output may replace.
    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        let tables = self
            .0
            .iter()
            .filter(|(flag, _)| matches!(flag.kind, OptionKind::Table(_)));
        tables.map(|(_, path)| path.into())
    }
}

/// Codecs may share a flag; it is listed under the first.
fn distinct_flags() -> Vec<(Codec, &'static OptionSpec)> {
    let mut flags = Vec::<(Codec, &OptionSpec)>::new();
    for &codec in program::codecs() {
        for spec in codec.options() {
            if flags.iter().all(|(_, listed)| listed.name != spec.name) {
                flags.push((codec, spec));
            }
        }
    }
    flags
}

/// Apart from the ids of the commands' own arguments, which are their fields' names.
fn id(spec: &OptionSpec) -> String {
    format!("option:{}", spec.name)
}

fn argument(codec: Codec, spec: &OptionSpec) -> Arg {
    let help = match spec.default_value() {
        Value::Unset | Value::Flag(_) => spec.help.to_owned(),
        default => format!("{} [default: {default}]", spec.help),
    };
    let arg = Arg::new(id(spec))
        .long(spec.name)
        .help(help)
        .help_heading(match spec.kind {
            OptionKind::Size => "Options of every decoder".to_owned(),
            _ => format!("Options of {codec}"),
        })
        .value_parser(ValueParser::os_string());
    match spec.kind {
        OptionKind::Flag => arg
            .action(ArgAction::Set)
            .num_args(0)
            .default_missing_value("true"),
        OptionKind::Table(_) => arg.value_name(spec.usage()).value_hint(ValueHint::FilePath),
        _ => arg.value_name(spec.usage()).allow_negative_numbers(true),
    }
}

impl clap::Args for CodecFlags {
    fn augment_args(command: Command) -> Command {
        command.args(
            distinct_flags()
                .into_iter()
                .map(|(codec, spec)| argument(codec, spec)),
        )
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for CodecFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given = |(_, spec): (_, &'static OptionSpec)| {
            Some((spec, matches.get_one::<OsString>(&id(spec))?.clone()))
        };
        Ok(Self(
            distinct_flags().into_iter().filter_map(given).collect(),
        ))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}
