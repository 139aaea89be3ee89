//! Keeps the window of recent bytes, and plays literals and copies out of it at one byte a cycle.
//!
//! ```text
//! source --> [window] --> [newest] --+--> byte
//!               ^    literal --^     |
//!               '--------------------'
//! ```
//!
//! An LZCOMP copy ends before its own first output byte, and an item starts only when the one before
//! has been written. So no read needs a write that is still on its way.

use super::preload::Preload;
use crate::memory::Ram;
use crate::stream::{Sink, Source};
use gatepress_hdl::prelude::*;

/// A literal, or `length` bytes from `source`, which counts from the first preloaded byte.
#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Play {
    pub is_literal: Bit,
    pub literal: Bits<8>,
    pub source: Bits<24>,
    pub length: Bits<24>,
}

#[derive(LogicBlock)]
pub(super) struct History {
    pub clk: Signal<In, Clock>,
    /// Also starts the preload.
    pub rst: Signal<In, Bit>,
    pub preloading: Signal<Out, Bit>,
    /// Ready once every earlier byte has left.
    pub input: Sink<Play>,
    pub output: Source<Bits<8>>,
    #[reset]
    copying: DFF<Bit>,
    copy_source: DFF<Bits<24>>,
    copy_left: DFF<Bits<24>>,
    #[reset]
    fetched: DFF<Bit>,
    newest: DFF<Bits<8>>,
    #[reset]
    newest_is_output: DFF<Bit>,
    /// `newest` has yet to be written to the window.
    #[reset]
    newest_is_fresh: DFF<Bit>,
    #[reset]
    head: DFF<Bits<24>>,
    preload: Preload,
    window: Ram<Bits<8>, 24>,
}

impl History {
    pub(super) fn new(window_log2: usize) -> Self {
        let window = Ram::new(window_log2);
        with_defaults!(History { window })
    }
}

impl Logic for History {
    #[hdl_gen]
    fn update(&mut self) {
        let (play, preloading) = (self.input.data.val(), self.preload.byte_valid.val());
        let (copying, fetched) = (self.copying.q.val(), self.fetched.q.val());
        let idle = !(copying || fetched || self.newest_is_output.q.val());
        let advance = self.output.ready.val() || !self.newest_is_output.q.val();
        self.preloading.next = preloading;
        self.input.ready.next = idle;
        self.output.data.next = self.newest.q.val();
        self.output.valid.next = self.newest_is_output.q.val();

        self.window.read_enable.next = advance && copying;
        self.window.read_address.next = self.copy_source.q.val();
        self.window.write_enable.next = self.newest_is_fresh.q.val();
        self.window.write_address.next = self.head.q.val();
        self.window.write_data.next = self.newest.q.val();
        if self.newest_is_fresh.q.val() {
            self.head.d.next = self.head.q.val() + 1;
        }

        self.newest_is_fresh.d.next = preloading || (advance && fetched);
        if advance {
            self.fetched.d.next = copying;
            self.newest_is_output.d.next = fetched;
            self.newest.d.next = match (fetched, preloading) {
                (true, _) => self.window.read_data.val(),
                (false, true) => self.preload.byte.val(),
                (false, false) => play.literal,
            };
        }
        if !copying {
            self.copy_source.d.next = play.source;
            self.copy_left.d.next = play.length;
        } else if advance {
            self.copy_source.d.next = self.copy_source.q.val() + 1;
            self.copy_left.d.next = self.copy_left.q.val() - 1;
            self.copying.d.next = self.copy_left.q.val() != 1;
        }
        if self.input.valid.val() && idle {
            self.copying.d.next = !play.is_literal;
            self.newest_is_output.d.next = play.is_literal;
            self.newest_is_fresh.d.next = play.is_literal;
        }
    }
}
