//! `arith-enc` and `arith-dec` against the golden codec, with the adaptive model and fixed ones.

mod support;

use gatepress_engine::EngineKind;
use gatepress_engine::stream::Traffic;
use gatepress_testbenches::{Core, CoreKind, Options};
use support::*;

const CORES: [&str; 2] = ["arith-enc", "arith-dec"];

/// The adaptive model halves its counts while it counts this many bytes' last.
const FIRST_HALVING: usize = 16383 - 257 + 1;

fn fixed(name: &str, count: fn(u32) -> u32) -> Core {
    let options = Options::default().with("frequencies", Vec::from_iter((0..256).map(count)));
    CoreKind::find(name).unwrap().configure(&options).unwrap()
}

/// The least total, and so the greatest reciprocal.
fn flat(_: u32) -> u32 {
    1
}

fn uneven(byte: u32) -> u32 {
    1 + byte * 37 % 61
}

/// The greatest total. Other bytes than `e` often narrow the interval to one value.
fn skewed(byte: u32) -> u32 {
    if byte == u32::from(b'e') { 16127 } else { 1 }
}

/// Byte 128 has the middle 2 of 8192 counts, so each one owes 12 bits and settles none.
fn centred(byte: u32) -> u32 {
    match byte {
        0 | 255 => 3968,
        128 => 2,
        _ => 1,
    }
}

fn both_models(name: &str) -> [Core; 2] {
    [core(name), fixed(name, uneven)]
}

#[test]
fn adaptive_cores_match_on_any_frames_and_traffic() {
    for name in CORES {
        property(name, 128, patterned(12));
    }
}

#[test]
fn fixed_cores_match_on_any_frames_and_traffic() {
    for name in CORES {
        for model in [flat, uneven, skewed, centred] {
            property(fixed(name, model), 32, patterned(8));
        }
    }
}

#[test]
fn every_short_length() {
    for core in CORES.into_iter().flat_map(both_models) {
        Bench::new(core).every_length(&prose(1, 24), 1);
    }
}

#[test]
fn a_reset_at_every_cycle() {
    for core in CORES.into_iter().flat_map(both_models) {
        Bench::new(core).reset_at_every_cycle(b"abba\xff");
    }
}

/// The tables are never cleared, so each frame finds them full of a longer one's words.
#[test]
fn a_frame_sees_nothing_of_the_one_before() {
    let lengths = [3000, 1, 700, 0, 17, 300, 5];
    let files = lengths.map(|length| noise(length as u64, length));
    for name in CORES {
        Bench::new(name).check(&files);
    }
}

/// A few bytes keep overtaking one another, so each meets the updates of the two before it, which
/// the pauses put at every distance. `settled` other bytes go first and push the race down the
/// ranks, to where it crosses from one row of ties, or one node of the tree, to the next.
#[test]
fn close_races_at_every_spacing() {
    let race = |settled: u8, runners: u8| {
        let ahead = Vec::from_iter(100..100 + settled).repeat(100);
        let racing = noise(runners.into(), 90 * usize::from(runners));
        [ahead, racing.iter().map(|byte| byte % runners).collect()].concat()
    };
    let files = [0, 3, 14, 15, 63].map(|settled| [2, 3, 5].map(|runners| race(settled, runners)));
    for name in CORES {
        let mut bench = Bench::new(name);
        let frames = bench.frames_for(files.as_flattened());
        bench.run(&frames, &Traffic::default());
        bench.run(&frames, &paused(3).stalls(0.75, 0.0));
    }
}

#[test]
fn ties_that_span_every_row() {
    let rising = Vec::from_iter(0..=255);
    let falling = Vec::from_iter((0..=255).rev());
    let row_ends = Vec::from_iter((0..=255).filter(|byte| matches!(byte % 16, 0 | 15)));
    for name in CORES {
        Bench::new(name).check(&[
            [&rising[..], &falling, &rising].concat(),
            falling.repeat(3),
            row_ends.repeat(4),
        ]);
    }
}

