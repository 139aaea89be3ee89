//! Proof that the scoreboard can fail, and that it says where.

mod support;

use gatepress_engine::stream::Traffic;
use gatepress_engine::{Jit, Setup};
use gatepress_netlist::Netlist;
use gatepress_rtl::srank;
use gatepress_rtl::stream::{AxisIn, AxisOut};
use gatepress_testbenches::{
    Core, Difference, FrameCheck, Input, Mismatch, Outcome, Report, Simulation, Verdict,
};
use rust_hdl::prelude::*;
use support::{Bench, core, prose};

const ENCODER: &str = "srank-enc --coding hw --contexts-log2 11";
const DECODER: &str = "srank-dec --coding hw --contexts-log2 11";

#[derive(Clone, Copy, PartialEq)]
enum Flaw {
    FlipsABit,
    Freezes,
    ShortensABeat,
}

/// The srank encoder, with a flaw that strikes at one beat of its output, counted from the reset.
#[derive(LogicBlock)]
struct Broken {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: AxisIn<8, 1>,
    pub m_axis: AxisOut<32, 4>,
    sound: srank::Encoder,
    beats: DFF<Bits<16>>,
    struck_beat: Constant<Bits<16>>,
    flips: Constant<Bit>,
    freezes: Constant<Bit>,
    shortens: Constant<Bit>,
}

impl Logic for Broken {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, beats);
        self.sound.clk.next = self.clk.val();
        self.sound.rst.next = self.rst.val();
        AxisIn::<8, 1>::link(&mut self.s_axis, &mut self.sound.s_axis);
        self.sound.m_axis.tready.next = self.m_axis.tready.val();
        self.m_axis.tdata.next = self.sound.m_axis.tdata.val();
        self.m_axis.tkeep.next = self.sound.m_axis.tkeep.val();
        self.m_axis.tlast.next = self.sound.m_axis.tlast.val();
        self.m_axis.tuser.next = self.sound.m_axis.tuser.val();
        self.m_axis.tvalid.next = self.sound.m_axis.tvalid.val();
        if self.beats.q.val() == self.struck_beat.val() {
            if self.flips.val() {
                self.m_axis.tdata.next = self.sound.m_axis.tdata.val() ^ 0x0400;
            }
            if self.freezes.val() {
                self.m_axis.tvalid.next = false;
                self.sound.m_axis.tready.next = false;
            }
            if self.shortens.val() {
                self.m_axis.tkeep.next = 7.into();
            }
        }
        if self.m_axis.tvalid.val() & self.m_axis.tready.val() {
            self.beats.d.next = self.beats.q.val() + 1;
        }
        if self.rst.val() {
            self.beats.d.next = 0.into();
        }
    }
}

/// Sends three frames: an empty one of 4 beats, then the capitals twice.
fn run_broken(flaw: Flaw, struck_beat: u64) -> Report {
    let design = Broken {
        clk: Default::default(),
        rst: Default::default(),
        s_axis: Default::default(),
        m_axis: Default::default(),
        sound: srank::Encoder::new(srank::Options::new(srank::Coding::Hw, 11, 3)),
        beats: Default::default(),
        struck_beat: Constant::new(struck_beat.into()),
        flips: Constant::new(flaw == Flaw::FlipsABit),
        freezes: Constant::new(flaw == Flaw::Freezes),
        shortens: Constant::new(flaw == Flaw::ShortensABeat),
    };
    let netlist = Netlist::elaborate("broken", &design).unwrap();
    let mut engine = Jit::new(&netlist, &Setup::default()).unwrap();
    let inputs = [("empty", ""), ("capitals", CAPITALS), ("again", CAPITALS)];
    let inputs = inputs.map(|(name, text)| Input::bytes(name, text));
    let report = Simulation::new(&core(ENCODER)).run(&mut engine, &inputs, &mut std::io::sink());
    report.unwrap()
}

/// Every byte is a miss, so after the 10-byte header each has 10 bits of code.
const CAPITALS: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";

#[test]
fn a_flipped_bit_is_traced_to_its_frame_cycle_byte_and_token() {
    let sound = Bench::new(ENCODER).run(&["", CAPITALS], &Traffic::default());
    let first_cycle = sound.frames[1].figures.unwrap().first_output_cycle;
    let header = run_broken(Flaw::FlipsABit, 4);
    assert_eq!(header.failures().next().unwrap().cycle, first_cycle);

    // Beat 3 of the frame holds byte 13, whose bit 2 is bit 109 of the file: the last of the third code.
    let report = run_broken(Flaw::FlipsABit, 4 + 3);
    assert!(!report.matches());
    assert_eq!(report.frames[0].outcome, Outcome::Match);
    assert_eq!(report.frames[2].outcome, Outcome::NotRun);
    let failure = report.failures().next().unwrap();
    let expected = format!(
        "srank-enc differs from the golden codec in capitals (frame 2), at cycle {}\n  \
         output byte 13, bit 2: expected 0x0e, got 0x0a\n  \
         golden token: input byte 2 'C', ",
        failure.cycle
    );
    assert!(failure.to_string().starts_with(&expected), "{failure}");
    assert!(failure.to_string().ends_with("1001000011"), "{failure}");
}

