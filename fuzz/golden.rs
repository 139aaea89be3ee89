//! Fuzzes the parser of the golden crate that `FUZZ_TARGET` names, after putting its seeds in the folder
//! that `FUZZ_CORPUS` names. `scripts/fuzz` sets both.

#![no_main]

#[path = "../golden/tests/fuzz/seeds.rs"]
mod seeds;
#[path = "../golden/tests/fuzz/targets.rs"]
mod targets;

use std::sync::OnceLock;
use std::{env, fs};

static CHECK: OnceLock<targets::Check> = OnceLock::new();

fn choose_target() {
    let wanted = env::var("FUZZ_TARGET").expect("FUZZ_TARGET is not set");
    let target = targets::TARGETS
        .into_iter()
        .find(|(name, _)| *name == wanted);
    CHECK.get_or_init(|| target.expect("there is no such target").1);
    if let Ok(folder) = env::var("FUZZ_CORPUS") {
        for (index, seed) in seeds::seeds(&wanted).iter().enumerate() {
            fs::write(format!("{folder}/seed-{index}"), seed).unwrap();
        }
    }
}

libfuzzer_sys::fuzz_target!(init: choose_target(), |data: &[u8]| {
    CHECK.wait()(data);
});
