//! srank against the paper, its C program, and bad files.

mod support;

use gatepress_golden::Result;
use gatepress_golden::srank::{self, Coding, Options};
use support::*;

fn options(coding: Coding, contexts_log2: u32, order: u32) -> Options {
    Options::new(coding, contexts_log2, order).unwrap()
}

fn compress(options: &Options, plain: &[u8]) -> Vec<u8> {
    let mut file = Vec::new();
    srank::compress(options, plain, &mut file).unwrap();
    file
}

fn decompress(file: &[u8]) -> Result<Vec<u8>> {
    let mut plain = Vec::new();
    srank::decompress(file, &mut plain).map(|()| plain)
}

fn refusal(file: &[u8]) -> String {
    let error = decompress(file).unwrap_err();
    assert!(error.is_bad_frame());
    error.to_string()
}

/// A file with the header for `coding` and then `bits`, in which spaces are ignored.
fn spelled(coding: Coding, bits: &str) -> Vec<u8> {
    let mut file = compress(&options(coding, 11, 3), b"")[..srank::HEADER_BYTES].to_vec();
    let bits = bits.replace(' ', "");
    let byte = |at| u8::from_str_radix(&format!("{:0<8.8}", &bits[at..]), 2).unwrap();
    file.extend((0..bits.len()).step_by(8).map(byte));
    file
}

/// Runs of zeros on both sides of each length at which their code changes.
fn runs() -> Vec<u8> {
    let mut plain = Vec::new();
    for length in (14..24)
        .chain(126..134)
        .chain([16_383, 16_384, 16_387, 131_087, 131_088, 131_091])
    {
        plain.extend(vec![0; length]);
        plain.push(b'x');
    }
    plain
}

fn generated(name: &str) -> Vec<u8> {
    match name {
        "empty" => Vec::new(),
        "prose" => prose(1, 100_000),
        "noise" => noise(2, 20_000),
        "runs" => runs(),
        _ => panic!("no input called {name}"),
    }
}

/// Input, contexts-log2, order, and the SHA-256 of what the paper's program writes.
#[rustfmt::skip]
const C_ANSWERS: [(&str, u32, u32, &str); 7] = [
    ("empty", 15, 3, "1b4f72e42eaba3712adf2de5909ae53332e40670169510f035b594c19dc0bb86"),
    ("prose", 15, 3, "2f8b239fd4820d46ee519298a6d3f5925b74982c01551296e53157700f92dc8c"),
    ("prose", 18, 3, "b4ba24274ac268fdba78bd7164736946e7acc9394b8adfa384fcca3d38e791b8"),
    ("prose", 11, 2, "89e9cc583e8d43c53aaa94e9a3b214c54aba9d7b8d680a734635d4aa258562a2"),
    ("prose", 13, 1, "8b79ca2a6f0d1e28891c2e0ae73ccf0d56fc055a2e1a4e6f0895321b7c8c4ae9"),
    ("noise", 11, 3, "dd98b475ba4dd1aa7559105e9f6c986dec5150e7fd8fa544b3518be9292509b4"),
    ("runs", 16, 3, "a9caebaa3dda0b56c34855455db4490d521ce44f24bcac882301fd4d39e8ae2d"),
];

/// Runs the paper's program, whose decoder must also be told the order's mask.
fn paper_program(direction: &[&str], options: &Options, input: &[u8]) -> Vec<u8> {
    let size = format!("-C{}", options.contexts_log2 - 10);
    let order = format!("-O{}", options.order);
    let mask = format!("-M{:X}", (1 << (6 * options.order)) - 1);
    c_program(
        "srank",
        &[direction, &[&size, &order, &mask]].concat(),
        input,
    )
}

