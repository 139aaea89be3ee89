//! A font built for the format's corners, in every wrapper.

use std::path::Path;

use gatepress_golden::lzcomp;
use gatepress_golden::mtx::{self, Options, Wrapper};

use crate::support::{assert_io_errors_surface, noise};
use crate::tools::*;

fn round_trip(font: &[u8]) -> Vec<u8> {
    decompress(&compress(Wrapper::Mtx, font).unwrap()).unwrap()
}

/// The font with the same bytes for each of its six glyphs, and short offsets.
fn with_glyph(font: &[u8], glyph: &[u8]) -> Vec<u8> {
    let offsets = (0..7).flat_map(|index| ((index * glyph.len() / 2) as u16).to_be_bytes());
    let font = with_table(font, b"loca", &offsets.collect::<Vec<_>>());
    with_table(&font, b"glyf", &glyph.repeat(6))
}

#[test]
fn predictable_hdmx_and_vdmx_shrink_and_come_back() {
    let font = built_font("usual");
    let eot = compress(Wrapper::Eot, &font).unwrap();
    let [tables, pushes, _] = unpacked_blocks(&eot);
    for (tag, version) in [(b"hdmx", [0, 0]), (b"VDMX", [0, 1])] {
        assert_eq!(tables[table(&tables, tag)][..2], version);
        assert!(table(&tables, tag).len() * 3 < table(&font, tag).len() * 2);
    }
    assert_eq!(table(&tables, b"loca"), 0..0);
    assert_eq!(pushes[..9], [9, 1, 252, 2, 3, 4, 251, 5, 249]);
    assert_eq!(differences(&font, &decompress(&eot).unwrap(), &[]), "");
    assert_eq!(differences(&font, &eot2ttf(&eot), &["--from-eot2ttf"]), "");
}

#[test]
fn wild_hdmx_and_vdmx_are_stored_and_come_back() {
    let font = built_font("wild");
    let file = compress(Wrapper::Mtx, &font).unwrap();
    let [tables, ..] = unpacked_blocks(&file);
    for (tag, version) in [(b"hdmx", [0xff, 0xff]), (b"VDMX", [0xff, 0xfe])] {
        let stored = [&version, &font[table(&font, tag)][2..]].concat();
        assert_eq!(tables[table(&tables, tag)], stored);
    }
    assert_eq!(differences(&font, &decompress(&file).unwrap(), &[]), "");
}

#[test]
fn hdmx_and_vdmx_come_back_whatever_they_hold() {
    let font = built_font("usual");
    for tag in [b"hdmx", b"VDMX"] {
        let whole = &font[table(&font, tag)];
        let cut = [0, 1, 2, 7, 30, whole.len() - 1].map(|length| whole[..length].to_vec());
        let changed = (1..40).map(|at| [&whole[..at], &[whole[at] ^ 1], &whole[at + 1..]].concat());
        for contents in changed.chain(cut).chain([[whole, &[1]].concat()]) {
            let rebuilt = round_trip(&with_table(&font, tag, &contents));
            assert_eq!(rebuilt[table(&rebuilt, tag)], contents);
        }
    }
}

#[test]
fn comparison_sees_each_kind_of_change() {
    let font = round_trip(&built_font("usual"));
    let (glyf, cvt) = (table(&font, b"glyf").start, table(&font, b"cvt ").start);
    let pushed = font
        .windows(4)
        .position(|bytes| bytes == [9, 1, 9, 2])
        .unwrap();
    for (at, finding) in [
        (glyf + 3, "bounding box"),
        (pushed, "pushed values"),
        (cvt, "cvt"),
    ] {
        let mut changed = font.clone();
        changed[at] ^= 1;
        assert!(differences(&font, &round_trip(&changed), &[]).contains(finding));
    }
}

#[test]
fn wrappers_are_told_apart_by_content() {
    let font = built_font("usual");
    let (bare, rebuilt) = (compress(Wrapper::Mtx, &font).unwrap(), round_trip(&font));
    let xor = |bytes: &[u8]| bytes.iter().map(|byte| byte ^ 0x50).collect::<Vec<_>>();
    for (file, expected) in [
        (eot_file(0x4, &bare), &rebuilt),
        (eot_file(0x1000_0005, &xor(&bare)), &rebuilt),
        (eot_file(0, &font), &font),
        (eot_file(0x1000_0000, &xor(&font)), &font),
    ] {
        assert!(decompress(&file).unwrap() == *expected);
    }
    let eot = compress(Wrapper::Eot, &font).unwrap();
    let family: Vec<u8> = "Corners ☃"
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    assert!(eot.ends_with(&bare) && eot[84..].starts_with(&family));
    assert_eq!(eot[28..32], 700_u32.to_le_bytes());
}

