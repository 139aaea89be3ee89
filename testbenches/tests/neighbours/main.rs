//! What every core owes the blocks on either side of it in a real design.

mod max_frame;
#[path = "../support/mod.rs"]
mod support;
mod watch;

use gatepress_engine::stream::{Ending, Traffic};
use support::{paused, smallest_variants};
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
