//! What must hold for any bytes given to each parser. The seeded test beside this file and the
//! coverage-guided fuzzer in `fuzz/` share it.

use gatepress_golden::{Error, Result, ahuff, arith, doubles, fpc, lzcomp, mtx, srank};
use std::io::{self, Read, Write};

/// A few bytes may rightly stand for gigabytes, which would only slow the search.
const MAX_OUTPUT: usize = 1 << 16;

/// Panics if the parser mishandles the bytes; otherwise tells whether it accepted them.
pub type Check = fn(&[u8]) -> bool;

pub const TARGETS: [(&str, Check); 10] = [
    ("srank", srank),
    ("fpc", fpc),
    ("ahuff", ahuff),
    ("arith", arith),
    ("lzcomp", lzcomp),
    ("mtx", mtx),
    ("mtx-blocks", mtx_blocks),
    ("font", font),
    ("numbers", numbers),
    ("frequencies", frequencies),
];

fn srank(file: &[u8]) -> bool {
    let options = || srank::Options::from_header(file).unwrap();
    decoder(
        file,
        |file, output| srank::decompress(file, output),
        |plain, output| srank::compress(&options(), plain, output),
    )
}

fn fpc(file: &[u8]) -> bool {
    let limits = fpc::Options::new(16, fpc::MAX_BLOCK).unwrap();
    let options = || fpc::Options::from_header(file).unwrap();
    decoder(
        file,
        |file, output| fpc::decompress_within(&limits, file, output),
        |plain, output| fpc::compress(&options(), plain, output),
    )
}

/// The first byte chooses the alphabet.
fn ahuff(data: &[u8]) -> bool {
    let Some((&choice, file)) = data.split_first() else {
        return false;
    };
    let options = ahuff_options(choice);
    decoder(
        file,
        |file, output| ahuff::decompress(&options, file, output),
        |plain, output| ahuff::compress(&options, plain, output),
    )
}

pub fn ahuff_options(choice: u8) -> ahuff::Options {
    let symbols = 2 + 2 * u32::from(choice) - u32::from(choice % 3 == 2);
    ahuff::Options::new(symbols).unwrap_or_default()
}

/// The first byte chooses the model.
fn arith(data: &[u8]) -> bool {
    let Some((&choice, file)) = data.split_first() else {
        return false;
    };
    let options = arith_options(choice);
    decoder(
        file,
        |file, output| arith::decompress(&options, file, output),
        |plain, output| arith::compress(&options, plain, output),
    )
}

pub fn arith_options(choice: u8) -> arith::Options {
    let mut counts = [1; 256];
    counts[usize::from(choice)] = 16382 - 255;
    let fixed = (choice % 2 == 1).then(|| arith::Frequencies::new(&counts).unwrap());
    arith::Options::new(fixed)
}

fn lzcomp(file: &[u8]) -> bool {
    decoder(
        file,
        |file, output| lzcomp::decompress(file, output),
        |plain, output| lzcomp::compress(&lzcomp::Options::default(), plain, output),
    )
}

fn mtx(file: &[u8]) -> bool {
    let blocks = judge(mtx::blocks(file));
    let font = output_of(|output| mtx::decompress(file, output));
    blocks.is_some() && font.is_some()
}

/// Takes the three blocks unpacked, so that changes reach the font tables and not only LZCOMP: two
/// 16-bit lengths, the pushed values, the instructions, and the tables.
fn mtx_blocks(data: &[u8]) -> bool {
    let split = || {
        let (&[a, b, c, d], rest) = data.split_first_chunk()?;
        let (pushes, rest) = rest.split_at_checked(u16::from_be_bytes([a, b]).into())?;
        let (instructions, tables) = rest.split_at_checked(u16::from_be_bytes([c, d]).into())?;
        Some([tables, pushes, instructions])
    };
    let Some(blocks) = split() else { return false };
    let mut file = vec![3, 0xff, 0xff, 0xff, 0, 0, 0, 0, 0, 0];
    for (index, block) in blocks.into_iter().enumerate() {
        if index > 0 {
            let start = (file.len() as u32).to_be_bytes();
            file[1 + 3 * index..][..3].copy_from_slice(&start[1..]);
        }
        lzcomp::compress(&lzcomp::Options::default(), block, &mut file).unwrap();
    }
    output_of(|output| mtx::decompress(&file[..], output)).is_some()
}

