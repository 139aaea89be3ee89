//! The arithmetic coder against its known answers and a bit-at-a-time reading of its format.

mod support;

use gatepress_golden::Error;
use gatepress_golden::arith::{self, Frequencies, Options};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use support::*;

fn compress(options: &Options, plain: &[u8]) -> Vec<u8> {
    let mut file = Vec::new();
    arith::compress(options, plain, &mut file).unwrap();
    file
}

fn decompress(options: &Options, file: &[u8]) -> Result<Vec<u8>, Error> {
    let mut plain = Vec::new();
    arith::decompress(options, file, &mut plain).map(|()| plain)
}

fn fixed(count: impl Fn(usize) -> u32) -> Options {
    let counts: Vec<_> = (0..256).map(count).collect();
    Options::new(Some(Frequencies::new(&counts).unwrap()))
}

/// The adaptive model, and fixed ones with the least, a middling and the greatest total.
fn models() -> [Options; 4] {
    [
        Options::default(),
        fixed(|_| 1),
        fixed(|byte| 1 + (byte * 37 % 61) as u32),
        fixed(|byte| if byte == 101 { 16127 } else { 1 }),
    ]
}

/// The rules of `docs/formats/arith.md`, with no short cuts.
fn compress_slowly(options: &Options, plain: &[u8]) -> Vec<u8> {
    let first_count = |symbol: usize| match &options.frequencies {
        Some(frequencies) if symbol < 256 => u32::from(frequencies.counts()[symbol]),
        _ => 1,
    };
    let mut symbols: Vec<usize> = (0..=256).collect();
    let mut counts: Vec<u32> = (0..=256).map(first_count).collect();
    let (mut low, mut high, mut owed, mut bits) = (0, 65535, 0, Vec::new());
    let mut send = |bit: bool, owed: &mut usize| {
        bits.push(bit);
        bits.resize(bits.len() + std::mem::take(owed), !bit);
    };
    for symbol in plain.iter().map(|&byte| byte.into()).chain([256]) {
        let at = symbols.iter().position(|&other| other == symbol).unwrap();
        let from = |at: usize| counts[at..].iter().sum::<u32>();
        let (span, total) = (high - low + 1, from(0));
        high = low + span * from(at) / total - 1;
        low += span * from(at + 1) / total;
        loop {
            let taken = if high < 32768 || low >= 32768 {
                send(low >= 32768, &mut owed);
                low & 32768
            } else if low >= 16384 && high < 49152 {
                owed += 1;
                16384
            } else {
                break;
            };
            (low, high) = (2 * (low - taken), 2 * (high - taken) + 1);
        }
        if options.frequencies.is_none() {
            if total == 16383 {
                counts.iter_mut().for_each(|count| *count -= *count / 2);
            }
            let leader = counts.iter().position(|&c| c == counts[at]).unwrap();
            symbols.swap(leader, at);
            counts[leader] += 1;
        }
    }
    owed += 1;
    send(low >= 16384, &mut owed);
    let mut file = vec![0; bits.len() / 8 + 1];
    for (index, &bit) in bits.iter().enumerate() {
        file[index / 8] |= u8::from(bit) << (index % 8);
    }
    file
}

