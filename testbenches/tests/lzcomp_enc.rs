//! `lzcomp-enc` against the golden codec.

mod support;

use gatepress_engine::stream::{Frame, Random, Traffic};
use gatepress_golden::lzcomp::MAX_BLOCK_BYTES;
use proptest::prelude::*;
use support::{Bench, corpus, noise, patterned, paused, property, prose, wired_round_trip};

const PACKET_BYTES: usize = 1504;

fn bench(window_log2: u32) -> Bench {
    Bench::new(format!("lzcomp-enc --window-log2 {window_log2}"))
}

fn figures(bench: &mut Bench, frames: &[impl AsRef<[u8]>]) -> Vec<Frame> {
    let report = bench.run(frames, &Traffic::default());
    Vec::from_iter(report.frames.iter().map(|frame| frame.figures.unwrap()))
}

fn sustained_cycles(frames: &[Frame]) -> u64 {
    frames.last().unwrap().last_output_cycle + 1 - frames[0].first_input_cycle
}

/// Two copies of `twice`, the second one `reach` bytes after the first.
fn apart(twice: &[u8], reach: usize) -> Vec<u8> {
    [twice, &vec![0; reach - twice.len()], twice].concat()
}

#[test]
fn follows_the_golden_codec() {
    property("lzcomp-enc", 80, patterned(16));
    property("lzcomp-enc --window-log2 8", 60, patterned(24));
    property("lzcomp-enc --window-log2 10 --mtx-v1", 30, patterned(8));
    // So few letters give keys that recur at every short distance, and slots that clash.
    for letters in [2, 4] {
        let plain = prop::collection::vec(0..letters as u8, 0..400);
        property("lzcomp-enc --window-log2 9", 60, plain);
    }
    let stretch = (prop::collection::vec(any::<u8>(), 1..9), 1..40usize);
    let stretches = prop::collection::vec(stretch.prop_map(|(unit, n)| unit.repeat(n)), 0..8);
    property("lzcomp-enc", 60, stretches.prop_map(|all| all.concat()));
}

/// A frame may end in a copy's opening, in a key, or just as a copy is overtaken.
#[test]
fn every_short_length_ends_well() {
    for plain in [prose(1, 40), vec![0; 30], b"abcde".repeat(8)] {
        bench(8).every_length(&plain, 1);
    }
}

#[test]
fn a_reset_at_any_cycle_leaves_a_clean_core() {
    bench(8).reset_at_every_cycle(b"abcabcabc-abcab");
}

#[test]
fn a_frame_may_fill_the_window_but_no_more() {
    for window_log2 in [8, 11] {
        let (mut bench, window) = (bench(window_log2), 1 << window_log2);
        let lengths = [
            window,
            window + 1,
            9,
            3 * window,
            window + 2,
            0,
            window,
            window - 1,
        ];
        let frames = lengths.map(|length| prose(length as u64, length));
        bench.check_frames(&frames);
        for (frame, length) in figures(&mut bench, &frames).iter().zip(lengths) {
            assert_eq!(
                (frame.bad, frame.output_bytes == 0),
                (length > window, length > window)
            );
        }
        for cycle in (0..8 * window as u64).step_by(window / 5) {
            bench.run(&frames[1..3], &paused(2).reset_at(cycle));
        }
    }
}

#[test]
#[ignore = "takes a minute"]
fn the_largest_window_holds_the_longest_block_but_no_more() {
    let frames = [1, 0].map(|more| vec![5; MAX_BLOCK_BYTES as usize + more]);
    let frames = figures(&mut bench(24), &frames);
    assert_eq!([frames[0].bad, frames[1].bad], [true, false]);
}

#[test]
fn each_frame_sets_its_own_slots_and_alphabet() {
    let both_sides = (1..=15).rev().flat_map(|log2| [(1 << log2) + 1, 1 << log2]);
    bench(16).measure_all(&Vec::from_iter(both_sides.map(|length| prose(7, length))));
}

