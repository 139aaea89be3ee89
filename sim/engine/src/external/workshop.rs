//! A temporary folder in which outside programs run.
//!
//! They see only short relative names that are made here. The user's paths, whatever is in them, never
//! reach a makefile, a shell or a tool's own variable expansion.

use super::sources::Sources;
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

    pub fn with_sources(sources: &Sources) -> Result<Self, Error> {
        let mut workshop = Self::new()?;
        for folder in &sources.include_folders {
            fs::read_dir(folder).map_err(|error| unreadable(folder, error))?;
            workshop.search(folder)?;
        }
        for folder in sources.files.iter().filter_map(|file| file.parent()) {
            workshop.search(folder)?;
        }
        workshop.search(Path::new(""))?;

        let define = |(name, text): &(String, String)| format!("`define {name} {text}\n");
        workshop.write(
            "defines.v",
            &String::from_iter(sources.defines.iter().map(define)),
        )?;
        workshop.design.push("defines.v".to_owned());
        for (index, file) in sources.files.iter().enumerate() {
            let is_system_verilog = file.extension().is_some_and(|extension| extension == "sv");
            let name = format!(
                "source_{index}.{}",
                if is_system_verilog { "sv" } else { "v" }
            );
            let text = fs::read(file).map_err(|error| unreadable(file, error))?;
            // Neither simulator accepts a byte-order mark.
            fs::write(
                workshop.path(&name),
                text.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&text),
            )?;
            workshop.design.push(name.clone());
            workshop.origins.push((name, file.clone()));
        }
        Ok(workshop)
    }

    /// Has the simulators look for includes in `folder`. An empty path is the working folder.
    fn search(&mut self, folder: &Path) -> Result<(), Error> {
        let link = format!("include_{}", self.origins.len());
        #[cfg(unix)]
        std::os::unix::fs::symlink(
            std::path::absolute(Path::new(".").join(folder))?,
            self.path(&link),
        )?;
        self.design.push(format!("-I{link}"));
        self.origins.push((link + "/", folder.join("")));
        Ok(())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(Path::new(name))
    }

    pub fn write(&self, name: &str, text: &str) -> Result<(), Error> {
        Ok(fs::write(self.path(name), text)?)
    }

    fn command(&self, tool: Tool) -> Command {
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
        let printed = String::from_utf8_lossy(&output.stdout).into_owned();
        let said = String::from_utf8_lossy(&output.stderr).into_owned() + &printed;
        let problem = match said.lines().find_map(missing_piece) {
            Some(problem) => problem,
            None if output.status.success() => return Ok(printed),
            None => {
                let is_error = |line: &&str| line.to_lowercase().contains("error");
                let line = said.lines().find(is_error).or(said.lines().next());
                line.map_or(output.status.to_string(), str::to_owned)
            }
        };
        Err(tool.failure(self.with_origins(&problem)))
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

    /// The error for a running design's complaint. A memory file that does not load is no fault of
    /// the design's.
    pub fn complaint(&self, tool: Tool, message: &str) -> Error {
        let message = self.with_origins(message.trim_end_matches([':', ' ']));
        if message.contains(": $readmem") {
            return tool.failure(message + " (a relative path starts in the working folder)");
        }
        Error::Assertion(message)
    }
}

/// Icarus may go on without an include or a parameter, and then builds some other design.
fn missing_piece(line: &str) -> Option<String> {
    let lacks_include = line.contains(": Include file ") && line.ends_with(" not found")
        || line.contains(": Cannot find include file");
    if lacks_include {
        return Some(format!("{line}; name its folder with -I"));
    }
    let (_, rest) = line.split_once(": warning: parameter ")?;
    rest.contains(" not found")
        .then(|| format!("parameter {rest}"))
}

fn unreadable(path: &Path, error: io::Error) -> Error {
    Error::Design(format!("cannot read {}: {error}", path.display()))
}
