//! The declaration of one option.

use super::Value;
use crate::io::size::parse_size;
use crate::{Error, Result};
use std::ffi::OsStr;
use std::fs::File;
use std::io::Read;
use std::ops::RangeInclusive;
use std::path::Path;

/// No table of options is near this size, so a larger file was named by mistake.
const MAX_TABLE_FILE_BYTES: u64 = 1 << 20;

/// One option of a codec.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct OptionSpec {
    /// Its flag, without the dashes.
    pub name: &'static str,
    pub help: &'static str,
    pub kind: OptionKind,
    pub scope: OptionScope,
}

/// The values that an option takes.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum OptionKind {
    Number {
        min: u32,
        max: u32,
        default: Option<u32>,
    },
    /// The first is the default.
    Choice(&'static [&'static str]),
    /// Off unless given.
    Flag,
    /// Given as a file, which this function parses.
    Table(fn(&[u8]) -> gatepress_golden::Result<Vec<u32>>),
    /// A count of bytes from 1 to `u32::MAX`, which may have a unit as in `64K`. It has no default.
    Size,
}

/// What an option shapes. Elsewhere it is accepted and has no effect, so that one set of flags serves
/// in both directions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OptionScope {
    Both,
    /// Compressing, in software or in the encoder core.
    Encoder,
    DecoderCore,
    /// Decompressing, in software or in the decoder core.
    Decoder,
    /// Both cores, and no software.
    Cores,
}

/// Each takes the flag without its dashes, and a line of help.
impl OptionSpec {
    /// A whole number. `sweep` tries every value of one that has at most 32.
    pub fn number(
        name: &'static str,
        help: &'static str,
        range: RangeInclusive<u32>,
        default: u32,
    ) -> Self {
        let ((min, max), default) = (range.into_inner(), Some(default));
        Self::new(name, help, OptionKind::Number { min, max, default })
    }

    /// A whole number that has no default.
    pub fn optional_number(
        name: &'static str,
        help: &'static str,
        range: RangeInclusive<u32>,
    ) -> Self {
        let ((min, max), default) = (range.into_inner(), None);
        Self::new(name, help, OptionKind::Number { min, max, default })
    }

    /// One of some words, of which the first is the default.
    ///
    /// # Panics
    /// If there are none.
    pub fn choice(
        name: &'static str,
        help: &'static str,
        choices: &'static [&'static str],
    ) -> Self {
        assert!(!choices.is_empty(), "--{name} has no choices");
        Self::new(name, help, OptionKind::Choice(choices))
    }

    /// Off unless given.
    pub fn flag(name: &'static str, help: &'static str) -> Self {
        Self::new(name, help, OptionKind::Flag)
    }

    /// Numbers that `parse` reads from a file of at most 1 MiB. It has no default.
    pub fn table(
        name: &'static str,
        help: &'static str,
        parse: fn(&[u8]) -> gatepress_golden::Result<Vec<u32>>,
    ) -> Self {
        Self::new(name, help, OptionKind::Table(parse))
    }

    /// What it shapes, if not both directions.
    #[must_use]
    pub fn scope(self, scope: OptionScope) -> Self {
        Self { scope, ..self }
    }

    fn new(name: &'static str, help: &'static str, kind: OptionKind) -> Self {
        let scope = OptionScope::Both;
        Self {
            name,
            help,
            kind,
            scope,
        }
    }
}

impl OptionSpec {
    pub fn default_value(&self) -> Value {
        match self.kind {
            OptionKind::Number { default, .. } => default.map_or(Value::Unset, Value::Number),
            OptionKind::Choice(choices) => choices[0].into(),
            OptionKind::Flag => Value::Flag(false),
            OptionKind::Table(_) | OptionKind::Size => Value::Unset,
        }
    }

    /// Its values, as a usage line shows them: `11..18`, `full|hw|hw-runs`, `FILE`, or nothing.
    pub fn usage(&self) -> String {
        match self.kind {
            OptionKind::Number { max: u32::MAX, .. } => "N".to_owned(),
            OptionKind::Number { min, max, .. } => format!("{min}..{max}"),
            OptionKind::Choice(choices) => choices.join("|"),
            OptionKind::Flag => String::new(),
            OptionKind::Table(_) => "FILE".to_owned(),
            OptionKind::Size => "BYTES".to_owned(),
        }
    }

    /// The value of the word that follows the flag. For a table, this reads the file.
    pub fn parse(&self, word: &OsStr) -> Result<Value> {
        let text = word.to_string_lossy();
        let value = match self.kind {
            OptionKind::Number { .. } => text.parse().ok().map(Value::Number),
            OptionKind::Choice(_) => Some(text.as_ref().into()),
            OptionKind::Flag => text.parse().ok().map(Value::Flag),
            OptionKind::Table(parse) => return read_table(Path::new(word), parse),
            OptionKind::Size => parse_size(&text)
                .and_then(|size| size.try_into().ok())
                .map(Value::Number),
        };
        let value = value.ok_or_else(|| self.refuse(&text))?;
        self.check(&value).map(|()| value)
    }

    pub(super) fn check(&self, value: &Value) -> Result<()> {
        let allowed = match (&self.kind, value) {
            (OptionKind::Number { min, max, .. }, Value::Number(n)) => (min..=max).contains(&n),
            (OptionKind::Choice(choices), Value::Choice(choice)) => choices.contains(&&**choice),
            (OptionKind::Flag, Value::Flag(_)) | (OptionKind::Table(_), Value::Table(_)) => true,
            (OptionKind::Size, Value::Number(bytes)) => *bytes > 0,
            _ => *value == self.default_value(),
        };
        if allowed {
            Ok(())
        } else {
            Err(self.refuse(&value.to_string()))
        }
    }

    fn refuse(&self, value: &str) -> Error {
        let allowed = match self.kind {
            OptionKind::Number { min, max, .. } => format!("a whole number from {min} to {max}"),
            OptionKind::Choice(choices) => format!("one of {}", choices.join(", ")),
            OptionKind::Flag => "true or false".to_owned(),
            OptionKind::Table(_) => "a table of numbers".to_owned(),
            OptionKind::Size => "a size from 1 to under 4G, such as 1504 or 64K".to_owned(),
        };
        let (name, value) = (self.name, value.escape_debug());
        Error::Option(format!("--{name} is {value}, but must be {allowed}"))
    }
}

fn read_table(
    path: &Path,
    parse: fn(&[u8]) -> gatepress_golden::Result<Vec<u32>>,
) -> Result<Value> {
    let name = path.display().to_string();
    let mut text = Vec::new();
    let read = File::open(path)
        .and_then(|file| file.take(MAX_TABLE_FILE_BYTES + 1).read_to_end(&mut text));
    match read {
        Err(error) => Err(Error::Read { name, error }),
        Ok(size) if size as u64 > MAX_TABLE_FILE_BYTES => Err(Error::Option(format!(
            "{name} is over 1 MiB, too large for a table of numbers"
        ))),
        Ok(_) => parse(&text)
            .map(Value::Table)
            .map_err(|error| Error::Option(format!("{name}: {error}"))),
    }
}
