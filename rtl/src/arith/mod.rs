//! Witten, Neal and Cleary's arithmetic coder.
//!
//! As in the paper, the `model` turns symbols into slices of a total count and the `coder` narrows
//! an interval to them. Both cores are built from those two; `docs/cores/arith.md` has the timing.

mod coder;
mod decoder;
mod encoder;
mod highest_one;
mod model;
mod options;

pub use decoder::ArithDecoder;
pub use encoder::ArithEncoder;
pub use options::Options;
