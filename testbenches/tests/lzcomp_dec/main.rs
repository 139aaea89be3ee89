//! `lzcomp-dec` against the golden codec.

mod blocks;
#[path = "../support/mod.rs"]
mod support;

use blocks::Block;
use gatepress_engine::stream::{Frame, Random, Traffic};
use gatepress_golden::lzcomp::{MAX_BLOCK_BYTES, PRELOAD_BYTES};
use gatepress_golden::mtx;
use proptest::prelude::*;
use support::{Bench, corpus, noise, patterned, paused, property, prose};

const PRELOAD: u32 = PRELOAD_BYTES as u32;

fn bench(window_log2: u32) -> Bench {
    Bench::new(format!("lzcomp-dec --window-log2 {window_log2}"))
}

fn figures(bench: &mut Bench, blocks: &[impl AsRef<[u8]>]) -> Vec<Frame> {
    let report = bench.run(blocks, &Traffic::default());
    Vec::from_iter(report.frames.iter().map(|frame| frame.figures.unwrap()))
}

/// Checks the blocks against the golden codec, and that it has the verdicts that the test is about.
#[track_caller]
fn assert_verdicts(bench: &mut Bench, bad: &[Block], good: &[Block]) {
    let blocks = Vec::from_iter(bad.iter().chain(good).map(Block::bytes));
    bench.check_frames(&blocks);
    let verdicts = Vec::from_iter(figures(bench, &blocks).iter().map(|frame| frame.bad));
    assert_eq!(
        verdicts,
        [vec![true; bad.len()], vec![false; good.len()]].concat()
    );
}

fn of_noise(length: usize) -> Block {
    Block::default().literals(&noise(1, length))
}

#[test]
fn follows_the_golden_codec() {
    property("lzcomp-dec", 80, patterned(16));
    // Copies from the preloaded history make bad frames here, among the good ones.
    property("lzcomp-dec --window-log2 8", 60, patterned(24));
    let run = (0..4u8, prop_oneof![1..6usize, 250..520usize]);
    let runs = prop::collection::vec(run.prop_map(|(byte, count)| vec![byte; count]), 0..8);
    property(
        "lzcomp-dec --window-log2 13",
        60,
        runs.prop_map(|runs| runs.concat()),
    );
}

/// Short items one after another read bytes that were only just written, and wrap round the window.
#[test]
fn items_in_any_order_follow_the_golden_codec() {
    let block = |seed| {
        let mut random = Random::new(seed);
        let mut below = |limit: u32| random.below(limit.into()) as u32;
        let mut block = Block::default();
        while block.length() < 1500 {
            let length = 2 + below(6);
            block = match below(5) {
                0 => block.literals(&[below(256) as u8]),
                1 => block.repeat(2 + 2 * below(3) as i32),
                2 => block.copy(length + below(3), length),
                3 => block.copy(256 - below(3), length),
                _ => block.copy(40 + below(217), 2 + below(39)),
            };
        }
        block
    };
    assert_verdicts(&mut bench(8), &[], &Vec::from_iter((0..8).map(block)));
}

#[test]
fn every_short_length_ends_well() {
    bench(13).every_length(&prose(1, 18), 1);
}

#[test]
fn a_reset_at_any_stage_leaves_a_clean_core() {
    let mut bench = bench(13);
    let block = Block::with_runs()
        .literals(&[9, 1, 9, 5])
        .repeat(2)
        .literals(&[2]);
    let blocks = [block.padded_copy(5, 4, 2).bytes()];
    let frame = bench.run(&blocks, &paused(1)).frames[0].figures.unwrap();
    assert!(!frame.bad);
    let (start, end) = (frame.first_input_cycle, frame.last_output_cycle);
    // Every cycle of the header and of the items, and some of the long set-up around the header.
    let cycles = (1..end).step_by(211).chain(start - 4..start + 90);
    for cycle in cycles.chain(end - 200..=end) {
        bench.run(&blocks, &paused(1).reset_at(cycle));
    }
}