/// A font that is accepted must open again.
fn font(font: &[u8]) -> bool {
    let options = mtx::Options::new(mtx::Wrapper::Eot);
    let Some(file) = output_of(|output| mtx::compress(&options, font, output)) else {
        return false;
    };
    mtx::decompress(&file[..], io::sink()).expect("our own file does not open");
    true
}

/// The first byte chooses the flags.
fn numbers(data: &[u8]) -> bool {
    let Some((&choice, file)) = data.split_first() else {
        return false;
    };
    let pick =
        |shift: u8, words: [&'static str; 3]| words.get(usize::from(choice >> shift & 3)).copied();
    let mut options = doubles::Options::default();
    options.format = pick(0, ["text", "npy", "raw"]).map(|word| word.parse().unwrap());
    options.column = pick(2, ["1", "2", "value"]).map(|word| word.parse().unwrap());
    options.decimal = pick(4, ["point", "comma", "point"]).map(|word| word.parse().unwrap());
    let name = pick(6, ["a.csv", "a.npy", "a.f64"]).map(AsRef::as_ref);
    let Some(mut reader) = judge(doubles::Reader::new(&options, name, file)) else {
        return false;
    };
    match reader.read_to_end(&mut Vec::new()) {
        Ok(_) => true,
        Err(error) => {
            assert_eq!(error.kind(), io::ErrorKind::InvalidData, "{error}");
            assert_one_line(&error.to_string());
            false
        }
    }
}

fn frequencies(file: &[u8]) -> bool {
    let Some(frequencies) = judge(arith::Frequencies::read(file)) else {
        return false;
    };
    let counts = frequencies.counts().map(u32::from);
    assert!(!counts.contains(&0) && counts.iter().sum::<u32>() <= 16382);
    true
}

/// Whatever a decoder accepts must survive another round trip.
fn decoder(
    file: &[u8],
    decompress: impl Fn(&[u8], &mut dyn Write) -> Result<()>,
    compress: impl Fn(&[u8], &mut dyn Write) -> Result<()>,
) -> bool {
    let Some(plain) = output_of(|output| decompress(file, output)) else {
        return false;
    };
    let (mut packed, mut again) = (Vec::new(), Vec::new());
    compress(&plain, &mut packed).expect("a decoder's output does not compress");
    decompress(&packed, &mut again).expect("our own file does not open");
    assert!(again == plain, "a round trip changed the data");
    true
}

/// The output, unless the input is bad or the output long.
fn output_of(coder: impl FnOnce(&mut dyn Write) -> Result<()>) -> Option<Vec<u8>> {
    let mut output = io::Cursor::new([0; MAX_OUTPUT]);
    match coder(&mut output) {
        Err(Error::Write(_)) if output.position() == MAX_OUTPUT as u64 => None,
        result => judge(result).map(|()| output.get_ref()[..output.position() as usize].to_vec()),
    }
}

fn judge<T>(result: Result<T>) -> Option<T> {
    let blames_the_data = |error: &Error| {
        assert!(!matches!(error, Error::Write(_)), "{error}");
        assert_one_line(&error.to_string());
    };
    result.inspect_err(blames_the_data).ok()
}

/// Whatever the file held must not break the line, flood it, or steer the terminal.
pub fn assert_one_line(message: &str) {
    let is_tidy = (1..2000).contains(&message.len()) && !message.contains(char::is_control);
    assert!(is_tidy, "an untidy message: {message:?}");
}
