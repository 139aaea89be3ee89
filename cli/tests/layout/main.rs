//! The source tree keeps to `docs/architecture.md`.

mod imports;

use imports::Modules;
use std::fs;
use std::path::{Path, PathBuf};

/// Each crate's folder, and the others that it may use. Its tests may use any.
const MAY_USE: [(&str, &[&str]); 9] = [
    (
        "cli",
        &["testbenches", "engine", "netlist", "wave", "golden"],
    ),
    (
        "testbenches",
        &["engine", "netlist", "wave", "rtl", "golden", "hdl"],
    ),
    ("sim/engine", &["netlist", "hdl"]),
    ("sim/netlist", &["hdl"]),
    ("sim/wave", &[]),
    ("rtl", &["hdl"]),
    ("golden", &[]),
    ("rtl/hdl", &["hdl-macros"]),
    ("rtl/hdl/macros", &[]),
];

/// The parts of `testbenches/src`, each of which may use only those after it.
const JOBS: [&str; 3] = ["flows", "checks", "catalogue"];

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

fn manifest(folder: &str) -> String {
    fs::read_to_string(root().join(folder).join("Cargo.toml")).unwrap()
}

fn modules(folder: &str) -> Modules {
    Modules::read(&root().join(folder).join("src"))
}

/// The text from `start` up to `end`.
fn section<'a>(text: &'a str, start: &str, end: &str) -> &'a str {
    let rest = text.split_once(start).map_or("", |(_, rest)| rest);
    rest.split(end).next().unwrap()
}

#[test]
fn each_crate_uses_only_those_below_it() {
    let workspace = manifest("");
    for member in section(&workspace, "members = [", "]")
        .split('"')
        .skip(1)
        .step_by(2)
    {
        let known = MAY_USE.iter().find(|(folder, _)| *folder == member);
        let (_, allowed) = known.unwrap_or_else(|| panic!("{member} has no place in the layout"));
        for line in section(&manifest(member), "[dependencies]", "\n[").lines() {
            if let Some(rest) = line.strip_prefix("gatepress-") {
                let used = rest.split(['.', ' ']).next().unwrap();
                assert!(allowed.contains(&used), "{member} uses gatepress-{used}");
            }
        }
    }
}

#[test]
fn the_flows_use_the_checks_which_use_the_catalogue() {
    let rank = |module: &str| JOBS.iter().position(|job| module.starts_with(job));
    let imports = modules("testbenches").imports();
    let ranked = imports
        .iter()
        .filter_map(|(user, used)| Some((rank(user)?, rank(used)?, user, used)));
    let (upward, others): (Vec<_>, Vec<_>) = ranked.partition(|(user, used, ..)| user > used);
    assert!(upward.is_empty(), "{upward:#?}");
    assert!(others.iter().any(|(user, used, ..)| user < used));
}

#[test]
fn no_two_files_import_each_other() {
    let in_crate = |(folder, _): &(&str, _)| {
        let pairs = modules(folder).mutual_imports().into_iter();
        Vec::from_iter(pairs.map(|(a, b)| format!("{folder}: {a} and {b}")))
    };
    let pairs = Vec::from_iter(MAY_USE.iter().flat_map(in_crate));
    assert!(pairs.is_empty(), "{pairs:#?}");
}

#[test]
fn a_pair_is_found_however_it_is_spelt() {
    let pair = vec![("part::a".to_owned(), "part::b".to_owned())];
    for (b, expected) in [
        ("use super::a::A;", &pair),
        ("use crate::part::{a::{self, A}, c};", &pair),
        ("use super::A;", &pair),
        ("use crate::Renamed;", &pair),
        ("fn f() { super::a::g(); }", &pair),
        ("// use super::a::A;\nuse super::Own;", &Vec::new()),
        (
            "#[cfg(test)]\nmod tests { use super::super::a::A; }",
            &Vec::new(),
        ),
    ] {
        let folder = tempfile::tempdir().unwrap();
        fs::create_dir(folder.path().join("part")).unwrap();
        for (name, text) in [
            ("lib.rs", "mod part; pub use part::A as Renamed;"),
            (
                "part/mod.rs",
                "mod a; mod b; pub use a::A; use b::B; struct Own;",
            ),
            ("part/a.rs", "use super::b::B; pub struct A;"),
            ("part/b.rs", b),
        ] {
            fs::write(folder.path().join(name), text).unwrap();
        }
        assert_eq!(
            &Modules::read(folder.path()).mutual_imports(),
            expected,
            "{b}"
        );
    }
}
