//! A failure, with the files and the `sim` command that repeat it.

use super::args::Args;
use crate::args::shell_word;
use crate::files::Folder;
use crate::print::count;
use crate::program;
use anyhow::Result;
use clap::ValueEnum;
use gatepress_testbenches::{Core, Counterexample, Direction, Input, Plain, Value};
use serde_json::json;
use std::collections::BTreeMap;
use std::path::Path;

const SCRIPT_FILE: &str = "repeat.sh";
/// A command that sends more frames is shown only as its script.
const MOST_FRAMES_SHOWN: usize = 8;

pub struct Repeat<'a> {
    args: &'a Args,
    core: &'a Core,
    trial: u64,
    /// A trial that cannot be shrunk has still failed.
    shrunk: gatepress_testbenches::Result<Counterexample>,
}

impl<'a> Repeat<'a> {
    pub fn new(
        args: &'a Args,
        core: &'a Core,
        trial: u64,
        shrunk: gatepress_testbenches::Result<Counterexample>,
    ) -> Self {
        Self {
            args,
            core,
            trial,
            shrunk,
        }
    }

    pub fn text(&self) -> String {
        let example = match &self.shrunk {
            Ok(example) => example,
            Err(error) => {
                return format!(
                    "{} fails in trial {}\n  {error}",
                    self.args.core, self.trial
                );
            }
        };
        let frames = example.frames.len();
        let plural = if frames == 1 { "" } else { "s" };
        let bytes = count(example.frames.iter().map(Input::size).sum());
        let command = match frames <= MOST_FRAMES_SHOWN {
            true => self.command(example),
            false => format!("sh {}", shell_word(&self.path(SCRIPT_FILE))),
        };
        format!(
            "{}\n  shrunk from trial {} to {frames} frame{plural} of {bytes} bytes in all\n  to repeat: {command}",
            example.failure, self.trial
        )
    }

    pub fn json(&self) -> serde_json::Value {
        let example = self.shrunk.as_ref().ok();
        let paths = |example: &Counterexample| {
            Vec::from_iter(example.frames.iter().map(|frame| self.path(frame.name())))
        };
        json!({
            "trial": self.trial,
            "message": example.map_or_else(|| self.text(), |example| example.failure.to_string()),
            "cycle": example.map(|example| example.failure.cycle),
            "inputs": example.map(paths),
            "command": example.map(|example| self.command(example)),
        })
    }

    pub fn write(&self, folder: &mut Folder) -> Result<()> {
        let Ok(example) = &self.shrunk else {
            return Ok(());
        };
        let frames = example.frames.iter();
        for (name, frame) in BTreeMap::from_iter(frames.map(|frame| (frame.name(), frame))) {
            folder.write(name, frame.start(u64::MAX)?)?;
        }
        let script = format!(
            "#!/bin/sh\n# Run this where the regression ran. More flags of sim may follow, such as --wave.\n{} \"$@\"\n",
            self.command(example)
        );
        folder.write(SCRIPT_FILE, script)
    }

    /// Never one that looks like a flag.
    fn path(&self, name: &str) -> String {
        let path = self.args.folder().join(name);
        let is_like_a_flag = path.to_string_lossy().starts_with('-');
        let start = Path::new(if is_like_a_flag { "." } else { "" });
        start.join(path).to_string_lossy().into_owned()
    }

    fn command(&self, example: &Counterexample) -> String {
        let (args, kind) = (self.args, self.args.core);
        let mut words = vec![program::as_called(), "sim".to_owned(), kind.to_string()];
        words.extend(example.frames.iter().map(|frame| self.path(frame.name())));
        words.extend(self.option_words());
        if kind.codec().plain() == Plain::Doubles && kind.direction() == Direction::Encode {
            words.push("--input-format=raw".to_owned());
        }
        words.extend(args.engine.words());
        words.push(format!("--seed={}", example.seed));
        let start = args.start().to_possible_value();
        words.extend(start.map(|start| format!("--power-up={}", start.get_name())));
        let traffic = Some(example.traffic.spelling()).filter(|text| !text.is_empty());
        words.extend(traffic.map(|traffic| format!("--traffic={traffic}")));
        Vec::from_iter(words.iter().map(|word| shell_word(word))).join(" ")
    }

    /// Defaults too, or a decoder would follow the headers of damaged frames.
    fn option_words(&self) -> Vec<String> {
        let mut line = self.core.to_string();
        let mut tables = Vec::new();
        for (name, path) in self.args.flags.codec.words() {
            // A table displays as its length, in place of its file.
            if let Some(table @ Value::Table(_)) = self.core.options().get(name) {
                line = line.replace(&format!(" --{name} {table}"), "");
                tables.push(format!("--{name}={}", path.display()));
            }
        }
        let words = line.split(' ').skip(1).map(str::to_owned);
        words.chain(tables).collect()
    }
}
