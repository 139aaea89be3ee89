//! The adaptive Huffman coder of MicroType Express.

use crate::{Entry, OptionSpec, Options, Sample};
use gatepress_golden::{Result, ahuff};
use gatepress_rtl::ahuff as rtl;
use std::io::{Read, Write};

pub(super) fn entry() -> Entry {
    let summary = "the adaptive Huffman code of MicroType Express";
    Entry::new("ahuff", summary, compress, decompress)
        .option(OptionSpec::number(
            "symbols",
            "The size of the alphabet, but not 257 or 258; above 256 a symbol is 16 bits",
            2..=512,
            256,
        ))
        .validate(|options| golden(options).map(drop))
        .tokens(
            ahuff::BIT_ORDER,
            |options, input, on_token| ahuff::trace_compress(&golden(options)?, input, on_token),
            |options, input, on_token| ahuff::trace_decompress(&golden(options)?, input, on_token),
        )
        .encoder(|options| Ok(rtl::encoder(options.number("symbols"))))
        .decoder(|options| Ok(rtl::decoder(options.number("symbols"))))
        .beat_bytes(|options| (symbol_bytes(options), 1))
        .smallest(Options::default().with("symbols", 2))
        .samples(samples)
        .corners(super::corners::ahuff::corners())
        // Building and priming is the longest silence, at under 2,000 cycles.
        .patience(|_, _| 1 << 15)
}

fn golden(options: &Options) -> Result<ahuff::Options> {
    ahuff::Options::new(options.number("symbols"))
}

fn compress(options: &Options, input: &mut dyn Read, output: &mut dyn Write) -> Result<()> {
    ahuff::compress(&golden(options)?, input, output)
}

fn decompress(options: &Options, input: &mut dyn Read, output: &mut dyn Write) -> Result<()> {
    ahuff::decompress(&golden(options)?, input, output)
}

fn symbol_bytes(options: &Options) -> usize {
    golden(options).map_or(1, |golden| golden.symbol_bytes())
}

fn samples(options: &Options) -> Vec<Sample> {
    let alphabet = options.number("symbols");
    let spell = |symbol: u32| symbol.to_le_bytes().into_iter().take(symbol_bytes(options));
    let mut samples = Sample::of_bytes([]);
    for sample in &mut samples {
        let symbols = sample.bytes.iter().map(|&byte| u32::from(byte) % alphabet);
        sample.bytes = symbols.flat_map(spell).collect();
    }
    let ends = [alphabet - 1, 0, alphabet - 1].into_iter().flat_map(spell);
    samples.insert(2, Sample::new("ends-of-the-alphabet", Vec::from_iter(ends)));
    if alphabet != 256 {
        let outside = [0, alphabet, 1].into_iter().flat_map(spell);
        samples.insert(
            3,
            Sample::new("outside-the-alphabet", Vec::from_iter(outside)),
        );
    }
    samples
}