#[test]
fn reaches_and_lengths_are_right_on_both_sides_of_each_edge() {
    // The end of the short keys' reach, the longer shortest copy, and each new digit of distance.
    let reaches = (509..522).chain(10..17).chain(65..73).chain(4097..4105);
    let copies = reaches.flat_map(|reach| [3, 5].map(|length| apart(&noise(1, length), reach)));
    let lengths = [5, 6, 7, 17, 18, 19, 65, 66, 67, 257, 258, 259];
    let long = lengths.map(|length| [300, 900].map(|reach| apart(&noise(2, length), reach)));
    bench(13).measure_all(&Vec::from_iter(copies.chain(long.concat())));
}

#[test]
fn a_copy_may_reach_the_copy_limit_but_no_further() {
    for (limit, acts_as) in [(0, 7232), (8192, 8192)] {
        let mut bench = Bench::new(format!("lzcomp-enc --copy-limit {limit}"));
        let reaching = |reach| apart(&noise(3, 200), reach);
        let frames = bench.measure_all(&[reaching(acts_as), reaching(acts_as + 1)]);
        assert!(frames[0].output_bytes + 150 < frames[1].output_bytes);
        // Copies that double in length come to exactly these limits.
        bench.measure_all(&[noise(4, 113).repeat(200), b"abcd".repeat(5000)]);
    }
}

/// The tables' tags come round every 256 frames at this size, and the frames share their keys.
#[test]
fn no_frame_copies_from_an_earlier_one() {
    let (mut random, text) = (Random::new(1), prose(5, 8000));
    let frame = |index: usize| match index % 256 {
        0 => &text[index / 256..4200],
        _ => &text[..random.below(12) as usize],
    };
    bench(13).measure_all(&Vec::from_iter((0..=512).map(frame)));
}

#[test]
fn its_blocks_pass_through_a_decoder_with_the_same_window() {
    let whole_window = [noise(1, 40), prose(1, 176), noise(1, 40)].concat();
    let plain = [&whole_window[..], &[], &[3; 100]];
    wired_round_trip(
        "lzcomp-enc --window-log2 8",
        "lzcomp-dec --window-log2 8",
        &plain,
    );
}

#[test]
fn the_next_frame_loads_while_this_one_is_coded() {
    let frames = bench(12).measure_all(&[prose(1, 4096), prose(2, 4096), vec![1]]);
    assert_eq!(
        frames[1].first_input_cycle,
        frames[0].first_input_cycle + 4096
    );
    assert!(frames[2].first_input_cycle < frames[0].last_output_cycle);
}

#[test]
fn cycles_are_as_documented() {
    let plain = [
        prose(3, 20_000),
        noise(1, 20_000),
        vec![0; 20_000],
        vec![1],
        vec![],
    ];
    let frames = bench(16).measure_all(&plain);
    let latency = frames[0].first_output_cycle - (frames[1].first_input_cycle - 1);
    let turn = |pair: &[Frame]| pair[1].last_output_cycle - pair[0].last_output_cycle;
    let turns = Vec::from_iter(frames.windows(2).map(turn));
    assert_eq!(
        (latency, frames[0].cycles(), turns),
        (7, 51_370, vec![197_882, 20_950, 822, 25])
    );
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs GATEPRESS_SHARED")]
fn cycles_on_paper1_are_exact() {
    let (mut bench, paper) = (bench(16), corpus("calgary/paper1"));
    let packets = bench.measure_all(&Vec::from_iter(paper.chunks_exact(PACKET_BYTES)));
    assert_eq!(
        [bench.measure(&paper).cycles(), sustained_cycles(&packets)],
        [184_161, 347_818]
    );
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs GATEPRESS_SHARED")]
fn the_corpus_matches() {
    let calgary = ["geo", "obj1", "pic", "progc", "trans"];
    let calgary = calgary.map(|name| corpus(&format!("calgary/{name}")));
    let edge = ["alphabet", "skew"].map(|name| corpus(&format!("edge/{name}")));
    let pages = calgary
        .iter()
        .chain(&edge)
        .flat_map(|file| file.chunks(1 << 16));
    bench(16).measure_all(&Vec::from_iter(pages));
    bench(19).measure(&corpus("calgary/news"));
}
