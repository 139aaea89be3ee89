//! The adaptive Huffman codec against known answers, the C program and bad input.

mod support;

use std::io::{self, Read};

use gatepress_golden::ahuff::{self, MAX_FRAME_SYMBOLS, Options};
use gatepress_golden::{Error, Result};
use support::*;

/// An alphabet, and the SHA-256 of the C program's output for its `sample`.
const C_ANSWERS: [(u32, &str); 9] = [
    (
        2,
        "1a93c3d40b720699cf1a55669f59ff038a20c95beea2be0d9ddcf83646eb17ea",
    ),
    (
        3,
        "55a4d56b4441813b60407bf4a72e483ae4a8aa96cfe6ee15e73f371e0df6ff98",
    ),
    (
        8,
        "aed0c0ea393e3152a70a88fe1009d71fe1177720422e8e9373f47ea5eb4e223d",
    ),
    (
        100,
        "6882316a584870c17cd7c4bb30a91e027e8041af4b5097a3cfe9e372f2f0b615",
    ),
    (
        256,
        "babfadd84feaafe569961df37b765b59f066487c5f81d92a7031dc0be27d1f73",
    ),
    (
        259,
        "bdaff7442624002b2651373ecfba99b92803b979659c77df264b5669f809c677",
    ),
    (
        307,
        "9bcc5a791d93e5e7ee13821600e15b679f56998c31a939727a695a6d1c414d5e",
    ),
    (
        511,
        "e9343bcb1ed95e5f3faefdc95857bfa759c371dba246388dc8105ac064d28ab8",
    ),
    (
        512,
        "b399a9d4ec4be3214b3c8dc6e1bf31c92350e4f6c2cd8d6165fc708100432387",
    ),
];

fn compress(symbols: u32, plain: &[u8]) -> Result<Vec<u8>> {
    let mut file = Vec::new();
    ahuff::compress(&Options::new(symbols)?, plain, &mut file).map(|()| file)
}

fn decompress(symbols: u32, file: impl Read) -> Result<Vec<u8>> {
    let mut plain = Vec::new();
    ahuff::decompress(&Options::new(symbols)?, file, &mut plain).map(|()| plain)
}

/// Symbols whose favourites drift, so that whole subtrees keep changing places.
fn sample(symbols: u32, count: usize) -> Vec<u16> {
    let (mut random, symbols) = (Random(symbols.into()), symbols as usize);
    let draw = |at: usize| {
        let spread = random.below(symbols) + 1;
        ((random.below(spread) / (1 + at % 3) + at / 2000 * 37) % symbols) as u16
    };
    (0..count).map(draw).collect()
}

fn words(sample: &[u16]) -> Vec<u8> {
    sample.iter().flat_map(|s| s.to_le_bytes()).collect()
}

fn plain(symbols: u32, count: usize) -> Vec<u8> {
    match sample(symbols, count) {
        sample if symbols > 256 => words(&sample),
        sample => sample.iter().map(|&symbol| symbol as u8).collect(),
    }
}

/// The file as the C program writes it.
fn without_stop_bit(mut file: Vec<u8>) -> Vec<u8> {
    let last = file.pop().unwrap();
    if last != 0x80 {
        file.push(last & (last - 1));
    }
    file
}

