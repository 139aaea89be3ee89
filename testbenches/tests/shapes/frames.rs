//! Frames leave in order, and byte for byte as from one core. The scoreboard checks each against the
//! golden codec, and the driver reports a deadlock as a hang.

use crate::support::{Bench, core, corpus, kinds, paused};
use gatepress_engine::stream::{Random, Traffic};
use gatepress_engine::{EngineKind, PowerUp};
use gatepress_testbenches::{Core, Outcome, Report};

const SRANK: &str = "--coding hw-runs --contexts-log2 11";

fn shaped(core: &Core, flags: &str) -> Core {
    let shape = crate::support::core(&format!("{} {flags}", core.kind()));
    core.clone().shaped(shape.shape().clone()).unwrap()
}

fn samples(core: &Core) -> Vec<Vec<u8>> {
    Vec::from_iter(core.samples().into_iter().map(|sample| sample.bytes))
}

fn pieces_of_text(lengths: impl IntoIterator<Item = usize>) -> Vec<Vec<u8>> {
    let text = corpus("calgary/paper1");
    let piece = |(index, length)| text[7 * index..][..length].to_vec();
    lengths.into_iter().enumerate().map(piece).collect()
}

fn matches(report: &Report) -> Vec<bool> {
    let outcomes = report.frames.iter().map(|frame| &frame.outcome);
    outcomes.map(|outcome| *outcome == Outcome::Match).collect()
}

#[test]
fn every_core_keeps_its_corner_cases_in_lanes() {
    for kind in kinds() {
        let flags = "--in-width 32 --out-width 64 --lanes 2 --lane-buffer 64";
        let mut bench = Bench::new(shaped(&kind.smallest(), flags));
        let frames = samples(&bench.core);
        bench.run(&frames, &Traffic::default());
        bench.run(&frames, &paused(1).short_beats(0.3));
    }
}

/// fpc's own ports are 64 and 128 bits, so each side meets every kind of adapter.
#[test]
fn every_width_packs_any_keep_at_every_length() {
    let text = corpus("calgary/paper1");
    let lengths = (0..=130).chain((136..300).step_by(8));
    let frames = Vec::from_iter(lengths.map(|length| &text[..length]));
    for log2 in 0..7 {
        let (input, output) = (8 << log2, 512 >> log2);
        let line = format!("fpc-enc --table-log2 2 --in-width {input} --out-width {output}");
        let mut bench = Bench::new(line);
        for traffic in [Traffic::default(), paused(log2).short_beats(0.7)] {
            let whole_doubles = frames.iter().map(|frame| frame.len() % 8 == 0);
            let report = bench.run(&frames, &traffic);
            assert_eq!(matches(&report), Vec::from_iter(whole_doubles));
        }
    }
}

#[test]
fn bad_empty_and_long_frames_harm_no_other() {
    let shape = "--in-width 64 --out-width 32 --lanes 3 --lane-buffer 128";
    let mut bench = Bench::new(format!("srank-dec {SRANK} {shape}"));
    let mut random = Random::new(1);
    let lengths = (0..90).map(|_| [0, 0, 1, 9, 40, 130, 4000][random.below(7) as usize]);
    let mut frames = bench.frames_for(&pieces_of_text(lengths));
    for (index, frame) in frames.iter_mut().enumerate() {
        match index % 9 {
            2 => frame.clear(),
            4 => frame.truncate(frame.len() / 2),
            // The verdict leaves long before the input ends.
            5 => *frame = vec![0xff; 3000],
            _ => {}
        }
    }
    let good = Vec::from_iter((0..90).map(|index| ![2, 4, 5].contains(&(index % 9))));
    bench.check_frames(&frames);
    let report = bench.run(&frames, &paused(4).bursts(true, true).short_beats(0.2));
    assert_eq!(matches(&report), good);
}

/// They fill the other lanes' queues, and then the collector's list of turns.
#[test]
fn a_flood_of_empty_frames_waits_behind_a_long_one() {
    let lengths = [[6000].as_slice(), &[0; 200], &[6000, 1]].concat();
    for shape in ["--lanes 2", "--lanes 5 --lane-buffer 1", "--lane-buffer 4K"] {
        let mut bench = Bench::new(format!("srank-enc {SRANK} --in-width 128 {shape}"));
        bench.check(&pieces_of_text(lengths.clone()));
    }
}

#[test]
fn max_frame_resets_only_its_own_lane() {
    let line = format!("srank-dec {SRANK} --max-frame 100 --out-width 128 --lanes 3");
    let mut bench = Bench::new(line);
    let lengths = [100, 101, 99, 5000, 0, 100, 300, 300, 300, 16];
    let report = bench.run(&bench.frames_for(&pieces_of_text(lengths)), &paused(1));
    assert_eq!(matches(&report), lengths.map(|length| length <= 100));
}

#[test]
fn a_reset_may_come_in_any_cycle() {
    let line = "fpc-enc --table-log2 0 --block 2 --in-width 128 --out-width 32 --lanes 2";
    let mut bench = Bench::new(line);
    let frames = pieces_of_text([40, 0, 24, 3, 160, 8]);
    let traffic = paused(1).short_beats(0.2);
    for cycle in 1..bench.run(&frames, &traffic).total_cycles {
        bench.run(&frames, &traffic.clone().reset_at(cycle));
    }
}

/// No port moves for as long as the core takes over the whole buffer.
#[test]
fn a_core_at_work_on_its_queue_is_no_hang() {
    let line = format!("srank-enc {SRANK} --in-width 512 --lane-buffer 64K");
    Bench::new(line).measure(&[7; 60_000]);
}

#[test]
fn the_engines_agree_in_every_cycle() {
    let core = core("fpc-dec --table-log2 1 --in-width 256 --out-width 16 --lanes 2");
    let cycles = |kind, power_up| {
        let mut bench = Bench::on(&core, kind, power_up);
        let mut frames = bench.frames_for(&pieces_of_text([0, 48, 8, 104]));
        frames.insert(2, b"no file".to_vec());
        let report = bench.run(&frames, &paused(5).short_beats(0.3));
        Vec::from_iter(report.frames.iter().map(|frame| frame.figures))
    };
    let jit = cycles(EngineKind::Jit, PowerUp::Random(2));
    assert_eq!(cycles(EngineKind::Model, PowerUp::Zero), jit);
    assert_eq!(cycles(EngineKind::Icarus, PowerUp::Unknown), jit);
}

#[test]
fn a_shape_without_hardware_leaves_the_logic_alone() {
    let logic = |flags: &str| {
        let verilog = core(&format!("arith-enc {flags}")).verilog().unwrap();
        verilog[verilog.find("`default_nettype").unwrap()..].to_owned()
    };
    assert!(logic("--lanes 1") == logic(""));
    let renamed = logic("--name squeeze").replace("squeeze__", "squeeze_");
    let words = |text: &str| Vec::from_iter(text.split_whitespace().map(str::to_owned));
    assert!(words(&renamed.replace("squeeze", "gatepress_arith_enc")) == words(&logic("")));
}

#[test]
fn a_core_reads_back_from_its_command_line() {
    let line =
        "ahuff-enc --symbols 4 --in-width 16 --out-width 8 --lanes 3 --lane-buffer 99 --name z";
    assert_eq!(core(line).to_string(), line);
}