#[test]
fn counts_are_halved_again_and_again() {
    let shifting = [vec![7; 17_000], noise(3, 9_000), prose(3, 9_000)].concat();
    for name in CORES {
        let mut bench = Bench::new(name);
        let frames = bench.frames_for(&[prose(2, 42_000), noise(2, 34_000), shifting.clone()]);
        bench.run(&frames, &Traffic::default());
        bench.run(&frames[1..], &paused(1).stalls(0.9, 0.9));
    }
}

#[test]
fn a_frame_ends_around_a_halving() {
    let plain = noise(4, FIRST_HALVING + 2);
    let prefixes = Vec::from_iter((FIRST_HALVING - 2..=plain.len()).map(|end| &plain[..end]));
    for name in CORES {
        let mut bench = Bench::new(name);
        let frames = bench.frames_for(&prefixes);
        bench.run(&frames, &Traffic::default());
        bench.run(&frames, &paused(2).stalls(0.0, 0.95));
    }
}

#[test]
fn a_reset_in_the_middle_of_a_halving() {
    for name in CORES {
        let mut bench = Bench::new(name);
        let plain = prose(5, FIRST_HALVING + 1);
        let end = bench.measure(&plain).last_output_cycle;
        let frames = bench.frames_for(&[plain]);
        for before_end in [20, 45, 70, 90, 91, 92] {
            bench.run(&frames, &Traffic::default().reset_at(end - before_end));
        }
    }
}

#[test]
fn a_million_owed_bits_are_paid_either_way() {
    for name in CORES {
        let mut bench = Bench::new(fixed(name, centred));
        let owing = |count, payer: &[u8]| [&vec![128; count], payer].concat();
        let lengths = (0..8).chain([171, 172]);
        let short = lengths.flat_map(|count| [&[][..], &[0], &[255]].map(|by| owing(count, by)));
        bench.check(&Vec::from_iter(short));
        let long = bench.frames_for(&[owing(90_000, &[0]), owing(90_000, &[255])]);
        bench.run(&long, &Traffic::default());
    }
}

#[test]
fn the_adaptive_samples_owe_over_200_bits() {
    let encoder = core("arith-enc");
    for (name, run) in [("owed-bits-go-low", 0xff), ("owed-bits-go-high", 0x00)] {
        let samples = encoder.samples();
        let sample = samples.iter().find(|sample| sample.name == name).unwrap();
        let file = core("arith-dec").frame_for(&sample.bytes).unwrap();
        assert!(file.windows(26).any(|bytes| bytes == [run; 26]), "{name}");
    }
}

#[test]
fn sixteen_doublings_in_one_step_and_none_for_hundreds() {
    let plain = [noise(6, 600), vec![b'e'; 3000], noise(7, 50)].concat();
    for name in CORES {
        Bench::new(fixed(name, skewed)).check(&[&plain]);
    }
}

#[test]
fn damaged_files_get_the_golden_verdict() {
    let name = "arith-dec";
    for core in [core(name), fixed(name, uneven), fixed(name, skewed)] {
        let mut bench = Bench::new(core);
        // Short files end at every place in a byte, and their flips reach the closing bits.
        for length in 0..12 {
            bench.damage(&prose(length as u64, length), 24);
        }
        bench.damage(&noise(8, 60), 200);
    }
}

#[test]
fn arbitrary_bytes_get_the_golden_verdict() {
    let patterns = (0..12).flat_map(|length| [vec![0; length], vec![0xff; length]]);
    let frames = Vec::from_iter(patterns.chain((0..100).map(|seed| noise(seed, seed as usize))));
    for core in both_models("arith-dec") {
        Bench::new(core).check_frames(&frames);
    }
}

/// The adaptive cores get these two with every other core.
#[test]
fn fixed_cores_agree_on_all_engines() {
    let others = [EngineKind::Model, EngineKind::Icarus, EngineKind::Verilator];
    for name in CORES {
        let core = fixed(name, uneven);
        let mut frames = Bench::new(&core).frames_for(&[&b""[..], &noise(9, 20), b"abc"]);
        frames[1].pop();
        engines_agree(core, &others, &frames);
    }
}