#[test]
fn a_hang_and_a_broken_rule_are_failures_too() {
    for (flaw, headline, detail) in [
        (
            Flaw::Freezes,
            "srank-enc hangs in capitals (frame 2)",
            "no beat moved",
        ),
        (
            Flaw::ShortensABeat,
            "srank-enc breaks a stream rule in capitals",
            "tkeep is 0b111 ",
        ),
    ] {
        let report = run_broken(flaw, 6);
        let failure = report.failures().next().unwrap().to_string();
        assert!(
            failure.starts_with(headline) && failure.contains(detail),
            "{failure}"
        );

        let mut xml = Vec::new();
        report.write_junit(&mut xml).unwrap();
        let xml = String::from_utf8(xml).unwrap();
        let count = |tag: &str| xml.matches(tag).count();
        assert_eq!(
            ["<testcase ", "<failure ", "<skipped"].map(count),
            [3, 1, 1],
            "{xml}"
        );
    }
}

/// Judges `output` in batches of 1000 beats. Beat n comes at time 10n.
fn judge(core: &Core, frame: &[u8], output: &[u8], bad: bool) -> Verdict {
    let beat_bytes = core.beat_bytes().1;
    let times =
        Vec::from_iter((0..=output.len().div_ceil(beat_bytes) as u64).map(|beat| 10 * beat));
    let mut check = FrameCheck::new(core, &Input::bytes("frame", frame)).unwrap();
    for (bytes, times) in output.chunks(1000 * beat_bytes).zip(times.chunks(1000)) {
        if let Some(mismatch) = check.beats(bytes, times).unwrap() {
            return Verdict::Mismatch(mismatch);
        }
    }
    check.end(*times.last().unwrap(), bad).unwrap()
}

#[track_caller]
fn mismatch(verdict: Verdict) -> Mismatch {
    match verdict {
        Verdict::Mismatch(mismatch) => mismatch,
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_good_frame_must_have_every_byte_and_no_more() {
    let decoder = core(DECODER);
    let plain = prose(1, 700_000);
    let frame = decoder.frame_for(&plain).unwrap();
    let judge = |output: &[u8], bad| judge(&decoder, &frame, output, bad);
    assert_eq!(judge(&plain, false), Verdict::Match);

    let mut wrong = plain.clone();
    wrong[654_321] ^= 0x90;
    let found = mismatch(judge(&wrong, false));
    assert_eq!(found.time, 6_543_210);
    assert!(matches!(
        found.difference,
        Difference::WrongByte {
            offset: 654_321,
            bit: 4,
            ..
        }
    ));
    assert!(found.token.unwrap().contains("byte 654321 "));

    let found = mismatch(judge(&plain[..5], false));
    assert_eq!(
        found.difference,
        Difference::TooShort {
            offset: 5,
            expected_length: 700_000
        }
    );
    assert!(found.token.unwrap().contains("byte 5 "));
    let found = mismatch(judge(&[&plain[..], &[0]].concat(), false));
    assert_eq!(found.difference, Difference::TooLong { offset: 700_000 });
    let found = mismatch(judge(&plain, true));
    assert_eq!(
        found.difference,
        Difference::WronglyRejected { offset: 700_000 }
    );
}

#[test]
fn after_a_short_beat_a_frame_is_right_or_ends_with_tuser() {
    let decoder = core(DECODER);
    let frame = Input::bytes("frame", decoder.frame_for(b"abcd").unwrap());
    let judge = |output: &[u8], bad| {
        let mut check = FrameCheck::new(&decoder, &frame).unwrap();
        check.short_beat(2);
        for (time, byte) in (0..).zip(output) {
            if let Some(mismatch) = check.beats(&[*byte], &[time]).unwrap() {
                return Verdict::Mismatch(mismatch);
            }
        }
        check.end(output.len() as u64 - 1, bad).unwrap()
    };
    assert_eq!(judge(b"abcd", false), Verdict::Match);
    for output in [&b"abcd"[..], b"abX", b"abcdefg"] {
        assert!(matches!(judge(output, true), Verdict::Rejected(_)));
    }
    assert_eq!(mismatch(judge(b"abXd", false)).time, 2);
    assert_eq!(mismatch(judge(b"abc", false)).time, 2);
    // What came before the short beat has no excuse.
    assert_eq!(mismatch(judge(b"aXcd", true)).time, 1);
    assert_eq!(mismatch(judge(b"ab", true)).time, 1);
}

#[test]
fn a_short_frame_may_have_a_long_output() {
    let decoder = core("srank-dec --coding hw-runs --contexts-log2 11");
    let plain = vec![7; 200_000];
    let frame = decoder.frame_for(&plain).unwrap();
    assert!(frame.len() < 1000);
    assert_eq!(judge(&decoder, &frame, &plain, false), Verdict::Match);
}

#[test]
fn a_bad_frame_may_hold_any_bytes_but_must_end_with_tuser() {
    let decoder = core(DECODER);
    let mut frame = decoder.frame_for(CAPITALS.as_bytes()).unwrap();
    frame.pop();
    for output in [&b""[..], CAPITALS.as_bytes(), &[0xee; 5000]] {
        let verdict = judge(&decoder, &frame, output, true);
        assert!(matches!(verdict, Verdict::Rejected(reason) if reason.contains("truncated")));
        let found = mismatch(judge(&decoder, &frame, output, false));
        assert!(matches!(
            found.difference,
            Difference::WronglyAccepted { .. }
        ));
    }
    let found = mismatch(judge(&decoder, &frame, &vec![0; 1 << 25], true));
    assert!(matches!(found.difference, Difference::NeverRejected { .. }));
}
