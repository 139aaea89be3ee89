//! Memories. Their depths are run-time values, so one compiled core serves every size.
//!
//! Each has `2^depth_log2` words and ignores the higher bits of its `A`-bit addresses. Like rust-hdl's
//! own `RAM`, each public one describes itself by a few lines of Verilog, which elaboration reads.

mod fresh;
mod ram;
mod rom;
mod table;

pub(crate) use fresh::{FreshRam, Scrub, Scrubber};
pub use ram::{LutRam, Ram};
pub use rom::Rom;
pub(crate) use table::{Latency, Table, write_if};

use gatepress_hdl::prelude::*;

/// The words of a memory, as rust-hdl's simulation holds them.
struct Words<T> {
    all: Vec<T>,
    /// The low bits of each that hardware stores.
    width: usize,
}

impl<T: Synth> Words<T> {
    fn new<const A: usize>(depth_log2: usize) -> Self {
        assert!(
            depth_log2 <= A,
            "{A} address bits cannot reach 2^{depth_log2} words"
        );
        let (all, width) = (vec![T::default(); 1 << depth_log2], T::BITS);
        Self { all, width }
    }

    fn at<const A: usize>(&mut self, address: Bits<A>) -> &mut T {
        let index = address.index() & (self.all.len() - 1);
        &mut self.all[index]
    }

    fn declaration(&self) -> String {
        format!("reg [{}:0] mem [{}:0];", self.width - 1, self.all.len() - 1)
    }
}
