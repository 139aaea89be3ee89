//! What `wave check` judges around resets and late starts, and how it tells what it could not judge.

use crate::check::{CHECK, assert_fault, desk, hello};
use crate::script::{Script, golden};
use crate::support::Desk;
use crate::{assert_has, fails};
use gatepress_engine::stream::Traffic;
use gatepress_testbenches::{CoreKind, Options};
use serde_json::{Value, json};

/// The silence that counts as a hang in a simulation.
fn allowance() -> usize {
    let core = CoreKind::find("srank-enc")
        .unwrap()
        .configure(&Options::default());
    let traffic = Traffic::default().patience(core.unwrap().patience(5));
    traffic.longest_silence() as usize
}

/// The right frames of a dump that passes, and the kind and the frames of each skip.
#[track_caller]
pub fn passes(desk: &Desk, command: &str) -> Value {
    let report = desk.json(&format!("{command} --json"));
    let skips = report["skipped"].as_array().unwrap();
    let text = desk.ok(command);
    assert_eq!(
        text.contains("apart from what is skipped"),
        !skips.is_empty(),
        "{text}"
    );
    for skip in skips {
        assert_has(
            &text,
            &format!("  skipped: {}", skip["message"].as_str().unwrap()),
        );
    }
    let skips = skips
        .iter()
        .map(|skip| json!([skip["kind"], skip["frames"]]));
    json!([report["frames"], Vec::from_iter(skips)])
}

fn wrong(frame: &str) -> Vec<u8> {
    let mut output = golden(frame);
    output[11] ^= 1;
    output
}

/// The script without its first cycles.
fn from(cycle: usize, script: &Script) -> Script {
    Script(script.0[cycle..].to_vec())
}

#[test]
fn a_reset_does_not_undo_a_stray_beat() {
    let cycle = hello().0.len();
    let mut stray = hello();
    stray.output(b"junk").set_last("m_axis_tlast", "0");
    assert_fault(stray.clone().reset(), cycle, "never sent");
    assert_fault(
        stray.clone().set_last("m_axis_tready", "0").reset(),
        cycle,
        "never sent",
    );
    assert_fault(stray.then(&hello()), cycle, "never sent");
}

#[test]
fn a_reset_does_not_undo_an_early_end() {
    let ended = |output: &[u8], user| {
        let mut script = Script::of(&[]);
        script.input(b"hel").set_last("s_axis_tlast", "0");
        script.output(output).set_last("m_axis_tuser", user);
        (script.0.len() - 1, script.then(&hello()).clone())
    };
    for (output, user, message) in [
        (&golden("hel")[..8], "0", "the frame ended, but should have"),
        (&golden("hel")[..8], "1", "ended with tuser"),
        (
            &golden("hel"),
            "0",
            "a good frame ended before its input did",
        ),
    ] {
        let (cycle, script) = ended(output, user);
        assert_fault(&script, cycle, message);
    }
}

#[test]
fn a_reset_does_not_undo_a_hang() {
    let silent = |cycles: usize, script: &Script| {
        let mut script = script.clone();
        let last = script.0.last().unwrap().clone();
        script.0.extend(vec![last; cycles - 1]);
        script.then(&hello()).clone()
    };
    let allowance = allowance();
    let owing = hello().input(b"again").idle().clone();
    let last_beat = owing.0.len() - 2;
    assert_fault(
        &silent(allowance, &owing),
        last_beat,
        &format!("in the next {allowance} cycles"),
    );
    let slow = desk(&silent(allowance - 1, &owing));
    assert_eq!(passes(&slow, CHECK), json!([2, [["reset", 1]]]));

    let impatient = format!("{CHECK} --patience 50");
    let refusing = hello().input(b"a").set_last("s_axis_tready", "0").clone();
    for script in [&owing, &refusing, &from(3, &owing)] {
        assert_has(
            fails(&desk(&silent(50, script)), &impatient),
            "srank-enc hangs",
        );
    }
    // It is no hang while the core waits for its neighbours.
    let starved = hello()
        .input(b"a")
        .set_last("s_axis_tlast", "0")
        .idle()
        .clone();
    let choked = hello()
        .input(b"a")
        .output(&golden("a")[..4])
        .set_last("m_axis_tready", "0")
        .clone();
    for script in [hello().idle(), &starved, &choked] {
        desk(&silent(99, script)).ok(&impatient);
    }
}

#[test]
fn a_core_that_stops_in_its_first_frame_is_a_difference() {
    let mut script = Script::of(&[]);
    script.input(b"hello").rest(40);
    for script in [&script, &from(2, &script)] {
        assert_has(fails(&desk(script), CHECK), "the core has stopped moving");
    }
}

#[test]
fn a_fault_is_not_forgiven_as_power_up_once_input_has_moved() {
    for port in ["rst", "m_axis_tvalid"] {
        let mut script = hello();
        script
            .set(0, "rst", "0")
            .set(0, port, "x")
            .set(1, port, "x");
        assert_has(fails(&desk(script.then(&hello())), CHECK), "is X or Z");
    }
    let junk = Script::default().output(b"junk").then(&hello()).clone();
    assert_eq!(
        passes(&desk(&junk), CHECK),
        json!([1, [["before_reset", 0]]])
    );
}

