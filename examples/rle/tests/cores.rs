//! The cores on gatepress's benches, each of which checks them against the golden codec.

use gatepress_testbenches::Options;
use gatepress_testbenches::bench::{Bench, patterned, property};

const PLAIN: &[u8] = b"aaaabccd\0\0\0\0\0\0e";

#[test]
fn the_golden_codec_writes_pairs() {
    let (options, mut packed) = (Options::default().with("max-run", 3), Vec::new());
    let result = rle::codec().compress(&options, &mut &b"aaaab"[..], &mut packed);
    result.unwrap();
    assert_eq!(packed, b"\x03a\x01a\x01b");
}

#[test]
fn random_frames_match_under_pauses() {
    rle::codec();
    for core in [
        "rle-enc",
        "rle-enc --max-run 1",
        "rle-enc --max-run 3",
        "rle-enc --in-width 64 --out-width 32 --lanes 3",
        "rle-dec",
        "rle-dec --out-width 16 --max-frame 5",
    ] {
        property(core, 64, patterned(6));
    }
}

#[test]
fn a_reset_may_come_in_any_cycle() {
    for core in rle::codec().cores() {
        Bench::new(core).reset_at_every_cycle(PLAIN);
    }
}

#[test]
fn thousands_of_frames_match() {
    for core in rle::codec().cores() {
        Bench::new(core).soak(&PLAIN.repeat(20), 2000);
    }
}

#[test]
fn damage_gets_the_golden_verdict() {
    rle::codec();
    Bench::new("rle-dec").damage(PLAIN, 100);
}

#[test]
fn the_encoder_spends_two_cycles_on_each_pair() {
    rle::codec();
    let mut bench = Bench::new("rle-enc");
    let (one_run, ten_runs) = (bench.measure(b"aaaaaaaaaa"), bench.measure(b"ababababab"));
    assert_eq!(ten_runs.cycles() - one_run.cycles(), 2 * 9);
}
