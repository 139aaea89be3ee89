//! FPC, for doubles.

use crate::catalogue::samples::noise;
use crate::catalogue::sweeping::{Sweeping, numbers};
use crate::{Coder, Design, Entry, OptionScope, OptionSpec, Options, Plain, Sample};
use gatepress_golden::{Result, fpc};
use gatepress_rtl::fpc::{FpcDecoder, FpcEncoder, Sizes};

pub(super) fn entry() -> Entry {
    let summary = "FPC, which predicts doubles from two hash tables";
    let compress: Coder = |options, input, output| fpc::compress(&golden(options)?, input, output);
    let decompress: Coder = |_, input, output| fpc::decompress(input, output);
    Entry::new("fpc", summary, compress, decompress)
        .plain(Plain::Doubles)
        .option(OptionSpec::number(
            "table-log2",
            "Log2 of the words in each table, at most 25 in a core; for a decoder, the most",
            0..=28,
            10,
        ))
        .option(
            OptionSpec::number(
                "block",
                "The doubles in a block, an even count",
                2..=fpc::MAX_BLOCK,
                1024,
            )
            .scope(OptionScope::Encoder),
        )
        .validate(|options| golden(options).map(drop))
        .tokens(
            fpc::BIT_ORDER,
            |options, input, on_token| fpc::trace_compress(&golden(options)?, input, on_token),
            |_, input, on_token| fpc::trace_decompress(input, on_token),
        )
        .encoder(|options| {
            let sizes = core_sizes(options, options.number("block"))?;
            Ok(Design::from(FpcEncoder::new(sizes)))
        })
        // No file says up front how large its blocks are, so the decoder has room for any.
        .decoder(|options| {
            let maxima = core_sizes(options, fpc::MAX_BLOCK)?;
            Ok(Design::from(FpcDecoder::new(maxima)))
        })
        .core_maximum("table-log2", Sizes::MAX_TABLE_LOG2)
        .beat_bytes(|_| (8, 16))
        .decompress_within(|options, input, output| {
            let limits = fpc::Options::new(options.number("table-log2"), fpc::MAX_BLOCK)?;
            fpc::decompress_within(&limits, input, output)
        })
        .header(|start| {
            let header = fpc::Options::from_header(start).ok()?;
            Some(Options::default().with("table-log2", header.table_log2))
        })
        .smallest(Options::default().with("table-log2", 0).with("block", 2))
        .sweeping(Sweeping {
            // Larger tables fit in no FPGA.
            usual: |_, option| (option == "table-log2").then(|| numbers(0..=20)),
            ..Sweeping::default()
        })
        .samples(samples)
        .corners(super::corners::fpc::corners())
        // Clearing the tables after a reset is the longest silence.
        .patience(|options, _| (1 << 16) + (2 << options.number("table-log2")))
        // The golden codec checks a block before it writes any of it.
        .overrun(1 << 20)
}

fn golden(options: &Options) -> Result<fpc::Options> {
    fpc::Options::new(options.number("table-log2"), options.number("block"))
}

fn core_sizes(options: &Options, block: u32) -> crate::Result<Sizes> {
    Sizes::new(options.number("table-log2"), block)
        .map_err(|error| crate::Error::Option(format!("--{error}")))
}

fn samples(options: &Options) -> Vec<Sample> {
    fn doubles(name: &'static str, values: impl IntoIterator<Item = f64>) -> Sample {
        Sample::new(
            name,
            Vec::from_iter(values.into_iter().flat_map(f64::to_le_bytes)),
        )
    }
    let ramp = |count: u32| (0..count).map(|step| 1.0 + f64::from(step) / 8.0);
    let block = options.number("block").min(1024);
    let specials = [
        0.0,
        -0.0,
        f64::INFINITY,
        f64::NAN,
        f64::MIN_POSITIVE,
        f64::MAX,
    ];
    vec![
        Sample::new("empty", []),
        doubles("one-double", [1.5]),
        doubles("constant", [2.5; 12]),
        doubles("special-values", specials),
        doubles(
            "every-residual-size",
            (0..8)
                .flat_map(|size| [0, 1 << (8 * size)])
                .map(f64::from_bits),
        ),
        Sample::new("noise", noise(8 * 9)),
        Sample::new("ragged-length", noise(8 * 2 + 3)),
        doubles("past-a-block", ramp(block + 1)),
        doubles("ramp", ramp(23).map(|value| value / 3.0)),
    ]
}
