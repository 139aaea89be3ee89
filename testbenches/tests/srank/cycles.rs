//! The cycle counts that `docs/cores/srank.md` gives.

use crate::support::{Bench, noise};
use crate::{CODINGS, decoder, encoder, run_of};

/// The cycles of `plain` alone, less one for each byte.
fn overhead(bench: &mut Bench, plain: &[u8]) -> u64 {
    bench.measure(plain).cycles() - plain.len() as u64
}

#[test]
fn the_encoder_takes_a_cycle_a_byte_and_a_fixed_overhead() {
    for (coding, overhead) in [("full", 20), ("hw", 19), ("hw-runs", 20)] {
        let mut bench = Bench::new(encoder(coding, 11, 3));
        for plain in [vec![1], noise(1, 2000), run_of(16), run_of(13).repeat(20)] {
            let frame = bench.measure(&plain);
            assert_eq!(frame.cycles(), plain.len() as u64 + overhead, "{coding}");
            assert_eq!(frame.first_output_cycle - frame.first_input_cycle, 9);
        }
    }
}

#[test]
fn a_long_run_holds_up_the_encoder_only_for_its_length() {
    for (coding, stalls_by_hits) in [
        ("full", [(17, 2), (271, 2), (272, 3)]),
        ("hw-runs", [(127, 1), (128, 2), (16_384, 3)]),
    ] {
        let mut bench = Bench::new(encoder(coding, 11, 3));
        for (hits, stalls) in stalls_by_hits {
            let cycles = bench.measure(&run_of(hits)).cycles();
            assert_eq!(cycles, hits as u64 + 1 + 20 + stalls, "{coding}, {hits}");
        }
    }
}

#[test]
fn the_decoder_takes_a_cycle_a_byte_and_a_fixed_overhead() {
    for coding in CODINGS {
        let mut bench = Bench::new(decoder(coding, 11));
        // In `full`, noise would meet the literals of the next test.
        let varied = if coding == "full" {
            b" e".repeat(9)
        } else {
            noise(1, 2000)
        };
        for plain in [vec![0], vec![0x80], varied, vec![0; 16]] {
            assert_eq!(overhead(&mut bench, &plain), 21, "{coding}, {plain:?}");
        }
    }
}

#[test]
fn a_literal_that_the_last_exchange_moved_takes_a_cycle_more() {
    // The first byte, 0x44, changes places with (0x44 / 2) XOR 1.
    let mut bench = Bench::new(decoder("full", 11));
    for (second, cycles) in [(0x41, 21), (0x23, 22), (0x44, 22)] {
        assert_eq!(overhead(&mut bench, &[0x44, second, 0]), cycles, "{second}");
    }
}

#[test]
fn a_long_run_holds_up_the_decoder_for_its_code() {
    for (coding, stalls_by_hits) in [
        ("full", [(17, 2 + 1), (127, 2 + 7), (272, 2 + 9)]),
        ("hw-runs", [(127, 3 + 1), (128, 3 + 2), (16_384, 3 + 3)]),
    ] {
        let mut bench = Bench::new(decoder(coding, 11));
        for (hits, stalls) in stalls_by_hits {
            // The literal is one that a run of zeros never moves.
            let plain = [vec![0; hits], vec![0x80]].concat();
            assert_eq!(
                overhead(&mut bench, &plain),
                21 + stalls,
                "{coding}, {hits}"
            );
        }
    }
}

#[test]
fn frames_in_a_row_cost_the_same_few_cycles_at_every_size() {
    for (coding, encoder_cycles) in [("full", 18), ("hw", 17), ("hw-runs", 18)] {
        for size in [11, 15, 18] {
            for (core, cycles) in [
                (encoder(coding, size, 3), encoder_cycles),
                (decoder(coding, size), 19),
            ] {
                let frames = Bench::new(&core).measure_all(&[[0; 16]; 40]);
                for pair in frames[1..].windows(2) {
                    let period = pair[1].last_output_cycle - pair[0].last_output_cycle;
                    assert_eq!(period, 16 + cycles, "{core}");
                }
            }
        }
    }
}

#[test]
fn a_reset_takes_a_cycle_for_each_row_of_the_map() {
    for (core, rows) in [
        (encoder("hw-runs", 16, 3), 1 << 12),
        (encoder("hw", 16, 1), 4),
        (encoder("full", 16, 1), 256),
        (decoder("hw", 13), 1 << 7),
        (decoder("full", 13), 1 << 10),
    ] {
        let frame = Bench::new(&core).measure(&[1]);
        assert_eq!(frame.first_input_cycle, rows + 2, "{core}");
    }
}
