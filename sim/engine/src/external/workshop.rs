//! A temporary folder in which outside programs run.
//!
//! They see only short relative names that are made here. The user's paths, whatever is in them, never
//! reach a makefile, a shell or a tool's own variable expansion.

use crate::{Error, PowerUp};
use gatepress_netlist::{Netlist, VerilogOptions};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{fs, io};
use tempfile::TempDir;

/// An outside program and the Debian package that has it.
#[derive(Clone, Copy)]
pub(super) struct Tool {
    pub program: &'static str,
    pub package: &'static str,
}

impl Tool {
    pub fn failure(self, message: impl Into<String>) -> Error {
        Error::Tool {
            program: self.program,
            message: message.into(),
        }
    }

    pub fn start_failure(self, error: io::Error) -> Error {
        match error.kind() {
            io::ErrorKind::NotFound => Error::MissingTool {
                program: self.program,
                package: self.package,
            },
            _ => self.failure(error.to_string()),
        }
    }
}

pub(super) struct Workshop {
    folder: TempDir,
    /// The `-I` options and file names that give a simulator the design.
    pub design: Vec<String>,
    /// The path that each copied file came from, for messages.
    origins: Vec<(String, PathBuf)>,
}

impl Workshop {
    fn new() -> Result<Self, Error> {
        let folder = tempfile::Builder::new().prefix("gatepress-").tempdir()?;
        Ok(Self {
            folder,
            design: Vec::new(),
            origins: Vec::new(),
        })
    }

    pub fn with_netlist(netlist: &Netlist, power_up: PowerUp) -> Result<Self, Error> {
        let mut workshop = Self::new()?;
        let options = VerilogOptions::default().initial_values(power_up == PowerUp::Zero);
        workshop.write("design.v", &netlist.verilog(&options))?;
        workshop.design.push("design.v".to_owned());
        Ok(workshop)
    }

    /// Each file's folder is searched for what it includes.
    pub fn with_files(files: &[PathBuf]) -> Result<Self, Error> {
        let mut workshop = Self::new()?;
        for (index, file) in files.iter().enumerate() {
            let is_system_verilog = file.extension().is_some_and(|extension| extension == "sv");
            let name = format!(
                "source_{index}.{}",
                if is_system_verilog { "sv" } else { "v" }
            );
            let text = fs::read(file).map_err(|error| {
                Error::Design(format!("cannot read {}: {error}", file.display()))
            })?;
            // Neither simulator accepts a byte-order mark.
            fs::write(
                workshop.path(&name),
                text.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&text),
            )?;
            #[cfg(unix)]
            if let Some(folder) = std::path::absolute(file)?.parent() {
                std::os::unix::fs::symlink(folder, workshop.path(&format!("include_{index}")))?;
                workshop.design.push(format!("-Iinclude_{index}"));
            }
            workshop.design.push(name.clone());
            workshop.origins.push((name, file.clone()));
        }
        Ok(workshop)
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(Path::new(name))
    }

    pub fn write(&self, name: &str, text: &str) -> Result<(), Error> {
        Ok(fs::write(self.path(name), text)?)
    }

    pub fn command(&self, tool: Tool) -> Command {
        let mut command = Command::new(tool.program);
        command
            .current_dir(self.folder.path())
            .env("TMPDIR", ".")
            .stdin(Stdio::null());
        command
    }

    /// Runs `tool` to its end and gives what it printed. A failure gives its first error.
    pub fn run(&self, tool: Tool, arguments: &[&str], files: &[String]) -> Result<String, Error> {
        let output = self
            .command(tool)
            .args(arguments)
            .args(files)
            .output()
            .map_err(|error| tool.start_failure(error))?;
        if output.status.success() {
            return Ok(String::from_utf8_lossy(&output.stdout).into_owned());
        }
        let said = String::from_utf8_lossy(&[output.stderr, output.stdout].concat()).into_owned();
        let first_error = said
            .lines()
            .find(|line| line.to_lowercase().contains("error"));
        let line = first_error
            .or(said.lines().next())
            .map_or(output.status.to_string(), str::to_owned);
        Err(tool.failure(self.with_origins(&line)))
    }

    /// `message` with the user's paths in place of the copies' names.
    pub fn with_origins(&self, message: &str) -> String {
        match self
            .origins
            .iter()
            .find(|(name, _)| message.contains(name.as_str()))
        {
            Some((name, origin)) => message.replace(name.as_str(), &origin.display().to_string()),
            None => message.to_owned(),
        }
    }
}
