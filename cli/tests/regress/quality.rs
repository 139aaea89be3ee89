//! `--coverage` and `--mutants`.

use super::support::Desk;

const REGRESS: &str = "gatepress regress fpc-enc --table-log2 2 --cycles 300K";

#[test]
fn shards_merge_to_the_same_coverage_and_survivors() {
    let (desk, run) = (Desk::new(), format!("{REGRESS} --coverage --mutants 30"));
    let whole = desk.json(&format!("{run} -o whole --json"));
    assert!(whole["coverage"]["branch"].as_f64() > Some(0.9));
    assert!(whole["coverage"]["toggle"].as_f64() > Some(0.8));
    assert_eq!(whole["mutants"]["total"], 30);
    assert!(whole["mutants"]["caught"].as_u64() > Some(20));

    // Shards that were run without the flags must not stand in.
    desk.ok(&format!("{REGRESS} --shards 2 -o parts"));
    let parts = desk.json(&format!("{run} --shards 2 -o parts --json"));
    for key in ["coverage", "mutants"] {
        assert_eq!(parts[key], whole[key]);
    }
    assert_eq!(
        desk.text("parts/coverage.html"),
        desk.text("whole/coverage.html")
    );
    desk.ok("genhtml --branch-coverage -o html whole/lcov.info");

    let text = desk.ok(&format!("{run} --shards 2 -o parts"));
    let caught = format!("{} of 30 caught", whole["mutants"]["caught"]);
    assert!(
        text.contains(&caught) && text.contains("Missed:\n  gatepress-rtl/src/"),
        "{text}"
    );
}

#[test]
fn only_the_rust_source_can_be_measured() {
    let desk = Desk::new();
    desk.refused(
        &format!("{REGRESS} --coverage --engine model"),
        "need the jit engine",
    );
    let ran = desk.sh(&format!("{REGRESS} --mutants 5 --rtl own.v"));
    assert!(ran.stderr.contains("cannot be used with"), "{}", ran.stderr);
}
