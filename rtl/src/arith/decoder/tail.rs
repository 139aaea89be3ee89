//! Holds each byte back until the next is known, so that a frame's last byte can carry `tlast`.
//!
//! ```text
//! byte --> [newest] --> [held] --> beat, when another byte comes or the verdict does
//! ```

use crate::stream::{Beat, Source};
use gatepress_hdl::prelude::*;

/// A reset must follow the last beat at once.
#[derive(LogicBlock, Default)]
pub(super) struct Tail {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// Takes `byte`. Only while there is room.
    pub take: Signal<In, Bit>,
    pub byte: Signal<In, Bits<8>>,
    pub has_room: Signal<Out, Bit>,
    /// The byte taken last.
    pub latest: Signal<Out, Bits<8>>,
    /// No more are coming.
    pub finished: Signal<In, Bit>,
    pub bad: Signal<In, Bit>,
    pub output: Source<Beat<8, 1>>,
    #[reset]
    waiting: DFF<Bit>,
    newest: DFF<Bits<8>>,
    #[reset]
    holding: DFF<Bit>,
    /// An empty frame's beat shows this.
    #[reset]
    held: DFF<Bits<8>>,
}

impl Logic for Tail {
    #[hdl_gen]
    fn update(&mut self) {
        let (waiting, holding) = (self.waiting.q.val(), self.holding.q.val());
        self.has_room.next = !waiting;
        self.latest.next = self.newest.q.val();
        self.output.valid.next = if waiting {
            holding
        } else {
            self.finished.val()
        };
        self.output.data.next = Beat {
            data: self.held.q.val(),
            keep: holding.into(),
            last: !waiting,
            bad: self.bad.val(),
        };
        if waiting && self.output.ready.val() {
            self.held.d.next = self.newest.q.val();
            self.holding.d.next = true;
            self.waiting.d.next = false;
        }
        if self.take.val() {
            self.newest.d.next = self.byte.val();
            self.waiting.d.next = true;
        }
    }
}
