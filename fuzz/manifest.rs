//! Fuzzes the reader of vector folders: the manifest and the two files of beats. It first puts its seeds
//! in the folder that `FUZZ_CORPUS` names.

#![no_main]

#[path = "../testbenches/tests/fuzz_vectors/target.rs"]
mod target;

use std::path::PathBuf;
use std::sync::OnceLock;
use std::{env, fs};

static FOLDER: OnceLock<PathBuf> = OnceLock::new();

fn prepare() {
    let corpus = PathBuf::from(env::var_os("FUZZ_CORPUS").expect("FUZZ_CORPUS is not set"));
    fs::create_dir_all(FOLDER.get_or_init(|| corpus.with_file_name("folder"))).unwrap();
    for (index, seed) in target::seeds().iter().enumerate() {
        fs::write(corpus.join(format!("seed-{index}")), seed).unwrap();
    }
}

libfuzzer_sys::fuzz_target!(init: prepare(), |data: &[u8]| {
    target::check(FOLDER.wait(), data);
});
