//! Removes unfinished outputs and scratch folders, however the command ends.

use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ};
use signal_hook::iterator::Signals;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{fs, io, thread};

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
    let mut signals = Signals::new([SIGINT, SIGTERM, SIGQUIT, SIGXFSZ])?;
    if !is_under_nohup() {
        signals.add_signal(SIGHUP)?;
    }
    thread::Builder::new().spawn(move || {
        // A file-size limit also fails the write that met it, which makes a better message.
        if let Some(signal) = signals.forever().find(|&signal| signal != SIGXFSZ) {
            let mut litter = litter();
            litter.remove();
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    })?;
    Ok(())
}

/// Puts all later temporary files in one folder, since an interrupt runs no destructors.
pub fn gather_temporary_files() {
    let mut litter = litter();
    let mut builder = tempfile::Builder::new();
    // It may come to hold the user's data and Verilog.
    builder.permissions(fs::Permissions::from_mode(0o700));
    // A command that needs temporary files will report this failure for itself.
    if let Ok(folder) = builder.prefix("gatepress-").tempdir() {
        let folder = folder.keep();
        litter.add(&folder, Kind::Tree);
        let _ = tempfile::env::override_temp_dir(&folder);
    }
}

fn is_under_nohup() -> bool {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let ignored = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let ignored = ignored.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok());
    ignored.is_some_and(|mask| mask >> (SIGHUP - 1) & 1 == 1)
}
