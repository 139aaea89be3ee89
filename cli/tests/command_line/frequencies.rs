//! `gatepress frequencies`.

use crate::support::{Desk, prose};

#[test]
fn files_and_their_histogram_give_one_model_which_the_cores_take() {
    let (desk, text) = (Desk::new(), prose(40_000));
    desk.write("a", &text[..100]).write("b", &text[100..]);
    let row = |byte| match text.iter().filter(|&&other| other == byte).count() {
        0 => String::new(),
        count => format!("{byte},{count}\n"),
    };
    desk.write(
        "counts.csv",
        "byte,count\n".to_owned() + &String::from_iter((0..=255).map(row)),
    );
    desk.refused(
        "gatepress compress arith a --frequencies counts.csv",
        "gatepress frequencies --histogram",
    );
    desk.ok("gatepress frequencies a b -o model");
    desk.ok("gatepress frequencies --histogram counts.csv | cmp - model");
    desk.ok("cat a b | gatepress frequencies | cmp - model");
    let bits = |flags| {
        desk.json(&format!("gatepress sim arith-enc a --json {flags}"))["bits_per_byte"]
            .as_f64()
            .unwrap()
    };
    assert!(bits("--frequencies model") < 0.8 * bits(""));
}

#[test]
fn nothing_to_count_and_bad_histograms_are_refused() {
    let desk = Desk::new();
    desk.write("empty", "").write("bad.csv", "1,5\n300,2\n");
    desk.refused("gatepress frequencies empty -o model", "no bytes");
    desk.refused(
        "gatepress frequencies --histogram bad.csv -o model",
        "bad.csv: line 2",
    );
    desk.refused("gatepress frequencies bad.csv -o bad.csv", "also an input");
}
