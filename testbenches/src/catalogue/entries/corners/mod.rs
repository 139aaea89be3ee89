//! The frames that find each codec's corners in a regression.

pub(super) mod ahuff;
pub(super) mod arith;
pub(super) mod fpc;
pub(super) mod lzcomp;
pub(super) mod srank;
