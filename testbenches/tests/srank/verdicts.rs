//! Files that no encoder writes: the decoder must judge each as the golden codec does.

use crate::support::{Bench, noise, paused};
use crate::{CODINGS, compressed, decoder, mixture};

/// An order-1 file of `codes`, in which spaces are ignored, with the sums of `plain`.
fn spelled(coding: &str, codes: &str, plain: &[u8]) -> Vec<u8> {
    let (first, second) = plain.iter().fold((0, 0), |(first, second), &byte| {
        let first = (first + u32::from(byte)) % 255;
        (first, (second + first) % 255)
    });
    with_bits(coding, &format!("{codes}{first:08b}{second:08b}"))
}

/// An order-1 header, `bits` and padding.
fn with_bits(coding: &str, bits: &str) -> Vec<u8> {
    let bits = bits.replace(' ', "");
    let byte = |at| u8::from_str_radix(&format!("{:0<8.8}", &bits[at..]), 2).unwrap();
    let mut file = compressed(coding, 11, 1, &[]);
    file.truncate(10);
    file.extend((0..bits.len()).step_by(8).map(byte));
    file
}

/// Whether each file is bad. The scoreboard holds the core to the golden codec's bytes and verdict.
fn are_bad(coding: &str, contexts_log2: u32, files: &[Vec<u8>]) -> Vec<bool> {
    let mut bench = Bench::new(decoder(coding, contexts_log2));
    bench.check_frames(files);
    let frames = bench.run(files, &paused(8)).frames;
    Vec::from_iter(frames.iter().map(|frame| frame.figures.unwrap().bad))
}

#[test]
fn truncations_and_bit_flips_get_the_golden_verdict() {
    for coding in CODINGS {
        let mut bench = Bench::new(decoder(coding, 11));
        bench.damage(&mixture(), 400);
        bench.damage(&[], 100);
    }
}

#[test]
fn noise_after_a_header_is_dropped() {
    for coding in CODINGS {
        let mut bench = Bench::new(decoder(coding, 11));
        let good = compressed(coding, 11, 1, &mixture());
        let files = (0..200).map(|seed| [&good[..10], &noise(seed, seed as usize)].concat());
        let files = Vec::from_iter(files.filter(|file| bench.expands_little(file)));
        assert!(files.len() > 100);
        for (seed, file) in (0..).zip(&files) {
            let report = bench.run(&[file, &good], &paused(seed));
            assert!(report.frames[0].figures.unwrap().bad);
        }
    }
}

#[test]
fn only_the_headers_that_fit_are_accepted() {
    for coding in CODINGS {
        let with_byte = |offset: usize, value: u8| {
            let mut file = compressed(coding, 11, 3, &[]);
            file[offset] = value;
            file
        };
        let accepted = |offset: usize, values: &[u8]| {
            let files = Vec::from_iter(values.iter().map(|&value| with_byte(offset, value)));
            let verdicts = values.iter().zip(are_bad(coding, 12, &files));
            Vec::from_iter(verdicts.filter(|(_, bad)| !bad).map(|(&value, _)| value))
        };
        assert_eq!(accepted(7, b"0hr1"), [compressed(coding, 11, 3, &[])[7]]);
        assert_eq!(accepted(8, &[0, 10, 11, 12, 13, 18, 19, 43, 139]), [11, 12]);
        assert_eq!(accepted(9, &[0, 1, 2, 3, 4, 5, 9, 131]), [1, 2, 3, 4]);
    }
}

#[test]
fn a_literal_enters_even_if_its_line_holds_it() {
    // All these bytes have context 0. A true LRU update would leave 00 at rank 2.
    let codes = "10 01000000  10 10000000  10 01000000  111  10 01000000";
    let file = spelled("hw", codes, &[0x40, 0x80, 0x40, 0x40]);
    assert_eq!(are_bad("hw", 11, &[file]), [false]);
    // Index 0 is byte 00, which pushes 20 back to rank 2.
    let file = spelled("full", "10 00000  1110  1111 00000000", &[0, 0x20]);
    assert_eq!(are_bad("full", 11, &[file]), [false]);
}

#[test]
fn short_and_padded_run_lengths_are_followed() {
    let groups = |groups: &str, hits| {
        let codes = format!("10 00100000 {groups} 10 00000000");
        spelled("hw-runs", &codes, &vec![0; hits])
    };
    let files = [
        groups("00000001", 1),
        groups("00000010  10 00100000 00000011", 5),
        groups("10000011 10000000 10000000 10000000 00000000", 3),
    ];
    assert_eq!(are_bad("hw-runs", 11, &files), [false; 3]);

    let excess = |width: usize, excess: usize| {
        let codes = format!("1111 {width:08b} {excess:0width$b} 1111 00000000");
        spelled("full", &codes, &vec![0; excess + 16])
    };
    let files = [excess(1, 0), excess(31, 0), excess(31, 21)];
    assert_eq!(are_bad("full", 11, &files), [false; 3]);
}

#[test]
fn empty_and_overlong_run_lengths_are_bad() {
    let four_groups = "10000001 10000000 10000000 10000000";
    let files = [
        "00000000".to_owned(),
        "10000000 00000000".to_owned(),
        format!("{four_groups} 00001000"),
        format!("{four_groups} 01000000"),
        format!("{four_groups} 10000000 00000000"),
    ]
    .map(|groups| {
        spelled(
            "hw-runs",
            &format!("10 00100000 {groups} 10 00000000"),
            &[0],
        )
    });
    assert_eq!(are_bad("hw-runs", 11, &files), [true; 5]);
}

#[test]
fn a_truncated_length_starts_no_run() {
    // Zeros in place of the missing bits would make a run of 2^30.
    let file = with_bits("full", "1111 00011111 1000");
    let report = Bench::new(decoder("full", 11)).run(&[file], &paused(1));
    let frame = report.frames[0].figures.unwrap();
    assert!(frame.bad && frame.output_bytes <= 1);
}

#[test]
fn the_trailer_must_be_exact() {
    let files = [
        "00000000 00000000",
        "11111111 00000000",
        "00000000 11111111",
        "00000000 00000000 1",
        "00000000 00000000 000001",
        "00000000 00000000 000000 0",
        "00000000 000000",
    ]
    .map(|trailer| with_bits("hw", &format!("10 00000000 {trailer}")));
    assert_eq!(
        are_bad("hw", 11, &files),
        [false, true, true, true, true, true, true]
    );
}
