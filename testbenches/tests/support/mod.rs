//! The benches that every core's tests share.
//!
//! Cores are named as on the command line, as in `"srank-enc --coding hw"`. Frames are given as plain
//! bytes, which are compressed first for a decoder; only `Bench::run` takes frames as they are.

// Each test binary uses its own part of this.
#![allow(dead_code, unused_imports)]

mod bench;
mod engines;
mod frames;
mod properties;
mod variants;

pub use bench::Bench;
pub use engines::{engines_agree, tuning_changes_nothing, wired_round_trip};
pub use frames::{corpus, noise, patterned, prose};
pub use properties::property;
pub use variants::{default_variants, kinds, smallest_variants};

use gatepress_engine::stream::{Ending, Traffic};
use gatepress_testbenches::{Core, CoreKind, OptionKind, Options};

/// The core of a command line.
pub fn core(line: &str) -> Core {
    let mut words = line.split_whitespace();
    let kind = CoreKind::find(words.next().unwrap()).unwrap();
    let mut options = Options::default();
    while let Some(flag) = words.next() {
        let spec = kind.codec().option(flag.trim_start_matches('-')).unwrap();
        let word = match spec.kind {
            OptionKind::Flag => "true",
            _ => words.next().unwrap(),
        };
        options = options.with(spec.name, spec.parse(word.as_ref()).unwrap());
    }
    kind.configure(&options).unwrap()
}

/// A command line, or a core made in some other way.
pub trait IntoCore {
    fn into_core(self) -> Core;
}

impl IntoCore for Core {
    fn into_core(self) -> Core {
        self
    }
}

impl IntoCore for &Core {
    fn into_core(self) -> Core {
        self.clone()
    }
}

impl IntoCore for &str {
    fn into_core(self) -> Core {
        core(self)
    }
}

impl IntoCore for String {
    fn into_core(self) -> Core {
        core(&self)
    }
}

impl IntoCore for &String {
    fn into_core(self) -> Core {
        core(self)
    }
}

/// Pauses on both sides, and both frame endings.
pub fn paused(seed: u64) -> Traffic {
    Traffic::default()
        .seed(seed)
        .stalls(0.3, 0.3)
        .ending(Ending::Either)
}
