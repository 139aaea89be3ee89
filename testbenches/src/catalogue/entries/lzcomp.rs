//! LZCOMP, the block compressor of MicroType Express.

use crate::catalogue::design::design;
use crate::catalogue::entry::{Entry, Hardware};
use crate::catalogue::samples;
use crate::{OptionKind, OptionScope, OptionSpec, Options, Plain, Sample};
use gatepress_golden::lzcomp;
use gatepress_rtl::lzcomp::LzcompDecoder;

pub(super) static ENTRY: Entry = Entry {
    name: "lzcomp",
    summary: "LZCOMP, the LZ77 block compressor of MicroType Express",
    plain: Plain::Bytes,
    options: &[
        OptionSpec {
            name: "copy-limit",
            help: "How far back a copy may start; values under 7232 act as 7232",
            kind: OptionKind::Number {
                min: 0,
                max: u32::MAX,
                default: None,
            },
            scope: OptionScope::Encoder,
        },
        OptionSpec {
            name: "no-rle",
            help: "Never use the run-length pass",
            kind: OptionKind::Flag,
            scope: OptionScope::Encoder,
        },
        OptionSpec {
            name: "window-log2",
            help: "Log2 of the bytes of history in the decoder core",
            kind: OptionKind::Number {
                min: 8,
                max: 24,
                default: Some(16),
            },
            scope: OptionScope::DecoderCore,
        },
    ],
    validate: |options| golden(options).validate(),
    compress: |options, input, output| lzcomp::compress(&golden(options), input, output),
    decompress: |_, input, output| lzcomp::decompress(input, output),
    container: None,
    hardware: Some(Hardware {
        encoder: None,
        decoder: Some(|options| Ok(design!(LzcompDecoder::new(options.number("window-log2"))))),
        maxima: &[],
        beat_bytes: |_| (1, 1),
        decompress_within: |options, input, output| {
            lzcomp::decompress_within(1 << options.number("window-log2"), input, output)
        },
        header: |_| None,
        bit_order: lzcomp::BIT_ORDER,
        trace_compress: |options, input, on_token| {
            lzcomp::trace_compress(&golden(options), input, on_token)
        },
        trace_decompress: |_, input, on_token| lzcomp::trace_decompress(input, on_token),
        // The least that holds the preloaded history, which a packer may copy from at any limit.
        smallest: || Options::default().with("window-log2", 13),
        samples,
        // Preloading the history is the longest silence, at 7,168 cycles.
        patience: |_, _| 1 << 16,
        // The golden codec may check a whole block before it writes any of it.
        overrun: 1 << 24,
    }),
};

fn golden(options: &Options) -> lzcomp::Options {
    lzcomp::Options::new(
        options.optional_number("copy-limit"),
        !options.flag("no-rle"),
    )
}

fn samples(_: &Options) -> Vec<Sample> {
    samples::of_bytes([
        Sample::new("doubling-copies", b"abc".repeat(40)),
        Sample::new("long-runs", [[7; 300], [9; 300]].concat()),
    ])
}
