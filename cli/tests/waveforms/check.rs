//! What `wave check` finds in a dump.

use crate::script::{Script, golden};
use crate::support::Desk;
use crate::{assert_has, fails};

pub const CHECK: &str = "gatepress wave check run.vcd --core srank-enc";
const PROSE: &str = "the quick brown fox jumps over the lazy dog";

/// "hello" goes in during cycles 1 to 5, and its output starts in cycle 6.
pub fn hello() -> Script {
    Script::of(&["hello"])
}

pub fn desk(script: &Script) -> Desk {
    let desk = Desk::new();
    desk.write("run.vcd", script.vcd());
    desk
}

#[track_caller]
pub fn assert_fault(script: &Script, cycle: usize, message: &str) {
    let report = fails(&desk(script), CHECK);
    assert_has(
        &report,
        &format!("at cycle {cycle}, time {} ps", 4000 * (cycle + 1)),
    );
    assert_has(report, message);
}

#[test]
fn a_right_run_passes_with_pauses_and_either_ending() {
    let mut script = Script::of(&["hello", ""]);
    script.stall(7, "m_axis_tready").stall(2, "s_axis_tready");
    // An empty last beat, whose data is X as an input's may be.
    script.input(b"ab").set_last("s_axis_tlast", "0");
    script
        .input(b"")
        .set_last("s_axis_tdata", "x")
        .output(&golden("ab"));
    let report = desk(&script).json(&format!("{CHECK} --json"));
    assert_eq!(
        (&report["match"], &report["frames"]),
        (&true.into(), &3.into())
    );
    assert_eq!(
        (&report["scope"], &report["input_bytes"]),
        (&"tb.dut".into(), &7.into())
    );
}

#[test]
fn a_wrong_bit_gets_the_scoreboard_s_report_the_dump_s_time_and_a_picture() {
    let mut output = golden("hello");
    let right = output[10];
    output[10] ^= 0x80;
    let mut script = Script::of(&[""]);
    let cycle = script.0.len() + 5 + 2;
    let desk = desk(script.input(b"hello").output(&output));
    let report = fails(&desk, &format!("{CHECK} --svg fault.svg"));
    let time = 4000 * (cycle + 1);
    let lines = [
        format!(
            "srank-enc differs from the golden codec in run.vcd (frame 2), at cycle {cycle}, time {time} ps"
        ),
        format!(
            "  output byte 10, bit 7: expected {right:#04x}, got {:#04x}",
            output[10]
        ),
        "  golden token: input byte 0 'h'".to_owned(),
    ];
    assert_has(&report, &lines.join("\n"));
    let word = format!(
        "{:08x}",
        u32::from_le_bytes(output[8..12].try_into().unwrap())
    );
    assert_has(&report, &format!("|{word}"));
    assert_has(&report, &format!("^^^^^^^^ {time} ps"));
    assert_has(desk.text("fault.svg"), &format!(">{word}<"));

    let json = desk.sh(&format!("{CHECK} --json")).stdout;
    let failure = &serde_json::from_str::<serde_json::Value>(&json).unwrap()["failure"];
    assert_eq!(
        (&failure["kind"], &failure["cycle"]),
        (&"mismatch".into(), &cycle.into())
    );
    assert_has(
        fails(
            &desk,
            "gatepress wave check <(cat run.vcd) --core srank-enc",
        ),
        "bit 7",
    );
}

#[test]
fn a_frame_of_the_wrong_length_or_verdict_differs() {
    let output = golden("hello");
    let ended_with = |bytes: &[u8]| Script::of(&[]).input(b"hello").output(bytes).clone();
    assert_fault(
        &ended_with(&output[..8]),
        7,
        "output byte 8: the frame ended",
    );
    let long = ended_with(&[&output[..], &[0]].concat());
    assert_fault(&long, long.0.len() - 1, "the frame goes on");
    let last = hello().0.len() - 1;
    assert_fault(
        hello().set_last("m_axis_tuser", "1"),
        last,
        "ended with tuser",
    );
}

#[test]
fn a_broken_handshake_is_named_with_its_side() {
    let withdrawn = "m_axis: tvalid fell before the beat was taken";
    assert_fault(
        hello()
            .stall(7, "m_axis_tready")
            .set(8, "m_axis_tvalid", "0"),
        8,
        withdrawn,
    );
    let changed = "s_axis: tdata changed while the beat waited";
    assert_fault(
        hello()
            .stall(2, "s_axis_tready")
            .set(2, "s_axis_tdata", "0"),
        3,
        changed,
    );
    assert_fault(hello().set(6, "m_axis_tkeep", "0111"), 6, "without tlast");
    let unasked = hello().output(b"abc").clone();
    assert_fault(&unasked, unasked.0.len() - 1, "a frame that was never sent");
}

#[test]
fn an_x_or_z_on_a_valid_beat_is_a_fault() {
    assert_fault(
        hello().set(7, "m_axis_tdata", "10z0"),
        7,
        "m_axis: tdata is X or Z",
    );
    assert_fault(
        hello().set(3, "s_axis_tlast", "x"),
        3,
        "s_axis: tlast is X or Z",
    );
    assert_fault(
        hello().set(3, "m_axis_tvalid", "x"),
        3,
        "m_axis: tvalid is X or Z",
    );
    assert_fault(hello().set(3, "rst", "x"), 3, "rst is X or Z");
}