#[test]
fn a_late_start_skips_only_the_partial_frame() {
    let script = Script::of(&["hello", "again", "and again"]);
    assert_eq!(passes(&desk(&from(1, &script)), CHECK), json!([3, []]));
    for start in 2..hello().0.len() {
        assert_eq!(
            passes(&desk(&from(start, &script)), CHECK),
            json!([2, [["partial_start", 1]]])
        );
        let mut broken = hello();
        broken.input(b"again").output(&wrong("again"));
        for rest in [Script::default(), from(1, &hello()), hello()] {
            let report = fails(&desk(&from(start, broken.clone().then(&rest))), CHECK);
            assert_has(report, "differs from the golden codec");
        }
    }
}

#[test]
fn frames_in_flight_at_a_late_start_are_counted_off() {
    let frames = ["one", "two", "three", "four", "five"];
    let mut script = Script::default();
    for frame in &frames[2..] {
        script.input(frame.as_bytes());
    }
    for frame in frames {
        script.output(&golden(frame));
    }
    assert_eq!(
        passes(&desk(&script), CHECK),
        json!([3, [["partial_start", 2]]])
    );
}

#[test]
fn a_wrong_first_frame_is_skipped_only_if_a_missing_start_explains_it() {
    let first = |output: &[u8]| Script::default().input(b"hello").output(output).clone();
    let right = from(1, &hello());
    let longer = desk(first(&golden("oh hello")).then(&right));
    assert_eq!(passes(&longer, CHECK), json!([1, [["partial_start", 1]]]));
    for output in [wrong("hello"), golden("oh hellO")] {
        assert_has(
            fails(&desk(first(&output).then(&right)), CHECK),
            "differs from",
        );
    }

    // Without its header, the output may be a tail too.
    let headless = first(&golden("oh hello")[4..]);
    let report = fails(&desk(&headless), CHECK);
    assert_has(&report, "no frame shows that srank-enc is right");
    assert_has(report, "output byte 0, bit");
    // A long rest before the input shows that it is none.
    let after_rest = Script::default()
        .rest(60)
        .then(&headless)
        .then(&right)
        .clone();
    assert_has(fails(&desk(&after_rest), CHECK), "differs from");
}

#[test]
fn from_and_frames_bound_a_check() {
    let mut script = Script::of(&[]);
    script.input(b"hello").output(&wrong("hello"));
    let second = 40 * (script.0.len() + 1);
    let mut whole = script.clone();
    whole
        .then(&from(1, &Script::of(&["two", "three"])))
        .input(b"cut");
    let bounded = desk(&whole);
    let check = format!("{CHECK} --from {second}");
    let skips = json!([["before_from", 0], ["after_frames", 0]]);
    assert_eq!(
        passes(&bounded, &format!("{check} --frames 2")),
        json!([2, skips])
    );
    assert_has(fails(&bounded, &check), "give --frames 2");
    fails(&bounded, &format!("{CHECK} --from 8ns --frames 1"));
    bounded.refused(&format!("{CHECK} --from 1ms"), "is before --from");
    bounded.refused(&format!("{CHECK} --from soon"), "`soon` is not a time");

    // The cycles before --from still show that the next frame is whole.
    script
        .input(b"again")
        .output(&wrong("again"))
        .then(&from(1, &hello()));
    assert_has(fails(&desk(&script), &check), "differs");

    assert_eq!(
        passes(&desk(&hello()), &format!("{CHECK} --frames 1")),
        json!([1, []])
    );
    assert_has(
        fails(&desk(&hello()), &format!("{CHECK} --frames 2")),
        "--frames expects 2",
    );
    assert_has(
        fails(
            &desk(hello().output(b"junk")),
            &format!("{CHECK} --frames 1"),
        ),
        "never sent",
    );
}

#[test]
fn a_gap_between_frames_and_a_port_that_is_tied_off_are_said() {
    let desk = desk(
        hello()
            .idle()
            .then(&from(3, &Script::of(&["hello", "again"]))),
    );
    let time = 40 * hello().0.len() + 20;
    desk.ok(&format!(
        r"sed -i 's/^#{time}$/#{} $dumpoff x! $end #{time}/' run.vcd",
        time - 10
    ));
    let skips = json!([["port", 0], ["gap", 0], ["partial_start", 1]]);
    assert_eq!(
        passes(&desk, &format!("{CHECK} --map m_axis_tuser=0")),
        json!([2, skips])
    );
}

#[test]
fn x_outside_tkeep_is_no_fault() {
    let mut script = Script::of(&["hi"]);
    let output = golden("hi");
    let (last, kept) = (script.0.len() - 1, output.len() % 4);
    assert!(kept > 0);
    let bits = output[output.len() - kept..]
        .iter()
        .rev()
        .map(|byte| format!("{byte:08b}"));
    let data = format!("x{}", String::from_iter(bits));
    desk(
        script
            .set_last("m_axis_tdata", &data)
            .stall(last, "m_axis_tready"),
    )
    .ok(CHECK);
}

#[test]
fn after_a_short_beat_a_frame_is_right_or_ends_with_tuser() {
    let split = |output: &[u8], user| {
        let mut script = Script::of(&[]);
        script.input(b"hel").set_last("s_axis_tlast", "0");
        script.input(b"").set_last("s_axis_tlast", "0").input(b"lo");
        desk(script.output(output).set_last("m_axis_tuser", user))
    };
    assert_has(
        split(&golden("hello"), "0").ok(CHECK),
        "has a short beat before its last",
    );
    assert_has(
        split(&wrong("hello"), "1").ok(CHECK),
        "(1 rightly ended with tuser)",
    );
    assert_has(fails(&split(&wrong("hello"), "0"), CHECK), "output byte 11");
}
