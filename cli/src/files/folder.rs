//! An output folder, whose files appear together or not at all.

use super::{Output, show};
use crate::cleanup::{self, Kind};
use anyhow::{Context, Result, ensure};
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

/// Other files in the folder are left alone. A folder that this made and never filled is removed.
pub struct Folder {
    path: PathBuf,
    inputs: Vec<PathBuf>,
    files: Vec<Output>,
}

impl Folder {
    /// No file in it will be allowed to replace one of `inputs`.
    pub fn create(path: &Path, inputs: &[PathBuf]) -> Result<Self> {
        let mut litter = cleanup::litter();
        let missing = Vec::from_iter(path.ancestors().take_while(|folder| !folder.exists()));
        for folder in missing.into_iter().rev() {
            litter.add(folder, Kind::EmptyFolder);
        }
        fs::create_dir_all(path)
            .with_context(|| format!("cannot make the folder {}", show(path)))?;
        Ok(Self {
            path: path.to_owned(),
            inputs: inputs.to_vec(),
            files: Vec::new(),
        })
    }

    /// Starts a file, to be streamed into.
    pub fn file(&mut self, name: &str) -> Result<&mut Output> {
        let output = Output::create(&self.path.join(name), &self.inputs)?;
        Ok(self.files.push_mut(output))
    }

    pub fn write(&mut self, name: &str, contents: impl AsRef<[u8]>) -> Result<()> {
        let file = self.file(name)?;
        let written = file.write_all(contents.as_ref());
        written.with_context(|| format!("cannot write {}", file.name()))
    }

    /// Makes a file from elsewhere appear together with the folder's.
    pub fn adopt(&mut self, output: Output) -> Result<()> {
        let collides = self.files.iter().any(|file| file.collides_with(&output));
        ensure!(!collides, "{} is named as two outputs", output.name());
        self.files.push(output);
        Ok(())
    }

    /// Gives the files' names, for messages.
    pub fn commit(self) -> Result<Vec<String>> {
        let names = self
            .files
            .iter()
            .map(|file| file.name().to_owned())
            .collect();
        Output::commit_all(self.files)?;
        Ok(names)
    }
}
