//! Fenwick's symbol-ranking compressor: `srank-enc` and `srank-dec`.
//!
//! `docs/cores/srank.md` is their data sheet, and `docs/formats/srank.md` gives the bytes.

mod decoder;
mod encoder;
mod fletcher;
mod line;
mod options;
mod visits;

pub use decoder::Decoder;
pub use encoder::Encoder;
pub use options::{Coding, Options};

crate::stream::into_design!(Encoder, Decoder);

/// Runs one clock cycle of a block alone, for corners that no frame of a sane size reaches.
#[cfg(test)]
fn tick<B: gatepress_hdl::prelude::Block>(block: &mut B, set_clock: impl Fn(&mut B, bool)) {
    for level in [false, true] {
        set_clock(block, level);
        assert!(
            gatepress_hdl::prelude::simulate(block, 100),
            "it does not settle"
        );
    }
}
