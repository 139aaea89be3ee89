//! LZCOMP against known answers, the C program and bad input.

mod support;

use std::io::{self, Read};
use std::ops::Range;

use gatepress_golden::lzcomp::{self, MAX_BLOCK_BYTES, Options, PRELOAD_BYTES, Parse};
use gatepress_golden::{Error, Result};
use support::*;

/// The SHA-256 of the C program's output for each of `cases()`.
const C_ANSWERS: [&str; 10] = [
    "df3f619804a92fdb4057192dc43dd748ea778adc52bc498ce80524c014b81119",
    "5b10e795c94350815b0f58d511823f2745b34b1e8af239a2431176831c2a9ecb",
    "299bbd8926a01d640ee8450a8abdb20d670b4cfd04b5f6bf76ee902f7f861206",
    "eec02ff5c3062cf9c24f61faa9b7e0bc4af08f4e3c1fb079a07aff3dd30d6c8c",
    "64181221c60052efad4a310f2194eefc42a2f44889ab8b89002632493d23d4cf",
    "00d30a356fe9b25d4805d9855d93979c7bf03207fe5bce44feaa5c3813240517",
    "ebd18501618d1316f6def1716e6b350947741b7e173058b61eeda02a6d9c117c",
    "b81ec87f9ed717e6f677679e808e81dcb3ebe196de0becefe72ea7ed460d40e1",
    "045aebd246d674332af9d8aaf50d2abdb2bb9950c8acfba85117bb58f9f5687c",
    "0f6f4f27f056292086e33b296e3779c570ad8f84db2d5dc9ea9da2d0a77cfa76",
];

fn cases() -> [(Options, Vec<u8>); 10] {
    let usual = Options::default();
    [
        (usual, Vec::new()),
        (usual, prose(1, 60_000)),
        (Options::new(Some(1), true), prose(2, 40_000)),
        (Options::new(Some(10_000), true), patchwork(3, 40_000)),
        (usual, noise(4, 5000)),
        (usual, patchwork(5, 40_000)),
        (usual, runs(6, 60_000)),
        (Options::new(None, false), runs(6, 60_000)),
        // The cost of this much noise as literals wraps around.
        (usual, noise(7, 6000).repeat(3)),
        (
            usual,
            noise(8, 20_000).iter().map(|byte| byte & 1).collect(),
        ),
    ]
}

/// Small 16-bit numbers, as in a font, and pieces of what came before.
fn patchwork(seed: u64, length: usize) -> Vec<u8> {
    let (mut random, mut bytes) = (Random(seed), vec![0]);
    while bytes.len() < length {
        if random.below(3) == 0 {
            let start = random.below(bytes.len());
            let longest = 2 << random.below(6);
            bytes.extend_from_within(start..bytes.len().min(start + random.below(longest)));
        } else {
            bytes.extend([random.below(3) as u8, random.below(120) as u8]);
        }
    }
    bytes.truncate(length);
    bytes
}

/// Runs around each threshold of the run-length pass, of every byte and so of the escape too.
fn runs(seed: u64, length: usize) -> Vec<u8> {
    let (mut random, mut bytes) = (Random(seed), (0..=255).collect::<Vec<u8>>());
    while bytes.len() < length {
        let run = [1, 1, 2, 3, 4, 5, 254, 255, 256, 258, 259, 511][random.below(12)];
        bytes.resize(bytes.len() + run, random.word() as u8);
    }
    bytes
}

fn compress(options: &Options, plain: &[u8]) -> Vec<u8> {
    let mut block = Vec::new();
    lzcomp::compress(options, plain, &mut block).unwrap();
    block
}

fn fast(copy_limit: Option<u32>) -> Options {
    Options::new(copy_limit, true).with_parse(Parse::Fast)
}

fn decompress(block: impl Read) -> Result<Vec<u8>> {
    let mut plain = Vec::new();
    lzcomp::decompress(block, &mut plain).map(|()| plain)
}

fn refusal(block: &[u8]) -> String {
    let error = decompress(block).unwrap_err();
    assert!(error.is_bad_frame());
    error.to_string()
}

