//! `ahuff-enc` and `ahuff-dec` against the golden codec.

mod support;

use gatepress_engine::EngineKind;
use gatepress_engine::stream::{Frame, Random, Traffic};
use gatepress_golden::ahuff::{self, MAX_FRAME_SYMBOLS};
use proptest::prelude::*;
use support::{
    Bench, core, corpus, engines_agree, patterned, paused, property, prose, wired_round_trip,
};

/// Both ends of each range of table depths, port widths and primings, and of the crown, and some sizes between.
const ALPHABETS: [u32; 12] = [2, 3, 5, 16, 17, 37, 255, 256, 259, 307, 511, 512];

fn encoder(alphabet: u32) -> String {
    format!("ahuff-enc --symbols {alphabet}")
}

fn decoder(alphabet: u32) -> String {
    format!("ahuff-dec --symbols {alphabet}")
}

fn both(alphabet: u32) -> [String; 2] {
    [encoder(alphabet), decoder(alphabet)]
}

/// The plain file of these symbols.
fn spell(alphabet: u32, symbols: impl IntoIterator<Item = u32>) -> Vec<u8> {
    let width = if alphabet > 256 { 2 } else { 1 };
    let bytes = |symbol: u32| symbol.to_le_bytes().into_iter().take(width);
    symbols.into_iter().flat_map(bytes).collect()
}

fn random_symbols(alphabet: u32, count: u32) -> Vec<u8> {
    let mut random = Random::new(alphabet.into());
    let symbols = (0..count).map(|_| random.below(alphabet.into()) as u32);
    spell(alphabet, symbols)
}

/// The bits of a file's codes, without the stop bit and padding.
fn code_bits(alphabet: u32, plain: &[u8]) -> u64 {
    let mut file = Vec::new();
    ahuff::compress(&ahuff::Options::new(alphabet).unwrap(), plain, &mut file).unwrap();
    8 * file.len() as u64 - 1 - u64::from(file.last().unwrap().trailing_zeros())
}

fn figures(bench: &mut Bench, frames: &[impl AsRef<[u8]>], traffic: &Traffic) -> Vec<Frame> {
    let report = bench.run(frames, traffic);
    Vec::from_iter(report.frames.iter().map(|frame| frame.figures.unwrap()))
}

/// Each frame is bad, and the good one after it is unharmed.
#[track_caller]
fn assert_bad(bench: &mut Bench, bad: &[Vec<u8>], good: &[u8]) {
    let frames = Vec::from_iter(bad.iter().flat_map(|frame| [frame, good]));
    bench.check_frames(&frames);
    let verdicts = figures(bench, &frames, &paused(0));
    let verdicts = Vec::from_iter(verdicts.iter().map(|frame| frame.bad));
    assert_eq!(verdicts, [true, false].repeat(bad.len()));
}

#[test]
fn both_cores_follow_the_golden_codec() {
    for alphabet in ALPHABETS {
        for core in both(alphabet) {
            // An odd multiplier spreads the bytes over the upper symbols too.
            let spread = move |byte: u8| u32::from(byte) * 257 % alphabet;
            let plain = patterned(8);
            let plain = plain.prop_map(move |bytes| spell(alphabet, bytes.into_iter().map(spread)));
            property(core, 24, plain);
        }
    }
}

/// The builder's own test covers every size; here a spread of them meets the golden codec.
#[test]
fn alphabets_of_any_size_start_from_the_right_tree() {
    for alphabet in (6..=256).chain(260..=510).step_by(19) {
        for core in both(alphabet) {
            Bench::new(core).measure(&random_symbols(alphabet, 2 * alphabet));
        }
    }
}

#[test]
fn every_short_length_ends_well() {
    for core in both(256) {
        Bench::new(core).every_length(&prose(1, 20), 1);
    }
    // One-bit codes put the stop bit at every place in its byte.
    for core in both(2) {
        Bench::new(core).every_length(&random_symbols(2, 26), 1);
    }
    for core in both(307) {
        Bench::new(core).every_length(&random_symbols(307, 6), 2);
    }
}

#[test]
fn a_reset_in_any_cycle_leaves_a_clean_core() {
    for core in both(8) {
        Bench::new(core).reset_at_every_cycle(&[7, 7, 3, 6, 6, 6, 1, 7, 5, 4, 7, 7]);
    }
}

#[test]
fn a_reset_in_any_cycle_of_priming_leaves_a_clean_core() {
    let plain = spell(259, [256, 257, 258, 0]);
    for core in both(259) {
        let mut bench = Bench::new(core);
        let frames = bench.frames_for(&[&plain]);
        let ready = bench.measure(&plain).first_input_cycle;
        // The turn from building to priming, and the last counts.
        for cycle in (510..540).chain(ready - 60..ready) {
            bench.run(&frames, &Traffic::default().reset_at(cycle));
        }
    }
}

