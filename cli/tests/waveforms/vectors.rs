//! `vectors`, and the testbench that it writes.

use crate::support::Desk;
use crate::{SRANK, assert_has, every_core, fails, in_repository};
use gatepress_testbenches::Vectors;
use sha2::{Digest, Sha256};

const OTHER_CORE: &str = include_str!("other_core.v");

/// Two short frames, in the folder `v`.
fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("a", "hello").write("b", "");
    desk.ok(&format!("gatepress vectors {SRANK} a b -o v"));
    desk
}

#[track_caller]
fn assert_last_line(output: &str, start: &str) {
    assert!(
        output.lines().last().unwrap().starts_with(start),
        "{output}"
    );
}

#[test]
fn every_core_passes_its_built_in_vectors_under_icarus() {
    for core in every_core() {
        let desk = Desk::new();
        let made = desk.json(&format!("gatepress vectors {core} -o v --json"));
        assert!(made["frames"].as_u64().unwrap() >= 6, "{core}");
        assert_last_line(&desk.ok("sh v/run.sh icarus +wave"), "PASS");
        for reference in ["--vectors v".to_owned(), format!("--core {core}")] {
            let report = desk.json(&format!(
                "gatepress wave check v/wave.vcd {reference} --json"
            ));
            assert_eq!(report["frames"], made["frames"], "{core}");
        }
    }
}

#[test]
fn verilator_passes_and_makes_the_same_run_as_icarus() {
    let desk = Desk::new();
    desk.ok("gatepress vectors fpc-enc --table-log2 2 --block 4 -o 'my vectors'");
    // Nothing but the system's own tools is on this PATH.
    let run = |simulator| {
        desk.ok(&format!(
            "PATH=/usr/bin:/bin sh 'my vectors/run.sh' {simulator} +wave +seed=9"
        ))
    };
    let icarus = run("icarus");
    desk.ok("mv my*/wave.vcd icarus.vcd");
    assert_eq!(run("verilator").lines().last(), icarus.lines().last());
    desk.ok("gatepress wave check my*/wave.vcd --vectors my*");
    let inputs = "--signals 's_axis_*' --signals m_axis_tvalid --cycles 1..";
    desk.ok(&format!("gatepress wave diff icarus.vcd my*/wave.vcd --clock clk --scope-a dut --scope-b dut {inputs}"));
}

#[test]
fn verilator_fails_when_an_expected_word_is_changed() {
    let desk = desk();
    desk.ok("sed -i '3s/.$/0/' v/expected.hex");
    let output = fails(&desk, "sh v/run.sh verilator");
    assert_has(&output, "word 3: expected");
    assert_last_line(&output, "FAIL: frame 1 of 2");
}

#[test]
fn icarus_fails_when_any_field_of_any_expected_word_is_changed() {
    let desk = Desk::new();
    desk.write("good", 1.5f64.to_le_bytes())
        .write("bad", "ragged");
    desk.ok("gatepress vectors fpc-enc --table-log2 2 --block 4 good bad good --allow-bad -o .");
    desk.ok("iverilog -g2005 -o tb *.v && vvp -n tb");
    let words = desk.read("expected.hex");
    let line = "1_ffff_".len() + 32 + 1;
    for start in (0..words.len()).step_by(line) {
        for (place, bit) in [(0, 1), (0, 2), (2, 8), (5, 1), (7, 8), (line - 2, 1)] {
            let mut changed = words.clone();
            let digit = char::from(words[start + place]).to_digit(16).unwrap() ^ bit;
            changed[start + place] = char::from_digit(digit, 16).unwrap() as u8;
            desk.write("expected.hex", changed);
            assert_has(fails(&desk, "vvp -n tb"), "FAIL: frame");
        }
    }
    desk.write("expected.hex", &words);
    for file in ["expected.hex", "stimulus.hex"] {
        let output = fails(
            &desk,
            &format!("mv {file} kept; sh run.sh; s=$?; mv kept {file}; exit $s"),
        );
        assert_last_line(&output, "FAIL");
    }
}

#[test]
fn a_core_with_other_pauses_and_either_ending_passes() {
    let desk = Desk::new();
    desk.ok(&format!("gatepress vectors {SRANK} -o v"));
    assert_has(desk.text("v/manifest.json"), "fills-its-last-beat");
    for (split, stall) in [("SPLIT = 1", 60), ("SPLIT = 0", 0)] {
        desk.write("other.v", OTHER_CORE.replace("SPLIT = 1", split));
        let run =
            format!("TOP=other_core sh v/run.sh icarus +stall={stall} other.v v/gatepress_*.v");
        assert_last_line(&desk.ok(&run), "PASS");
    }
}

