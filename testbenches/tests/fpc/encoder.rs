//! `fpc-enc`.

use crate::inputs::{doubles, drift, patterned_doubles, same_hash_every};
use crate::support::{Bench, noise, paused, property};
use gatepress_engine::stream::{Ending, Traffic};
use gatepress_golden::fpc;
use gatepress_testbenches::{Input, Simulation};

fn encoder(table_log2: u32, block: usize) -> String {
    format!("fpc-enc --table-log2 {table_log2} --block {block}")
}

/// The data sheet's cycles for a frame of whole blocks.
pub fn cycles_for_whole_blocks(count: usize, block: usize) -> u64 {
    let pairs = block / 2;
    (count + pairs + (pairs - 1).div_ceil(8) + 16) as u64
}

#[test]
fn follows_the_golden_codec() {
    for (table_log2, block) in [
        (0, 2),
        (1, 4),
        (2, 18),
        (3, 6),
        (5, 20),
        (7, 34),
        (10, 1024),
    ] {
        property(encoder(table_log2, block), 100, patterned_doubles(8));
    }
}

#[test]
fn every_table_size() {
    // The repeat finds what the first pass stored, if the hashes have all their bits.
    let plain = [noise(1, 8 * 300).repeat(2), drift(2, 300).repeat(2)].concat();
    for table_log2 in (0..=20).chain([22]) {
        Bench::new(encoder(table_log2, 64)).run(&[&plain, &plain], &paused(1));
    }
}

#[test]
fn the_same_hash_at_every_short_distance() {
    let frames = Vec::from_iter((1..=6).map(|period| same_hash_every(period, 60)));
    for table_log2 in [0, 1, 4, 10] {
        Bench::new(encoder(table_log2, 16)).check(&frames);
    }
}

#[test]
fn dfcm_wins_only_when_strictly_smaller() {
    // With one word a table, the third double is predicted as 4 by FCM and 6 by DFCM. After a
    // repeat the two predictions tie.
    let frames = Vec::from_iter((0..16).map(|third| doubles([2, 4, third, third, 9])));
    Bench::new(encoder(0, 4)).check(&frames);
}

#[test]
fn every_count_around_block_and_code_word_boundaries() {
    for block in [2, 4, 18, 20, 34] {
        Bench::new(encoder(2, block)).every_length(&drift(3, 2 * block + 5), 8);
    }
}

#[test]
fn counts_around_large_blocks() {
    for block in [1024, 32768] {
        let frames = [block - 1, block, block + 1].map(|count| noise(4, 8 * count));
        Bench::new(encoder(4, block)).run(&frames, &paused(2));
    }
}

#[test]
fn a_partial_double_is_a_bad_frame() {
    let plain = drift(5, 6);
    let mut bench = Bench::new(encoder(2, 4));
    bench.every_length(&plain, 1);
    for length in 0..plain.len() {
        let report = bench.run(&[&plain[..length], &plain], &paused(3));
        let bad = Vec::from_iter(report.frames.iter().map(|frame| frame.figures.unwrap().bad));
        assert_eq!(bad, [length % 8 != 0, false], "{length} bytes");
    }
}

#[test]
fn the_doubles_before_a_partial_one_still_make_a_sound_file() {
    let plain = drift(5, 8);
    let mut bench = Bench::new(encoder(2, 4));
    for length in [3, 8 * 4 + 1, 8 * 7 + 7] {
        let (inputs, mut file) = ([Input::bytes("ragged", &plain[..length])], Vec::new());
        let report = Simulation::new(&bench.core).run(&mut *bench.engine, &inputs, &mut file);
        assert!(report.unwrap().frames[0].figures.unwrap().bad);
        let mut restored = Vec::new();
        fpc::decompress(&file[..], &mut restored).unwrap();
        assert_eq!(restored, plain[..length / 8 * 8]);
    }
}

#[test]
fn a_reset_in_any_cycle_gives_a_clean_core() {
    Bench::new(encoder(3, 4)).reset_at_every_cycle(&drift(6, 11));
    Bench::new(encoder(0, 20)).reset_at_every_cycle(&drift(7, 45));
}

/// The larger sizes are those on each side of a doubling of the queues.
#[test]
fn no_block_size_stalls_its_input_or_overflows_its_queues() {
    let tight = [74, 76, 194, 196, 436, 438, 918, 920, 1882, 1884];
    for block in (2..=36).step_by(2).chain(tight) {
        let count = block * (4 + 400 / block);
        let plain = noise(8, 8 * count);
        let mut bench = Bench::new(encoder(1, block));
        let expected = cycles_for_whole_blocks(count, block);
        assert_eq!(bench.measure(&plain).cycles(), expected, "block {block}");
        let odd = &plain[8..];
        bench.run(&[&plain, odd], &paused(4).stalls(0.0, 0.95));
    }
}

#[test]
fn a_short_frame_takes_the_same_cycles_whatever_it_holds() {
    let mut bench = Bench::new("fpc-enc");
    for count in [1usize, 2, 3, 17, 18, 19, 1000] {
        let pairs = count.div_ceil(2);
        let code_words = if pairs > 1 { pairs.div_ceil(8) } else { 0 };
        for plain in [noise(9, 8 * count), vec![0; 8 * count]] {
            let expected = (count + pairs + code_words + 17) as u64;
            assert_eq!(bench.measure(&plain).cycles(), expected, "{count} doubles");
        }
    }
    assert_eq!(bench.measure(&[]).cycles(), 18);
}

#[test]
fn a_block_starts_to_leave_16_cycles_after_its_last_double() {
    for block in [32, 1024] {
        let frame = Bench::new(encoder(2, block)).measure(&noise(10, 16 * block));
        let last_double = frame.first_input_cycle + block as u64 - 1;
        assert_eq!(frame.first_output_cycle - last_double, 16);
    }
}

#[test]
fn an_empty_last_beat_costs_one_cycle() {
    let mut bench = Bench::new("fpc-enc");
    let mut cycles = |ending| {
        let traffic = Traffic::default().ending(ending);
        bench.run(&[drift(12, 9)], &traffic).cycles
    };
    assert_eq!(cycles(Ending::EmptyBeat), cycles(Ending::WithData) + 1);
}
