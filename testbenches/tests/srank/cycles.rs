//! The cycle counts that `docs/cores/srank.md` gives.

use crate::support::{Bench, noise};
use crate::{CODINGS, compressed, decoder, encoder, run_of};
use gatepress_engine::stream::Traffic;
use gatepress_golden::srank::trace_decompress;

/// The zero bits after a file's checksum.
fn padding(file: &[u8]) -> u64 {
    let mut end_of_sums = 0;
    trace_decompress(file, |token| {
        if !token.meaning.to_string().contains("padding") {
            end_of_sums = token.code_bits.end;
        }
    })
    .unwrap();
    8 * file.len() as u64 - end_of_sums
}

/// A decoder's cycles for `plain`, less those of its bytes and of the padding.
fn decoder_overhead(bench: &mut Bench, coding: &str, plain: &[u8]) -> u64 {
    let per_byte = if coding == "full" { 2 } else { 1 };
    let padding = padding(&compressed(coding, 11, 3, plain));
    bench.measure(plain).cycles() - per_byte * plain.len() as u64 - padding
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
fn the_decoder_takes_fixed_cycles_for_each_byte_and_frame() {
    for (coding, overhead, latency) in [("full", 33, 17), ("hw", 34, 15), ("hw-runs", 34, 15)] {
        let mut bench = Bench::new(decoder(coding, 11));
        for plain in [vec![], vec![1], noise(1, 2000), run_of(16)] {
            assert_eq!(
                decoder_overhead(&mut bench, coding, &plain),
                overhead,
                "{coding}"
            );
        }
        let frame = bench.measure(&noise(1, 10));
        assert_eq!(frame.first_output_cycle - frame.first_input_cycle, latency);
    }
}

#[test]
fn a_long_run_holds_up_the_decoder_for_its_code() {
    for (coding, overhead, stalls_by_hits) in [
        ("full", 33, [(17, 2 + 1), (127, 2 + 7), (272, 2 + 9)]),
        ("hw-runs", 34, [(127, 3 + 1), (128, 3 + 2), (16_384, 3 + 3)]),
    ] {
        let mut bench = Bench::new(decoder(coding, 11));
        for (hits, stalls) in stalls_by_hits {
            let measured = decoder_overhead(&mut bench, coding, &run_of(hits));
            assert_eq!(measured, overhead + stalls, "{coding}, {hits}");
        }
    }
}

#[test]
fn the_encoder_clears_one_bank_between_frames() {
    for (core, cleared) in [
        (encoder("hw", 11, 3), 1 << 11),
        (encoder("hw-runs", 16, 3), 1 << 14),
        (encoder("hw", 16, 2), 1 << 12),
        (encoder("hw", 16, 1), 64),
        (encoder("full", 16, 1), 256),
    ] {
        let frames = Bench::new(&core).measure_all(&[[1], [2]]);
        assert_eq!(frames[0].first_input_cycle, cleared + 2, "{core}");
        assert_eq!(
            frames[1].first_input_cycle - frames[0].last_output_cycle,
            cleared,
            "{core}"
        );
    }
}

#[test]
fn the_decoder_clears_only_what_the_last_frame_used() {
    for coding in CODINGS {
        let least = if coding == "full" { 256 } else { 64 };
        let shapes = [(13, 3), (11, 3), (13, 2), (13, 1), (11, 1)];
        let files = shapes.map(|(size, order)| compressed(coding, size, order, b"a"));
        let report = Bench::new(decoder(coding, 13)).run(&files, &Traffic::default());
        let frames = Vec::from_iter(report.frames.iter().map(|frame| frame.figures.unwrap()));
        let gaps = frames
            .windows(2)
            .map(|pair| pair[1].first_input_cycle - pair[0].last_output_cycle);
        assert_eq!(frames[0].first_input_cycle, (1 << 13) + 2);
        assert_eq!(
            Vec::from_iter(gaps),
            [1 << 13, 1 << 11, 1 << 12, least].map(|lines| lines + 1)
        );
    }
}
