//! Every call that only Unix has. Windows users need WSL.

#[cfg(not(unix))]
compile_error!("the command line needs Linux or another Unix; on Windows, build it under WSL");

use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ};
use signal_hook::iterator::Signals;
use std::fs::{self, File, Metadata, Permissions};
use std::os::fd::AsFd;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::process::Command;
use std::{io, thread};

pub const NULL_DEVICE: &str = "/dev/null";

/// A standard stream as a file, which has metadata and no line buffer.
pub fn as_file(stream: impl AsFd) -> io::Result<File> {
    Ok(stream.as_fd().try_clone_to_owned()?.into())
}

/// What every name of one file has in common.
pub fn identity(file: &Metadata) -> (u64, u64) {
    (file.dev(), file.ino())
}

/// Who may read, write and run a file, without its set-user and set-group bits.
pub fn access_to(file: &Metadata) -> Permissions {
    Permissions::from_mode(file.mode() & 0o777)
}

pub fn owner_only() -> Permissions {
    Permissions::from_mode(0o700)
}

/// From now on a signal calls `clean_up`, and ends the process while holding what that returns.
pub fn before_fatal_signal<Guard: 'static>(clean_up: fn() -> Guard) -> io::Result<()> {
    let mut signals = Signals::new([SIGINT, SIGTERM, SIGQUIT, SIGXFSZ])?;
    if !is_under_nohup() {
        signals.add_signal(SIGHUP)?;
    }
    thread::Builder::new().spawn(move || {
        // A file-size limit also fails the write that met it, which makes a better message.
        if let Some(signal) = signals.forever().find(|&signal| signal != SIGXFSZ) {
            let _guard = clean_up();
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    })?;
    Ok(())
}

/// No safe call tells whether a signal is ignored. Linux lists those that are, which is quick.
fn is_under_nohup() -> bool {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let ignored = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let ignored = ignored.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok());
    ignored.map_or_else(a_child_survives_a_hang_up, |mask| {
        mask >> (SIGHUP - 1) & 1 == 1
    })
}

/// This works on any Unix, since a child inherits what is ignored, but it takes a millisecond.
fn a_child_survives_a_hang_up() -> bool {
    let probe = Command::new("/bin/sh")
        .args(["-c", "kill -HUP $$"])
        .env_clear()
        .status();
    probe.is_ok_and(|status| status.success())
}
