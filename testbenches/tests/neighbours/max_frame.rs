//! `--max-frame`, on every decoder.

use crate::support::{Bench, core, engines_agree, kinds, paused, smallest_variants};
use crate::watch::{plain, watch};
use gatepress_engine::stream::{Random, Traffic};
use gatepress_engine::{EngineKind, PowerUp};
use gatepress_testbenches::{Core, CoreKind, Direction};

fn is_decoder(core: &Core) -> bool {
    core.kind().direction() == Direction::Decode
}

fn decoders() -> impl Iterator<Item = Core> {
    kinds().map(CoreKind::smallest).filter(is_decoder)
}

fn limited(core: &Core, bytes: usize) -> Core {
    let options = core.options().clone().with("max-frame", bytes as u32);
    core.kind().configure(&options).unwrap()
}

#[test]
fn a_frame_may_reach_the_limit_but_no_byte_passes_it() {
    for core in smallest_variants().filter(is_decoder) {
        let beat = core.beat_bytes().1;
        // Under a beat, at and around a power of two of beats, and within a beat.
        for limit in [1, 7 * beat, 8 * beat, 9 * beat, 10 * beat - 1] {
            let most = limit / beat;
            let lengths = [most, most + 1, 0, most + 1, 40, most, 1, most];
            let core = limited(&core, limit);
            let frames = watch(&core, |bench| {
                let frames = bench.frames_for(&lengths.map(|count| plain(&core, count)));
                bench.run(&frames, &Traffic::default());
                bench.run(&frames, &paused(limit as u64).stalls(0.3, 0.7));
            });
            let got = Vec::from_iter(frames.iter().map(|seen| (seen.bytes as usize, seen.bad)));
            let due = lengths.map(|count| (count.min(most) * beat, count > most));
            assert_eq!(got, due.repeat(2), "{core}");
        }
    }
}

#[test]
fn long_damaged_and_good_frames_mix_under_pauses_and_resets() {
    for core in decoders() {
        let core = limited(&core, 12 * core.beat_bytes().1);
        let mut random = Random::new(4);
        let mut frame = |_| {
            let mut frame = core
                .frame_for(&plain(&core, random.below(20) as usize))
                .unwrap();
            if random.below(3) == 0 {
                let at = random.below(frame.len() as u64) as usize;
                frame[at] ^= 1 << random.below(8);
            }
            frame
        };
        let frames = Vec::from_iter((0..150).map(&mut frame));
        let seen = watch(&core, |bench| drop(bench.run(&frames, &paused(7))));
        let bad = seen.iter().filter(|seen| seen.bad).count();
        assert!((40..130).contains(&bad), "{core}: {bad} are bad");

        // Through the limit, the dropping of the rest, and the last beat.
        let mut bench = Bench::new(&core);
        let frames = bench.frames_for(&[plain(&core, 19), plain(&core, 12)]);
        let long = bench.run(&frames, &paused(1)).frames[0].figures.unwrap();
        for cycle in long.last_output_cycle - 40..long.last_output_cycle + 3 {
            bench.run(&frames, &paused(1).reset_at(cycle));
        }
    }
}

#[test]
fn a_few_bytes_that_stand_for_two_gigabytes_cost_one_clearing() {
    let mut bench = Bench::new("srank-dec --coding hw-runs --contexts-log2 11 --max-frame 1504");
    let good = bench.frames_for(&[[0; 1504]]).remove(0);
    // The same header, and a run of 2^31 - 1.
    let run = [0x88, 0x3f, 0xff, 0xff, 0xff, 0xc1, 0xc0, 0, 0, 0];
    let bomb = [&good[..10], &run].concat();
    let report = bench.run(&[&good, &bomb, &good], &Traffic::default());
    let frames = [0, 1, 2].map(|index| report.frames[index].figures.unwrap());
    let outcomes = frames.map(|frame| (frame.output_bytes, frame.bad));
    assert_eq!(outcomes, [(1504, false), (1504, true), (1504, false)]);
    let both = frames[2].last_output_cycle - frames[0].last_output_cycle;
    assert!(both < 2 * 1504 + (1 << 11) + 200, "{both} cycles");
}

#[test]
fn a_frame_keeps_its_latency_and_the_next_waits_until_it_has_left() {
    for core in decoders() {
        let packets = [plain(&core, 100), plain(&core, 100)];
        let free = Bench::new(&core).measure_all(&packets);
        let bound = Bench::new(limited(&core, 1504)).measure_all(&packets);
        assert_eq!(bound[0], free[0], "{core}");
        let soonest = free[1]
            .first_input_cycle
            .max(bound[0].last_output_cycle + 2);
        assert_eq!(bound[1].first_input_cycle, soonest, "{core}");
    }
}

#[test]
fn the_engines_agree_and_no_x_reaches_a_beat() {
    for line in [
        "ahuff-dec --symbols 2 --max-frame 5",
        "fpc-dec --table-log2 0 --max-frame 20",
    ] {
        let core = core(line);
        let frames = [9, 2, 0].map(|count| core.frame_for(&plain(&core, count)).unwrap());
        engines_agree(&core, &[EngineKind::Model, EngineKind::Icarus], &frames);
        Bench::on(&core, EngineKind::Icarus, PowerUp::Unknown).run(&frames, &paused(2));
    }
}

#[test]
fn a_core_that_writes_past_the_limit_fails_even_if_it_then_says_bad() {
    let mut bench = Bench::new("ahuff-dec --max-frame 11");
    bench.core = core("ahuff-dec --max-frame 10");
    let frames = bench.frames_for(&[[7; 20]]);
    assert!(bench.try_run(&frames, &Traffic::default()).is_err());
}
