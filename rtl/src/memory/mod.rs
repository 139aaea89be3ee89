//! The memory primitives. Their depths are run-time values, so one compiled core serves every size.
//!
//! Each has `2^depth_log2` words and ignores the higher bits of its `A`-bit addresses. Like rust-hdl's
//! own `RAM`, each describes itself by a few lines of Verilog, which elaboration reads as a memory.

#[allow(dead_code)]
mod fresh;
mod ram;
mod rom;

#[allow(unused_imports)]
pub(crate) use fresh::{FreshRam, Scrub, Scrubber};
pub use ram::{LutRam, Ram};
pub use rom::Rom;

use rust_hdl::prelude::*;

/// The words of a memory, as rust-hdl's simulation holds them.
struct Words<T>(Vec<T>);

impl<T: Synth> Words<T> {
    fn new<const A: usize>(depth_log2: usize) -> Self {
        assert!(
            depth_log2 <= A,
            "{A} address bits cannot reach 2^{depth_log2} words"
        );
        Self(vec![T::default(); 1 << depth_log2])
    }

    fn at<const A: usize>(&mut self, address: Bits<A>) -> &mut T {
        let index = address.index() & (self.0.len() - 1);
        &mut self.0[index]
    }

    fn declaration(&self) -> String {
        format!("reg [{}:0] mem [{}:0];", T::BITS - 1, self.0.len() - 1)
    }
}
