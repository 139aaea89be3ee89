//! A read-only table.

use super::Words;
use gatepress_hdl::prelude::*;
use std::fmt::Write;

/// `read_data` shows a word one cycle after its address, and holds between reads.
#[derive(LogicBlock)]
pub struct Rom<T: Synth, const A: usize> {
    pub clk: Signal<In, Clock>,
    pub read_enable: Signal<In, Bit>,
    pub read_address: Signal<In, Bits<A>>,
    pub read_data: Signal<Out, T>,
    _words: Words<T>,
}

impl<T: Synth, const A: usize> Rom<T, A> {
    /// A table of `contents`, filled up to a power of two with zeros.
    ///
    /// # Panics
    /// If `A` bits cannot address the contents.
    pub fn new(contents: &[T]) -> Self {
        let mut words = Words::new::<A>(clog2(contents.len()));
        words.all[..contents.len()].copy_from_slice(contents);
        with_defaults!(Rom { _words: words })
    }
}

impl<T: Synth, const A: usize> Logic for Rom<T, A> {
    fn update(&mut self) {
        if self.clk.pos_edge() && self.read_enable.val() {
            self.read_data.next = *self._words.at(self.read_address.val());
        }
    }

    fn connect(&mut self) {
        self.read_data.connect();
    }

    fn hdl(&self) -> Verilog {
        let mut contents = String::new();
        for (address, word) in self._words.all.iter().enumerate() {
            let _ = writeln!(contents, "mem[{address}] = {:x};", word.verilog());
        }
        Verilog::Custom(format!(
            "{}
             initial begin {contents} end
             always @(posedge clk) if (read_enable) read_data <= mem[read_address];",
            self._words.declaration()
        ))
    }
}
