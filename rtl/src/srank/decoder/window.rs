//! Shows the next 12 bits of the frame, and moves on by up to 12 a cycle.
//!
//! ```text
//! s_axis -> [port] -> [even word | odd word] -> [rotate by position] -> ahead
//! ```
//!
//! The two words form a ring, and only the position moves. Past the end of the frame the ring fills
//! with zeros. A good file has bits left after every field but its last, so one flag, `is_exhausted`,
//! finds every truncation.

use crate::stream::{AxisIn, FrameInput};
use rust_hdl::prelude::*;

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct WindowStatus {
    /// The next bits, the first one highest.
    pub ahead: Bits<12>,
    /// `ahead` and `is_exhausted` are known.
    pub is_ready: Bit,
    /// The next bit lies past the end of the frame.
    pub is_exhausted: Bit,
    /// The next bit begins a byte.
    pub is_aligned: Bit,
    /// The frame's last beat has left the port.
    pub has_ended: Bit,
}

#[derive(LogicBlock, Default)]
pub(super) struct BitWindow {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: AxisIn<32, 4>,
    pub clearing: Signal<In, Bit>,
    /// Lets in one frame.
    pub open: Signal<In, Bit>,
    /// Only while `is_ready`.
    pub take: Signal<In, Bit>,
    pub take_width: Signal<In, Bits<4>>,
    /// Drops the rest of the frame.
    pub discard: Signal<In, Bit>,
    pub status: Signal<Out, WindowStatus>,
    has_room: Signal<Local, Bit>,
    has_word: Signal<Local, Bit>,
    in_keep: Signal<Local, Bits<4>>,
    in_word: Signal<Local, Bits<32>>,
    rotated: Signal<Local, Bits<32>>,
    even_word: DFF<Bits<32>>,
    odd_word: DFF<Bits<32>>,
    even_keep: DFF<Bits<4>>,
    odd_keep: DFF<Bits<4>>,
    /// Words loaded and bits taken, both modulo two laps of the ring.
    loaded: DFF<Bits<2>>,
    position: DFF<Bits<7>>,
    ended: DFF<Bit>,
    port: FrameInput<32, 4>,
}

impl Logic for BitWindow {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, even_word, odd_word, even_keep, odd_keep);
        dff_setup!(self, clk, loaded, position, ended);
        self.has_word.next = self.loaded.q.val() != self.position.q.val().get_bits::<2>(5);
        self.has_room.next = (self.loaded.q.val() ^ 2) != self.position.q.val().get_bits::<2>(5);

        AxisIn::<32, 4>::link(&mut self.s_axis, &mut self.port.s_axis);
        self.port.clk.next = self.clk.val();
        self.port.rst.next = self.rst.val();
        self.port.open.next = self.open.val();
        self.port.ready.next = self.has_room.val() | self.discard.val();
        if self.port.valid.val() & self.port.last.val() & (self.has_room.val() | self.discard.val())
        {
            self.ended.d.next = true;
        }

        self.in_keep.next = self.port.keep.val();
        if self.ended.q.val() {
            self.in_keep.next = 0.into();
        }
        self.in_word.next = 0.into();
        for i in 0..4 {
            self.in_word.next = self.in_word.val() << 8;
            if self.in_keep.val().get_bit(i) {
                self.in_word.next =
                    self.in_word.val() | (self.port.data.val().get_bits::<32>(8 * i) & 0xff);
            }
        }
        if self.has_room.val() & (self.port.valid.val() | self.ended.q.val()) {
            self.loaded.d.next = self.loaded.q.val() + 1;
            if self.loaded.q.val().get_bit(0) {
                self.odd_word.d.next = self.in_word.val();
                self.odd_keep.d.next = self.in_keep.val();
            } else {
                self.even_word.d.next = self.in_word.val();
                self.even_keep.d.next = self.in_keep.val();
            }
        }

        // The largest steps come first, so that each later one has fewer bits to move.
        match self.position.q.val().get_bits::<2>(4).index() {
            0 => self.rotated.next = self.even_word.q.val(),
            1 => self.rotated.next = (self.even_word.q.val() << 16) | (self.odd_word.q.val() >> 16),
            2 => self.rotated.next = self.odd_word.q.val(),
            _ => self.rotated.next = (self.odd_word.q.val() << 16) | (self.even_word.q.val() >> 16),
        }
        self.rotated.next = self.rotated.val() << (self.position.q.val() & 0b1100);
        self.rotated.next = self.rotated.val() << (self.position.q.val() & 0b0011);
        self.status.next.ahead = self.rotated.val().get_bits::<12>(20);
        // In the first half of a word, the window cannot reach the next.
        self.status.next.is_ready =
            !self.has_room.val() | (self.has_word.val() & !self.position.q.val().get_bit(4));
        self.status.next.is_exhausted = !((bit_cast::<8, 4>(self.odd_keep.q.val()) << 4)
            | bit_cast::<8, 4>(self.even_keep.q.val()))
        .get_bit(self.position.q.val().get_bits::<3>(3).index());
        self.status.next.is_aligned = !self.position.q.val().get_bits::<3>(0).any();
        self.status.next.has_ended = self.ended.q.val();

        if self.take.val() {
            self.position.d.next = self.position.q.val() + bit_cast::<7, 4>(self.take_width.val());
        }
        if self.clearing.val() {
            self.loaded.d.next = 0.into();
            self.position.d.next = 0.into();
            self.ended.d.next = false;
        }
    }
}