#[test]
fn damage_gets_the_golden_verdict() {
    bench(13).damage(&prose(2, 70), 150);
    let runs = [&[0; 70][..], b"run", &[7; 300], &[0; 9]].concat();
    bench(13).damage(&runs, 100);
}

#[test]
fn blocks_of_mtx_version_1_have_no_flag() {
    let core = "lzcomp-dec --window-log2 13 --mtx-v1";
    property(core, 20, patterned(16));
    let mut bench = Bench::new(core);
    bench.damage(&prose(2, 30), 40);
    let blocks = [Block::default(), of_noise(9).copy(12, 9).repeat(4)];
    let blocks = blocks.map(|block| block.of_mtx_v1().bytes());
    let frames = figures(&mut bench, &blocks);
    let outcomes = Vec::from_iter(frames.iter().map(|frame| (frame.bad, frame.output_bytes)));
    assert_eq!(outcomes, [(false, 0), (false, 19)]);
}

#[test]
fn a_copy_may_run_from_the_preloaded_history_into_the_block() {
    let block = |before: u32| of_noise(9).copy(9 + before, 4 + before);
    assert_verdicts(&mut bench(8), &[], &[0, 1, 2, 200].map(block));
}

#[test]
fn the_preloaded_history_is_whole_in_every_frame() {
    let everything = Block::default().copy(PRELOAD, PRELOAD);
    // The first block overwrites the history that the second one needs.
    assert_verdicts(&mut bench(13), &[], &[everything.clone(), everything]);
}

#[test]
fn a_copy_may_reach_the_start_of_history_but_no_further() {
    let block = |reach| of_noise(5).copy(reach, 4200);
    assert_verdicts(&mut bench(16), &[block(PRELOAD + 6)], &[block(PRELOAD + 5)]);
}

#[test]
fn a_copy_may_reach_the_edge_of_the_window_but_no_further() {
    let blocks = |reach| [2, 100, 256].map(|length| of_noise(300).copy(reach, length));
    assert_verdicts(&mut bench(8), &blocks(257), &blocks(256));
}

#[test]
fn a_copy_may_end_the_block_but_not_pass_it() {
    let block = |claimed| of_noise(20).copy(15, 10).claiming(claimed);
    assert_verdicts(
        &mut bench(13),
        &[block(29), block(21), block(31)],
        &[block(30)],
    );
}

#[test]
fn a_length_may_have_twelve_digits_but_no_more() {
    let block = |digits| of_noise(9).padded_copy(9, 9, digits);
    let longest = of_noise(9).copy((1 << 24) + 1, (1 << 24) + 1).claiming(18);
    assert_verdicts(
        &mut bench(13),
        &[block(13), block(15), longest],
        &[block(12)],
    );
}

#[test]
fn lengths_gain_one_from_a_distance_of_512() {
    let copy = |block: Block, distance: u32| block.copy(distance + 2, 3);
    let block = [510, 511, 512, 513, 1024]
        .into_iter()
        .fold(of_noise(600), copy);
    assert_verdicts(&mut bench(13), &[], &[block]);
}

#[test]
fn each_block_sets_its_own_alphabet() {
    let block = |length: u32| {
        let start = of_noise(3).doubled_to(3, length - 5);
        start.copy(length - 5, 3).repeat(2).repeat(6).bytes()
    };
    // Both sides of each length at which a distance gains a digit.
    let lengths = (1..8).flat_map(|digits| [8u32.pow(digits) + 1, 8u32.pow(digits)]);
    let blocks = Vec::from_iter(lengths.clone().map(block));
    for (frame, length) in figures(&mut bench(22), &blocks).iter().zip(lengths) {
        assert_eq!((frame.bad, frame.output_bytes), (false, length.into()));
    }
}

#[test]
fn runs_of_every_kind_expand_and_must_be_complete() {
    let block = |bytes: &[u8]| Block::with_runs().literals(bytes);
    let bad = [block(&[9, 9]), block(&[9, 1, 9, 1]), block(&[9, 9, 200])];
    let good = [
        block(&[]),
        block(&[9]),
        block(&[9, 9, 0, 9, 0]),
        block(&[9, 9, 1, 5, 9, 2, 6, 9, 3, 7, 8]),
        block(&[9, 9, 9, 9, 9, 255, 0]),
        block(&[0, 0, 0, 0, 4, 0]).copy(3, 3).copy(8, 8),
        Block::default().literals(&[9, 9]),
    ];
    assert_verdicts(&mut bench(13), &bad, &good);
}

