//! The LZCOMP block decoder of MicroType Express: `lzcomp-dec`. There is no encoder core.
//!
//! `docs/cores/lzcomp.md` is its data sheet.

mod alphabet;
mod bounds;
mod decoder;
mod expander;
mod header;
mod history;
mod padding;
mod parser;
mod preload;
mod readers;

pub use decoder::LzcompDecoder;
