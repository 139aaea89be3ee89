//! Keeps the window of recent bytes, and plays literals and copies out of it at one byte a cycle.
//!
//! ```text
//!        .-> [preload] --v
//! source --> [window] --> [newest] --+--> byte
//!               ^    literal --^     |
//!               '--------------------'
//! ```
//!
//! An LZCOMP copy ends before its own first output byte, and an item starts only when the one before
//! has been written. So no read needs a write that is still on its way.

use super::preload::{PRELOADED_BYTES, preloaded_byte};
use crate::memory::Ram;
use crate::stream::{Sink, Source};
use gatepress_hdl::prelude::*;

/// A literal, or `length` bytes from `source`, which counts from the first preloaded byte.
#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Play {
    pub is_literal: Bit,
    pub literal: Bits<8>,
    pub source: Bits<25>,
    pub length: Bits<24>,
}

#[derive(LogicBlock)]
pub(super) struct History {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// Ready once every earlier byte has left.
    pub input: Sink<Play>,
    pub output: Source<Bits<8>>,
    #[reset]
    copying: DFF<Bit>,
    copy_source: DFF<Bits<25>>,
    copy_left: DFF<Bits<24>>,
    #[reset]
    fetched: DFF<Bit>,
    /// The fetched byte is `preloaded`, and not the window's.
    fetched_early: DFF<Bit>,
    preloaded: DFF<Bits<8>>,
    newest: DFF<Bits<8>>,
    #[reset]
    newest_is_output: DFF<Bit>,
    /// `newest` has yet to be written to the window.
    #[reset]
    newest_is_fresh: DFF<Bit>,
    #[reset(bits(PRELOADED_BYTES))]
    head: DFF<Bits<24>>,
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
        let (play, source) = (self.input.data.val(), self.copy_source.q.val());
        let (copying, fetched) = (self.copying.q.val(), self.fetched.q.val());
        let idle = !(copying || fetched || self.newest_is_output.q.val());
        let advance = self.output.ready.val() || !self.newest_is_output.q.val();
        self.input.ready.next = idle;
        self.output.data.next = self.newest.q.val();
        self.output.valid.next = self.newest_is_output.q.val();

        self.window.read_enable.next = advance && copying;
        self.window.read_address.next = bit_cast(source);
        self.window.write_enable.next = self.newest_is_fresh.q.val();
        self.window.write_address.next = self.head.q.val();
        self.window.write_data.next = self.newest.q.val();
        if self.newest_is_fresh.q.val() {
            self.head.d.next = self.head.q.val() + 1;
        }

        self.newest_is_fresh.d.next = advance && fetched;
        if advance {
            self.fetched.d.next = copying;
            self.fetched_early.d.next = source < PRELOADED_BYTES;
            self.preloaded.d.next = preloaded_byte(bit_cast(source));
            self.newest_is_output.d.next = fetched;
            self.newest.d.next = match (fetched, self.fetched_early.q.val()) {
                (true, false) => self.window.read_data.val(),
                (true, true) => self.preloaded.q.val(),
                (false, _) => play.literal,
            };
        }
        if !copying {
            self.copy_source.d.next = play.source;
            self.copy_left.d.next = play.length;
        } else if advance {
            self.copy_source.d.next = source + 1;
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
