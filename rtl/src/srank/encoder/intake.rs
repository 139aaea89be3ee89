//! Takes in a frame, and pairs each byte with its context.
//!
//! ```text
//! s_axis --> [port] --> [symbol] --low 6 bits--> [context]
//! ```
//!
//! After the last byte comes one more slot, for the end code, which needs a line of its own. The
//! context depends on the input alone, which is why the rest of the encoder can be pipelined freely.

use crate::srank::options::{Context, low_ones};
use crate::stream::{AxisIn, FrameInput};
use rust_hdl::prelude::*;

#[derive(LogicBlock)]
pub(super) struct Intake {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: AxisIn<8, 1>,
    /// Lets in one frame.
    pub open: Signal<In, Bit>,
    pub advance: Signal<In, Bit>,
    /// A beat has been accepted and waits to enter the pipeline.
    pub has_beat: Signal<Out, Bit>,
    pub is_symbol: Signal<Out, Bit>,
    pub is_end: Signal<Out, Bit>,
    pub symbol: Signal<Out, Bits<8>>,
    pub context: Signal<Out, Context>,
    port: FrameInput<8, 1>,
    valid_read: DFF<Bit>,
    end_due: DFF<Bit>,
    end_read: DFF<Bit>,
    symbol_read: DFF<Bits<8>>,
    context_read: DFF<Context>,
    mask: Constant<Context>,
}

impl Intake {
    pub fn new(context_bits: usize) -> Self {
        with_defaults! {
            mask: low_ones(context_bits);
            clk, rst, s_axis, open, advance, has_beat, is_symbol, is_end, symbol, context, port,
            valid_read, end_due, end_read, symbol_read, context_read,
        }
    }
}

impl Logic for Intake {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clk,
            valid_read,
            end_due,
            end_read,
            symbol_read,
            context_read
        );
        AxisIn::<8, 1>::link(&mut self.s_axis, &mut self.port.s_axis);
        self.port.clk.next = self.clk.val();
        self.port.rst.next = self.rst.val();
        self.port.open.next = self.open.val();
        self.port.ready.next = self.advance.val();
        self.has_beat.next = self.port.valid.val();
        self.is_symbol.next = self.valid_read.q.val();
        self.is_end.next = self.end_read.q.val();
        self.symbol.next = self.symbol_read.q.val();
        self.context.next = self.context_read.q.val() & self.mask.val();

        if self.advance.val() {
            self.valid_read.d.next = self.port.valid.val() & self.port.keep.val().any();
            self.end_due.d.next = self.port.valid.val() & self.port.last.val();
            self.end_read.d.next = self.end_due.q.val();
            self.symbol_read.d.next = self.port.data.val();
            if self.valid_read.q.val() {
                self.context_read.d.next = (self.context_read.q.val() << 6)
                    | bit_cast::<18, 6>(self.symbol_read.q.val().get_bits::<6>(0));
            }
        }
        if self.open.val() {
            self.context_read.d.next = 0.into();
        }
        if self.rst.val() {
            self.valid_read.d.next = false;
            self.end_due.d.next = false;
            self.end_read.d.next = false;
        }
    }
}