#[test]
fn runs_may_expand_to_the_block_limit_but_no_further() {
    // 65,793 runs of 255 are exactly the limit.
    let runs = Block::with_runs().literals(&[9, 9, 255, 1]);
    let longest = runs.doubled_to(3, 1 + MAX_BLOCK_BYTES / 255 * 3);
    let blocks = [longest.clone().literals(&[2]).bytes(), longest.bytes()];
    let frames = figures(&mut bench(18), &blocks);
    assert_eq!([frames[0].bad, frames[1].bad], [true, false]);
    assert_eq!(frames[1].output_bytes, u64::from(MAX_BLOCK_BYTES));
}

#[test]
fn copies_and_runs_give_one_byte_a_cycle() {
    let copy = Block::default().copy(5000, 5000);
    let run = Block::with_runs().literals(&[9, 9, 255, 1]);
    let frames = figures(&mut bench(13), &[copy.bytes(), run.bytes()]);
    let time = |frame: &Frame| frame.last_output_cycle - frame.first_output_cycle;
    // The last few cycles check the padding and close the frame.
    assert_eq!([time(&frames[0]), time(&frames[1])], [5000 + 3, 255 + 6]);
}

#[test]
fn latency_and_the_gap_between_frames_are_as_documented() {
    // The smallest and the largest alphabet.
    let blocks = [2, (1 << 21) + 1].map(|length| of_noise(2).doubled_to(2, length).bytes());
    let frames = figures(&mut bench(22), &blocks);
    let latency = |frame: &Frame| frame.first_output_cycle - frame.first_input_cycle;
    assert_eq!([latency(&frames[0]), latency(&frames[1])], [873, 1013]);
    let between = frames[1].first_input_cycle - frames[0].last_output_cycle - 1;
    assert_eq!(between, 1);
}

#[test]
fn cycles_on_prose_are_exact() {
    assert_eq!(bench(16).measure(&prose(3, 20_000)).cycles(), 37_866);
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs GATEPRESS_SHARED")]
fn cycles_on_paper1_are_exact_whole_and_in_packets() {
    let (paper1, mut bench) = (corpus("calgary/paper1"), bench(16));
    let frames = bench.measure_all(&Vec::from_iter(paper1.chunks_exact(1504)));
    let in_packets = frames.last().unwrap().last_output_cycle - frames[0].first_input_cycle + 1;
    let whole = bench.measure(&paper1).cycles();
    assert_eq!([whole, in_packets], [161_363, 401_716]);
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs GATEPRESS_SHARED")]
fn every_block_of_the_fonts_decodes_in_under_five_cycles_a_byte() {
    let fonts = "Cyreal-ppt-hdmx Exo2-norle Lato-xor PTSans-hdmx SquadaOne Ubuntu-rle";
    let blocks = |font| mtx::blocks(&corpus(&format!("eot/{font}.eot"))).unwrap();
    let blocks = Vec::from_iter(fonts.split(' ').flat_map(blocks));
    let frames = figures(&mut bench(20), &blocks);
    assert!(frames.iter().all(|frame| !frame.bad));
    let cycles: u64 = frames.iter().map(Frame::cycles).sum();
    let bytes: u64 = frames.iter().map(|frame| frame.output_bytes).sum();
    assert!(cycles <= 5 * bytes);
    assert_eq!((cycles, bytes), (5_520_806, 1_231_435));
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs GATEPRESS_SHARED")]
fn the_corpus_matches() {
    let calgary = ["geo", "obj1", "paper1", "pic", "progc", "trans"];
    let edge = ["alphabet", "skew", "lzcomp-cost-overflow"];
    let calgary = calgary.map(|name| corpus(&format!("calgary/{name}")));
    let edge = edge.map(|name| corpus(&format!("edge/{name}")));
    bench(20).measure_all(&[&calgary[..], &edge].concat());
}
