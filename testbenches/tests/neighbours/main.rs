//! What every core owes the blocks on either side of it in a real design.

mod max_frame;
#[path = "../support/mod.rs"]
mod support;
mod watch;

use gatepress_engine::stream::{Ending, Traffic};
use gatepress_testbenches::Outcome;
use support::{Bench, paused, smallest_variants};
use watch::{plain, watch};

/// A queue without `tkeep` would turn an empty last beat into extra bytes.
#[test]
fn a_good_frame_that_has_bytes_ends_on_its_last_byte() {
    for core in smallest_variants() {
        let samples = Vec::from_iter(core.samples().into_iter().map(|sample| sample.bytes));
        let frames = watch(&core, |bench| {
            let lengths = Vec::from_iter((0..24).map(|count| plain(&core, count)));
            let frames = [samples, bench.frames_for(&lengths)].concat();
            bench.run(&frames, &Traffic::default().ending(Ending::EmptyBeat));
            bench.run(&frames, &paused(1));
        });
        let with_bytes = Vec::from_iter(frames.iter().filter(|seen| !seen.bad && seen.bytes > 0));
        assert!(with_bytes.len() > 40, "{core}");
        for seen in with_bytes {
            assert_ne!(seen.last_beat_bytes, 0, "{core}: {seen:?}");
        }
    }
}

/// A DMA engine sends one when a descriptor ends. The scoreboard lets such a frame be bad, never wrong.
#[test]
fn a_short_beat_in_mid_frame_leaves_the_frame_right_or_bad() {
    for core in smallest_variants() {
        let mut bench = Bench::new(&core);
        let frames = bench.frames_for(&[plain(&core, 12), plain(&core, 5)]);
        let (length, beat) = (frames[0].len() as u64, core.beat_bytes().0 as u64);
        let single = (0..length).map(|offset| vec![offset]);
        // The second of each pair makes up a whole beat, or is an empty one.
        let pairs = (1..beat).flat_map(|offset| [vec![offset, beat], vec![offset, offset]]);
        for (seed, offsets) in (0..).zip(single.chain(pairs)) {
            let traffic = [Traffic::default(), paused(seed)][seed as usize % 2].clone();
            let report = bench.run(&frames, &traffic.split(0, offsets.clone()));
            let is_right = |frame: usize| report.frames[frame].outcome == Outcome::Match;
            assert!(is_right(1), "{core} harms the frame after {offsets:?}");
            let only_empty = offsets.iter().all(|offset| offset % beat == 0);
            assert!(is_right(0) || !only_empty, "{core} refuses {offsets:?}");
        }
        let many = bench.frames_for(&Vec::from_iter(
            (0..60).map(|count| plain(&core, count % 9)),
        ));
        bench.run(&many, &paused(2).short_beats(0.1));
    }
}
