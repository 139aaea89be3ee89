//! The LZCOMP block coder of MicroType Express: `lzcomp-enc` and `lzcomp-dec`.
//!
//! `docs/cores/lzcomp.md` is their data sheet.

mod alphabet;
mod bounds;
mod decoder;
mod encoder;
mod expander;
mod header;
mod history;
mod padding;
mod parser;
mod preload;
mod readers;

pub use decoder::LzcompDecoder;
pub use encoder::LzcompEncoder;

crate::stream::into_design!(LzcompEncoder, LzcompDecoder);