fn c_compress(options: &Options, plain: &[u8]) -> Vec<u8> {
    let limit = options.copy_limit.unwrap_or(0).to_string();
    let flags = ["-l", &limit, "-n"];
    c_program(
        "lzcomp",
        &flags[..3 - usize::from(options.run_length)],
        plain,
    )
}

/// A block whose bytes before run-length expansion are exactly `packed`.
fn block_of_runs(packed: &[u8]) -> Vec<u8> {
    let mut block = compress(&Options::new(None, false), packed);
    block[0] |= 0x80;
    block
}

#[test]
fn generated_inputs_give_the_c_programs_hashes() {
    for (index, (options, plain)) in cases().into_iter().enumerate() {
        let block = compress(&options, &plain);
        assert!(decompress(&block[..]).unwrap() == plain, "case {index}");
        assert_eq!(sha256(&block), C_ANSWERS[index], "case {index}");
    }
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs GATEPRESS_SHARED")]
fn stored_hashes_are_the_c_programs() {
    let hashes = cases().map(|(options, plain)| sha256(&c_compress(&options, &plain)));
    assert_eq!(hashes, C_ANSWERS);
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs GATEPRESS_SHARED")]
fn every_known_answer_is_met() {
    check_known_answers(
        "lzcomp",
        |flags, plain| {
            let options = Options::new(flags.value("--copy-limit"), !flags.has("--no-rle"));
            compress(&options, plain)
        },
        |_, block| decompress(block).unwrap(),
    );
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs GATEPRESS_SHARED")]
fn blocks_pass_both_ways_with_the_c_program() {
    // Around each change of alphabet, and long enough for the copy limit to bite.
    let lengths = [
        1, 2, 3, 7, 8, 9, 64, 65, 512, 513, 4096, 4097, 12_000, 32_769,
    ];
    for (seed, length) in (0..).zip(lengths) {
        for make in [prose, patchwork, runs] {
            let plain = &make(seed, length)[..length];
            let options = Options::new((seed % 2 == 0).then_some(7300), seed % 3 != 0);
            let (ours, theirs) = (compress(&options, plain), c_compress(&options, plain));
            assert!(ours == theirs, "{length} bytes with {options:?}");
            assert!(decompress(&theirs[..]).unwrap() == plain);
            assert!(c_program("lzcomp", &["-d"], &ours) == plain);
        }
    }
}

#[test]
fn tokens_cover_the_block_alike_in_both_directions() {
    let inputs = [vec![], vec![7], prose(1, 900), runs(2, 3000)];
    let both = |plain| [(Options::default(), plain), (fast(None), plain)];
    for (options, plain) in inputs.iter().flat_map(both) {
        let block = compress(&options, plain);
        assert_eq!(&decompress(Trickle(&block)).unwrap(), plain);
        let written = tokens(|sink| lzcomp::trace_compress(&options, Trickle(plain), sink));
        let read = tokens(|sink| lzcomp::trace_decompress(&block[..], sink));
        assert_tokens_cover(&written, plain, &block);
        assert_eq!(written, read);
    }
}

#[test]
fn window_admits_a_reach_of_its_size_and_no_more() {
    let block = compress(&Options::default(), &b"0123456789:;<=>?@ABC".repeat(2));
    lzcomp::decompress_within(20, &block[..], io::sink()).unwrap();
    let refused = lzcomp::decompress_within(19, &block[..], io::sink()).unwrap_err();
    assert!(refused.is_bad_frame() && refused.to_string().contains("20 bytes back"));
}

#[test]
fn window_too_small_names_the_one_that_the_farthest_copy_needs() {
    let (near, far) = (noise(1, 300), noise(2, 3000));
    let plain = [&near[..], &near, &far, &far].concat();
    let block = compress(&fast(None), &plain);
    assert_eq!(
        lzcomp::Dialect::default()
            .window_needed(&block[..])
            .unwrap(),
        3000
    );
    assert_eq!(
        lzcomp::Dialect::default()
            .window_needed(&block[..1000])
            .unwrap(),
        300
    );
    let refused = lzcomp::decompress_within(256, &block[..], io::sink()).unwrap_err();
    let message = refused.to_string();
    assert!(message.contains("300 bytes back") && message.ends_with("needs --window-log2 12"));
}

#[test]
fn copy_limit_is_a_window_that_suffices() {
    for plain in [prose(1, 30_000), vec![7; 40_000]] {
        let fits = |options: Options| {
            lzcomp::decompress_within(8192, &compress(&options, &plain)[..], io::sink()).is_ok()
        };
        assert!(fits(fast(Some(8192))) && !fits(fast(None)));
    }
    let fits = |limit| {
        let block = compress(&Options::new(limit, true), &prose(1, 30_000));
        lzcomp::decompress_within(8192, &block[..], io::sink()).is_ok()
    };
    assert!(fits(Some(8192)) && !fits(None));
}

#[test]
fn packer_within_a_window_takes_its_size_and_no_more() {
    let within = |length| lzcomp::compress_within(256, &fast(None), &noise(1, length)[..], vec![]);
    within(256).unwrap();
    let refused = within(257).unwrap_err();
    assert!(refused.is_bad_frame() && refused.to_string().ends_with("needs --window-log2 9"));
}

/// The copies of the fast parse, as `PLACE:LENGTH@DISTANCE`.
fn fast_copies(plain: &[u8]) -> String {
    let mut copies = Vec::new();
    lzcomp::trace_compress(&fast(None), plain, |token| {
        if let Some((_, distance)) = token.meaning.to_string().split_once("at distance ") {
            let Range { start, end } = token.plain_bytes;
            copies.push(format!("{start}:{}@{distance}", end - start));
        }
    })
    .unwrap();
    copies.join(" ")
}

#[test]
fn fast_parse_follows_each_of_its_rules() {
    // A tail with no copies in it gives the tables enough slots to keep these keys apart.
    let padded = |start: &[u8]| fast_copies(&[start, &noise(1, 700)].concat());
    assert_eq!(
        padded(b"abcde-abc+abcde"),
        "6:3@4 10:5@6",
        "long keys first"
    );
    assert_eq!(
        padded(b"abc-bcdef+abcdef"),
        "11:5@3",
        "a literal, then a long key"
    );
    assert_eq!(padded(&b"abc".repeat(16)), "3:3@1 6:6@1 12:12@1 24:24@1");
    assert_eq!(
        padded(b"aaaaaaaaa-aaaaaaaa"),
        "3:3@1 6:3@4 10:8@3",
        "a run's start"
    );

    let apart = |reach: usize| padded(&[b"abc", &noise(2, reach - 3)[..], b"abc"].concat());
    assert_eq!((apart(512), apart(513)), ("512:3@510".into(), "".into()));
}

#[test]
fn fast_blocks_unpack_and_keep_their_bytes() {
    let mut blocks = Vec::new();
    for (options, plain) in cases() {
        let block = compress(&options.with_parse(Parse::Fast), &plain);
        assert!(decompress(&block[..]).unwrap() == plain);
        blocks.extend(block);
    }
    // Cores in the field write these bytes, so the parse may never change.
    assert_eq!(
        sha256(&blocks),
        "bc26b3715d7a8d69c35fe68d02af3eacdd8d891804919cee4098ad9188541b41"
    );
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs GATEPRESS_SHARED")]
fn fast_blocks_unpack_in_the_c_program() {
    let lengths = [
        0, 1, 5, 6, 8, 9, 64, 65, 512, 513, 4096, 4097, 32_768, 32_769, 300_000,
    ];
    for (seed, length) in (0..).zip(lengths) {
        for make in [prose, patchwork, runs, |_, length| vec![0; length]] {
            let plain = &make(seed, length)[..length];
            let block = compress(&fast(None), plain);
            assert!(c_program("lzcomp", &["-d"], &block) == plain, "{length}");
        }
    }
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs GATEPRESS_SHARED")]
fn fast_parse_beats_zlibs_first_level_on_pages_of_the_calgary_files() {
    /// The same pages by zlib 1.2.13 at level 1, as raw deflate with no header or checksum.
    const ZLIB_BYTES: usize = 1_231_891;
    let names = "bib book1 book2 geo news obj1 obj2 paper1 paper2 pic progc progl progp trans";
    let mut total = 0;
    for name in names.split(' ') {
        for page in corpus(&format!("calgary/{name}")).chunks(32 << 10) {
            let block = compress(&fast(None), page);
            assert!(c_program("lzcomp", &["-d"], &block) == page, "{name}");
            total += block.len();
        }
    }
    assert_eq!(total, 1_208_302);
    assert!(total <= ZLIB_BYTES);
}

#[test]
fn first_preloaded_byte_can_be_copied() {
    let start: Vec<u8> = (0..2500)
        .flat_map(|word| [word / 96, word % 96])
        .map(|b| b as u8)
        .collect();
    let block = compress(&Options::default(), &start[..4200]);
    let within = |window| lzcomp::decompress_within(window, &block[..], io::sink()).is_ok();
    assert!(within(PRELOAD_BYTES as u32) && !within(PRELOAD_BYTES as u32 - 1));
}

#[test]
fn every_cut_is_truncation() {
    let block = compress(&Options::default(), &patchwork(1, 300));
    for length in 0..block.len() {
        let result = decompress(&block[..length]);
        assert!(matches!(result, Err(Error::Truncated { offset, .. }) if offset == length as u64));
    }
}

#[test]
fn nothing_may_follow_the_last_code() {
    assert!(refusal(&[0, 0, 0, 1]).contains("byte 3: the padding"));
    assert!(refusal(&[0, 0, 0, 0, 0]).contains("byte 4: more data follows"));
}

#[test]
fn runs_must_be_whole_but_may_be_short() {
    let expand = |packed: &[u8]| decompress(&block_of_runs(packed)[..]).unwrap();
    assert_eq!(expand(b""), b"");
    assert_eq!(expand(b"!"), b"");
    assert_eq!(expand(b"!a!\x01b!\x00!\x02!"), b"ab!!!");
    for packed in [&b"!a!"[..], b"!a!\x05"] {
        assert!(refusal(&block_of_runs(packed)).contains("inside a run"));
    }
}

#[test]
fn flipped_bits_meet_each_check_on_a_copy() {
    let block = compress(&Options::default(), &patchwork(1, 300).repeat(15));
    let refusals: Vec<_> = bit_flips(&block[..80.min(block.len())])
        .map(|head| [&head, &block[head.len()..]].concat())
        .filter_map(|damaged| decompress(&damaged[..]).err())
        .map(|error| error.to_string())
        .collect();
    for cause in ["before the start of history", "passes the end of the block"] {
        assert!(refusals.iter().any(|r| r.contains(cause)), "{cause}");
    }
}

#[test]
fn noise_is_refused_whatever_length_it_claims() {
    for seed in 0..500 {
        refusal(&noise(seed, 200));
    }
}

#[test]
fn block_holds_the_limit_and_no_more() {
    let mut packed = [&b"!"[..], &b"!\xffa".repeat(MAX_BLOCK_BYTES as usize / 255)].concat();
    let plain = decompress(&block_of_runs(&packed)[..]).unwrap();
    assert_eq!(plain.len(), MAX_BLOCK_BYTES as usize);
    packed.push(b'a');
    assert!(refusal(&block_of_runs(&packed)).contains("16 MiB"));

    let options = Options::default();
    assert_eq!(compress(&options, &plain)[0] & 0x80, 0x80);
    let endless = lzcomp::compress(&options, io::repeat(0), io::sink());
    assert!(matches!(endless, Err(Error::Limit(_))));
}

#[test]
fn io_errors_surface() {
    let options = Options::default();
    for plain in [prose(1, 500), runs(1, 2000)] {
        assert_io_errors_surface(&plain, |i, o| lzcomp::compress(&options, i, o));
        assert_io_errors_surface(&compress(&options, &plain), |i, o| lzcomp::decompress(i, o));
    }
}
