//! What is refused, and that damage is an error rather than a panic.

use std::io;

use gatepress_golden::Error;
use gatepress_golden::mtx::{self, Options, Wrapper};

use crate::support::Random;
use crate::tools::*;

fn assert_refused(font: &[u8], cause: &str) {
    let message = compress(Wrapper::Mtx, font).unwrap_err().to_string();
    assert!(message.contains(cause), "{message}");
}

fn renamed(font: &[u8], from: &[u8; 4], to: &[u8; 4]) -> Vec<u8> {
    let mut changed = font.to_vec();
    changed[entry(font, from)..][..4].copy_from_slice(to);
    changed
}

fn mutated(bytes: &[u8], random: &mut Random) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    for _ in 0..=random.below(3) {
        let at = random.below(bytes.len());
        bytes[at] = [0, 0x7f, 0xff, bytes[at] ^ 1, random.word() as u8][random.below(5)];
    }
    bytes
}

#[test]
fn other_kinds_of_font_are_refused_by_name() {
    let font = built_font("usual");
    for (magic, cause) in [
        (b"ttcf", "collection"),
        (b"wOFF", "WOFF file"),
        (b"wOF2", "WOFF2"),
        (b"text", "not a font"),
    ] {
        let file = [magic, &font[4..]].concat();
        assert_refused(&file, cause);
        for wrapped in [eot_file(0, &file), file] {
            assert!(
                decompress(&wrapped)
                    .unwrap_err()
                    .to_string()
                    .contains(cause)
            );
        }
    }
    assert_refused(&[], "empty");
    assert_refused(&renamed(&font, b"glyf", b"EBDT"), "no glyf table");
    assert_refused(
        &compress(Wrapper::Eot, &font).unwrap(),
        "decompress it first",
    );
    assert!(
        decompress(&font)
            .unwrap_err()
            .to_string()
            .contains("plain TrueType")
    );
}

#[test]
fn damage_to_a_font_is_named() {
    let font = built_font("usual");
    assert_refused(&font[..40], "table directory");
    assert_refused(&font[..font.len() - 8], "passes the end");
    assert_refused(&renamed(&font, b"maxp", b"maxq"), "maxp table is missing");
    assert_refused(
        &renamed(&font, b"post", b"name"),
        "name table is listed twice",
    );
    assert_refused(
        &with_table(&font, b"head", &[0; 53]),
        "head table is cut short",
    );
    assert_refused(
        &with_table(&font, b"loca", &[0; 12]),
        "loca table ends too soon",
    );
    assert_refused(&with_table(&font, b"glyf", &[0; 12]), "at glyph 1");
}

#[test]
fn block_of_16_mib_is_refused() {
    let font = with_table(&built_font("usual"), b"post", &vec![0; 1 << 24]);
    assert_refused(&font, "must be under 16 MiB");
    let endless = mtx::compress(&Options::default(), io::repeat(0), io::sink());
    assert!(matches!(endless, Err(Error::Limit(_))));
}

#[test]
fn small_files_cannot_stand_for_huge_ones() {
    let font = built_font("usual");
    let [tables, pushes, code] = unpacked_blocks(&compress(Wrapper::Mtx, &font).unwrap());
    let mut overlapping = tables.clone();
    for tag in [b"cmap", b"name", b"post"] {
        let whole = [[0; 4], (tables.len() as u32).to_be_bytes()];
        overlapping[entry(&tables, tag) + 8..][..8].copy_from_slice(whole.as_flattened());
    }
    let huge_records = with_table(&tables, b"hdmx", &[0, 0, 0, 1, 0x7f, 0, 0, 0, 9, 9, 0]);
    for (tables, cause) in [(overlapping, "overlap"), (huge_records, "hdmx")] {
        let file = mtx_file(
            3,
            &[&tables, &pushes, &code].map(|plain| packed(plain, true)),
        );
        assert!(decompress(&file).unwrap_err().to_string().contains(cause));
    }
}

#[test]
fn every_cut_of_a_file_is_refused() {
    let font = built_font("usual");
    for wrapper in [Wrapper::Mtx, Wrapper::Eot] {
        let file = compress(wrapper, &font).unwrap();
        for length in 0..file.len() {
            let error = decompress(&file[..length]).unwrap_err();
            assert!(
                length < 36 || matches!(error, Error::Truncated { .. }),
                "{error}"
            );
        }
        assert!(decompress(&[&file[..], b"x"].concat()).is_err());
    }
}

#[test]
fn mutated_font_is_refused_or_reaches_a_fixed_point() {
    let (font, mut random, mut refused) = (built_font("usual"), Random(1), 0);
    for _ in 0..600 {
        let Ok(file) = compress(Wrapper::Eot, &mutated(&font, &mut random)) else {
            refused += 1;
            continue;
        };
        let rebuilt = decompress(&file).unwrap();
        assert!(decompress(&compress(Wrapper::Mtx, &rebuilt).unwrap()).unwrap() == rebuilt);
    }
    assert!((20..500).contains(&refused), "{refused}");
}

#[test]
fn mutated_blocks_and_files_never_panic() {
    let file = compress(Wrapper::Eot, &built_font("usual")).unwrap();
    let (plain, blocks) = (unpacked_blocks(&file), mtx::blocks(&file).unwrap());
    let (mut random, mut refused) = (Random(2), 0);
    for round in 0..1500 {
        let (index, mut blocks) = ([0, 0, 0, 0, 1][round % 5], blocks.clone());
        blocks[index] = packed(&mutated(&plain[index], &mut random), true);
        for damaged in [mtx_file(3, &blocks), mutated(&file, &mut random)] {
            if let Err(error) = decompress(&damaged) {
                assert!(error.is_bad_frame() && !error.to_string().contains('\n'));
                refused += 1;
            }
        }
    }
    assert!(refused > 1000, "{refused}");
}