#[test]
fn plain_font_in_an_eot_gets_right_checksums() {
    let font = built_font("usual");
    let mut stale = font.clone();
    stale[entry(&font, b"cmap") + 4] ^= 1;
    assert_eq!(
        differences(&font, &decompress(&eot_file(0, &stale)).unwrap(), &[]),
        ""
    );
    assert!(
        mtx::blocks(&eot_file(0, &font))
            .unwrap_err()
            .to_string()
            .contains("not compressed")
    );
}

#[test]
fn version_one_has_no_run_length_flag() {
    let file = compress(Wrapper::Mtx, &built_font("usual")).unwrap();
    let blocks = unpacked_blocks(&file).map(|plain| packed(&plain, false));
    let flagless = blocks.each_ref().map(|block| {
        let mut bits = 0;
        lzcomp::trace_decompress(&block[..], |t| bits = t.code_bits.start).unwrap();
        let shifted = |at: usize| block[at] << 1 | block.get(at + 1).map_or(0, |next| next >> 7);
        (0..(bits as usize - 1).div_ceil(8)).map(shifted).collect()
    });
    let old = mtx_file(1, &flagless);
    assert!(decompress(&old).unwrap() == decompress(&file).unwrap());
    assert!(mtx::blocks(&old).unwrap() == blocks);
}

#[test]
fn loca_turns_long_when_the_glyphs_outgrow_it() {
    let mut blocks = unpacked_blocks(&compress(Wrapper::Mtx, &built_font("usual")).unwrap());
    // One contour of one point, no pushes, and 30,000 instructions.
    let glyph = [0, 1, 0, 1, 0, 0, 253, 0x75, 0x30];
    blocks = [
        with_table(&blocks[0], b"glyf", &glyph.repeat(6)),
        vec![],
        vec![0x21; 180_000],
    ];
    let font = decompress(&mtx_file(3, &blocks.map(|plain| packed(&plain, true)))).unwrap();
    assert_eq!(font[table(&font, b"head")][50..52], [0, 1]);
    assert_eq!(
        font[table(&font, b"loca")][24..],
        (6 * 30_016_u32).to_be_bytes()
    );
}

#[test]
fn program_flag_on_an_earlier_component_moves_to_the_last() {
    let font = built_font("usual");
    let glyph = |first: u8, last: u8, rest: &[u8]| {
        let components = [first, 0x22, 0, 1, 5, 5, last, 0x02, 0, 1, 9, 9];
        [&[0xff, 0xff, 0, 0, 0, 0, 0, 9, 0, 9][..], &components, rest].concat()
    };
    let program = [0, 2, 0xb0, 7];
    for (stored, rebuilt) in [
        (glyph(1, 0, &program), glyph(0, 1, &program)),
        (glyph(1, 0, &[]), glyph(0, 0, &[])),
    ] {
        let font = round_trip(&with_glyph(&font, &stored));
        assert_eq!(font[table(&font, b"glyf")], rebuilt.repeat(6));
    }
}

#[test]
fn a_cff_font_lies_whole_in_the_first_block() {
    let mut font = built_font("usual");
    let glyf = entry(&font, b"glyf");
    font[..4].copy_from_slice(b"OTTO");
    font[glyf..][..4].copy_from_slice(b"CFF ");
    for wrapper in [Wrapper::Mtx, Wrapper::Eot] {
        let file = compress(wrapper, &font).unwrap();
        assert!(unpacked_blocks(&file) == [font.clone(), vec![], vec![]]);
        assert!(decompress(&file).unwrap() == font);
    }
    let mut plain = eot_file(0, &font);
    plain[8..12].copy_from_slice(&0x2_0000_u32.to_le_bytes());
    assert!(decompress(&plain).unwrap() == font);
    let with_code = [&font[..], &[], &[1]].map(|block| packed(block, true));
    assert!(decompress(&mtx_file(3, &with_code)).is_err());
}

