//! Waveforms, vectors and the files that fit a core into other tools, through the command line.

#[path = "../support/mod.rs"]
mod support;

mod captures;
mod check;
mod company;
mod fitting;
mod locate;
mod own_verilog;
mod recording;
mod script;
mod skips;
mod vectors;
mod verifying;

use gatepress_testbenches::{Core, CoreKind};
use std::path::{Path, PathBuf};
use support::Desk;

/// A small core that starts quickly.
const SRANK: &str = "srank-enc --contexts-log2 11 --order 1";

/// Every core in the catalogue, at its smallest.
fn every_core() -> Vec<Core> {
    let cores = Vec::from_iter(CoreKind::all().map(CoreKind::smallest));
    assert!(!cores.is_empty());
    cores
}

fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

/// Runs a line that must end with status 1, and gives all that it printed.
#[track_caller]
fn fails(desk: &Desk, script: &str) -> String {
    let ran = desk.sh(script);
    assert_eq!(ran.status, Some(1), "{script}: {ran:#?}");
    ran.stderr + &ran.stdout
}

#[track_caller]
fn assert_has(text: impl AsRef<str>, part: &str) {
    let text = text.as_ref();
    assert!(text.contains(part), "no `{part}` in:\n{text}");
}
