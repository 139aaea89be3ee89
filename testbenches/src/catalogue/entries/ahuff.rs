//! The adaptive Huffman coder of MicroType Express.

use crate::catalogue::design::{Design, design};
use crate::catalogue::entry::{Entry, Hardware};
use crate::catalogue::samples;
use crate::{OptionKind, OptionScope, OptionSpec, Options, Plain, Sample};
use gatepress_golden::{Result, ahuff};
use gatepress_rtl::ahuff::{AhuffDecoder, AhuffEncoder};

pub(super) static ENTRY: Entry = Entry {
    name: "ahuff",
    summary: "the adaptive Huffman code of MicroType Express",
    plain: Plain::Bytes,
    options: &[OptionSpec {
        name: "symbols",
        help: "The size of the alphabet, but not 257 or 258; above 256 a symbol is 16 bits",
        kind: OptionKind::Number {
            min: 2,
            max: 512,
            default: Some(256),
        },
        scope: OptionScope::Both,
    }],
    validate: |options| golden(options).map(drop),
    compress: |options, input, output| ahuff::compress(&golden(options)?, input, output),
    decompress,
    container: None,
    hardware: Some(Hardware {
        encoder: Some(encoder),
        decoder: Some(decoder),
        maxima: &[],
        beat_bytes: |options| (symbol_bytes(options), 1),
        decompress_within: decompress,
        header: |_| None,
        bit_order: ahuff::BIT_ORDER,
        trace_compress: |options, input, on_token| {
            ahuff::trace_compress(&golden(options)?, input, on_token)
        },
        trace_decompress: |options, input, on_token| {
            ahuff::trace_decompress(&golden(options)?, input, on_token)
        },
        smallest: || Options::default().with("symbols", 2),
        samples,
        // Priming is the longest silence, at under 4,000 cycles.
        patience: |_, _| 1 << 15,
        overrun: 1 << 18,
    }),
};

fn golden(options: &Options) -> Result<ahuff::Options> {
    ahuff::Options::new(options.number("symbols"))
}

fn encoder(options: &Options) -> crate::Result<Design> {
    let symbols = options.number("symbols");
    Ok(match symbol_bytes(options) {
        1 => design!(AhuffEncoder::<8, 1>::new(symbols)),
        _ => design!(AhuffEncoder::<16, 2>::new(symbols)),
    })
}

fn decoder(options: &Options) -> crate::Result<Design> {
    let symbols = options.number("symbols");
    Ok(match symbol_bytes(options) {
        1 => design!(AhuffDecoder::<8, 1>::new(symbols)),
        _ => design!(AhuffDecoder::<16, 2>::new(symbols)),
    })
}

fn decompress(
    options: &Options,
    input: &mut dyn std::io::Read,
    output: &mut dyn std::io::Write,
) -> Result<()> {
    ahuff::decompress(&golden(options)?, input, output)
}

fn symbol_bytes(options: &Options) -> usize {
    golden(options).map_or(1, |golden| golden.symbol_bytes())
}

fn samples(options: &Options) -> Vec<Sample> {
    let alphabet = options.number("symbols");
    let spell = |symbol: u32| symbol.to_le_bytes().into_iter().take(symbol_bytes(options));
    let mut samples = samples::of_bytes([]);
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
