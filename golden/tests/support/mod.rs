//! What the codecs' tests share.

// Each test program uses a different part of this module.
#![allow(dead_code, unused_imports)]

mod checks;
mod inputs;
mod shared;

pub use checks::*;
pub use inputs::*;
pub use shared::*;
