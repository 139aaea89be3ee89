//! MicroType Express fonts, in software only.

use crate::{Coder, Entry, OptionScope, OptionSpec, Options, Plain};
use gatepress_golden::mtx::{self, Wrapper};

pub(super) fn entry() -> Entry {
    let summary = "MicroType Express, which packs a font as three LZCOMP blocks";
    let compress: Coder = |options, input, output| mtx::compress(&golden(options), input, output);
    let decompress: Coder = |_, input, output| mtx::decompress(input, output);
    Entry::new("mtx", summary, compress, decompress)
        .plain(Plain::Font)
        .option(
            OptionSpec::choice(
                "wrapper",
                "The kind of file to write; an output named .eot or .fntdata implies eot",
                &["mtx", "eot"],
            )
            .scope(OptionScope::Encoder),
        )
        .option(
            OptionSpec::optional_number(
                "copy-limit",
                "How far back a copy in a block may start, to fit a decoder's window",
                0..=u32::MAX,
            )
            .scope(OptionScope::Encoder),
        )
        .warnings(
            |options, input, output| mtx::compress_with_warnings(&golden(options), input, output),
            |_, input, output| mtx::decompress_with_warnings(input, output),
        )
        .validate(|options| golden(options).validate())
        .options_for_name(|path| match Wrapper::for_path(path) {
            Wrapper::Eot => Options::default().with("wrapper", "eot"),
            _ => Options::default(),
        })
        .blocks(|file| {
            let name = |(number, block)| (format!("block{number}.lzcomp"), block);
            Ok((1..).zip(mtx::blocks(file)?).map(name).collect())
        })
}

fn golden(options: &Options) -> mtx::Options {
    let mut golden = mtx::Options::new(match options.choice("wrapper") {
        "eot" => Wrapper::Eot,
        _ => Wrapper::Mtx,
    });
    golden.copy_limit = options.optional_number("copy-limit");
    golden
}
