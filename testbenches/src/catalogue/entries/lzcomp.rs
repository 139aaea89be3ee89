//! LZCOMP, the block compressor of MicroType Express.

use super::lzcomp_sweep::{SWEEPING, WINDOWS_LOG2};
use crate::{Coder, Design, Entry, OptionScope, OptionSpec, Options, Sample};
use gatepress_golden::lzcomp::{self, Dialect, Parse};
use gatepress_rtl::lzcomp::{LzcompDecoder, LzcompEncoder};
use std::io::Read;

const DEFAULT_WINDOW_LOG2: u32 = 16;
/// Samples must stay short enough for a slow simulator.
const LONGEST_SAMPLE: usize = 1 << 12;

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
            OptionSpec::flag(
                "no-rle",
                "Never use the run-length pass, as the fast parse never does",
            )
            .scope(OptionScope::Encoder),
        )
        .option(
            OptionSpec::number(
                "window-log2",
                "Log2 of a core's bytes of history, which is the encoder's longest frame",
                WINDOWS_LOG2,
                DEFAULT_WINDOW_LOG2,
            )
            .scope(OptionScope::Cores),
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
        .encoder(|options| {
            let (window_log2, copy_limit) = (
                options.number("window-log2"),
                options.optional_number("copy-limit"),
            );
            Ok(Design::from(match options.flag("mtx-v1") {
                true => LzcompEncoder::for_mtx_v1(window_log2, copy_limit),
                false => LzcompEncoder::new(window_log2, copy_limit),
            }))
        })
        .encoder_choices("parse", &["fast"])
        .compress_within(|options, input, output| {
            let window_bytes = 1 << options.number("window-log2");
            lzcomp::compress_within(window_bytes, &golden(options), input, output)
        })
        .decoder(|options| {
            let window_log2 = options.number("window-log2");
            Ok(Design::from(match options.flag("mtx-v1") {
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
        // The least that holds the samples.
        .smallest_encoder(Options::default().with("window-log2", 10))
        .sweeping(SWEEPING)
        .samples(samples)
        .corners(super::corners::lzcomp::corners())
        // The encoder is silent for a cycle a byte while it matches a long copy or drops a bad frame.
        .patience(|_, frame_bytes| (1 << 16) + frame_bytes)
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
    let window_log2 = window_log2.clamp(DEFAULT_WINDOW_LOG2, *WINDOWS_LOG2.end());
    Some(Options::default().with("window-log2", window_log2))
}

fn samples(options: &Options) -> Vec<Sample> {
    let mut corners = vec![
        Sample::new("doubling-copies", b"abc".repeat(40)),
        Sample::new("long-runs", [[7; 300], [9; 300]].concat()),
    ];
    let window = 1 << options.number("window-log2");
    if options.choice("parse") == "fast" {
        let far = [&b"far away"[..], &[0; 600], b"far away"].concat();
        corners.push(Sample::new("far-copy", far));
        if window <= LONGEST_SAMPLE {
            corners.push(Sample::new("whole-window", vec![1; window]));
            corners.push(Sample::new("past-the-window", vec![1; window + 1]));
        }
    }
    Sample::of_bytes(corners)
}
