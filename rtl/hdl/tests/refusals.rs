//! Each file in `refused` must fail to compile with an error on every line that ends in `//~ words`,
//! which has those words, and on no other line.

use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// Any older build of the crate beside this test is from older source.
fn newest_library(folder: &Path) -> PathBuf {
    let is_library = |path: &PathBuf| {
        let name = path.file_name().unwrap().to_string_lossy();
        name.starts_with("libgatepress_hdl-") && name.ends_with(".rlib")
    };
    let files = fs::read_dir(folder)
        .unwrap()
        .map(|file| file.unwrap().path());
    let modified = |path: &PathBuf| path.metadata().unwrap().modified().unwrap();
    files.filter(is_library).max_by_key(modified).unwrap()
}

/// The line and the text of each error.
fn errors_in(file: &Path) -> Vec<(usize, String)> {
    let test = env::current_exe().unwrap();
    let (libraries, output) = (test.parent().unwrap(), tempfile::tempdir().unwrap());
    let run = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()))
        .args(["--edition=2024", "--crate-type=lib", "--emit=metadata"])
        .args(["--error-format=json", "--cap-lints=allow"])
        .arg(format!("-Ldependency={}", libraries.display()))
        .arg(format!(
            "--extern=gatepress_hdl={}",
            newest_library(libraries).display()
        ))
        .arg("--out-dir")
        .args([output.path(), file])
        .output()
        .unwrap();
    let reports = String::from_utf8(run.stderr).unwrap();
    let reports = reports
        .lines()
        .map(|line| serde_json::from_str::<Value>(line).unwrap());
    let located = |report: Value| {
        let spans = report["spans"].as_array()?;
        let primary = spans.iter().find(|span| span["is_primary"] == true)?;
        let line = primary["line_start"].as_u64()? as usize;
        Some((line, report["rendered"].as_str()?.to_owned()))
    };
    reports.filter_map(located).collect()
}

fn assert_refused(name: &str) {
    let file = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/refused")
        .join(name);
    let (source, errors) = (fs::read_to_string(&file).unwrap(), errors_in(&file));
    let marked =
        |(index, line): (usize, &str)| Some((index + 1, line.split_once("//~ ")?.1.to_owned()));
    let wanted = Vec::from_iter(source.lines().enumerate().filter_map(marked));
    assert!(!wanted.is_empty());

    let mut faults = Vec::new();
    for (line, words) in &wanted {
        // The rest of an error quotes the source, mark and all.
        let says = |text: &str| text.lines().next().unwrap().contains(words);
        if !errors.iter().any(|(own, text)| own == line && says(text)) {
            let others = errors.iter().filter(|(own, _)| own == line);
            let others: String = others.map(|(_, text)| text.as_str()).collect();
            faults.push(format!("{name}:{line}: no error says `{words}`\n{others}"));
        }
    }
    let strays = errors
        .iter()
        .filter(|(own, _)| wanted.iter().all(|(line, _)| line != own));
    faults.extend(strays.map(|(_, text)| format!("on a line without a mark: {text}")));
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn syntax_outside_the_list_is_refused() {
    assert_refused("syntax.rs");
}

#[test]
fn operations_that_the_user_defined_are_refused() {
    assert_refused("types.rs");
}

#[test]
fn functions_that_are_not_marked_are_refused() {
    assert_refused("functions.rs");
}

#[test]
fn a_name_that_is_taken_for_the_wrong_kind_is_refused() {
    assert_refused("names.rs");
}

#[test]
fn a_macro_that_hides_a_known_one_is_refused() {
    assert_refused("macros.rs");
}

#[test]
fn what_a_derive_cannot_describe_is_refused() {
    assert_refused("derives.rs");
}
