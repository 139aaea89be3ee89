//! FPC against its C program, and bad files.

mod support;

use std::process::Command;

use gatepress_golden::fpc::{self, MAX_BLOCK, Options};
use gatepress_golden::{Error, Result};
use support::*;

fn options(table_log2: u32, block: u32) -> Options {
    Options::new(table_log2, block).unwrap()
}

fn compress(options: &Options, plain: &[u8]) -> Vec<u8> {
    let mut file = Vec::new();
    fpc::compress(options, plain, &mut file).unwrap();
    file
}

fn decompress(file: &[u8]) -> Result<Vec<u8>> {
    let mut plain = Vec::new();
    fpc::decompress(file, &mut plain).map(|()| plain)
}

fn refusal(file: &[u8]) -> String {
    let error = decompress(file).unwrap_err();
    assert!(error.is_bad_frame());
    error.to_string()
}

/// Values that repeat, step evenly or change in their low bytes, so that every code occurs.
fn doubles(seed: u64, count: usize) -> Vec<u8> {
    let mut random = Random(seed);
    let mut values = vec![0u64; 2];
    while values.len() < count + 2 {
        let (before, last) = (values[values.len() - 2], values[values.len() - 1]);
        let base = match random.below(3) {
            0 => values[random.below(values.len().min(20))],
            1 => last.wrapping_add(last.wrapping_sub(before)),
            _ => last,
        };
        values.push(base ^ random.word().unbounded_shr(random.below(90) as u32));
    }
    values[2..]
        .iter()
        .flat_map(|value| value.to_le_bytes())
        .collect()
}

/// The count of doubles, table-log2, and the SHA-256 of what the paper's program writes.
#[rustfmt::skip]
const C_ANSWERS: [(usize, u32, &str); 6] = [
    (0, 10, "01ba4719c80b6fe911b091a7c05124b64eeece964e09c058ef8f9805daca546b"),
    (1, 10, "c9fc3d8e93c08d88974a31f85a549f9d9fc036b75cfa9e4275d49ea5fe94c91a"),
    (999, 0, "0190e6724647b7887cf077d06d6ffa9fc593965d48513a0dee28c6deb210e105"),
    (32_768, 4, "89a8075b10be0474a071d2d0ce0110f5bc52453d0e93d80c16af2a5fa9b97b27"),
    (32_770, 10, "6105b995c7946dde45fe93f218873b8515a80084c01efc7c8a1c4e3eb91bb087"),
    (70_000, 20, "23fa24663861055da2907522526f9f0555ec71ab2563a871cdc3c6b62944810d"),
];

#[test]
fn generated_inputs_give_the_c_programs_bytes() {
    for (count, table_log2, hash) in C_ANSWERS {
        let (plain, options) = (doubles(1, count), options(table_log2, MAX_BLOCK));
        assert_eq!(
            sha256(&compress(&options, &plain)),
            hash,
            "{count} {table_log2}"
        );
    }
}

