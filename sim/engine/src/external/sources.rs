//! A user's own Verilog, and the options that it is compiled with.

use crate::Error;
use std::path::PathBuf;

/// Verilog that was not emitted from a netlist. A file that it opens, as with `$readmemh`, is looked
/// for in the working folder.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sources {
    pub files: Vec<PathBuf>,
    /// The module to simulate.
    pub top: String,
    /// Its clock port.
    pub clock: String,
    /// Searched for includes before the files' own folders and the working folder.
    pub include_folders: Vec<PathBuf>,
    /// Each macro's name and text.
    pub defines: Vec<(String, String)>,
    /// The top module's parameters, each with a number or a string in double quotes.
    pub parameters: Vec<(String, String)>,
}

impl Sources {
    /// Sources whose clock is `clk`.
    pub fn new(files: Vec<PathBuf>, top: impl Into<String>) -> Self {
        Self {
            files,
            top: top.into(),
            clock: "clk".to_owned(),
            include_folders: Vec::new(),
            defines: Vec::new(),
            parameters: Vec::new(),
        }
    }

    /// Names and values go into Verilog text and onto command lines, so each must be plain.
    pub(super) fn check(&self) -> Result<(), Error> {
        let settings = self.defines.iter().chain(&self.parameters);
        let names = settings.map(|(name, _)| name);
        for name in names.chain([&self.top, &self.clock]) {
            require_plain_name(name)?;
        }
        for (name, text) in &self.defines {
            if text.contains(['\n', '\r']) || text.ends_with('\\') {
                let problem = format!("the text of macro {name} must stay on one line");
                return Err(Error::Design(problem));
            }
        }
        for (index, (name, value)) in self.parameters.iter().enumerate() {
            if self.parameters[..index]
                .iter()
                .any(|other| other.0 == *name)
            {
                return Err(Error::Design(format!("parameter {name} is given twice")));
            }
            if !is_literal(value) {
                return Err(Error::Design(format!(
                    "parameter {name} is `{}`, but must be a Verilog number or a string in double quotes",
                    value.escape_debug()
                )));
            }
        }
        Ok(())
    }
}

pub(super) fn require_plain_name(name: &str) -> Result<(), Error> {
    let is_plain = name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && name
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '$');
    if is_plain {
        return Ok(());
    }
    Err(Error::Design(format!(
        "{name:?} is not a plain Verilog name"
    )))
}

fn is_literal(value: &str) -> bool {
    if let Some(text) = value
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'))
    {
        return !text.contains(|c: char| c.is_control() || c == '"' || c == '\\');
    }
    let number = value.strip_prefix('-').unwrap_or(value);
    let is_digit = |c: char| c.is_ascii_digit() || c == '_';
    match number.split_once('\'') {
        Some((size, digits)) => {
            size.chars().all(is_digit)
                && digits.len() > 1
                && digits
                    .chars()
                    .all(|c| c.is_ascii_alphanumeric() || c == '_')
        }
        None => {
            number.starts_with(|c: char| c.is_ascii_digit())
                && number.replace('_', "").parse::<f64>().is_ok()
        }
    }
}
