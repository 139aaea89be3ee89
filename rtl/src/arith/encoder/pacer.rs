//! Lets in a frame's bytes and then the end symbol, no closer than three cycles apart.

use crate::arith::slice::Symbol;
use crate::stream::{Beat, Sink};
use crate::words::shifted_in;
use gatepress_hdl::prelude::*;

#[derive(LogicBlock, Default)]
pub(super) struct Pacer {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub input: Sink<Beat<8, 1>>,
    pub may_go: Signal<In, Bit>,
    pub going: Signal<Out, Bit>,
    pub symbol: Signal<Out, Symbol>,
    /// A symbol went in one of the last two cycles.
    #[reset]
    recent: DFF<Bits<2>>,
    #[reset]
    input_ended: DFF<Bit>,
    #[reset]
    finished: DFF<Bit>,
}

impl Logic for Pacer {
    #[hdl_gen]
    fn update(&mut self) {
        let (beat, arrived) = (self.input.data.val(), self.input.valid.val());
        let (recent, is_end) = (self.recent.q.val(), self.input_ended.q.val());
        let ready = self.may_go.val() && !recent.any() && !self.finished.q.val();
        let going = ready && (is_end || (arrived && beat.keep.any()));
        self.input.ready.next = ready;
        self.going.next = going;
        self.symbol.next = Symbol {
            byte: beat.data,
            is_end,
        };

        self.recent.d.next = shifted_in(recent, going);
        self.input_ended.d.next |= ready && arrived && beat.last;
        self.finished.d.next |= ready && is_end;
    }
}
