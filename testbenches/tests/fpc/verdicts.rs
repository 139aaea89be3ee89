//! `fpc-dec` on bad files. The benches compare each verdict with the golden codec's.

use crate::inputs::{drift, random_file};
use crate::support::{Bench, noise, paused};

/// Also checks that the frame after it is unharmed.
fn is_bad(file: &[u8]) -> bool {
    let mut bench = Bench::new("fpc-dec --table-log2 2");
    let frames = [file, &random_file(2, 9, &[20])];
    bench.check_frames(&frames);
    let report = bench.run(&frames, &paused(1));
    report.frames[0].figures.unwrap().bad
}

#[test]
fn truncations_and_bit_flips() {
    for (block, count) in [(2, 7), (8, 24), (40, 45)] {
        let decoder = format!("fpc-dec --table-log2 3 --block {block}");
        Bench::new(decoder).damage(&drift(1, count), 400);
    }
}

#[test]
fn every_flip_in_the_headers() {
    let mut bench = Bench::new("fpc-dec --table-log2 2");
    let good = random_file(2, 1, &[4, 6]);
    let second_block = random_file(2, 1, &[4]).len();
    for byte in (0..7).chain(second_block..second_block + 6) {
        for bit in 0..8 {
            let mut file = good.clone();
            file[byte] ^= 1 << bit;
            bench.check_frames(&[&file, &good]);
        }
    }
}

#[test]
fn an_empty_frame_is_bad_but_a_lone_header_is_good() {
    assert!(is_bad(&[]));
    assert!(!is_bad(&[2]));
}

#[test]
fn a_larger_table_is_bad() {
    for table_log2 in [3, 21, 29, 32, 255] {
        assert!(is_bad(&random_file(table_log2, 1, &[40])));
    }
}

#[test]
fn a_count_of_zero_or_past_32768_is_bad() {
    assert!(is_bad(&random_file(2, 1, &[0])));
    assert!(is_bad(&random_file(2, 1, &[4, 0, 4])));
    assert!(is_bad(&random_file(2, 1, &[32769])));
}

#[test]
fn only_the_last_block_may_be_odd() {
    assert!(!is_bad(&random_file(2, 1, &[4, 3])));
    assert!(is_bad(&random_file(2, 1, &[3, 4])));
}

#[test]
fn a_length_that_covers_stray_bytes_is_bad() {
    let mut file = random_file(2, 1, &[4]);
    file[4] += 1;
    file.push(0);
    assert!(is_bad(&file));
}

#[test]
fn the_rest_of_a_bad_frame_is_dropped() {
    assert!(is_bad(
        &[random_file(2, 1, &[4, 0]), noise(2, 5000)].concat()
    ));
}
