//! The LZCOMP block decoder of MicroType Express: `lzcomp-dec`. There is no encoder core.
//!
//! `docs/cores/lzcomp.md` is its data sheet.

mod bounds;
mod decoder;
mod expander;
mod header;
mod history;
mod padding;
mod parser;
mod preload;

pub use decoder::LzcompDecoder;

use rust_hdl::prelude::*;

/// The three adaptive Huffman trees of a block.
#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
enum Alphabet {
    /// Literals, the first symbols of copies, and the three repeats.
    Item,
    /// Two more bits of a length, and whether more follow.
    Length,
    /// Three bits of a distance.
    Distance,
}
