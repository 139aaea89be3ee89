//! The public benches, and what only this project's tests need beside them.

// Each test binary uses its own part of this.
#![allow(dead_code, unused_imports)]

pub mod formal;
mod variants;

pub use gatepress_testbenches::bench::*;
pub use variants::{default_variants, kinds, smallest_variants};

use gatepress_testbenches::Core;
use std::path::Path;

/// The core of a command line.
pub fn core(line: &str) -> Core {
    line.into_core()
}

/// A file of the public corpus, such as `calgary/paper1`.
pub fn corpus(name: &str) -> Vec<u8> {
    let shared = std::env::var_os("GATEPRESS_SHARED").expect("GATEPRESS_SHARED is not set");
    let path = Path::new(&shared).join("corpus").join(name);
    std::fs::read(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}
