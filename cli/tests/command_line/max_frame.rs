//! `--max-frame`, in the commands that take it.

use crate::support::{Desk, prose};
use serde_json::json;

/// `fits.z` holds 1,024 bytes, and `long.z` one more.
fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("fits", prose(1024)).write("long", prose(1025));
    desk.ok("for f in fits long; do gatepress compress ahuff $f -o $f.z; done");
    desk
}

#[test]
fn software_and_core_refuse_the_same_files() {
    let desk = desk();
    desk.ok("gatepress decompress ahuff --max-frame 1K fits.z -o - | cmp - fits");
    let cause = "more than 1024 bytes";
    desk.refused(
        "gatepress decompress ahuff --max-frame 1K long.z -o out",
        cause,
    );
    let report = desk.json("gatepress sim ahuff-dec --max-frame 1K fits.z --json");
    assert_eq!(report["options"]["max_frame"], 1024);
    desk.refused("gatepress sim ahuff-dec --max-frame 1K long.z", cause);
}

#[test]
fn every_decoder_lists_it_and_no_encoder() {
    for core in desk().json("gatepress cores --json")["cores"]
        .as_array()
        .unwrap()
    {
        let options = core["options"].as_array().unwrap();
        let listed = options.iter().any(|option| option["name"] == "max-frame");
        assert_eq!(listed, core["name"].as_str().unwrap().ends_with("-dec"));
    }
}

#[test]
fn vectors_record_it_and_have_frames_on_both_sides_of_it() {
    let desk = desk();
    desk.ok("gatepress vectors ahuff-dec --symbols 8 --max-frame 20 -o v && sh v/run.sh icarus");
    assert!(
        desk.text("v/gatepress_ahuff_dec.v")
            .contains("--max-frame 20 ")
    );
    let manifest = desk.json("cat v/manifest.json");
    assert_eq!(manifest["options"]["max_frame"], 20);
    let frames = manifest["frames"].as_array().unwrap();
    let named = |name: &str| frames.iter().find(|frame| frame["name"] == name).unwrap();
    assert_eq!(named("at-max-frame")["output_bytes"], json!(20));
    assert!(named("past-max-frame")["bad"].is_string());
}

#[test]
fn a_size_out_of_range_is_refused() {
    for size in ["0", "4G", "-1", "lots"] {
        let line = format!("gatepress verilog srank-dec --max-frame {size} -o v");
        Desk::new().refused(&line, "a size from 1 to under 4G");
    }
}
