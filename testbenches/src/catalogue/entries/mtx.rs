//! MicroType Express fonts, in software only.

use crate::catalogue::entry::{Container, Entry};
use crate::{OptionKind, OptionScope, OptionSpec, Options, Plain};
use gatepress_golden::mtx::{self, Wrapper};

pub(super) static ENTRY: Entry = Entry {
    name: "mtx",
    summary: "MicroType Express, which packs a TrueType font as three LZCOMP blocks",
    plain: Plain::Font,
    options: &[OptionSpec {
        name: "wrapper",
        help: "The kind of file to write; an output named .eot or .fntdata implies eot",
        kind: OptionKind::Choice(&["mtx", "eot"]),
        scope: OptionScope::Encoder,
    }],
    validate: |options| golden(options).validate(),
    compress: |options, input, output| mtx::compress(&golden(options), input, output),
    decompress: |_, input, output| mtx::decompress(input, output),
    container: Some(Container {
        options_for_name: |path| match Wrapper::for_path(path) {
            Wrapper::Eot => Options::default().with("wrapper", "eot"),
            _ => Options::default(),
        },
        blocks: |file| {
            let name = |(number, block)| (format!("block{number}.lzcomp"), block);
            Ok((1..).zip(mtx::blocks(file)?).map(name).collect())
        },
    }),
    hardware: None,
};

fn golden(options: &Options) -> mtx::Options {
    mtx::Options::new(match options.choice("wrapper") {
        "eot" => Wrapper::Eot,
        _ => Wrapper::Mtx,
    })
}