#[test]
fn fixed_encoder_wired_to_decoder() {
    let [encoder, decoder] = CORES.map(|name| fixed(name, centred));
    wired_round_trip(encoder, decoder, &[vec![], vec![128; 40], noise(10, 40)]);
}

#[test]
fn a_fixed_model_is_stored_as_its_counts() {
    let original = fixed("arith-enc", uneven);
    let json = serde_json::to_string(original.options()).unwrap();
    assert!(json.starts_with(r#"{"frequencies":[1,38,14,"#), "{json}");
    let restore = |json: &str| {
        let options: Options = serde_json::from_str(json).unwrap();
        original.kind().configure(&options)
    };
    assert_eq!(restore(&json).unwrap().options(), original.options());
    for wrong in ["[0,", "[65537,", "["] {
        assert!(restore(&json.replace("[1,", wrong)).is_err(), "{wrong}");
    }
}

/// The figures of `docs/cores/arith.md`.
#[test]
fn cycle_counts() {
    // The cycles of a byte, of an empty frame, beyond the bytes of another, and of a gap.
    for (core, [byte, empty, rest, gap]) in [
        (core("arith-enc"), [3, 24, 25, 1]),
        (fixed("arith-enc", uneven), [3, 16, 17, 1]),
        (core("arith-dec"), [11, 19, 19, 1]),
        (fixed("arith-dec", uneven), [11, 19, 19, 1]),
    ] {
        let files = [vec![], prose(1, 1000), prose(1, FIRST_HALVING - 1)];
        let frames = Bench::new(&core).measure_all(&files);
        assert_eq!(
            Vec::from_iter(frames.iter().map(|frame| frame.cycles())),
            [
                empty,
                1000 * byte + rest,
                (FIRST_HALVING as u64 - 1) * byte + rest
            ],
            "{core}"
        );
        for pair in frames.windows(2) {
            let measured = pair[1].first_input_cycle - pair[0].last_output_cycle;
            assert_eq!(measured, gap, "{core}");
        }
    }
}

#[test]
fn a_halving_takes_three_cycles_for_each_count_above_one() {
    for (name, byte, rest, halving) in [("arith-enc", 3, 25, 52), ("arith-dec", 11, 19, 50)] {
        let mut bench = Bench::new(name);
        for counts in [3, 100, 255, 256] {
            let plain = Vec::from_iter((0..=255).take(counts).cycle().take(FIRST_HALVING + 100));
            assert_eq!(
                bench.measure(&plain).cycles(),
                plain.len() as u64 * byte + rest + halving + 3 * counts.min(255) as u64,
                "{name}, {counts} counts"
            );
        }
    }
}

#[test]
fn held_bytes_leave_at_one_a_cycle() {
    let mut bench = Bench::new(fixed("arith-enc", centred));
    let [short, long] = [1000, 2000].map(|count| bench.measure(&vec![128; count]));
    assert_eq!(long.output_bytes - short.output_bytes, 1500);
    assert_eq!(long.cycles() - short.cycles(), 3 * 1000 + 1500);
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs GATEPRESS_SHARED")]
fn the_corpus() {
    let counts = gatepress_golden::arith::Frequencies::read(&corpus("english-frequencies.txt")[..]);
    let counts = counts.unwrap().counts().map(u32::from);
    let english = Options::default().with("frequencies", counts.to_vec());
    let files = [
        "calgary/paper1",
        "calgary/obj1",
        "calgary/geo",
        "calgary/pic",
        "edge/alphabet",
        "edge/skew",
        "edge/arith-adaptive-long-follow",
        "edge/arith-fixed-long-follow",
    ]
    .map(corpus);
    for (name, limit) in [("arith-enc", 3.1), ("arith-dec", 11.1)] {
        let kind = CoreKind::find(name).unwrap();
        for core in [core(name), kind.configure(&english).unwrap()] {
            let paper1 = Bench::new(core).measure_all(&files)[0];
            assert!(paper1.cycles() as f64 <= limit * files[0].len() as f64);
        }
    }
}
