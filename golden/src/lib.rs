//! Software golden codecs for the gatepress compression cores.
//!
//! Each codec is a module with the same four functions: `compress` and `decompress` stream from a
//! [`Read`](std::io::Read) to a [`Write`](std::io::Write), and `trace_compress` and
//! `trace_decompress` report the [`Token`] behind every bit. `docs/formats/` specifies the bytes.
//!
//! After an error, discard the output: it may hold what was coded before the fault.

pub mod ahuff;
pub mod arith;
pub mod doubles;
mod error;
pub mod fpc;
mod io;
pub mod lzcomp;
pub mod mtx;
pub mod srank;
mod token;
mod trace;

pub use error::{Error, Result};
pub use token::{BitOrder, Token};
