//! `--frame-size`, in `sim`, `vectors` and `sweep`.

use crate::support::{Desk, noise, prose};
use serde_json::{Value, json};

const SMALL: &str = "--coding hw --contexts-log2 11";

/// `text` is also there in pieces of 300 bytes, plain as `xaa` and on, and packed as `xaa.z` and on.
fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("text", prose(1000)).write("empty", "");
    desk.ok(&format!(
        "split -b 300 text && for f in x??; do gatepress compress srank {SMALL} $f -o $f.z; done"
    ));
    desk
}

fn of_each_frame(report: &Value, key: &str) -> Value {
    let frames = report["frames"].as_array().unwrap().iter();
    frames.map(|frame| frame[key].clone()).collect()
}

#[test]
fn a_cut_file_runs_as_its_pieces_do() {
    let desk = desk();
    for (core, pieces, output) in [("enc", "x??", "x??.z"), ("dec", "x??.z", "text")] {
        let sim = format!("gatepress sim srank-{core} {SMALL} --json");
        let cut = desk.json(&format!("cat text | {sim} - --frame-size 300 -o out"));
        let apart = desk.json(&format!("{sim} {pieces}"));
        desk.ok(&format!("cat {output} | cmp - out"));
        for key in ["cycles", "total_cycles", "sustained_cycles_per_byte"] {
            assert_eq!(cut[key], apart[key], "{key} of {core}");
        }
        for key in ["input_bytes", "output_bytes", "cycles"] {
            assert_eq!(of_each_frame(&cut, key), of_each_frame(&apart, key));
        }
    }
}

#[test]
fn no_frame_spans_two_files() {
    let desk = desk();
    let names = json!([
        "text[0..500]",
        "text[500..1000]",
        "empty[0..0]",
        "xad[0..100]"
    ]);
    for jobs in ["", "--jobs 2"] {
        let report = desk.json(&format!(
            "gatepress sim srank-dec {SMALL} text empty xad --frame-size 500 {jobs} --json"
        ));
        assert_eq!(of_each_frame(&report, "name"), names);
        assert_eq!(
            of_each_frame(&report, "output_bytes"),
            json!([500, 500, 0, 100])
        );
    }
}

#[test]
fn sustained_cycles_run_from_the_first_beat_in_to_the_last_beat_out() {
    let desk = desk();
    let sim = |flags: &str| desk.json(&format!("gatepress sim srank-enc {SMALL} {flags} --json"));
    let number = |report: &Value, key: &str| report[key].as_f64().unwrap();
    let whole = sim("text");
    assert_eq!(whole["sustained_cycles_per_byte"], whole["cycles_per_byte"]);
    // Both runs have the same cycles before their first beat and after their last.
    let outside = number(&whole, "total_cycles") - number(&whole, "cycles");
    let cut = sim("text --frame-size 100");
    let sustained = number(&cut, "total_cycles") - outside;
    assert_eq!(number(&cut, "sustained_cycles"), sustained);
    assert!((number(&cut, "sustained_cycles_per_byte") - sustained / 1000.0).abs() < 1e-9);
    assert!(sim("empty")["sustained_cycles_per_byte"].is_null());
}

#[test]
fn reports_stay_short_with_many_frames() {
    let desk = desk();
    let text =
        desk.ok("gatepress sim fpc-enc --table-log2 0 text --input-format raw --frame-size 8");
    let lines = Vec::from_iter(text.lines());
    assert!(lines[1].contains("sustained") && lines.len() < 10, "{text}");
    assert!(text.contains("  frames           125, each "), "{text}");

    let bad = desk.sh("gatepress sim ahuff-enc --symbols 2 text --frame-size 10");
    assert_eq!(
        (bad.status, bad.stderr.lines().count()),
        (Some(2), 11),
        "{bad:#?}"
    );
    assert!(bad.stderr.contains("text[10..20]: ") && bad.stderr.contains("and 90 more"));
}

#[test]
fn bad_sizes_and_inputs_are_refused() {
    let desk = desk();
    desk.write("ragged", noise(20));
    for (line, cause) in [
        ("sim srank-enc text --frame-size 0", "at least 1"),
        ("sim srank-enc text --frame-size -4", "a whole number"),
        ("sim fpc-enc ragged --frame-size 100", "multiple of 8"),
        ("sweep fpc ragged --frame-size 100 -o out", "multiple of 8"),
        ("sim fpc-dec ragged --frame-size 16", "ragged[16..20]: "),
        ("vectors srank-enc --frame-size 100 -o out", "needs files"),
    ] {
        desk.refused(&format!("gatepress {line}"), cause);
    }
}

#[test]
fn vectors_hold_the_pieces() {
    let desk = desk();
    let vectors = format!("gatepress vectors srank-dec {SMALL}");
    desk.ok(&format!(
        "{vectors} text --frame-size 300 -o cut && {vectors} x??.z -o apart"
    ));
    for file in ["stimulus.hex", "expected.hex"] {
        let beats = |folder| desk.ok(&format!("grep -v '^//' {folder}/{file}"));
        assert_eq!(beats("cut"), beats("apart"));
    }
}

#[test]
fn a_sweep_gives_the_figures_that_sim_does() {
    let desk = desk();
    for (core, flag) in [("enc", ""), ("dec", "--decoder")] {
        let common = format!("text xad {SMALL} --order 2 --frame-size 300");
        let sim = desk.json(&format!("gatepress sim srank-{core} {common} --json"));
        let sweep = desk.json(&format!(
            "gatepress sweep srank {common} {flag} -o out --json"
        ));
        for key in ["bits_per_byte", "sustained_cycles_per_byte"] {
            assert_eq!(sweep["choices"][0][key], sim[key], "{key} of {core}");
        }
        assert_eq!(sweep["frame_size"], 300);
    }
    assert!(
        desk.text("out/sweep.csv")
            .contains("sustained_cycles_per_byte")
    );
    assert!(
        desk.text("out/sweep.html")
            .contains("sustained cycles/byte")
    );
}
