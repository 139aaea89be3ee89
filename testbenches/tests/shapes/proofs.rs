//! Runs the proofs of a shape's parts, on its shipped Verilog. Each must fail once a fault is planted.

use crate::support::core;
use crate::support::formal::{formal, planted, sby};

/// Each fault is an edit to the Verilog.
fn check(harness: &str, lanes: usize, faults: &[(&str, &str)]) {
    let shape =
        format!("--in-width 32 --out-width 32 --lanes {lanes} --lane-buffer 64 --name shape");
    let verilog = core(&format!("ahuff-enc --symbols 2 {shape}"))
        .verilog()
        .unwrap();
    let run = |subject: &str, task, verilog: &str, verdict| {
        let files = [("dut.v", verilog), ("shape.sv", &formal(harness))];
        sby(subject, "shape.sby", task, &files, verdict);
    };
    run(harness, "prove", &verilog, "PASS");
    for &fault in faults {
        let subject = format!("{harness} with {fault:?}");
        run(&subject, "search", &planted(&verilog, fault), "FAIL");
    }
}

#[test]
fn the_packer_packs_any_keep() {
    let forgets_a_spill = ("takes & steered_last & spills;", "1'b0;");
    let steers_wrongly = ("stays = places_0[0];", "stays = 1'b1;");
    check("packer.sv", 2, &[forgets_a_spill, steers_wrongly]);
}

#[test]
fn a_change_of_width_keeps_every_byte_and_frame_end() {
    let ends_a_frame_early = ("held_last & is_final", "held_last");
    let ignores_back_pressure = ("has_room = !full | output_ready;", "has_room = 1'b1;");
    check(
        "resizers.sv",
        2,
        &[ends_a_frame_early, ignores_back_pressure],
    );
}

#[test]
fn the_dispatcher_gives_whole_frames_to_the_lanes_that_it_names() {
    let halts_too_late = ("words_1 < 20'd11;", "words_1 < 20'd13;");
    let changes_lane_in_mid_frame = ("in_frame ? chosen_lane : candidate", "candidate");
    check(
        "dispatcher.sv",
        2,
        &[halts_too_late, changes_lane_in_mid_frame],
    );
}

#[test]
fn the_collector_takes_whole_frames_in_turn() {
    let ignores_a_full_landing = ("has_room <= landing_has_slack;", "has_room <= 1'b1;");
    let keeps_the_turn = ("(has_turn & !ends)", "has_turn");
    check("collector.sv", 5, &[ignores_a_full_landing, keeps_the_turn]);
}