fn assert_follows_the_format(options: &Options, plain: &[u8]) {
    let file = compress(options, plain);
    assert!(file == compress_slowly(options, plain));
    assert!(decompress(options, &file).unwrap() == plain);
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs GATEPRESS_SHARED")]
fn meets_the_known_answers() {
    let options = |arguments: &Arguments| {
        let name = arguments.value::<String>("--frequencies");
        Options::new(name.map(|name| Frequencies::read(&corpus(&name)[..]).unwrap()))
    };
    let rows = check_known_answers(
        "arith",
        |arguments, plain| compress(&options(arguments), plain),
        |arguments, file| decompress(&options(arguments), file).unwrap(),
    );
    assert!(rows >= 28);
}

#[test]
fn the_papers_artificial_files_have_its_sizes() {
    let size = |pattern: &[u8]| {
        let plain: Vec<u8> = pattern.iter().copied().cycle().take(100_000).collect();
        compress(&Options::default(), &plain).len()
    };
    assert_eq!(size(b"abcdefghijklmnopqrstuvwxyz"), 59_292);
    assert_eq!(size(b"aaaabaaaac"), 12_092);
}

#[test]
fn counts_are_halved_again_and_again() {
    for plain in [prose(1, 42_000), noise(2, 25_000), vec![255; 25_000]] {
        assert_follows_the_format(&Options::default(), &plain);
    }
}

#[test]
fn thousands_of_owed_bits_are_paid_either_way() {
    // Byte 128 has the middle 2 of 8192 counts, so each one owes 12 bits and settles none.
    let options = fixed(|byte| match byte {
        0 | 255 => 3968,
        128 => 2,
        _ => 1,
    });
    for (payer, first, rest) in [(0, 0x01, 0x00), (255, 0xfe, 0xff)] {
        let plain = [vec![128; 1000], vec![payer; 4]].concat();
        assert_follows_the_format(&options, &plain);
        let file = compress(&options, &plain);
        assert_eq!((file[0], &file[1..1500]), (first, &[rest; 1499][..]));
    }
    assert_follows_the_format(&options, &[128; 1000]);
}

#[test]
fn tokens_cover_the_file_alike_in_both_directions() {
    for options in models() {
        for plain in [Vec::new(), prose(3, 300)] {
            let file = compress(&options, &plain);
            let written = tokens(|sink| arith::trace_compress(&options, &plain[..], sink));
            assert_tokens_cover(&written, &plain, &file);
            let read = tokens(|sink| arith::trace_decompress(&options, &file[..], sink));
            assert_eq!(read, written);
        }
    }
    let written = tokens(|sink| arith::trace_compress(&Options::default(), &b"e"[..], sink));
    assert_eq!(
        written[0].meaning,
        "input byte 0 'e', position 102, counts 155..156 of 257, low 0x9a65, high 0x9b63, \
         7 bits settled and 0 owed"
    );
}

#[test]
fn a_cut_file_is_refused_unless_only_a_whole_byte_of_padding_went() {
    let mut spared = 0;
    for length in 0..40 {
        let (options, plain) = (Options::default(), prose(4, length));
        let file = compress(&options, &plain);
        let all = tokens(|sink| arith::trace_compress(&options, &plain[..], sink));
        let padding_starts = all.last().unwrap().code_bits.start;
        for kept in 0..file.len() {
            let result = decompress(&options, &file[..kept]);
            if kept as u64 * 8 == padding_starts {
                assert_eq!(result.unwrap(), plain);
                spared += 1;
            } else {
                assert!(result.unwrap_err().is_bad_frame());
            }
        }
    }
    assert!(spared > 0);
}

#[test]
fn a_damaged_file_is_refused_or_is_the_file_of_what_it_decodes_to() {
    for options in models() {
        for damaged in bit_flips(&compress(&options, &prose(5, 30))) {
            match decompress(&options, &damaged) {
                Ok(plain) => assert!(compress(&options, &plain).starts_with(&damaged)),
                Err(error) => assert!(error.is_bad_frame()),
            }
        }
    }
}

#[test]
fn each_fault_is_named() {
    let options = Options::default();
    let file = compress(&options, b"");
    let message = |file: &[u8]| decompress(&options, file).unwrap_err().to_string();
    assert!(message(&[]).contains("truncated: it ends at byte 0"));
    assert!(message(&file[..1]).contains("truncated: it ends at byte 1"));
    assert!(message(&[file[0], file[1], 0]).contains("byte 2: more bytes follow the end symbol"));
    assert!(message(&[file[0], file[1] | 0x80]).contains("byte 1: the bits after the end symbol"));
}

#[test]
fn slow_and_broken_streams_are_handled() {
    let (options, plain) = (Options::default(), prose(6, 500));
    let (mut file, mut copy) = (Vec::new(), Vec::new());
    arith::compress(&options, Trickle(&plain), &mut file).unwrap();
    arith::decompress(&options, Trickle(&file), &mut copy).unwrap();
    assert_eq!(copy, plain);
    assert_io_errors_surface(&plain, |from, to| arith::compress(&options, from, to));
    assert_io_errors_surface(&file, |from, to| arith::decompress(&options, from, to));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, cases: 128, ..ProptestConfig::default() })]

    #[test]
    fn any_input_follows_the_format(model in 0..4usize, seed: u64, length in 0..200usize) {
        let plain = if seed % 2 == 0 { prose(seed, length) } else { noise(seed, length) };
        assert_follows_the_format(&models()[model], &plain);
    }

    #[test]
    fn any_bytes_decode_or_are_refused(model in 0..4usize, file: Vec<u8>) {
        if let Err(error) = decompress(&models()[model], &file) {
            prop_assert!(error.is_bad_frame());
        }
    }
}
