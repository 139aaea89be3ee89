//! Takes in a frame, and pairs each byte with its context.
//!
//! ```text
//! s_axis --> [port] --low 6 bits--> [context] --> [queued] --> [read] --> slot
//! ```
//!
//! After the last byte comes one more slot, for the end code, which needs a line of its own. The
//! context depends on the input alone, which is why the rest of the encoder can be pipelined freely.

use crate::srank::options::{Context, followed_by, low_ones};
use crate::stream::{AxisIn, Inlet};
use gatepress_hdl::prelude::*;

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Slot {
    pub is_symbol: Bit,
    pub is_end: Bit,
    pub symbol: Bits<8>,
    pub context: Context,
}

#[derive(LogicBlock)]
pub(super) struct Intake {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: AxisIn<8, 1>,
    /// A frame waits in the port until this has fallen, after the frame before it, and risen again.
    pub tables_ready: Signal<In, Bit>,
    pub advance: Signal<In, Bit>,
    pub has_beat: Signal<Out, Bit>,
    /// The context of the slot two behind `slot`.
    pub coming: Signal<Out, Context>,
    /// The symbol of the slot just behind `slot`.
    pub next_symbol: Signal<Out, Bits<8>>,
    pub slot: Signal<Out, Slot>,
    port: Inlet<8, 1>,
    context: DFF<Context>,
    has_ended: DFF<Bit>,
    #[reset]
    end_due: DFF<Bit>,
    #[reset(is_symbol = false, is_end = false)]
    queued: DFF<Slot>,
    #[reset(is_symbol = false, is_end = false)]
    read: DFF<Slot>,
    _mask: Context,
}

impl Intake {
    pub fn new(context_bits: usize) -> Self {
        let _mask = low_ones(context_bits);
        with_defaults!(Intake { _mask })
    }
}

impl Logic for Intake {
    #[hdl_gen]
    fn update(&mut self) {
        let (beat, context) = (self.port.output.data.val(), self.context.q.val());
        let admits = self.tables_ready.val() && !self.has_ended.q.val();
        self.s_axis.link(&mut self.port.s_axis);
        self.port.open.next = self.tables_ready.val();
        self.port.output.ready.next = self.advance.val() && admits;
        self.has_beat.next = self.port.output.valid.val();
        self.coming.next = context;
        self.next_symbol.next = self.queued.q.val().symbol;
        self.slot.next = self.read.q.val();

        if self.advance.val() {
            let enters = admits && self.port.output.valid.val();
            let is_symbol = enters && beat.keep.any();
            self.read.d.next = self.queued.q.val();
            self.queued.d.next = Slot {
                is_symbol,
                is_end: self.end_due.q.val(),
                symbol: beat.data,
                context,
            };
            self.end_due.d.next = enters && beat.last;
            self.has_ended.d.next |= enters && beat.last;
            if is_symbol {
                self.context.d.next = followed_by(context, beat.data) & self._mask;
            }
        }
        if !self.tables_ready.val() {
            self.context.d.next = bits(0);
            self.has_ended.d.next = false;
        }
    }
}
