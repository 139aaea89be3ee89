use gatepress_wave::diff::{self, Options, Report};
use gatepress_wave::{Dump, Error};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;

/// A scratch folder.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn file(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        std::fs::write(self.path(name), content).unwrap();
        self.path(name)
    }

    /// Takes the folder's own name out of a message.
    pub fn tidy(&self, message: impl ToString) -> String {
        let prefix = format!("{}/", self.0.path().display());
        message.to_string().replace(&prefix, "")
    }
}

/// A dump in nanoseconds, with one scope `top`.
pub fn vcd(variables: &[&str], body: &str) -> String {
    let variables: String = variables
        .iter()
        .map(|v| format!("$var {v} $end\n"))
        .collect();
    format!(
        "$timescale 1ns $end\n$scope module top $end\n{variables}$upscope $end\n$enddefinitions $end\n{body}\n"
    )
}

pub fn compare_files(a: &Path, b: &Path, options: &Options) -> Result<Report, Error> {
    diff::compare(Dump::open(a)?, Dump::open(b)?, options)
}

/// Whether two dumps match, and the report or the error as text.
pub fn compare(
    a: impl AsRef<[u8]>,
    b: impl AsRef<[u8]>,
    set: impl FnOnce(&mut Options),
) -> Result<(bool, String), String> {
    let folder = Folder::new();
    let mut options = Options::default();
    set(&mut options);
    match compare_files(&folder.file("a", a), &folder.file("b", b), &options) {
        Ok(report) => Ok((report.matches, folder.tidy(report))),
        Err(error) => Err(folder.tidy(error)),
    }
}

/// Equal in both directions, with no signal left unpaired.
#[track_caller]
pub fn assert_same(a: impl AsRef<[u8]>, b: impl AsRef<[u8]>) {
    for (a, b) in [(a.as_ref(), b.as_ref()), (b.as_ref(), a.as_ref())] {
        let (matches, report) = compare(a, b, |options| options.strict = true).unwrap();
        assert!(matches, "{report}");
    }
}

/// Every change, as `TIME NAME=VALUE`.
pub fn history(path: &Path) -> Result<Vec<String>, Error> {
    let dump = Dump::open(path)?;
    let (signals, timescale) = (dump.signals().to_vec(), dump.timescale());
    let mut cursor = dump.read(&signals)?;
    let mut lines = Vec::new();
    while let Some(time) = cursor.advance()? {
        let mut changed = cursor.changed().to_vec();
        changed.sort_unstable();
        for index in changed {
            let (time, name) = (timescale.show(time), signals[index].path());
            lines.push(format!("{time} {name}={}", cursor.value(index)));
        }
    }
    Ok(lines)
}

/// Runs one of GTKWave's converters.
pub fn convert(program: &str, arguments: &[&dyn AsRef<OsStr>]) -> Vec<u8> {
    let output = Command::new(program).args(arguments).output();
    let output = output.unwrap_or_else(|error| panic!("{program} (from gtkwave): {error}"));
    assert!(output.status.success(), "{program}: {output:?}");
    output.stdout
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut packer, bytes).unwrap();
    packer.finish().unwrap()
}
