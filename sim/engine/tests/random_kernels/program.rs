//! Compiles many kernels into one program, which checks each of them.

use crate::generator::Kernel;
use crate::libraries::rustc;
use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

/// A kernel to run as Rust.
pub struct Entrant<'a> {
    pub kernel: &'a Kernel,
    /// Other source to take its hardware from.
    pub planted: Option<String>,
}

/// What is wrong with each entrant: nothing, if the text is empty. The sources stay in `folder`.
pub fn faults(folder: &Path, entrants: &[Entrant]) -> Vec<String> {
    let _ = fs::remove_dir_all(folder);
    fs::create_dir_all(folder).unwrap();
    let write =
        |name: &str, text: &str| fs::write(folder.join(format!("{name}.rs")), text).unwrap();
    write("check", include_str!("check.rs"));
    write("support", include_str!("../support/mod.rs"));
    let (mut modules, mut trials) = (String::new(), String::new());
    for Entrant { kernel, planted } in entrants {
        let seed = kernel.seed;
        let mut module = |prefix: &str, source: &str| {
            write(&format!("{prefix}_{seed}"), source);
            modules += &format!("mod {prefix}_{seed};\n");
            format!("|| check::Design::of({prefix}_{seed}::design())")
        };
        let rust = module("seed", &kernel.source);
        let hardware = (planted.as_ref()).map_or(rust.clone(), |source| module("planted", source));
        trials +=
            &format!("check::Trial {{ seed: {seed}, rust: {rust}, hardware: {hardware} }},\n");
    }
    write(
        "main",
        &format!("mod check;\nmod support;\n{modules}fn main() {{ check::run(&[\n{trials}]) }}\n"),
    );

    let built = rustc(folder).arg("--error-format=short").output().unwrap();
    let mut errors = String::from_utf8_lossy(&built.stderr).into_owned();
    if built.status.success() {
        let mut program = Command::new(folder.join("main"));
        let ran = program
            .current_dir(folder)
            .stdout(Stdio::null())
            .output()
            .unwrap();
        errors = format!("{}\n{}", ran.status, String::from_utf8_lossy(&ran.stderr));
    }
    let fault = |entrant: &Entrant| {
        let seed = entrant.kernel.seed;
        fs::read_to_string(folder.join(format!("{seed}.faults"))).unwrap_or_else(|_| {
            let file = format!("seed_{seed}.rs:");
            let own = Vec::from_iter(errors.lines().filter(|line| line.starts_with(&file)));
            match own[..] {
                [] => format!(
                    "{NOT_RUN}, nor were others: {}",
                    errors.lines().next().unwrap_or_default()
                ),
                _ => own.join("\n"),
            }
        })
    };
    entrants.iter().map(fault).collect()
}

/// Opens the fault of a kernel that shared its program with one that failed.
pub const NOT_RUN: &str = "not run";
