//! A run-length codec: the golden codec, two cores, and the entry that pairs them.
//!
//! A compressed file is a list of pairs of bytes: a count from 1 to 255, and the byte to repeat.

mod decoder;
mod encoder;
mod golden;

use decoder::Decoder;
use encoder::Encoder;
use gatepress_testbenches::{
    Codec, Coder, Entry, OptionScope, OptionSpec, Options, Sample, design,
};

/// Puts the codec in this program's catalogue.
pub fn codec() -> Codec {
    let compress: Coder =
        |options, input, output| golden::compress(max_run(options), input, output);
    let decompress: Coder = |_, input, output| golden::decompress(input, output);
    let longest = OptionSpec::number(
        "max-run",
        "The most bytes that one pair stands for",
        1..=255,
        255,
    );
    let entry = Entry::new("rle", "runs of equal bytes", compress, decompress)
        .option(longest.scope(OptionScope::Encoder))
        .encoder(|options| Ok(design!(Encoder::new(max_run(options)))))
        .decoder(|_| Ok(design!(Decoder::default())))
        .samples(|_| Sample::of_bytes([Sample::new("past-the-longest-run", [7; 256])]));
    Codec::register(entry)
}

fn max_run(options: &Options) -> u8 {
    options.number("max-run") as u8
}
