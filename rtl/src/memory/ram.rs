//! Memories with one write port and one read port. Their contents at power-up are unknown.

use super::Words;
use gatepress_hdl::prelude::*;

const WRITE_PORT: &str =
    "always @(posedge clk) if (write_enable) mem[write_address] <= write_data;";

/// A block RAM: `read_data` shows a word one cycle after its address, and holds between reads.
///
/// Reading a word at the edge that writes it gives an undefined value, as real block RAMs do. That
/// spares the bypass logic which synthesis would otherwise add; forward such a write yourself.
#[derive(LogicBlock)]
pub struct Ram<T: Synth, const A: usize> {
    pub clk: Signal<In, Clock>,
    pub read_enable: Signal<In, Bit>,
    pub read_address: Signal<In, Bits<A>>,
    pub read_data: Signal<Out, T>,
    pub write_enable: Signal<In, Bit>,
    pub write_address: Signal<In, Bits<A>>,
    pub write_data: Signal<In, T>,
    _words: Words<T>,
}

impl<T: Synth, const A: usize> Ram<T, A> {
    /// # Panics
    /// If `depth_log2` is more than `A`.
    pub fn new(depth_log2: usize) -> Self {
        let _words = Words::new::<A>(depth_log2);
        with_defaults!(Ram { _words })
    }

    /// For words that are zero above their low `width` bits.
    pub(crate) fn narrow(depth_log2: usize, width: usize) -> Self {
        let mut ram = Self::new(depth_log2);
        ram._words.width = width;
        ram
    }
}

/// The deepest memory that `A` bits address.
impl<T: Synth, const A: usize> Default for Ram<T, A> {
    fn default() -> Self {
        Self::new(A)
    }
}

impl<T: Synth, const A: usize> Logic for Ram<T, A> {
    fn update(&mut self) {
        if self.clk.pos_edge() {
            if self.read_enable.val() {
                self.read_data.next = *self._words.at(self.read_address.val());
            }
            if self.write_enable.val() {
                *self._words.at(self.write_address.val()) = self.write_data.val();
            }
        }
    }

    fn connect(&mut self) {
        self.read_data.connect();
    }

    fn hdl(&self) -> Verilog {
        Verilog::Custom(format!(
            "(* no_rw_check *) {}
             always @(posedge clk) if (read_enable) read_data <= mem[read_address];
             {WRITE_PORT}",
            self._words.declaration()
        ))
    }
}

/// A few words in logic cells: `read_data` follows `read_address` within the cycle.
///
/// For short queues and stacks only. A part with no LUT RAM, such as the iCE40, spends a flip-flop
/// on every bit.
#[derive(LogicBlock)]
pub struct LutRam<T: Synth, const A: usize> {
    pub clk: Signal<In, Clock>,
    pub write_enable: Signal<In, Bit>,
    pub write_address: Signal<In, Bits<A>>,
    pub write_data: Signal<In, T>,
    pub read_address: Signal<In, Bits<A>>,
    pub read_data: Signal<Out, T>,
    _words: Words<T>,
}

impl<T: Synth, const A: usize> LutRam<T, A> {
    pub(crate) fn new(depth_log2: usize) -> Self {
        let _words = Words::new::<A>(depth_log2);
        with_defaults!(LutRam { _words })
    }
}

impl<T: Synth, const A: usize> Default for LutRam<T, A> {
    fn default() -> Self {
        Self::new(A)
    }
}

impl<T: Synth, const A: usize> Logic for LutRam<T, A> {
    fn update(&mut self) {
        if self.clk.pos_edge() && self.write_enable.val() {
            *self._words.at(self.write_address.val()) = self.write_data.val();
        }
        self.read_data.next = *self._words.at(self.read_address.val());
    }

    fn connect(&mut self) {
        self.read_data.connect();
    }

    fn hdl(&self) -> Verilog {
        Verilog::Custom(format!(
            "{}
             always @* read_data = mem[read_address];
             {WRITE_PORT}",
            self._words.declaration()
        ))
    }
}
