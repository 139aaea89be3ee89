//! Random kernels, written as Rust source and compiled, do in hardware what they do in Rust.
//!
//! `KERNEL_SEEDS=1000..1200` runs other seeds than the fixed ones.

#[expect(dead_code, reason = "`run` is for the compiled programs")]
mod check;
mod corners;
mod generator;
mod libraries;
mod program;
#[path = "../support/mod.rs"]
#[expect(dead_code, reason = "shared with the other test programs")]
mod support;

use generator::{Kernel, Tally};
use program::{Entrant, NOT_RUN};
use std::ops::Range;
use std::path::{Path, PathBuf};

const FIXED_SEEDS: Range<u64> = 0..32;
/// rustc's memory grows with the number of kernels.
const KERNELS_PER_PROGRAM: usize = 32;

fn folder(name: &str) -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR"))
        .join("random_kernels")
        .join(name)
}

fn seeds() -> Range<u64> {
    let Ok(text) = std::env::var("KERNEL_SEEDS") else {
        return FIXED_SEEDS;
    };
    let range = || {
        let (first, end) = text.split_once("..")?;
        Some(first.parse().ok()?..end.parse().ok()?)
    };
    (range().filter(|range| !range.is_empty())).expect("KERNEL_SEEDS is a range, such as 100..200")
}

#[test]
fn hardware_does_what_rust_does() {
    for seeds in Vec::from_iter(seeds()).chunks(KERNELS_PER_PROGRAM) {
        let kernels = Vec::from_iter(seeds.iter().copied().map(Kernel::random));
        let entrants = Vec::from_iter(kernels.iter().map(|kernel| Entrant {
            kernel,
            planted: None,
        }));
        let folder = folder(&seeds[0].to_string());
        let mut failed = Vec::from_iter(kernels.iter().zip(program::faults(&folder, &entrants)));
        failed.retain(|(_, faults)| !faults.is_empty());
        failed.sort_by_key(|(kernel, faults)| (faults.starts_with(NOT_RUN), kernel.source.len()));
        if let Some((shortest, _)) = failed.first() {
            println!(
                "// The kernel of seed {}:\n{}",
                shortest.seed, shortest.source
            );
            failed.dedup_by(|a, b| a.1.starts_with(NOT_RUN) && a.1 == b.1);
            for (kernel, faults) in &failed {
                println!("seed {}: {faults}", kernel.seed);
            }
            panic!("the sources are in {}", folder.display());
        }
        std::fs::remove_dir_all(folder).unwrap();
    }
}

#[test]
fn each_engine_shows_a_planted_mistranslation() {
    let kernel = Kernel::random(0);
    // A broken assertion would stop an engine before any value is compared.
    let plant = |line: &str| match line.contains("assert") {
        true => line.to_owned(),
        false => line.replace(" ^ ", " | ").replace(" - ", " + "),
    };
    let entrant = Entrant {
        planted: Some(kernel.source.split_inclusive('\n').map(plant).collect()),
        kernel: &kernel,
    };
    let faults = program::faults(&folder("planted"), &[entrant]).concat();
    for engine in ["jit", "icarus", "stock Verilog"] {
        let is_difference = |line: &str| line.starts_with(engine) && line.contains("in Rust but");
        assert!(faults.lines().any(is_difference), "{engine}: {faults}");
    }
}

#[test]
fn the_fixed_seeds_hold_every_form() {
    let mut tally = Tally::new();
    // Further seeds only add the forms that the fixed ones never came to consider.
    for kernel in (0..10 * FIXED_SEEDS.end).map(Kernel::random) {
        for (form, count) in kernel.tally {
            *tally.entry(form).or_default() +=
                count * usize::from(FIXED_SEEDS.contains(&kernel.seed));
        }
    }
    println!("{} forms", tally.len());
    tally.retain(|_, count| *count == 0);
    assert!(tally.is_empty(), "never written: {:?}", tally.keys());
}
