//! `fpc-dec` on good files.

use crate::inputs::{drift, patterned_doubles, random_file, same_hash_every};
use crate::support::{Bench, core, noise, paused, property, wired_round_trip};
use gatepress_engine::stream::Traffic;

/// The data sheet's cycles for a frame of blocks with these counts.
pub fn cycles_for_blocks(counts: impl IntoIterator<Item = usize>) -> u64 {
    let block = |count: usize| count + 1 + count.div_ceil(32).max(3);
    (counts.into_iter().map(block).sum::<usize>() + 8) as u64
}

/// The core, and the files that the benches compress for it. `--block` shapes only the files.
fn decoder(table_log2: u32, block: usize) -> String {
    format!("fpc-dec --table-log2 {table_log2} --block {block}")
}

#[test]
fn follows_the_golden_codec() {
    for (table_log2, block) in [
        (0, 2),
        (1, 4),
        (2, 32),
        (3, 6),
        (5, 34),
        (7, 66),
        (10, 1024),
    ] {
        property(decoder(table_log2, block), 100, patterned_doubles(8));
    }
}

#[test]
fn every_table_size() {
    let plain = [noise(1, 8 * 300).repeat(2), drift(2, 300).repeat(2)].concat();
    for table_log2 in (0..=20).chain([22]) {
        let mut bench = Bench::new(decoder(table_log2, 64));
        bench.run(&bench.frames_for(&[&plain, &plain]), &paused(1));
    }
}

#[test]
fn follows_each_header_up_to_its_own_table_size() {
    let sizes = [6, 0, 6, 2, 5, 5, 1, 3, 4, 6];
    let frames = sizes.map(|table_log2| random_file(table_log2, table_log2.into(), &[200]));
    Bench::new("fpc-dec --table-log2 6").check_frames(&frames);
}

#[test]
fn the_same_hash_at_every_short_distance() {
    let frames = Vec::from_iter((1..=6).map(|period| same_hash_every(period, 60)));
    for table_log2 in [0, 1, 4, 10] {
        Bench::new(decoder(table_log2, 16)).check(&frames);
    }
}

#[test]
fn every_count_around_block_and_code_word_boundaries() {
    for block in [2, 32, 34] {
        Bench::new(decoder(2, block)).every_length(&drift(3, 2 * block + 5), 8);
    }
}

#[test]
fn files_that_end_at_every_place_in_a_beat_with_empty_residuals() {
    Bench::new(decoder(0, 1024)).every_length(&[0; 8 * 70], 8);
}

#[test]
fn blocks_may_differ_in_size_and_hold_any_codes() {
    let mut bench = Bench::new("fpc-dec --table-log2 3");
    for seed in 0..40 {
        let counts = [2 + 2 * seed, 2, 130 - 2 * seed, 4, 1 + seed];
        bench.check_frames(&[random_file(3, seed as u64, &counts)]);
    }
}

#[test]
fn the_default_core_takes_the_largest_blocks() {
    let file = random_file(10, 1, &[32768, 32766, 2, 32767]);
    let report = Bench::new("fpc-dec").run(&[file], &paused(2));
    assert!(!report.frames[0].figures.unwrap().bad);
}

#[test]
fn a_reset_in_any_cycle_gives_a_clean_core() {
    Bench::new(decoder(3, 4)).reset_at_every_cycle(&drift(6, 11));
    Bench::new(decoder(0, 100)).reset_at_every_cycle(&drift(7, 103));
}

#[test]
fn the_encoder_can_be_wired_to_a_larger_decoder() {
    let plain = [drift(8, 101), vec![], noise(9, 8 * 40), vec![0; 8 * 80]];
    let encoder = core("fpc-enc --table-log2 3 --block 20");
    wired_round_trip(encoder, "fpc-dec --table-log2 5", &plain);
}

#[test]
fn cycles_depend_on_the_counts_alone() {
    let mut bench = Bench::new("fpc-dec");
    let shapes: [&[usize]; 6] = [&[], &[1], &[2, 2, 2], &[96, 97], &[1024; 3], &[4096, 5]];
    for counts in shapes {
        let report = bench.run(&[random_file(10, 2, counts)], &Traffic::default());
        let expected = cycles_for_blocks(counts.iter().copied());
        assert_eq!(report.cycles, expected, "{counts:?}");
    }
    for plain in [noise(10, 8 * 2048), vec![0; 8 * 2048]] {
        let frame = bench.measure(&plain);
        assert_eq!(frame.cycles(), cycles_for_blocks([1024; 2]));
    }
}

#[test]
fn the_first_double_follows_the_first_blocks_codes() {
    let mut bench = Bench::new("fpc-dec");
    for (count, latency) in [(2, 11), (96, 11), (97, 12), (1024, 40)] {
        let frame = bench.measure(&drift(11, count));
        assert_eq!(frame.first_output_cycle - frame.first_input_cycle, latency);
    }
}
