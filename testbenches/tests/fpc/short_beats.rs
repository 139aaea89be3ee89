//! Both cores on short and empty beats in mid-frame. The benches check the bytes of a good frame.

use crate::inputs::drift;
use crate::support::{Bench, paused};
use gatepress_engine::stream::Traffic;

/// Which of these frames end with `tuser`.
fn verdicts(bench: &mut Bench, frames: &[Vec<u8>], traffic: &Traffic) -> Vec<bool> {
    let frames = bench.run(frames, traffic).frames;
    Vec::from_iter(frames.iter().map(|frame| frame.figures.unwrap().bad))
}

#[test]
fn twelve_twelve_and_twenty_four_bytes_end_with_tuser() {
    let (mut bench, frames) = (Bench::new("fpc-enc"), [drift(1, 6), drift(2, 6)]);
    let traffic = Traffic::default().split(0, [12, 24]);
    assert_eq!(verdicts(&mut bench, &frames, &traffic), [true, false]);
}

#[test]
fn an_empty_beat_is_harmless_and_a_short_one_is_bad_at_every_split() {
    for (core, beat) in [("fpc-enc", 8), ("fpc-dec", 16)] {
        let mut bench = Bench::new(format!("{core} --table-log2 2 --block 4"));
        let frames = bench.frames_for(&[drift(3, 5), drift(4, 13), drift(5, 4)]);
        let length = frames[1].len() as u64;
        for first in 0..length {
            for second in first..length {
                let traffic = paused(first + second).split(1, [first, second]);
                let is_short = first % beat != 0 || second % beat != 0;
                let verdicts = verdicts(&mut bench, &frames, &traffic);
                assert_eq!(
                    verdicts,
                    [false, is_short, false],
                    "{core}: {first}, {second}"
                );
            }
        }
    }
}

#[test]
fn short_beats_at_random_spoil_only_their_own_frames() {
    for core in ["fpc-enc", "fpc-dec"] {
        let mut bench = Bench::new(format!("{core} --table-log2 4 --block 6"));
        let plain = Vec::from_iter((0..1000).map(|seed| drift(seed, seed as usize % 23)));
        let frames = bench.frames_for(&plain);
        let verdicts = verdicts(&mut bench, &frames, &paused(6).short_beats(0.05));
        let bad = verdicts.iter().filter(|&&bad| bad).count();
        assert!((100..600).contains(&bad), "{core}: {bad}");
    }
}
