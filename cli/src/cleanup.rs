//! Removes unfinished outputs and scratch folders, however the command ends.

use crate::unix;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{fs, io};

static LITTER: Mutex<Litter> = Mutex::new(Litter(Vec::new()));

/// What must not outlive the command, the oldest first.
pub struct Litter(Vec<(PathBuf, Kind)>);

#[derive(Clone, Copy)]
pub enum Kind {
    File,
    /// Stays if anything has been put in it.
    EmptyFolder,
    Tree,
}

impl Litter {
    pub fn add(&mut self, path: &Path, kind: Kind) {
        self.0.push((path.to_owned(), kind));
    }

    pub fn keep(&mut self, path: &Path) {
        self.0.retain(|(listed, _)| listed != path);
    }

    fn remove(&mut self) {
        for (path, kind) in self.0.drain(..).rev() {
            let _ = match kind {
                Kind::File => fs::remove_file(path),
                Kind::EmptyFolder => fs::remove_dir(path),
                Kind::Tree => fs::remove_dir_all(path),
            };
        }
    }
}

/// An interrupt waits while this is held, so make or rename a file and list it under one guard.
pub fn litter() -> MutexGuard<'static, Litter> {
    LITTER.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn remove_all() {
    litter().remove();
}

/// From now on a signal cleans up before it ends the process.
pub fn watch_signals() -> io::Result<()> {
    unix::before_fatal_signal(|| {
        let mut litter = litter();
        litter.remove();
        litter
    })
}

/// Puts all later temporary files in one folder, since an interrupt runs no destructors.
pub fn gather_temporary_files() {
    let mut litter = litter();
    let mut builder = tempfile::Builder::new();
    // It may come to hold the user's data and Verilog.
    builder.permissions(unix::owner_only());
    // A command that needs temporary files will report this failure for itself.
    if let Ok(folder) = builder.prefix("gatepress-").tempdir() {
        let folder = folder.keep();
        litter.add(&folder, Kind::Tree);
        let _ = tempfile::env::override_temp_dir(&folder);
    }
}
