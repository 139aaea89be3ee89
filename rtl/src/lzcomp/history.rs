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
use rust_hdl::prelude::*;

#[derive(LogicBlock)]
pub(super) struct History {
    pub clk: Signal<In, Clock>,
    /// Also starts the preload.
    pub rst: Signal<In, Bit>,
    pub preloading: Signal<Out, Bit>,
    pub idle: Signal<Out, Bit>,
    /// Starts an item. Only with `idle`.
    pub issue: Signal<In, Bit>,
    pub is_literal: Signal<In, Bit>,
    pub literal: Signal<In, Bits<8>>,
    pub source: Signal<In, Bits<24>>,
    pub length: Signal<In, Bits<24>>,
    pub byte: Signal<Out, Bits<8>>,
    pub byte_valid: Signal<Out, Bit>,
    pub byte_ready: Signal<In, Bit>,
    advance: Signal<Local, Bit>,
    copying: DFF<Bit>,
    copy_source: DFF<Bits<24>>,
    copy_left: DFF<Bits<24>>,
    fetched: DFF<Bit>,
    newest: DFF<Bits<8>>,
    newest_is_output: DFF<Bit>,
    /// `newest` has yet to be written to the window.
    newest_is_fresh: DFF<Bit>,
    head: DFF<Bits<24>>,
    preload: Preload,
    window: Ram<Bits<8>, 24>,
}

impl History {
    pub(super) fn new(window_log2: usize) -> Self {
        Self {
            window: Ram::new(window_log2),
            clk: Default::default(),
            rst: Default::default(),
            preloading: Default::default(),
            idle: Default::default(),
            issue: Default::default(),
            is_literal: Default::default(),
            literal: Default::default(),
            source: Default::default(),
            length: Default::default(),
            byte: Default::default(),
            byte_valid: Default::default(),
            byte_ready: Default::default(),
            advance: Default::default(),
            copying: Default::default(),
            copy_source: Default::default(),
            copy_left: Default::default(),
            fetched: Default::default(),
            newest: Default::default(),
            newest_is_output: Default::default(),
            newest_is_fresh: Default::default(),
            head: Default::default(),
            preload: Default::default(),
        }
    }
}

impl Logic for History {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, copying, copy_source, copy_left, fetched);
        dff_setup!(self, clk, newest, newest_is_output, newest_is_fresh, head);
        self.preload.clk.next = self.clk.val();
        self.preload.rst.next = self.rst.val();
        self.preloading.next = self.preload.byte_valid.val();
        self.idle.next =
            !(self.copying.q.val() | self.fetched.q.val() | self.newest_is_output.q.val());
        self.byte.next = self.newest.q.val();
        self.byte_valid.next = self.newest_is_output.q.val();
        self.advance.next = self.byte_ready.val() | !self.newest_is_output.q.val();

        self.window.clk.next = self.clk.val();
        self.window.read_enable.next = self.advance.val() & self.copying.q.val();
        self.window.read_address.next = self.copy_source.q.val();
        self.window.write_enable.next = self.newest_is_fresh.q.val();
        self.window.write_address.next = self.head.q.val();
        self.window.write_data.next = self.newest.q.val();
        if self.newest_is_fresh.q.val() {
            self.head.d.next = self.head.q.val() + 1;
        }

        self.newest_is_fresh.d.next = self.preload.byte_valid.val();
        if self.advance.val() {
            self.fetched.d.next = self.copying.q.val();
            self.newest_is_output.d.next = self.fetched.q.val();
            if self.fetched.q.val() {
                self.newest.d.next = self.window.read_data.val();
                self.newest_is_fresh.d.next = true;
            } else if self.preload.byte_valid.val() {
                self.newest.d.next = self.preload.byte.val();
            } else {
                self.newest.d.next = self.literal.val();
            }
        }
        if !self.copying.q.val() {
            self.copy_source.d.next = self.source.val();
            self.copy_left.d.next = self.length.val();
        } else if self.advance.val() {
            self.copy_source.d.next = self.copy_source.q.val() + 1;
            self.copy_left.d.next = self.copy_left.q.val() - 1;
            self.copying.d.next = self.copy_left.q.val() != 1;
        }
        if self.issue.val() {
            self.copying.d.next = !self.is_literal.val();
            self.newest_is_output.d.next = self.is_literal.val();
            self.newest_is_fresh.d.next = self.is_literal.val();
        }
        if self.rst.val() {
            self.copying.d.next = false;
            self.fetched.d.next = false;
            self.newest_is_output.d.next = false;
            self.newest_is_fresh.d.next = false;
            self.head.d.next = 0.into();
        }
    }
}
