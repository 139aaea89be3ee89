//! Inputs aimed at the forwarding paths, the run counters and the bit packing.

use crate::support::{Bench, noise, paused};
use crate::{CODINGS, compressed, decoder, encoder, run_of, small_cores};
use gatepress_engine::stream::Traffic;

/// Checks `plain` on both cores of each coding, at order 1.
fn check_at_order_1(plain: &[Vec<u8>]) {
    for coding in CODINGS {
        Bench::new(encoder(coding, 11, 1)).check(plain);
        let frames = Vec::from_iter(plain.iter().map(|plain| compressed(coding, 11, 1, plain)));
        Bench::new(decoder(coding, 11)).check_frames(&frames);
    }
}

#[test]
fn a_line_changes_at_every_distance_from_its_last_use() {
    // At order 1 only a byte's low 6 bits make the context, so its top two are free to change rank.
    let cycle_of = |distance: u8| {
        let tops = noise(distance.into(), 400);
        let lows = (0..distance).cycle();
        Vec::from_iter(tops.iter().zip(lows).map(|(top, low)| top & 0xc0 | low))
    };
    check_at_order_1(&Vec::from_iter((1..=8).map(cycle_of)));
}

#[test]
fn exchanges_in_the_literal_list_overlap() {
    // Few symbols crowd the front of the list, where each soon displaces another that is in flight.
    let few = |count: u8| Vec::from_iter(noise(count.into(), 1500).iter().map(|byte| byte % count));
    let halving = Vec::from_iter((128..=255).flat_map(|top| (0..4).map(move |step| top >> step)));
    check_at_order_1(&[few(5), few(9), few(17), few(40), halving, noise(5, 3000)]);
}

#[test]
fn runs_change_their_code_at_each_boundary() {
    let lengths = [
        1, 15, 16, 17, 18, 19, 31, 32, 33, 48, 127, 128, 129, 271, 272,
    ];
    let closed_by_a_miss = lengths.map(run_of);
    let closed_by_the_end = lengths.map(|hits| vec![0; hits]);
    for core in small_cores() {
        let mut bench = Bench::new(core);
        bench.check(&closed_by_a_miss);
        bench.check(&closed_by_the_end);
    }
}

#[test]
fn long_runs_need_more_length_bits() {
    let plain = [16_383, 16_384, 65_551, 65_552, 131_087, 131_088].map(run_of);
    for core in small_cores() {
        let mut bench = Bench::new(core);
        bench.run(&bench.frames_for(&plain), &Traffic::default());
    }
}

#[test]
fn a_run_of_two_million_needs_a_fourth_group() {
    for core in [encoder("hw-runs", 11, 3), decoder("hw-runs", 11)] {
        Bench::new(core).measure(&run_of((1 << 21) + 5));
    }
}

#[test]
fn a_run_escapes_with_the_line_of_its_first_hit() {
    // Two passes give each line of the cycle its own rank-1 byte.
    let decoys = Vec::from_iter((1..=7).flat_map(|symbol| [symbol, symbol + 10]));
    let cycle = |length| Vec::from_iter((1..=7).cycle().take(length));
    let plain =
        (22..34).map(|length| [decoys.clone(), cycle(length), vec![99], cycle(30)].concat());
    check_at_order_1(&Vec::from_iter(plain));
}

#[test]
fn runs_follow_each_other_at_every_bit_offset() {
    let runs = |lead: usize| {
        let lead = [run_of(lead % 16), noise(6, lead / 16)].concat();
        let runs = [19, 20, 21, 20, 140, 19].map(|hits| [vec![0; hits], vec![0xc0]].concat());
        [lead, runs.concat()].concat()
    };
    let plain = Vec::from_iter((0..64).map(runs));
    for core in small_cores() {
        let mut bench = Bench::new(core);
        let frames = bench.frames_for(&plain);
        bench.run(&frames, &Traffic::default());
        bench.run(&frames, &paused(7));
    }
}

#[test]
fn sums_wrap_at_255() {
    let plain = [
        &[0xff][..],
        &[0xfe, 1],
        &[0xfe, 0xff],
        &[0x80, 0x7f],
        &[0xff; 9],
        &[1; 255],
    ];
    small_cores().for_each(|core| Bench::new(core).check(&plain));
}

#[test]
fn a_stalled_frame_end_does_not_harm_the_next_frame() {
    // The tables are fresh, and the next header due, while the last beats still wait.
    let mut bench = Bench::new(encoder("hw-runs", 11, 1));
    let frames = Vec::from_iter((0..40).map(|length| noise(length, length as usize % 9)));
    bench.run(&frames, &paused(1).stalls(0.0, 0.99));
}