#[test]
fn a_core_that_breaks_the_contract_fails_with_the_cause() {
    let desk = desk();
    for (from, to, cause) in [
        (
            "if (m_axis_tready) m",
            "m",
            "fell before the beat was taken",
        ),
        ("m_axis_tuser = 0", "m_axis_tuser = 1'bx", "tuser is X or Z"),
        (
            "m_axis_tuser = 0",
            "m_axis_tuser = 1",
            "tuser is high on a beat without tlast",
        ),
        (
            "m_axis_tuser = 0",
            "m_axis_tuser = m_axis_tlast",
            "differs from expected.hex",
        ),
        (
            "tick == 0",
            "1'b0",
            "no beat moved on either side in the next 500 cycles",
        ),
    ] {
        assert!(OTHER_CORE.contains(from));
        desk.write("other.v", OTHER_CORE.replace(from, to));
        let run = "TOP=other_core sh v/run.sh icarus +patience=500 other.v v/gatepress_*.v";
        let output = fails(&desk, run);
        assert_has(&output, cause);
        assert_last_line(&output, "FAIL: frame 1 of 2");
    }
}

#[test]
fn the_manifest_has_the_options_and_the_hashes() {
    let desk = desk();
    let manifest = desk.json("cat v/manifest.json");
    assert_eq!(manifest["format_version"], 1);
    assert_eq!(manifest["options"]["contexts_log2"], 11);
    let hash = |name: &str| {
        let digest = Sha256::digest(desk.read(name));
        String::from_iter(digest.iter().map(|byte| format!("{byte:02x}")))
    };
    desk.ok("gatepress compress srank --contexts-log2 11 --order 1 a -o a.srank");
    assert_eq!(manifest["frames"][0]["input_sha256"], hash("a"));
    assert_eq!(manifest["frames"][0]["output_sha256"], hash("a.srank"));
    let files = manifest["files"].as_object().unwrap();
    assert_eq!(files.len(), 6);
    for (name, recorded) in files {
        assert_eq!(*recorded, hash(&format!("v/{name}")));
    }
}

#[test]
fn a_stored_version_1_folder_opens() {
    let vectors = Vectors::open(&in_repository("cli/tests/waveforms/version-1")).unwrap();
    assert_eq!(
        vectors.core().to_string(),
        "fpc-enc --table-log2 4 --block 2"
    );
    assert!(vectors.edits().is_empty());
    let frames = vectors.frames();
    let sizes = frames
        .iter()
        .map(|frame| (frame.input.name(), frame.input.size(), frame.bad.is_some()));
    assert_eq!(
        Vec::from_iter(sizes),
        [
            ("three", 24, false),
            ("empty", 0, false),
            ("ragged", 3, true)
        ]
    );
    for frame in &frames[..2] {
        let mut output = Vec::new();
        vectors
            .core()
            .golden(&mut frame.input.open().unwrap(), &mut output)
            .unwrap();
        assert_eq!(frame.output.start(1000).unwrap(), output);
    }
}

#[test]
fn a_folder_opens_however_an_editor_saved_it() {
    let desk = desk();
    for name in ["v/manifest.json", "v/stimulus.hex"] {
        let text = format!("\u{feff}{}", desk.text(name).replace('\n', "\r\n"));
        desk.write(
            name,
            Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes)),
        );
    }
    let words = desk.text("v/expected.hex").to_uppercase().replace('_', "");
    desk.write("v/expected.hex", format!("\u{feff}// by hand\n\n{words}"));
    assert!(Vectors::open(&desk.path("v")).unwrap().edits().is_empty());
}

#[test]
fn a_damaged_folder_is_refused_with_the_cause() {
    let desk = desk();
    for (damage, cause) in [
        ("rm manifest.json", "cannot read w/manifest.json"),
        (
            "truncate -s 99 manifest.json",
            "w/manifest.json: EOF while parsing",
        ),
        (
            r#"sed -i 's/version": 1/version": 2/' manifest.json"#,
            "format version 2",
        ),
        (
            "sed -i 's/srank-enc/zip-enc/' manifest.json",
            "there is no core `zip-enc`",
        ),
        (
            r#"sed -i 's/log2": 11/log2": 99/' manifest.json"#,
            "--contexts-log2 is 99",
        ),
        ("sed -i '2s/.$/g/' expected.hex", "w/expected.hex, line 2: "),
        ("sed -i '1s/_1_/_0_/' stimulus.hex", "is a short beat"),
        (
            "sed -i '$d' stimulus.hex",
            "ends after 1 of the manifest's 2 frames",
        ),
        (
            "echo 1_0_00 >> stimulus.hex",
            "the manifest lists only 2 frames",
        ),
    ] {
        desk.ok(&format!("rm -rf w; cp -r v w; cd w; {damage}"));
        desk.refused("gatepress wave check run.vcd --vectors w", cause);
    }
}

#[test]
fn bad_input_is_refused_and_leaves_no_folder() {
    let desk = Desk::new();
    desk.write("ragged", "abc");
    desk.refused("gatepress vectors fpc-enc ragged -o v", "--allow-bad");
    desk.refused(
        "gatepress vectors fpc-enc missing -o v",
        "cannot read missing",
    );
    desk.refused(
        "gatepress vectors srank-enc ragged -o v --max-output 4",
        "--max-output",
    );
}