#[test]
fn swaps_in_quick_succession_and_far_apart() {
    for alphabet in [3, 4, 16, 256, 300] {
        let last = alphabet - 1;
        let files = [
            // One leaf rises to the top, swapping at several levels for each symbol.
            spell(alphabet, [last; 900]),
            // The longest scans: each leaf ties with all those ahead of it.
            spell(alphabet, (0..alphabet).rev().cycle().take(700)),
            // The two heaviest nodes trade places under the code being read next.
            spell(alphabet, [0, last, last, 0].repeat(400)),
            // A new favourite overtakes the old one by way of the subtrees between them.
            spell(alphabet, [[0; 300], [last; 300], [1; 300]].concat()),
        ];
        for core in both(alphabet) {
            Bench::new(core).check(&files);
        }
    }
}

/// Each symbol is `1 / odds` less likely than the one before it, and a new one leads in each burst. So
/// the tree is lopsided, and whole subtrees rise through the crown and sink out of it.
fn drifting(alphabet: u32, odds: u64, burst: u32) -> Vec<u8> {
    let mut random = Random::new(odds + u64::from(burst));
    let symbol = |step: u32| {
        let rank = (0..).find(|_| random.below(odds) == 0).unwrap();
        (rank + step / burst * 7) % alphabet
    };
    spell(alphabet, (0..1200).map(symbol))
}

#[test]
fn subtrees_move_into_and_out_of_the_crown() {
    for alphabet in [8, 17, 40, 259] {
        let shapes = [(2, 1200), (2, 40), (3, 150), (6, 9), (12, 300)];
        let files = shapes.map(|(odds, burst)| drifting(alphabet, odds, burst));
        for core in both(alphabet) {
            Bench::new(core).check(&files);
        }
    }
}

#[test]
fn a_symbol_outside_the_alphabet_makes_a_bad_frame() {
    for (alphabet, outside) in [
        (2, &[2, 255][..]),
        (255, &[255]),
        (259, &[259, 512, 0x8001]),
        (512, &[512, 1024, 0xffff]),
    ] {
        let placed = |&symbol: &u32| {
            [&[symbol][..], &[symbol, 0, 1], &[1, 0, 1, 1, symbol]]
                .map(|symbols| spell(alphabet, symbols.iter().copied()))
        };
        let bad = Vec::from_iter(outside.iter().flat_map(placed));
        let good = random_symbols(alphabet, 9);
        assert_bad(&mut Bench::new(encoder(alphabet)), &bad, &good);
    }
}

#[test]
fn half_a_symbol_makes_a_bad_frame() {
    let good = random_symbols(307, 5);
    let bad = [1, 3, 9].map(|length| good[..length].to_vec());
    assert_bad(&mut Bench::new(encoder(307)), &bad, &good);
}

#[test]
fn a_missing_or_misplaced_stop_bit_makes_a_bad_frame() {
    let mut bench = Bench::new(decoder(256));
    let good = bench.frames_for(&[b"ok"]).remove(0);
    // Every first code has eight bits.
    let bad = [
        &[][..],
        &[0],
        &[0x41, 0],
        &[0x80, 0, 0],
        &[0x41],
        &[0x41, 0xc0],
    ];
    assert_bad(&mut bench, &bad.map(<[u8]>::to_vec), &good);
}

#[test]
fn damage_gets_the_golden_verdict() {
    Bench::new(decoder(256)).damage(&prose(2, 50), 150);
    for alphabet in [2, 5, 307] {
        Bench::new(decoder(alphabet)).damage(&random_symbols(alphabet, 30), 60);
    }
}

#[test]
fn any_bytes_get_the_golden_verdict() {
    let noise = |seed| support::noise(seed, seed as usize);
    for alphabet in [3, 37, 256, 512] {
        Bench::new(decoder(alphabet)).check_frames(&Vec::from_iter((0..24).map(noise)));
    }
}

/// The longest frame. Each symbol outweighs all the rarer ones but the next, so that the tree is as deep
/// as it can be when the rarest comes last.
fn longest_frame_with_the_longest_code(alphabet: u32) -> Vec<u8> {
    const PRIMED_WEIGHT: usize = 3;
    let mut weights = vec![PRIMED_WEIGHT; 3];
    while weights.len() < alphabet as usize {
        weights.push(1 + weights[..weights.len() - 1].iter().sum::<usize>());
    }
    let mut plain = Vec::new();
    for (symbol, weight) in (0..).zip(weights) {
        plain.resize(plain.len() + weight - PRIMED_WEIGHT, symbol);
    }
    plain.resize(MAX_FRAME_SYMBOLS as usize - 1, alphabet as u8 - 1);
    plain.reverse();
    plain.push(0);
    plain
}

