//! The values of a codec's options.

use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::fmt;

/// One option's value, which serialises as the bare JSON value.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Value {
    /// An option that has no default and was not given.
    Unset,
    Flag(bool),
    Number(u32),
    Choice(String),
    Table(Vec<u32>),
}

impl Value {
    pub(crate) fn as_number(&self) -> Option<u32> {
        match self {
            Self::Number(number) => Some(*number),
            _ => None,
        }
    }
}

impl From<bool> for Value {
    fn from(flag: bool) -> Self {
        Self::Flag(flag)
    }
}

impl From<u32> for Value {
    fn from(number: u32) -> Self {
        Self::Number(number)
    }
}

impl From<&str> for Value {
    fn from(choice: &str) -> Self {
        Self::Choice(choice.to_owned())
    }
}

impl From<Vec<u32>> for Value {
    fn from(table: Vec<u32>) -> Self {
        Self::Table(table)
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Unset => f.write_str("none"),
            Self::Flag(flag) => flag.fmt(f),
            Self::Number(number) => number.fmt(f),
            Self::Choice(choice) => f.write_str(choice),
            Self::Table(table) => write!(f, "(a table of {})", table.len()),
        }
    }
}

/// Options by name: those that a user gave, or all of a codec's once [`Codec::complete`] has checked
/// them. Names may be spelt as flags (`contexts-log2`) or as JSON keys (`contexts_log2`).
///
/// [`Codec::complete`]: crate::Codec::complete
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Options(#[serde(serialize_with = "without_an_unset_limit")] BTreeMap<String, Value>);

/// So a manifest that does not use `--max-frame` also opens in releases that lack it.
fn without_an_unset_limit<S: serde::Serializer>(
    options: &BTreeMap<String, Value>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let is_shown =
        |(key, value): &(&String, &Value)| *key != "max_frame" || **value != Value::Unset;
    serializer.collect_map(options.iter().filter(is_shown))
}

impl Options {
    pub fn with(mut self, name: &str, value: impl Into<Value>) -> Self {
        self.0.insert(name.replace('-', "_"), value.into());
        self
    }

    pub fn get(&self, name: &str) -> Option<&Value> {
        self.0.get(&name.replace('-', "_"))
    }

    /// Each JSON key and its value.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.0.iter().map(|(key, value)| (key.as_str(), value))
    }
}

/// For an [`Entry`](crate::Entry)'s functions, which are only given complete options. Each reads an
/// option that the [`OptionSpec`](crate::OptionSpec) function of the same name declared.
///
/// # Panics
/// If there is no such option.
impl Options {
    pub fn optional_number(&self, name: &str) -> Option<u32> {
        match self.get(name) {
            Some(&Value::Number(number)) => Some(number),
            Some(Value::Unset) => None,
            _ => panic!("{name} is not declared as a number"),
        }
    }

    pub fn number(&self, name: &str) -> u32 {
        let number = self.optional_number(name);
        number.unwrap_or_else(|| panic!("{name} is not declared with a default"))
    }

    pub fn choice(&self, name: &str) -> &str {
        match self.get(name) {
            Some(Value::Choice(choice)) => choice,
            _ => panic!("{name} is not declared as a choice"),
        }
    }

    pub fn flag(&self, name: &str) -> bool {
        match self.get(name) {
            Some(&Value::Flag(flag)) => flag,
            _ => panic!("{name} is not declared as a flag"),
        }
    }

    pub fn table(&self, name: &str) -> Option<&[u32]> {
        match self.get(name) {
            Some(Value::Table(table)) => Some(table),
            Some(Value::Unset) => None,
            _ => panic!("{name} is not declared as a table"),
        }
    }
}
