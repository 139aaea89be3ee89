//! The outside judges, fontTools and `eot2ttf`, and ways to take files apart and build them.

use std::fs;
use std::ops::Range;
use std::path::Path;
use std::process::Command;

use gatepress_golden::mtx::{self, Options, Wrapper};
use gatepress_golden::{Result, lzcomp};

pub fn compress(wrapper: Wrapper, font: &[u8]) -> Result<Vec<u8>> {
    let mut file = Vec::new();
    mtx::compress(&Options::new(wrapper), font, &mut file).map(|()| file)
}

pub fn decompress(file: &[u8]) -> Result<Vec<u8>> {
    let mut font = Vec::new();
    mtx::decompress(file, &mut font).map(|()| font)
}

fn python(script: &str) -> Command {
    let mut command = Command::new("python3");
    command.arg(
        Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("tests/mtx")
            .join(script),
    );
    command
}

/// Runs a command that must succeed, unless it prints what it found and nothing else.
fn findings(command: &mut Command) -> String {
    let output = command.output();
    let output = output.unwrap_or_else(|error| panic!("{command:?}: {error}; run scripts/test"));
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.success() || !output.stdout.is_empty(),
        "{command:?}: {errors}"
    );
    String::from_utf8(output.stdout).unwrap()
}

/// How the fonts differ by fontTools, a line for each difference.
pub fn differences(original: &[u8], rebuilt: &[u8], flags: &[&str]) -> String {
    let folder = tempfile::tempdir().unwrap();
    let paths = ["original.ttf", "rebuilt.ttf"].map(|name| folder.path().join(name));
    fs::write(&paths[0], original).unwrap();
    fs::write(&paths[1], rebuilt).unwrap();
    findings(python("compare_fonts.py").args(paths).args(flags))
}

/// The font of `build_font.py`: `usual` or `wild`.
pub fn built_font(kind: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("built.ttf");
    findings(python("build_font.py").arg(&path).arg(kind));
    fs::read(path).unwrap()
}

pub fn eot2ttf(eot: &[u8]) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let paths = ["font.eot", "font.ttf"].map(|name| folder.path().join(name));
    fs::write(&paths[0], eot).unwrap();
    findings(Command::new("eot2ttf").args(&paths));
    fs::read(&paths[1]).unwrap()
}

/// Where a table's entry is in a font's directory.
pub fn entry(font: &[u8], tag: &[u8; 4]) -> usize {
    let mut entries = (0..usize::from(font[5])).map(|index| 12 + 16 * index);
    entries.find(|&at| font[at..].starts_with(tag)).unwrap()
}

/// Where a table is, in a font or in a first block.
pub fn table(font: &[u8], tag: &[u8; 4]) -> Range<usize> {
    let field = |at| u32::from_be_bytes(*font[entry(font, tag) + at..].first_chunk().unwrap());
    field(8) as usize..(field(8) + field(12)) as usize
}

/// The font with other contents for one table.
pub fn with_table(font: &[u8], tag: &[u8; 4], contents: &[u8]) -> Vec<u8> {
    let mut changed = [font, contents].concat();
    let place = [font.len() as u32, contents.len() as u32].map(u32::to_be_bytes);
    changed[entry(font, tag) + 8..][..8].copy_from_slice(place.as_flattened());
    changed
}

pub fn unpacked_blocks(file: &[u8]) -> [Vec<u8>; 3] {
    mtx::blocks(file).unwrap().map(|block| {
        let mut plain = Vec::new();
        lzcomp::decompress(&block[..], &mut plain).unwrap();
        plain
    })
}

pub fn packed(plain: &[u8], run_length: bool) -> Vec<u8> {
    let mut block = Vec::new();
    lzcomp::compress(&lzcomp::Options::new(None, run_length), plain, &mut block).unwrap();
    block
}

pub fn mtx_file(version: u8, blocks: &[Vec<u8>; 3]) -> Vec<u8> {
    let (second, mut file) = (10 + blocks[0].len(), vec![version]);
    for field in [0xff_ffff, second, second + blocks[1].len()] {
        file.extend(&(field as u32).to_be_bytes()[1..]);
    }
    [file, blocks.concat()].concat()
}

pub fn eot_file(flags: u32, data: &[u8]) -> Vec<u8> {
    let mut header = [0; 96];
    let opening = [96 + data.len() as u32, data.len() as u32, 0x1_0000, flags];
    header[..16].copy_from_slice(opening.map(u32::to_le_bytes).as_flattened());
    header[34..36].copy_from_slice(b"LP");
    [&header, data].concat()
}