#[test]
fn composites_that_give_no_sizes_are_mended_with_a_warning() {
    let [tables, ..] = unpacked_blocks(&compress(Wrapper::Mtx, &built_font("usual")).unwrap());
    let composite = [0xff, 0xff, 0, 0, 0, 0, 0, 9, 0, 9, 1, 0x02, 0, 1, 9, 9];
    let (hinted, empty) = (&[0, 1, 0, 1, 0, 0, 1][..], &[0, 0][..]);
    let unpack = |sizes: [&[u8]; 3]| {
        let glyphs = [
            hinted, &composite, sizes[0], empty, &composite, sizes[1], hinted, &composite, sizes[2],
        ];
        let blocks = [
            with_table(&tables, b"glyf", &glyphs.concat()),
            vec![],
            vec![0x21; 3],
        ];
        let (file, mut font) = (
            mtx_file(3, &blocks.map(|plain| packed(&plain, true))),
            Vec::new(),
        );
        let warnings = mtx::decompress_with_warnings(&file[..], &mut font);
        warnings.map(|warnings| (font, warnings.concat()))
    };
    let (control, silence) = unpack([&[0, 0], &[0, 1], &[0, 0]]).unwrap();
    assert_eq!(silence, "");
    for (sizes, glyphs) in [
        ([&[0, 0][..], &[0, 1], &[]], "in glyph 5:"),
        ([&[], &[0, 1], &[]], "in glyph 1 and 1 more:"),
    ] {
        let (font, warning) = unpack(sizes).unwrap();
        assert!(font == control && warning.starts_with(glyphs), "{warning}");
    }
    // The empty glyph could as well be the first composite's sizes, and the last sizes an empty glyph.
    let doubt = unpack([&[], &[0, 1], &[0, 0]]).unwrap_err().to_string();
    assert!(doubt.contains("nothing shows which"), "{doubt}");
}

#[test]
fn what_the_format_drops_is_named() {
    let font = built_font("usual");
    let warnings = |font: &[u8]| {
        let warnings = mtx::compress_with_warnings(&Options::default(), font, Vec::new());
        warnings.unwrap().concat()
    };
    let point = |flag: u8| [&[0, 1][..], &[0; 12], &[0x31 | flag, 0]].concat();
    let no_contours = [&[0; 10][..], &[0, 2, 0xb0, 7]].concat();
    assert_eq!(warnings(&with_glyph(&font, &point(0))), "");
    for (font, warning) in [
        (
            with_glyph(&font, &point(0x40)),
            "in glyph 0 and 5 more: the OVERLAP_SIMPLE",
        ),
        (with_glyph(&font, &point(0x80)), "reserved flag"),
        (with_glyph(&font, &no_contours), "the program is dropped"),
        (with_table(&font, b"cvt ", &[0; 3]), "odd length"),
    ] {
        assert!(warnings(&font).contains(warning), "{warning}");
    }
}

#[test]
fn a_copy_limit_fits_every_block_to_a_window() {
    let far = [noise(1, 3000), noise(2, 9000), noise(1, 3000)].concat();
    let font = with_table(&built_font("usual"), b"post", &far);
    for (copy_limit, fits) in [(None, false), (Some(8192), true), (Some(0), true)] {
        let (mut options, mut file) = (Options::default(), Vec::new());
        options.copy_limit = copy_limit;
        mtx::compress(&options, &font[..], &mut file).unwrap();
        let [tables, ..] = mtx::blocks(&file).unwrap();
        assert_eq!(
            lzcomp::decompress_within(8192, &tables[..], Vec::new()).is_ok(),
            fits
        );
        assert_eq!(file[1..4] <= [0, 0x20, 0][..], fits);
        assert!(decompress(&file).unwrap() == round_trip(&font));
    }
}

#[test]
fn wrapper_follows_the_name() {
    let wrappers = ["a.eot", "A.EOT", "font1.fntdata", "a.mtx", "eot"].map(Path::new);
    let is_eot = wrappers.map(|path| Wrapper::for_path(path) == Wrapper::Eot);
    assert_eq!(is_eot, [true, true, true, false, false]);
}

#[test]
fn io_errors_surface() {
    let font = built_font("usual");
    assert_io_errors_surface(&font, |i, o| mtx::compress(&Options::default(), i, o));
    assert_io_errors_surface(&compress(Wrapper::Eot, &font).unwrap(), |i, o| {
        mtx::decompress(i, o)
    });
}