#[test]
fn the_generated_inputs_use_every_code() {
    let file = compress(&options(0, 1000), &doubles(1, 999));
    assert!((0..16).all(|code| file[7..507].iter().any(|byte| byte >> 4 == code)));
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs GATEPRESS_SHARED")]
fn the_stored_hashes_are_the_c_programs() {
    let hashes = C_ANSWERS.map(|(count, table_log2, _)| {
        sha256(&c_program(
            "fpc",
            &[&table_log2.to_string()],
            &doubles(1, count),
        ))
    });
    assert_eq!(hashes, C_ANSWERS.map(|answer| answer.2));
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs GATEPRESS_SHARED")]
fn every_known_answer_is_met() {
    let rows = check_known_answers(
        "fpc",
        |flags, plain| {
            let (size, block) = (flags.value("--table-log2"), flags.value("--block"));
            compress(&options(size.unwrap(), block.unwrap()), plain)
        },
        |_, file| decompress(file).unwrap(),
    );
    assert!(rows >= 20);
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs GATEPRESS_SHARED")]
fn files_pass_both_ways_with_the_c_program() {
    let odd_past_a_block = doubles(2, 32_771);
    let files = [
        "f64/city_temperature.f64",
        "edge/odd-count.f64",
        "edge/empty",
    ]
    .map(corpus);
    for plain in files.into_iter().chain([odd_past_a_block]) {
        for (table_log2, block) in [(0, 2), (10, 1024), (16, MAX_BLOCK)] {
            let ours = compress(&options(table_log2, block), &plain);
            assert!(c_program("fpc", &[], &ours) == plain);
            let theirs = c_program("fpc", &[&table_log2.to_string()], &plain);
            assert!(decompress(&theirs).unwrap() == plain);
        }
    }
    let published = decompress(&corpus("f64/burtscher_test.L20.fpc")).unwrap();
    assert!(published == corpus("f64/burtscher_test.f64"));
}

#[test]
fn every_count_round_trips_across_block_boundaries() {
    for (table_log2, block) in [(0, 2), (1, 4), (10, 6)] {
        for count in 0..=3 * block as usize + 1 {
            for plain in [doubles(3, count), noise(4, 8 * count), vec![0; 8 * count]] {
                let file = compress(&options(table_log2, block), &plain);
                assert_eq!(decompress(&file).unwrap(), plain);
                assert_eq!(Options::from_header(&file).unwrap().table_log2, table_log2);
            }
        }
    }
}

#[test]
fn both_directions_report_the_same_tokens_and_cover_the_file() {
    let options = options(4, 16);
    for count in [0, 1, 16, 17, 100] {
        let plain = doubles(5, count);
        let file = compress(&options, &plain);
        let encoded = tokens(|sink| fpc::trace_compress(&options, &plain[..], sink));
        assert_tokens_cover(&encoded, &plain, &file);
        assert_eq!(
            encoded,
            tokens(|sink| fpc::trace_decompress(&file[..], sink))
        );
    }
}

#[test]
fn tokens_name_the_double_and_its_predictor() {
    let plain = 1.5f64.to_le_bytes();
    let all = tokens(|sink| fpc::trace_compress(&Options::default(), &plain[..], sink));
    let meanings: Vec<_> = all.iter().map(|token| token.meaning.as_str()).collect();
    assert_eq!(
        meanings,
        [
            "header: table-log2 10",
            "block header: 1 doubles",
            "block header: 15 bytes",
            "code of double 0 (1.5): FCM, 8 residual bytes, code 0111",
            "spare code after an odd count of doubles",
            "residual 0x3ff8000000000000 of double 0 (1.5): FCM, 8 residual bytes, code 0111",
        ]
    );
}

#[test]
fn a_truncation_is_named_unless_it_falls_between_blocks() {
    let (options, plain) = (options(4, 4), doubles(6, 11));
    let file = compress(&options, &plain);
    let boundaries = [0, 32, 64].map(|bytes| compress(&options, &plain[..bytes]).len());
    for length in 0..file.len() {
        match boundaries.iter().position(|&boundary| boundary == length) {
            Some(blocks) => assert_eq!(decompress(&file[..length]).unwrap(), plain[..32 * blocks]),
            None => assert!(refusal(&file[..length]).contains(&format!("ends at byte {length},"))),
        }
    }
}

#[test]
fn a_bit_flip_is_refused_exactly_where_it_changes_a_length() {
    let file = compress(&options(4, 16), &noise(7, 8 * 9));
    for (bit, flipped) in bit_flips(&file).enumerate().skip(8) {
        let (byte, bit) = (bit / 8, bit % 8);
        let is_spare_code = byte == 11 && bit < 4;
        let is_size_code = (7..12).contains(&byte) && bit % 4 != 3 && !is_spare_code;
        let bad = byte < 7 || is_size_code;
        assert_eq!(decompress(&flipped).is_err(), bad, "byte {byte}, bit {bit}");
    }
}

#[test]
fn each_fault_is_named() {
    for (file, message) in [
        (
            &[29][..],
            "byte 0: table-log2 is 29, but must be from 0 to 28",
        ),
        (&[0, 0, 0, 0, 6, 0, 0], "byte 1: a block has 0 doubles"),
        (&[0, 1, 0x80, 0, 0, 0, 1], "a block has 32769 doubles"),
        (
            &[0, 2, 0, 0, 0, 0, 0],
            "byte 4: a block's length is 0, which 2 doubles cannot have",
        ),
        (
            &[0, 2, 0, 0, 24, 0, 0],
            "length is 24, which 2 doubles cannot have",
        ),
        (
            &[0, 2, 0, 0, 7, 0, 0, 0x77],
            "length is 7, but its codes make it 23",
        ),
        (
            &[0, 2, 0, 0, 8, 0, 0, 0, 0],
            "length is 8, but its codes make it 7",
        ),
        (
            &[0, 1, 0, 0, 7, 0, 0, 0, 0],
            "byte 8: more bytes follow a block with an odd count",
        ),
    ] {
        assert!(refusal(file).contains(message), "{}", refusal(file));
    }
}

#[test]
fn blocks_may_differ_in_size_and_residuals_may_be_longer_than_needed() {
    let file = [
        [0].as_slice(),
        &[2, 0, 0, 9, 0, 0, 0x20, 0, 0],
        &[3, 0, 0, 8, 0, 0, 0, 0x0f],
    ];
    assert_eq!(decompress(&file.concat()).unwrap(), [0; 40]);
}

#[test]
fn a_limited_decoder_takes_tables_and_blocks_up_to_its_own() {
    let verdict = |table_log2, count| {
        let file = compress(&options(table_log2, 100), &doubles(8, count));
        fpc::decompress_within(&options(5, 8), &file[..], Vec::new())
    };
    assert!(verdict(5, 8).is_ok() && verdict(0, 1).is_ok());
    assert!(verdict(6, 8).unwrap_err().is_bad_frame());
    assert!(verdict(5, 9).unwrap_err().is_bad_frame());
}

#[test]
fn a_partial_double_and_bad_options_are_refused() {
    let error = fpc::compress(&options(0, 2), &[0; 35][..], Vec::new()).unwrap_err();
    assert!(error.is_bad_frame() && error.to_string().contains("35 bytes, is no multiple of 8"));
    for (table_log2, block) in [(29, 2), (0, 0), (0, 3), (0, MAX_BLOCK + 2)] {
        assert!(matches!(
            Options::new(table_log2, block),
            Err(Error::Option { .. })
        ));
    }
}

#[test]
fn slow_and_failing_streams_are_handled() {
    let (options, plain) = (options(4, 16), doubles(9, 50));
    let (mut file, mut copy) = (Vec::new(), Vec::new());
    fpc::compress(&options, Trickle(&plain), &mut file).unwrap();
    fpc::decompress(Trickle(&file), &mut copy).unwrap();
    assert!(file == compress(&options, &plain) && copy == plain);
    assert_io_errors_surface(&plain, |input, output| {
        fpc::compress(&options, input, output)
    });
    assert_io_errors_surface(&file, |input, output| fpc::decompress(input, output));
}

/// Runs itself again under the cap, which would otherwise bind the other tests too.
#[test]
#[cfg(target_os = "linux")]
fn a_huge_table_is_refused_under_a_memory_cap() {
    if std::env::var_os("GATEPRESS_TEST_CAPPED").is_some() {
        let error = decompress(&[28, 2, 0, 0, 7, 0, 0, 0]).unwrap_err();
        assert!(!error.is_bad_frame());
        return println!("{error}");
    }
    let output = Command::new("sh")
        .args(["-c", r#"ulimit -v 2097152 && exec "$@""#, "sh"])
        .arg(std::env::current_exe().unwrap())
        .args(["a_huge_table_is_refused", "--nocapture"])
        .env("GATEPRESS_TEST_CAPPED", "1")
        .output()
        .unwrap();
    let message = "not enough memory for the fpc tables of table-log2 28: 4096 MiB";
    let printed = String::from_utf8_lossy(&output.stdout);
    assert!(
        output.status.success() && printed.contains(message),
        "{output:?}"
    );
}
