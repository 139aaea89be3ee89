//! The pseudo move-to-front list of the `full` coding, at one exchange every two cycles.
//!
//! ```text
//! cycle    issue          step          locate              promote            demote
//! reads    list[index]    index_of[s]   list[to]
//! writes                                index_of[s] = to    list[to] = s       list[from] = d
//!                                                           index_of[d] = from
//! ```
//!
//! `s` is the decoded byte and `d` the one it displaces. The next byte may be issued during `locate`,
//! so each table takes one write a cycle. Its literal is then read before this exchange is written,
//! and is corrected for it during its own `step`.

use crate::srank::line::Rank;
use crate::srank::write_through::WriteThroughRam;
use rust_hdl::prelude::*;

#[derive(LogicBlock, Default)]
pub(super) struct LiteralLookup {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub clearing: Signal<In, Bit>,
    pub clear_address: Signal<In, Bits<8>>,
    /// Not during `step`.
    pub issue: Signal<In, Bit>,
    pub in_rank: Signal<In, Rank>,
    pub in_index: Signal<In, Bits<8>>,
    /// `issue` and `in_rank`, one cycle later, with the byte at `in_index`.
    pub step: Signal<Out, Bit>,
    pub rank: Signal<Out, Rank>,
    pub literal: Signal<Out, Bits<8>>,
    /// The decoded byte: during `step`, and from then until the end of the next.
    pub next_symbol: Signal<In, Bits<8>>,
    pub symbol: Signal<In, Bits<8>>,
    to: Signal<Local, Bits<8>>,
    stepping: DFF<Bit>,
    locating: DFF<Bit>,
    promoting: DFF<Bit>,
    demoting: DFF<Bit>,
    rank_step: DFF<Rank>,
    /// The count of bytes, the one at `locate` included.
    dither: DFF<Bits<3>>,
    has_exchanged: DFF<Bit>,
    last_from: DFF<Bits<8>>,
    last_to: DFF<Bits<8>>,
    index_of: WriteThroughRam<8>,
    /// Read for literals, and for displaced bytes.
    list: [WriteThroughRam<8>; 2],
}

impl Logic for LiteralLookup {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clk, stepping, locating, promoting, demoting, rank_step
        );
        dff_setup!(self, clk, dither, has_exchanged, last_from, last_to);
        self.stepping.d.next = self.issue.val() & !self.rst.val();
        self.locating.d.next = self.stepping.q.val();
        self.promoting.d.next = self.locating.q.val();
        self.demoting.d.next = self.promoting.q.val();
        self.rank_step.d.next = self.in_rank.val();
        self.step.next = self.stepping.q.val();
        self.rank.next = self.rank_step.q.val();

        self.literal.next = self.list[0].read_data.val();
        if self.has_exchanged.q.val() {
            if self.list[0].shown_address.val() == self.last_to.q.val() {
                self.literal.next = self.symbol.val();
            } else if self.list[0].shown_address.val() == self.last_from.q.val() {
                self.literal.next = self.list[1].read_data.val();
            }
        }

        self.to.next = (self.index_of.read_data.val() >> 1) ^ bit_cast::<8, 3>(self.dither.q.val());
        if self.locating.q.val() {
            self.dither.d.next = self.dither.q.val() + 1;
            self.has_exchanged.d.next = true;
            self.last_from.d.next = self.index_of.read_data.val();
            self.last_to.d.next = self.to.val();
        }
        if self.clearing.val() {
            self.dither.d.next = 1.into();
            self.has_exchanged.d.next = false;
        }

        self.index_of.clk.next = self.clk.val();
        self.index_of.read_enable.next = self.stepping.q.val();
        self.index_of.read_address.next = self.next_symbol.val();
        self.index_of.write_enable.next =
            self.clearing.val() | self.locating.q.val() | self.promoting.q.val();
        if self.clearing.val() {
            self.index_of.write_address.next = self.clear_address.val();
            self.index_of.write_data.next = self.clear_address.val();
        } else if self.locating.q.val() {
            self.index_of.write_address.next = self.symbol.val();
            self.index_of.write_data.next = self.to.val();
        } else {
            self.index_of.write_address.next = self.list[1].read_data.val();
            self.index_of.write_data.next = self.last_from.q.val();
        }

        self.list[0].read_enable.next = true;
        self.list[0].read_address.next = self.in_index.val();
        self.list[1].read_enable.next = self.locating.q.val();
        self.list[1].read_address.next = self.to.val();
        for i in 0..2 {
            self.list[i].clk.next = self.clk.val();
            self.list[i].write_enable.next =
                self.clearing.val() | self.promoting.q.val() | self.demoting.q.val();
            if self.clearing.val() {
                self.list[i].write_address.next = self.clear_address.val();
                self.list[i].write_data.next = self.clear_address.val();
            } else if self.promoting.q.val() {
                self.list[i].write_address.next = self.last_to.q.val();
                self.list[i].write_data.next = self.symbol.val();
            } else {
                self.list[i].write_address.next = self.last_from.q.val();
                self.list[i].write_data.next = self.list[1].read_data.val();
            }
        }
    }
}