#[test]
fn generated_inputs_give_the_c_programs_hashes() {
    for (symbols, hash) in C_ANSWERS {
        let plain = plain(symbols, 20_000);
        let file = compress(symbols, &plain).unwrap();
        assert!(decompress(symbols, &file[..]).unwrap() == plain);
        assert_eq!(sha256(&without_stop_bit(file)), hash, "{symbols} symbols");
    }
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs GATEPRESS_SHARED")]
fn stored_hashes_are_the_c_programs() {
    let hashes = C_ANSWERS.map(|(symbols, _)| {
        let input = words(&sample(symbols, 20_000));
        sha256(&c_program("ahuff", &["-r", &symbols.to_string()], &input))
    });
    assert_eq!(hashes, C_ANSWERS.map(|(_, hash)| hash));
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs GATEPRESS_SHARED")]
fn every_known_answer_is_met() {
    let symbols = |arguments: &Arguments| arguments.value("--symbols").unwrap();
    check_known_answers(
        "ahuff",
        |arguments, plain| compress(symbols(arguments), plain).unwrap(),
        |arguments, file| decompress(symbols(arguments), file).unwrap(),
    );
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs GATEPRESS_SHARED")]
fn files_pass_both_ways_with_the_c_program_for_every_alphabet() {
    for symbols in (2..=256).chain(259..=512) {
        let (range, words) = (symbols.to_string(), words(&sample(symbols, 600)));
        let ours = compress(symbols, &plain(symbols, 600)).unwrap();
        assert!(c_program("ahuff", &["-r", &range, "-d", "600"], &ours) == words);

        // Its file lacks the stop bit, whose place only our last byte can tell.
        let mut theirs = c_program("ahuff", &["-r", &range], &words);
        theirs.resize(theirs.len().max(ours.len()), 0);
        theirs[ours.len() - 1] |= 1 << ours[ours.len() - 1].trailing_zeros();
        assert!(theirs == ours, "{symbols} symbols");
        assert!(decompress(symbols, &theirs[..]).unwrap() == plain(symbols, 600));
    }
}

#[test]
fn every_short_length_round_trips_and_traces() {
    for (symbols, count) in [2, 256, 307]
        .into_iter()
        .flat_map(|s| (0..40).map(move |n| (s, n)))
    {
        let (options, plain) = (Options::new(symbols).unwrap(), plain(symbols, count));
        let file = compress(symbols, &plain).unwrap();
        assert_eq!(decompress(symbols, Trickle(&file)).unwrap(), plain);
        let written = tokens(|sink| ahuff::trace_compress(&options, Trickle(&plain), sink));
        let read = tokens(|sink| ahuff::trace_decompress(&options, &file[..], sink));
        assert_tokens_cover(&written, &plain, &file);
        assert_eq!(written, read);
    }
}

#[test]
fn token_names_the_symbol_and_its_code() {
    let options = Options::default();
    let code = compress(256, b"e").unwrap()[0];
    let tokens = tokens(|sink| ahuff::trace_compress(&options, &b"e"[..], sink));
    assert_eq!(
        tokens[0].meaning,
        format!("input byte 0 'e', code {code:08b}")
    );
}

#[test]
fn file_is_good_exactly_when_the_encoder_could_have_written_it() {
    for symbols in [5, 256, 307] {
        let file = compress(symbols, &plain(symbols, 24)).unwrap();
        let cuts = (0..file.len()).map(|length| file[..length].to_vec());
        let last_bytes = (0..=255).map(|byte| [&file[..], &[byte]].concat());
        let (mut good, mut bad) = (0, 0);
        for damaged in bit_flips(&file).chain(cuts).chain(last_bytes) {
            match decompress(symbols, &damaged[..]) {
                Ok(plain) => {
                    assert_eq!(compress(symbols, &plain).unwrap(), damaged);
                    good += 1;
                }
                Err(Error::Truncated { offset, .. }) => {
                    assert_eq!(offset, damaged.len() as u64);
                    bad += 1;
                }
                Err(other) => panic!("{other}"),
            }
        }
        assert!(good > 0 && bad > 0);
    }
}

#[test]
fn bad_plain_input_and_options_are_named() {
    let message = |symbols, plain: &[u8]| compress(symbols, plain).unwrap_err().to_string();
    assert!(message(10, &[9, 10]).contains("input byte 1 is 10"));
    assert!(message(300, &[1, 0, 44, 1]).contains("input byte 2 is 300"));
    assert!(message(300, &[1, 0, 1]).contains("odd length, 3"));
    for symbols in [0, 1, 257, 258, 513] {
        assert!(message(symbols, &[]).starts_with(&format!("symbols is {symbols}")));
    }
}

#[test]
fn frame_holds_the_limit_and_no_more() {
    let options = Options::new(2).unwrap();
    let zeros = |count: u32| io::repeat(0).take(count.into());
    let mut file = Vec::new();
    ahuff::compress(&options, zeros(MAX_FRAME_SYMBOLS), &mut file).unwrap();
    ahuff::decompress(&options, &file[..], io::sink()).unwrap();

    let refused = ahuff::compress(&options, zeros(MAX_FRAME_SYMBOLS + 1), io::sink());
    assert!(matches!(refused, Err(Error::Limit(_))));
    // Every code has one bit, so the old stop bit becomes one more symbol.
    file.push(0x80);
    assert!(matches!(decompress(2, &file[..]), Err(Error::Limit(_))));
}

#[test]
fn io_errors_surface() {
    let (options, plain) = (Options::default(), prose(1, 500));
    assert_io_errors_surface(&plain, |i, o| ahuff::compress(&options, i, o));
    let file = compress(256, &plain).unwrap();
    assert_io_errors_surface(&file, |i, o| ahuff::decompress(&options, i, o));
}