#[test]
fn the_longest_frame_is_good_and_has_room_for_its_longest_code() {
    let plain = longest_frame_with_the_longest_code(32);
    let last_code = code_bits(32, &plain) - code_bits(32, &plain[..plain.len() - 1]);
    assert_eq!(last_code, 31);
    for core in both(32) {
        let frame = Bench::new(core).measure(&plain);
        let plain_bytes = frame.input_bytes.max(frame.output_bytes);
        assert_eq!(plain_bytes, u64::from(MAX_FRAME_SYMBOLS));
    }
}

#[test]
fn one_symbol_more_makes_a_bad_frame() {
    let symbols = MAX_FRAME_SYMBOLS as usize + 1;
    // With two symbols, the commoner one's code is a single 0.
    let file = [vec![0; symbols / 8], vec![0x80]].concat();
    for (core, too_long) in both(2).into_iter().zip([vec![0; symbols], file]) {
        let mut bench = Bench::new(core);
        let good = bench.frames_for(&[[1, 0, 1]]).remove(0);
        let frames = figures(&mut bench, &[too_long, good], &Traffic::default());
        assert_eq!([frames[0].bad, frames[1].bad], [true, false]);
    }
}

#[test]
fn wide_cores_agree_on_other_engines_and_with_each_other() {
    let plain = [random_symbols(307, 12), Vec::new()];
    for line in both(307) {
        let core = core(&line);
        let frame = core.frame_for(&plain[0]).unwrap();
        engines_agree(core, &[EngineKind::Model, EngineKind::Icarus], &[frame]);
    }
    wired_round_trip(encoder(307), decoder(307), &plain);
}

#[test]
fn a_symbol_that_swaps_nothing_takes_the_documented_cycles() {
    // Codes of 1, 4 and 8 bits. The first four levels are the crown.
    for (alphabet, each) in [(2, [2, 2]), (16, [2, 3]), (256, [6, 7])] {
        for (core, each) in both(alphabet).into_iter().zip(each) {
            let mut bench = Bench::new(&core);
            // Counting a fresh tree's symbols in order swaps no nodes.
            let mut cycles = |count| {
                let plain = spell(alphabet, (0..alphabet).cycle().take(count));
                bench.measure(&plain).cycles()
            };
            assert_eq!(cycles(768) - cycles(256), 512 * each, "{core}");
        }
    }
}

#[test]
fn a_short_frame_has_the_documented_latency() {
    let latencies = both(256).map(|core| {
        let frame = Bench::new(core).measure(&[0, 1]);
        frame.first_output_cycle - frame.first_input_cycle
    });
    assert_eq!(latencies, [30, 23]);
}

#[test]
fn the_gap_between_frames_is_as_documented() {
    for (alphabet, gap) in [
        (2, 5),
        (256, 513),
        (512, 1025),
        (259, 747),
        (307, 902),
        (511, 1380),
    ] {
        for core in both(alphabet) {
            let frames = Bench::new(&core).measure_all(&[[]; 2]);
            let between = frames[1].first_input_cycle - frames[0].last_output_cycle - 1;
            assert_eq!(between, gap, "{core}");
        }
    }
}

#[test]
fn cycles_on_prose_are_exact() {
    let cycles = both(256).map(|core| Bench::new(core).measure(&prose(3, 20_000)).cycles());
    assert_eq!(cycles, [48_013, 66_307]);
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs GATEPRESS_SHARED")]
fn cycles_on_paper1_are_exact_whole_and_in_packets() {
    let paper1 = corpus("calgary/paper1");
    let packets = Vec::from_iter(paper1.chunks_exact(1504));
    let cycles = both(256).map(|core| {
        let mut bench = Bench::new(core);
        let frames = bench.measure_all(&packets);
        let in_packets = frames.last().unwrap().last_output_cycle - frames[0].first_input_cycle + 1;
        [bench.measure(&paper1).cycles(), in_packets]
    });
    assert_eq!(cycles, [[188_146, 359_465], [257_531, 430_962]]);
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs GATEPRESS_SHARED")]
fn the_corpus_matches() {
    let calgary = "bib book1 book2 geo news obj1 obj2 paper2 pic progc progl progp trans";
    let calgary = calgary.split(' ').map(|name| format!("calgary/{name}"));
    let edge = ["empty", "one-byte", "alphabet", "skew"].map(|name| format!("edge/{name}"));
    let files = Vec::from_iter(calgary.chain(edge).map(|name| corpus(&name)));
    for core in both(256) {
        Bench::new(core).measure_all(&files);
    }
    for core in [both(307), both(512)].concat() {
        Bench::new(core).measure(&corpus("edge/symbols-307.u16"));
    }
}
