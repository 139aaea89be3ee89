//! Cores for FPC, Burtscher and Ratanaworabhan's compressor of 64-bit floating-point numbers.
//!
//! Both move one double a cycle. `docs/cores/fpc.md` is their data sheet.

mod decoder;
mod encoder;
mod format;
mod sizes;
mod tables;

pub use decoder::FpcDecoder;
pub use encoder::FpcEncoder;
pub use sizes::{SizeError, Sizes};

crate::stream::into_design!(FpcEncoder, FpcDecoder);
