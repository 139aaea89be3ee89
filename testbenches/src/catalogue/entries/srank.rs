//! Symbol ranking.

use crate::{Coder, Design, Entry, OptionScope, OptionSpec, Options, Sample};
use gatepress_golden::{Result, srank};
use gatepress_rtl::srank::{self as rtl, Decoder, Encoder};

pub(super) fn entry() -> Entry {
    let summary = "symbol ranking by a set-associative LRU cache";
    let compress: Coder =
        |options, input, output| srank::compress(&golden(options)?, input, output);
    let decompress: Coder = |_, input, output| srank::decompress(input, output);
    Entry::new("srank", summary, compress, decompress)
        .option(OptionSpec::choice(
            "coding",
            "How ranks, misses and runs are coded",
            &["full", "hw", "hw-runs"],
        ))
        .option(OptionSpec::number(
            "contexts-log2",
            "Log2 of the lines in the cache; for a decoder, the most",
            11..=18,
            15,
        ))
        .option(
            OptionSpec::number("order", "How many earlier bytes make a context", 1..=3, 3)
                .scope(OptionScope::Encoder),
        )
        .validate(|options| golden(options).map(drop))
        .tokens(
            srank::BIT_ORDER,
            |options, input, on_token| srank::trace_compress(&golden(options)?, input, on_token),
            |_, input, on_token| srank::trace_decompress(input, on_token),
        )
        .encoder(|options| Ok(Design::from(Encoder::new(hardware(options)?))))
        .decoder(|options| Ok(Design::from(Decoder::new(hardware(options)?))))
        .beat_bytes(|_| (1, 4))
        .decompress_within(|options, input, output| {
            srank::decompress_within(&golden(options)?, input, output)
        })
        .header(header)
        .smallest(Options::default().with("contexts-log2", 11))
        .samples(samples)
        .corners(super::corners::srank::corners())
        // Scrubbing after a reset is the longest silence.
        .patience(|options, _| 4096 + (1 << options.number("contexts-log2")))
}

fn golden(options: &Options) -> Result<srank::Options> {
    let coding = options.choice("coding").parse()?;
    srank::Options::new(
        coding,
        options.number("contexts-log2"),
        options.number("order"),
    )
}

fn hardware(options: &Options) -> Result<rtl::Options> {
    let options = golden(options)?;
    let coding = match options.coding {
        srank::Coding::Full => rtl::Coding::Full,
        srank::Coding::Hw => rtl::Coding::Hw,
        srank::Coding::HwRuns => rtl::Coding::HwRuns,
    };
    Ok(rtl::Options::new(
        coding,
        options.contexts_log2,
        options.order,
    ))
}

fn header(start: &[u8]) -> Option<Options> {
    let header = srank::Options::from_header(start).ok()?;
    let options = Options::default()
        .with("coding", header.coding.to_string().as_str())
        .with("contexts-log2", header.contexts_log2)
        .with("order", header.order);
    Some(options)
}

fn samples(_: &Options) -> Vec<Sample> {
    // Zeros are rank-0 hits from the first byte on, and a run gets its own code from 17 hits up.
    let run = |hits| [vec![0; hits], vec![1]].concat();
    Sample::of_bytes([
        Sample::new("run-of-16", run(16)),
        Sample::new("run-of-17", run(17)),
        Sample::new("run-of-200", run(200)),
        Sample::new("every-rank", *b"xyzaxyzbxyzcxyzaxyzcxyzcxyzbxyzd"),
    ])
}
