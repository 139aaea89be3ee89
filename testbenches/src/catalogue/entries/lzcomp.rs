//! LZCOMP, the block compressor of MicroType Express.

use crate::{Coder, Entry, OptionScope, OptionSpec, Options, Sample, design};
use gatepress_golden::lzcomp::{self, Dialect, Parse};
use gatepress_rtl::lzcomp::LzcompDecoder;
use std::io::Read;

const DEFAULT_WINDOW_LOG2: u32 = 16;
const MAX_WINDOW_LOG2: u32 = 24;

pub(super) fn entry() -> Entry {
    let summary = "LZCOMP, the LZ77 block compressor of MicroType Express";
    let compress: Coder =
        |options, input, output| lzcomp::compress(&golden(options), input, output);
    let decompress: Coder = |options, input, output| dialect(options).decompress(input, output);
    Entry::new("lzcomp", summary, compress, decompress)
        .option(
            OptionSpec::choice(
                "parse",
                "How copies are found: by the format's own search, or as hardware can",
                &["thorough", "fast"],
            )
            .scope(OptionScope::Encoder),
        )
        .option(
            OptionSpec::optional_number(
                "copy-limit",
                "How far back a copy may start; values under 7232 act as 7232",
                0..=u32::MAX,
            )
            .scope(OptionScope::Encoder),
        )
        .option(
            OptionSpec::flag("no-rle", "Never use the run-length pass").scope(OptionScope::Encoder),
        )
        .option(
            OptionSpec::number(
                "window-log2",
                "Log2 of the bytes of history in the decoder core",
                8..=MAX_WINDOW_LOG2,
                DEFAULT_WINDOW_LOG2,
            )
            .scope(OptionScope::DecoderCore),
        )
        .option(OptionSpec::flag(
            "mtx-v1",
            "Blocks are those of MTX version 1, with no run-length pass and no flag for it",
        ))
        .validate(|options| golden(options).validate())
        .tokens(
            lzcomp::BIT_ORDER,
            |options, input, on_token| lzcomp::trace_compress(&golden(options), input, on_token),
            |options, input, on_token| dialect(options).trace(input, on_token),
        )
        .decoder(|options| {
            let window_log2 = options.number("window-log2");
            Ok(design!(match options.flag("mtx-v1") {
                true => LzcompDecoder::for_mtx_v1(window_log2),
                false => LzcompDecoder::new(window_log2),
            }))
        })
        .decompress_within(|options, input, output| {
            let window_bytes = 1 << options.number("window-log2");
            Dialect::new(window_bytes, options.flag("mtx-v1")).decompress(input, output)
        })
        .needs(needs)
        // The least that holds the preloaded history, which a packer may copy from at any limit.
        .smallest(Options::default().with("window-log2", 13))
        .samples(samples)
        .corners(super::corners::lzcomp::corners())
        // Building the trees is the longest silence, at about 1,000 cycles.
        .patience(|_, _| 1 << 16)
        // The golden codec may check a whole block before it writes any of it.
        .overrun(1 << 24)
}

fn golden(options: &Options) -> lzcomp::Options {
    let parse = match options.choice("parse") {
        "fast" => Parse::Fast,
        _ => Parse::Thorough,
    };
    let copy_limit = options.optional_number("copy-limit");
    let mut golden = lzcomp::Options::new(copy_limit, !options.flag("no-rle")).with_parse(parse);
    golden.mtx_v1 = options.flag("mtx-v1");
    golden
}

fn dialect(options: &Options) -> Dialect {
    Dialect::new(u32::MAX, options.flag("mtx-v1"))
}

/// A block that fits the default window gets that, so that it meets the core that most people build.
fn needs(options: &Options, block: &mut dyn Read) -> Option<Options> {
    let window_log2 = dialect(options)
        .window_needed(block)
        .ok()?
        .next_power_of_two()
        .ilog2();
    let window_log2 = window_log2.clamp(DEFAULT_WINDOW_LOG2, MAX_WINDOW_LOG2);
    Some(Options::default().with("window-log2", window_log2))
}

fn samples(_: &Options) -> Vec<Sample> {
    Sample::of_bytes([
        Sample::new("doubling-copies", b"abc".repeat(40)),
        Sample::new("long-runs", [[7; 300], [9; 300]].concat()),
    ])
}
