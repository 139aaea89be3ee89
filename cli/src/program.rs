//! Which program this is, and the codecs that it offers. clap builds its parsers from types alone, so
//! they must find these in a global.

use gatepress_testbenches::{Codec, CoreKind};
use std::sync::OnceLock;

static PROGRAM: OnceLock<(String, Vec<Codec>)> = OnceLock::new();

pub fn start(name: &str, codecs: Vec<Codec>) {
    let is_first = PROGRAM.set((name.to_owned(), codecs)).is_ok();
    assert!(is_first, "a program can call gatepress::run only once");
}

pub fn name() -> &'static str {
    PROGRAM.get().map_or("gatepress", |(name, _)| name)
}

/// The word that started it, which serves again even where it is not on the `PATH`.
pub fn as_called() -> String {
    let word = std::env::args_os().next();
    word.map_or(name().to_owned(), |word| word.display().to_string())
}

pub fn codecs() -> &'static [Codec] {
    PROGRAM.get().map_or(&[], |(_, codecs)| codecs)
}

pub fn cores() -> impl Iterator<Item = CoreKind> {
    codecs().iter().copied().flat_map(Codec::cores)
}