#[test]
fn whatever_comes_before_the_first_reset_is_forgiven() {
    let mut script = Script::default();
    script
        .idle()
        .set_last("rst", "x")
        .output(b"junk")
        .idle()
        .set_last("m_axis_tvalid", "x");
    script.0.extend(hello().0);
    assert_has(desk(&script).ok(CHECK), "1 frame,");
}

#[test]
fn a_reset_voids_the_open_frame_but_not_a_wrong_byte_in_it() {
    let mut script = hello();
    script.0.truncate(8);
    script.0.extend(hello().0);
    assert_has(desk(&script).ok(CHECK), "1 frame and 1 cut off by a reset");
    assert_fault(script.set(7, "m_axis_tdata", "0"), 7, "output byte 4");
}

#[test]
fn a_frame_that_the_dump_cuts_short_is_reported() {
    let mut script = Script::of(&["hello", "again"]);
    script.0.truncate(hello().0.len() + 7);
    let message = "inside a frame, after 5 bytes in (the whole input) and 8 out";
    assert_fault(&script, script.0.len() - 1, message);
    let desk = desk(&script);
    desk.write("run.vcd", script.vcd() + "b101");
    assert_has(
        fails(&desk, CHECK),
        "note: run.vcd is cut off in the middle of line",
    );
}

/// The first `count` bytes of `PROSE` have gone in with no `tlast`, and `output` has come out.
fn unfinished(count: usize, output: &[u8]) -> Script {
    let mut script = Script::of(&[]);
    script
        .input(&PROSE.as_bytes()[..count])
        .set_last("s_axis_tlast", "0");
    script.output(output).set_last("m_axis_tlast", "0");
    script
}

#[test]
fn a_wrong_byte_is_found_before_the_input_has_ended() {
    let mut output = golden(PROSE)[..16].to_vec();
    desk(&unfinished(12, &output)).refused(CHECK, "has no complete frame");
    output[13] ^= 1;
    let mut script = unfinished(12, &output);
    assert_fault(&script, 16, "output byte 13, bit 0");

    // Without the reset, the dump may have missed the frame's start.
    script.0.remove(0);
    desk(&script).refused(CHECK, "has no complete frame");
}

#[test]
fn a_core_may_code_a_beat_that_it_has_not_taken() {
    let output = &golden(PROSE)[..16];
    let needed = (1..)
        .find(|&count| golden(&PROSE[..count]).starts_with(output))
        .unwrap();
    let mut script = unfinished(needed - 1, output);
    assert_fault(&script, needed + 3, "golden token: end after");
    let offer = [
        ("tvalid", 1),
        ("tready", 0),
        ("tkeep", 1),
        ("tlast", 0),
        ("tdata", PROSE.as_bytes()[needed - 1]),
    ];
    for (port, value) in offer {
        script.set_last(&format!("s_axis_{port}"), &format!("{value:b}"));
    }
    desk(&script).refused(CHECK, "has no complete frame");
}

#[test]
fn a_gap_inside_a_frame_is_reported() {
    let desk = desk(&hello());
    desk.ok(r"sed -i 's/^#140$/#130 $dumpoff x! $end #140/' run.vcd");
    assert_has(fails(&desk, CHECK), "as under $dumpoff");
}

#[test]
fn a_dump_with_no_complete_frame_is_an_error() {
    for cycles in [0, 1, 3, 8] {
        let mut script = hello();
        script.0.truncate(cycles);
        desk(&script).refused(
            &format!("{CHECK} --svg none.svg"),
            "run.vcd has no complete frame",
        );
    }
}

#[test]
fn other_options_than_the_header_s_get_a_hint() {
    let report = fails(&desk(&hello()), &format!("{CHECK} --coding hw"));
    assert_has(report, "note: the output's header says --coding full;");
}

#[test]
fn vectors_must_be_in_the_dump_in_full_and_in_order() {
    let desk = Desk::new();
    desk.write("a", "hello").write("b", "again");
    desk.ok("gatepress vectors srank-enc a b -o vectors");
    let check = "gatepress wave check run.vcd --vectors vectors";
    for (frames, message) in [
        (
            &["hello"][..],
            "the dump ends, but the vectors have 2 frames",
        ),
        (
            &["hello", "agaiN"],
            "input byte 4 is not the vectors' stimulus",
        ),
        (
            &["hello", "agai"],
            "input byte 4 is not the vectors' stimulus",
        ),
        (&["hello", "again", ""], "the vectors have only 2 frames"),
    ] {
        desk.write("run.vcd", Script::of(frames).vcd());
        assert_has(fails(&desk, check), message);
    }
    desk.write("run.vcd", Script::of(&["hello", "again"]).vcd());
    assert_has(desk.ok(check), "matches the vectors");
    desk.refused(
        &format!("{check} --order 2"),
        "are for srank-enc --coding full",
    );

    desk.ok("sed -i '1s/.$/0/' vectors/expected.hex");
    let report = fails(&desk, check);
    assert_has(
        &report,
        "differs from the vectors in run.vcd (frame 1, a), at cycle 6",
    );
    assert_has(report, "note: frame 1 (a) of the vectors was edited");
}

#[test]
fn a_bad_dump_is_refused() {
    let desk = desk(&hello());
    desk.refused(
        "gatepress wave check none.vcd --core srank-enc",
        "cannot read none.vcd",
    );
    desk.refused(&format!("{CHECK} --svg run.vcd"), "also an input");
    desk.ok("sed -i 's/^#140$/#1/' run.vcd");
    desk.refused(CHECK, "time runs backwards");
}
