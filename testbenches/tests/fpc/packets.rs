//! Both cores on frames that come back to back.

use crate::inputs::{drift, random_file};
use crate::support::{Bench, noise, paused};
use gatepress_engine::stream::Traffic;

const CORES: [&str; 2] = ["fpc-enc", "fpc-dec"];
const PACKET_DOUBLES: usize = 1504 / 8;

/// The cycles from each frame's last output beat to the next one's, for frames of `count` doubles.
fn periods(bench: &mut Bench, count: usize) -> Vec<u64> {
    let plain = Vec::from_iter((0..20).map(|seed| drift(seed, count)));
    let frames = bench.measure_all(&plain);
    let ends = Vec::from_iter(frames.iter().map(|frame| frame.last_output_cycle));
    ends.windows(2).map(|pair| pair[1] - pair[0]).collect()
}

#[test]
fn a_packet_takes_196_cycles_to_encode_and_200_to_decode_at_any_table_size() {
    for table_log2 in [0, 10, 14, 17] {
        for (core, cycles) in CORES.into_iter().zip([196, 200]) {
            let mut bench = Bench::new(format!("{core} --table-log2 {table_log2}"));
            assert_eq!(periods(&mut bench, PACKET_DOUBLES), [cycles; 19], "{core}");
        }
    }
}

#[test]
fn each_frame_costs_the_encoder_eight_cycles() {
    for block in [2, 20, 1024] {
        let mut bench = Bench::new(format!("fpc-enc --block {block}"));
        for count in [0, 1, 2, 3, 8, 20, 41, 1024, 1025] {
            let expected = [count.max(1) as u64 + 8; 19];
            assert_eq!(periods(&mut bench, count), expected, "{count} in {block}s");
        }
    }
}

#[test]
fn each_frame_costs_the_decoder_five_cycles() {
    let mut bench = Bench::new("fpc-dec");
    for count in [1usize, 2, 8, 96, 97, 1024] {
        let block = count + 1 + count.div_ceil(32).max(3);
        assert_eq!(
            periods(&mut bench, count),
            [block as u64 + 5; 19],
            "{count}"
        );
    }
    assert_eq!(periods(&mut bench, 0), [7; 19]);
}

#[test]
fn the_tables_are_cleared_once_after_a_reset() {
    for core in CORES {
        let frame = Bench::new(core).measure(&drift(1, 4));
        assert_eq!(frame.first_input_cycle, 1024 + 2, "{core}");
    }
}

#[test]
fn packets_enter_while_a_long_frames_last_block_leaves() {
    let packet = drift(2, PACKET_DOUBLES);
    let plain = [&noise(3, 8 * 1024), &packet, &packet, &packet, &packet];
    let frames = Bench::new("fpc-enc").measure_all(&plain);
    assert!(frames[3].first_input_cycle < frames[0].last_output_cycle);
    assert_eq!(
        frames[4].first_input_cycle - frames[1].first_input_cycle,
        3 * 196
    );
}

/// Every frame, however short, takes a place in each queue.
#[test]
fn tiny_frames_fill_the_encoders_queues_and_lose_nothing() {
    for block in [2, 4, 18, 1024] {
        let mut bench = Bench::new(format!("fpc-enc --table-log2 1 --block {block}"));
        for most in [0, 3, 7, 40] {
            let frames = Vec::from_iter((0..150).map(|i| noise(i, 8 * (i % (most + 1)) as usize)));
            bench.run(&frames, &paused(most).stalls(0.0, 0.98));
        }
    }
}

#[test]
fn thousands_of_mixed_frames_under_pauses_and_resets() {
    for core in CORES {
        for (table_log2, block) in [(0, 2), (4, 6), (10, 40)] {
            let core = format!("{core} --table-log2 {table_log2} --block {block}");
            Bench::new(core).soak(&drift(4, 90), 2500);
        }
    }
}

/// Empty frames overwrite nothing, so the echo finds the first frame's words unless they are scrubbed.
#[test]
fn a_frame_never_meets_the_one_that_had_its_number() {
    let echoed = noise(5, 8 * 400);
    for (table_log2, numbers) in [(10, 256), (14, 4096)] {
        let mut plain = vec![&[][..]; 2 * numbers + 1];
        plain
            .iter_mut()
            .step_by(numbers)
            .for_each(|frame| *frame = &echoed);
        for core in CORES {
            let mut bench = Bench::new(format!("{core} --table-log2 {table_log2}"));
            bench.run(&bench.frames_for(&plain), &Traffic::default());
        }
    }
}

#[test]
fn files_with_different_tables_follow_each_other() {
    let file = |i: u64| random_file((i * i % 7) as u8, i % 5, &[1 + (i % 60) as usize]);
    Bench::new("fpc-dec --table-log2 6").check_frames(&Vec::from_iter((0..300).map(file)));
}