#[test]
fn generated_inputs_give_the_c_programs_bytes() {
    for (name, contexts_log2, order, hash) in C_ANSWERS {
        let file = compress(
            &options(Coding::Full, contexts_log2, order),
            &generated(name),
        );
        assert_eq!(sha256(&file), hash, "{name} {contexts_log2} {order}");
    }
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs GATEPRESS_SHARED")]
fn the_stored_hashes_are_the_c_programs() {
    let hashes = C_ANSWERS.map(|(name, contexts_log2, order, _)| {
        let options = options(Coding::Full, contexts_log2, order);
        sha256(&paper_program(&[], &options, &generated(name)))
    });
    assert_eq!(hashes, C_ANSWERS.map(|answer| answer.3));
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs GATEPRESS_SHARED")]
fn every_known_answer_is_met() {
    let rows = check_known_answers(
        "srank",
        |flags, plain| {
            let (coding, size) = (flags.value("--coding"), flags.value("--contexts-log2"));
            let order = flags.value("--order").unwrap_or(3);
            compress(&options(coding.unwrap(), size.unwrap(), order), plain)
        },
        |_, file| decompress(file).unwrap(),
    );
    assert!(rows >= 87);
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs GATEPRESS_SHARED")]
fn files_pass_both_ways_with_the_c_program() {
    for name in [
        "calgary/paper1",
        "calgary/obj1",
        "edge/empty",
        "edge/srank-long-run",
    ] {
        let plain = corpus(name);
        for (contexts_log2, order) in [(11, 3), (18, 3), (14, 2), (12, 1)] {
            let options = options(Coding::Full, contexts_log2, order);
            assert!(paper_program(&["-d"], &options, &compress(&options, &plain)) == plain);
            assert!(decompress(&paper_program(&[], &options, &plain)).unwrap() == plain);
        }
        assert!(decompress(&c_program("srank", &["-O4"], &plain)).unwrap() == plain);
    }
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs GATEPRESS_SHARED")]
#[expect(clippy::approx_constant, reason = "6.28 is a figure in the paper")]
fn the_papers_tables_are_met_within_a_hundredth_of_a_bit() {
    #[rustfmt::skip]
    let tables = [
        (2, Coding::Full, 16, [3.70, 3.94, 3.41, 6.28, 3.86, 4.76, 3.69, 3.63, 3.61, 1.15, 3.60, 2.65, 2.79, 2.76]),
        (4, Coding::Hw, 15, [4.23, 4.92, 4.18, 6.10, 4.62, 5.21, 3.84, 4.43, 4.48, 1.91, 4.26, 3.18, 3.24, 3.20]),
        (5, Coding::HwRuns, 16, [4.04, 4.74, 4.00, 6.15, 4.43, 5.02, 3.80, 4.25, 4.32, 1.34, 4.08, 3.03, 3.13, 3.00]),
        (6, Coding::Hw, 16, [4.11, 4.76, 4.04, 6.15, 4.51, 5.23, 3.83, 4.39, 4.42, 1.91, 4.30, 3.17, 3.24, 3.11]),
    ];
    for (table, coding, contexts_log2, figures) in tables {
        // The paper counts no header, and a checksum only in its program's coding.
        let uncounted = srank::HEADER_BYTES + if coding == Coding::Full { 0 } else { 2 };
        for (name, figure) in CALGARY.into_iter().zip(figures) {
            let plain = corpus(&format!("calgary/{name}"));
            let bytes = compress(&options(coding, contexts_log2, 3), &plain).len() - uncounted;
            let ours = 8.0 * bytes as f64 / plain.len() as f64;
            assert!(
                (ours - figure).abs() <= 0.01,
                "Table {table}, {name}: {ours}, not {figure}"
            );
        }
    }
}

#[test]
fn the_hardware_codings_spell_each_code() {
    // With order 3, '@' leaves the context at 0, so all of these bytes share one line.
    let plain = [b"@\x80@\0".as_slice(), &[0; 17]].concat();
    let ranks = "10 01000000  10 10000000  110  111";
    let end = "10 00000000  00000001 00010100";
    for (coding, run) in [
        (Coding::Hw, "0".repeat(17)),
        (Coding::HwRuns, "10 01000000 00010001".into()),
    ] {
        let file = compress(&options(coding, 11, 3), &plain);
        assert_eq!(
            file,
            spelled(coding, &format!("{ranks} {run} {end}")),
            "{coding}"
        );
    }
}

#[test]
fn every_option_round_trips_and_is_read_from_the_header() {
    let plain = [prose(3, 3000), noise(4, 500), vec![7; 200]].concat();
    for coding in Coding::ALL {
        for (contexts_log2, order) in (11..=18).flat_map(|size| [(size, 1), (size, 2), (size, 3)]) {
            let options = options(coding, contexts_log2, order);
            let file = compress(&options, &plain);
            assert_eq!(Options::from_header(&file).unwrap(), options);
            assert!(decompress(&file).unwrap() == plain, "{options:?}");
        }
        assert!(decompress(&compress(&options(coding, 11, 3), &runs())).unwrap() == runs());
    }
}

#[test]
fn both_directions_report_the_same_tokens_and_cover_the_file() {
    let long = [prose(5, 2000), vec![0; 19], vec![1; 300]].concat();
    for coding in Coding::ALL {
        let options = options(coding, 12, 3);
        for plain in [&long[..], &long[..1], &[], &[0; 16], &[0; 17]] {
            let file = compress(&options, plain);
            let encoded = tokens(|sink| srank::trace_compress(&options, plain, sink));
            assert_tokens_cover(&encoded, plain, &file);
            assert_eq!(
                encoded,
                tokens(|sink| srank::trace_decompress(&file[..], sink))
            );
        }
    }
}

#[test]
fn tokens_name_the_byte_its_context_and_its_code() {
    let all = tokens(|sink| srank::trace_compress(&Options::default(), &b"e \0\n"[..], sink));
    let meanings: Vec<_> = all.iter().map(|token| token.meaning.as_str()).collect();
    assert_eq!(
        meanings,
        [
            "header: coding full, contexts-log2 15, order 3",
            "input byte 0 'e', context 0x0000, rank 2, code 1110",
            "input byte 1 ' ', context 0x0025, rank 1, code 110",
            "input byte 2 0x00, context 0x0960, rank 0, code 0",
            "input byte 3 0x0a, context 0x5800, miss, index 10, code 1001010",
            "end after 4 bytes, code 111100000000",
            "Fletcher sums 0x8f and 0x00",
            "zero padding",
        ]
    );
}

#[test]
fn every_truncation_is_named_with_its_place() {
    for coding in Coding::ALL {
        let file = compress(
            &options(coding, 11, 3),
            &[prose(6, 150), vec![0; 300]].concat(),
        );
        for length in 0..file.len() {
            let message = refusal(&file[..length]);
            assert!(
                message.contains(&format!("truncated: it ends at byte {length},")),
                "{message}"
            );
        }
    }
}

#[test]
fn bit_flips_are_refused_unless_they_keep_the_checksum() {
    let plain = prose(7, 200);
    for coding in Coding::ALL {
        let (mut refused, mut total) = (0, 0);
        for file in bit_flips(&compress(&options(coding, 11, 3), &plain)) {
            // A flip can make a run of two billion bytes; the full buffer ends that early.
            let result = srank::decompress(&file[..], &mut [0; 4096][..]);
            refused += usize::from(result.is_err());
            total += 1;
        }
        assert!(
            refused * 100 >= total * 99,
            "{coding}: {refused} of {total}"
        );
    }
}

#[test]
fn each_fault_is_named() {
    let good = compress(&Options::default(), b"");
    let with = |offset: usize, byte| {
        let mut file = good.clone();
        file[offset] = byte;
        file
    };
    let run = |groups: &str| spelled(Coding::HwRuns, &format!("10 00100000 {groups} 00000000"));
    for (file, message) in [
        (b"PK".to_vec(), "byte 0: it does not start with \"srank#1\""),
        (with(6, b'2'), "byte 6: it does not start with"),
        (with(7, b'x'), "byte 7: the coding is 'x'"),
        (
            with(8, 10),
            "byte 8: contexts-log2 is 10, but must be from 11 to 18",
        ),
        (with(8, 255), "byte 8: contexts-log2 is 255"),
        (with(9, 0), "byte 9: order is 0"),
        (with(9, 5), "byte 9: order is 5"),
        (
            with(11, 0x01),
            "its checksum is 0x1000, but its bytes sum to 0x0000",
        ),
        (with(13, 0x10), "its checksum is 0x0001"),
        (
            with(13, 0x01),
            "byte 13: the padding after the checksum is not zero",
        ),
        (
            [&good[..], &[0]].concat(),
            "byte 14: more bytes follow the checksum",
        ),
        (run("00000000"), "byte 10: a run has length 0"),
        (
            run(&("10000000".repeat(4) + "00001000")),
            "a run length has more than 31 bits",
        ),
        (
            run(&"10000000".repeat(5)),
            "a run length has more than 31 bits",
        ),
    ] {
        assert!(refusal(&file).contains(message), "{}", refusal(&file));
    }
}

#[test]
fn spellings_that_no_encoder_writes_are_followed() {
    let sums = "00000000 00000000";
    let padded_run = spelled(
        Coding::Full,
        &format!("1111 00000011 000  1111 00000000 {sums}"),
    );
    assert_eq!(decompress(&padded_run).unwrap(), [0; 16]);
    let short_run = format!("10 00100000 10000011 00000000  10 00000000 {sums}");
    assert_eq!(
        decompress(&spelled(Coding::HwRuns, &short_run)).unwrap(),
        [0; 3]
    );
    // The third literal is already at rank 1. It shifts in all the same, so rank 2 is then '@' too.
    let repeat = "10 01000000  10 10000000  10 01000000  111  10 01000000  01000001 01000011";
    assert_eq!(
        decompress(&spelled(Coding::Hw, repeat)).unwrap(),
        b"@\x80@@"
    );
}

#[test]
fn a_limited_decoder_takes_its_own_coding_up_to_its_size() {
    let limits = options(Coding::Hw, 13, 1);
    let verdict = |coding, contexts_log2| {
        let file = compress(&options(coding, contexts_log2, 3), b"abc");
        srank::decompress_within(&limits, &file[..], Vec::new())
    };
    assert!(verdict(Coding::Hw, 13).is_ok() && verdict(Coding::Hw, 11).is_ok());
    assert!(verdict(Coding::Hw, 14).unwrap_err().is_bad_frame());
    assert!(verdict(Coding::HwRuns, 13).unwrap_err().is_bad_frame());
}

#[test]
fn bad_options_are_named() {
    let mut options = Options::default();
    options.order = 4;
    let error = srank::compress(&options, &b""[..], Vec::new()).unwrap_err();
    assert_eq!(error.to_string(), "order is 4, but must be from 1 to 3");
    let error = "fast".parse::<Coding>().unwrap_err();
    assert_eq!(
        error.to_string(),
        "coding is fast, but must be full, hw or hw-runs"
    );
}

#[test]
fn slow_and_failing_streams_are_handled() {
    let (options, plain) = (Options::default(), prose(8, 500));
    let (mut file, mut copy) = (Vec::new(), Vec::new());
    srank::compress(&options, Trickle(&plain), &mut file).unwrap();
    srank::decompress(Trickle(&file), &mut copy).unwrap();
    assert!(file == compress(&options, &plain) && copy == plain);
    assert_io_errors_surface(&plain, |input, output| {
        srank::compress(&options, input, output)
    });
    assert_io_errors_surface(&file, |input, output| srank::decompress(input, output));
}
