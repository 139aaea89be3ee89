//! Frames in a row: each must start from a fresh model, though no table is cleared.

use crate::support::{Bench, noise, paused, prose};
use crate::{CODINGS, decoder, encoder, mixture, small_cores};
use gatepress_engine::stream::Traffic;

fn traffic() -> Vec<u8> {
    [prose(1, 900), mixture(), noise(1, 300), prose(2, 900)].concat()
}

#[test]
fn thousands_of_mixed_frames_wrap_every_counter() {
    for coding in CODINGS {
        for core in [encoder(coding, 12, 3), decoder(coding, 12)] {
            Bench::new(core).soak(&traffic(), 2000);
        }
    }
}

#[test]
fn a_line_is_forgotten_when_its_frames_number_comes_round() {
    // Each table's tags have a power of two of numbers, so one distance serves all the narrower ones.
    for (core, tag_bits) in [
        (encoder("full", 15, 3), 9),
        (encoder("hw-runs", 18, 3), 12),
        (decoder("full", 15), 9),
        (decoder("hw", 18), 9),
    ] {
        let mut plain = vec![vec![]; 1 << tag_bits];
        plain[0] = traffic();
        plain.push(traffic());
        Bench::new(core).measure_all(&plain);
    }
}

#[test]
fn a_short_beat_gives_the_right_bytes_or_a_bad_frame() {
    for core in small_cores() {
        let mut bench = Bench::new(&core);
        let frames = bench.frames_for(&[mixture(), mixture()]);
        for offset in 1..frames[0].len() as u64 {
            let report = bench.run(&frames, &Traffic::default().split(0, [offset]));
            let bad = Vec::from_iter(report.frames.iter().map(|frame| frame.figures.unwrap().bad));
            let is_partial = core.starts_with("srank-dec") && offset % 4 != 0;
            assert_eq!(bad, [is_partial, false], "{core}, at byte {offset}");
        }
        bench.run(&[&frames[0]; 200], &paused(1).short_beats(0.05));
    }
}
