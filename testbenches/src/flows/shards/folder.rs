//! The folder in which each shard leaves its findings, as `N.json`, and its log, as `N.log`.

use super::fingerprint::Fingerprint;
use crate::{Error, Findings, Result, Shard};
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

pub struct ShardFolder {
    path: PathBuf,
    count: u32,
}

impl ShardFolder {
    /// The folder, within `parent`, of just this regression in so many shards.
    pub fn open(parent: &Path, fingerprint: &Fingerprint, count: u32) -> Result<Self> {
        let path = parent.join("shards").join(format!("{fingerprint}-{count}"));
        fs::create_dir_all(&path).map_err(|error| unwritable(&path, &error))?;
        Ok(Self { path, count })
    }

    pub(super) fn path(&self) -> &Path {
        &self.path
    }

    /// The shards that have left no findings.
    pub fn left(&self) -> Vec<Shard> {
        let shards = Shard::all(self.count);
        shards.filter(|&shard| self.load(shard).is_none()).collect()
    }

    /// Each shard's findings, or a line that says it is missing.
    pub fn findings(&self) -> Vec<std::result::Result<Findings, String>> {
        let findings = |shard| self.load(shard).ok_or_else(|| self.absence(shard));
        Shard::all(self.count).map(findings).collect()
    }

    pub fn save(&self, shard: Shard, findings: &Findings) -> Result<()> {
        let json = serde_json::to_vec(findings).map_err(|error| Error::Write(error.into()))?;
        self.write(&format!("{}.json", shard.number()), &json)
    }

    /// The file appears whole or not at all, even if the process is killed.
    pub(super) fn write(&self, name: &str, bytes: &[u8]) -> Result<()> {
        let path = self.path.join(name);
        let write = || {
            // Unlike a temporary file's, these permissions let a team share the folder.
            let create = |path: &Path| File::create_new(path);
            let mut file = tempfile::Builder::new().make_in(&self.path, create)?;
            file.write_all(bytes)?;
            file.as_file().sync_data()?;
            Ok(file.persist(&path).map(drop)?)
        };
        write().map_err(|error| unwritable(&path, &error))
    }

    fn load(&self, shard: Shard) -> Option<Findings> {
        serde_json::from_slice(&fs::read(self.file(shard, "json")).ok()?).ok()
    }

    fn file(&self, shard: Shard, extension: &str) -> PathBuf {
        self.path.join(format!("{}.{extension}", shard.number()))
    }

    fn absence(&self, shard: Shard) -> String {
        let start = format!("shard {} of {} is missing", shard.number(), self.count);
        let log = self.file(shard, "log");
        let text = fs::read(&log).unwrap_or_default();
        match String::from_utf8_lossy(&text).trim_end().lines().last() {
            Some(line) => format!("{start}; {} ends: {line}", log.display()),
            None => format!("{start}: it was killed, or never started"),
        }
    }
}

fn unwritable(path: &Path, error: &io::Error) -> Error {
    Error::Shards(format!("cannot write {}: {error}", path.display()))
}
