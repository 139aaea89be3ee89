//! Witten, Neal and Cleary's arithmetic coder.

use crate::{Design, Entry, Error, OptionSpec, Options, Sample};
use gatepress_golden::Result;
use gatepress_golden::arith::{self, Frequencies};
use gatepress_rtl::arith::{self as rtl, ArithDecoder, ArithEncoder};
use std::io::{Read, Write};

/// The adaptive model owes 230 bits by the end of these bytes.
const OWING: &[u8] = b"debt\x81\xadE\xc5I#\xbc\xf0\x91\\\x8f\xceF(qJpo\x01E/\xf5\x98\xf3p\x81\xaf!";

pub(super) fn entry() -> Entry {
    let summary = "Witten, Neal and Cleary's arithmetic coder";
    Entry::new("arith", summary, compress, decompress)
        .option(OptionSpec::table(
            "frequencies",
            "A file of 256 counts, for a fixed model in place of the adaptive one",
            |file| Ok(Frequencies::read(file)?.counts().map(u32::from).into()),
        ))
        .validate(|options| golden(options).map(drop))
        .tokens(
            arith::BIT_ORDER,
            |options, input, on_token| arith::trace_compress(&golden(options)?, input, on_token),
            |options, input, on_token| arith::trace_decompress(&golden(options)?, input, on_token),
        )
        .encoder(|options| Ok(Design::from(ArithEncoder::new(&hardware(options)?))))
        .decoder(|options| Ok(Design::from(ArithDecoder::new(&hardware(options)?))))
        .samples(samples)
        .corners(super::corners::arith::corners())
        // A halving of the counts is the longest silence.
        .patience(|_, _| 4096)
}

fn golden(options: &Options) -> Result<arith::Options> {
    let Some(counts) = options.table("frequencies") else {
        return Ok(arith::Options::default());
    };
    Ok(arith::Options::new(Some(Frequencies::new(counts)?)))
}

fn hardware(options: &Options) -> crate::Result<rtl::Options> {
    let Some(frequencies) = golden(options)?.frequencies else {
        return Ok(rtl::Options::default());
    };
    rtl::Options::fixed(frequencies.counts())
        .ok_or_else(|| Error::Option("the cores cannot hold these --frequencies".to_owned()))
}

fn compress(options: &Options, input: &mut dyn Read, output: &mut dyn Write) -> Result<()> {
    arith::compress(&golden(options)?, input, output)
}

fn decompress(options: &Options, input: &mut dyn Read, output: &mut dyn Write) -> Result<()> {
    arith::decompress(&golden(options)?, input, output)
}

fn samples(_: &Options) -> Vec<Sample> {
    Sample::of_bytes([
        Sample::new("owed-bits-go-low", [OWING, &[0xff]].concat()),
        Sample::new("owed-bits-go-high", [OWING, b"d"].concat()),
        Sample::new("ends-of-the-order", [255, 0, 255, 254, 0, 0, 16, 15, 16]),
    ])
}
