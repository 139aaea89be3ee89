//! Runs the `gatepress` binary as a user would, in a folder of its own.

// Each test binary uses its own part of this.
#![allow(dead_code)]

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};
use tempfile::TempDir;

pub const BINARY: &str = env!("CARGO_BIN_EXE_gatepress");

/// A working folder, and a second one that `TMPDIR` names.
pub struct Desk {
    folder: TempDir,
    scratch: TempDir,
}

/// What a command did.
#[derive(Debug)]
pub struct Ran {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Desk {
    pub fn new() -> Self {
        Self {
            folder: tempfile::tempdir().unwrap(),
            scratch: tempfile::tempdir().unwrap(),
        }
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, bytes: impl AsRef<[u8]>) -> &Self {
        fs::write(self.path(name), bytes).unwrap();
        self
    }

    #[track_caller]
    pub fn read(&self, name: impl AsRef<Path>) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    #[track_caller]
    pub fn text(&self, name: impl AsRef<Path>) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    /// The names in the working folder, sorted, and then any temporary files left behind.
    pub fn names(&self) -> Vec<String> {
        let names = |folder: &TempDir| {
            let entries = fs::read_dir(folder).unwrap();
            let mut names = Vec::from_iter(
                entries.map(|entry| entry.unwrap().file_name().to_string_lossy().into_owned()),
            );
            names.sort();
            names
        };
        [names(&self.folder), names(&self.scratch)].concat()
    }

    /// A program to run in the folder, with `gatepress` on its PATH.
    pub fn command(&self, program: &str) -> Command {
        let ours = Path::new(BINARY).parent().unwrap().to_owned();
        let others = env::var_os("PATH").unwrap();
        let path = env::join_paths([ours].into_iter().chain(env::split_paths(&others)));
        let mut command = Command::new(program);
        command
            .current_dir(&self.folder)
            .env("PATH", path.unwrap())
            .env("TMPDIR", self.scratch.path())
            .stdin(Stdio::null());
        command
    }

    /// Runs a line of bash, in which a pipeline fails if any part does.
    pub fn sh(&self, script: &str) -> Ran {
        let output = self
            .command("bash")
            .args(["-o", "pipefail", "-c", script])
            .output()
            .unwrap();
        Ran {
            status: output.status.code(),
            stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
            stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
        }
    }

    /// Runs a line that must succeed without a message, and gives its standard output.
    #[track_caller]
    pub fn ok(&self, script: &str) -> String {
        let ran = self.sh(script);
        assert!(
            ran.status == Some(0) && ran.stderr.is_empty(),
            "{script}: {ran:#?}"
        );
        ran.stdout
    }

    #[track_caller]
    pub fn json(&self, script: &str) -> serde_json::Value {
        serde_json::from_str(&self.ok(script)).unwrap()
    }

    /// Runs a line that must end with status 2 and one line that names `cause`, and leave no new file.
    #[track_caller]
    pub fn refused(&self, script: &str, cause: &str) {
        let before = self.names();
        let ran = self.sh(script);
        assert_eq!(ran.status, Some(2), "{script}: {ran:#?}");
        assert_eq!(ran.stdout, "", "{script}");
        assert_eq!(ran.stderr.lines().count(), 1, "{script}: {ran:#?}");
        assert!(
            ran.stderr.contains(cause),
            "{script}: no `{cause}` in {}",
            ran.stderr
        );
        assert_eq!(self.names(), before, "{script}");
    }
}

/// Compressible text of exactly this length.
pub fn prose(length: usize) -> Vec<u8> {
    let line = |n: u64| format!("beat {} waits {} cycles\n", n * n % 97, n % 13).into_bytes();
    (0..).flat_map(line).take(length).collect()
}

/// Incompressible bytes.
pub fn noise(length: usize) -> Vec<u8> {
    let mut random = gatepress_engine::stream::Random::new(1);
    (0..length).map(|_| random.next_u64() as u8).collect()
}
