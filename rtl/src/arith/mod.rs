//! Witten, Neal and Cleary's arithmetic coder.
//!
//! As in the paper, the `model` turns symbols into slices of a total count and the `coder` narrows
//! an interval to them. Both cores are built from those two; `docs/cores/arith.md` has the timing.

mod coder;
mod decoder;
mod encoder;
mod model;
mod options;
mod ports;
mod slice;

pub use decoder::ArithDecoder;
pub use encoder::ArithEncoder;
pub use options::Options;

crate::stream::into_design!(ArithEncoder, ArithDecoder);
