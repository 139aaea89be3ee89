//! Shows the next 12 bits of the frame, and moves on by up to 12 a cycle.
//!
//! ```text
//! s_axis -> [port] -> [even word | odd word] -> [rotate by position] -> ahead
//! ```
//!
//! The two words form a ring, and only the position moves. Past the end of the frame the ring fills
//! with zeros. A good file has bits left after every field but its last, so one flag, `is_exhausted`,
//! finds every truncation.

use crate::stream::{AxisIn, Inlet};
use gatepress_hdl::prelude::*;

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct WindowStatus {
    /// The next bits, the first one highest.
    pub ahead: Bits<12>,
    /// `ahead` and `is_exhausted` are known.
    pub is_ready: Bit,
    /// The next bit lies past the end of the frame.
    pub is_exhausted: Bit,
    /// The frame's last beat has left the port.
    pub has_ended: Bit,
    /// The port has cut the frame off, at a short beat.
    pub is_bad: Bit,
}

impl WindowStatus {
    #[hdl_gen]
    pub fn byte(self) -> Bits<8> {
        self.ahead.get_bits(4)
    }
}

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Command {
    pub take: Bit,
    pub width: Bits<4>,
    /// Drops the rest of the frame.
    pub discard: Bit,
}

/// What a reader of several fields makes of the one at the head of the window.
#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Progress {
    pub waits: Bit,
    pub is_complete: Bit,
    pub is_wrong: Bit,
}

#[derive(LogicBlock, Default)]
pub(super) struct BitWindow {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: AxisIn<32, 4>,
    pub open: Signal<In, Bit>,
    /// Moves on to the next frame, which waits in the port until then.
    pub restart: Signal<In, Bit>,
    pub command: Signal<In, Command>,
    pub status: Signal<Out, WindowStatus>,
    words: [DFF<Bits<32>>; 2],
    /// A bit for each byte of the ring that belongs to the frame.
    keep: DFF<Bits<8>>,
    /// Words loaded and bits taken, both modulo two laps of the ring.
    loaded: DFF<Bits<2>>,
    position: DFF<Bits<7>>,
    has_ended: DFF<Bit>,
    is_bad: DFF<Bit>,
    port: Inlet<32, 4>,
}

impl Logic for BitWindow {
    #[hdl_gen]
    fn update(&mut self) {
        let (loaded, position) = (self.loaded.q.val(), self.position.q.val());
        let (command, has_ended) = (self.command.val(), self.has_ended.q.val());
        let has_word = loaded != position.get_bits::<2>(5);
        let has_room = loaded ^ 2 != position.get_bits::<2>(5);

        let (beat, has_beat) = (self.port.output.data.val(), self.port.output.valid.val());
        let accepts = !has_ended && (has_room || command.discard);
        self.s_axis.link(&mut self.port.s_axis);
        self.port.open.next = self.open.val();
        self.port.output.ready.next = accepts;
        if has_beat && accepts {
            self.has_ended.d.next = beat.last;
            self.is_bad.d.next = beat.bad;
        }
        let keep = if has_ended { bits(0) } else { beat.keep };
        let mut word = bits::<32>(0);
        for i in 0..4 {
            if keep.get_bit(i) {
                word.set_bits(8 * (3 - i), beat.data.get_bits::<8>(8 * i));
            }
        }
        for half in 0..2 {
            if has_room && (has_beat || has_ended) && loaded.index() & 1 == half {
                self.loaded.d.next = loaded + 1;
                self.words[half].d.next = word;
                self.keep.d.next.set_bits(4 * half, keep);
            }
        }

        // The largest steps come first, so that each later one has fewer bits to move.
        let (even, odd) = (self.words[0].q.val(), self.words[1].q.val());
        let rotated = match position.get_bits::<2>(4).index() {
            0 => even,
            1 => even << 16 | odd >> 16,
            2 => odd,
            _ => odd << 16 | even >> 16,
        };
        // In the first half of a word, the window cannot reach the next.
        let is_ready = !has_room || (has_word && !position.get_bit(4));
        let byte = position.get_bits::<3>(3);
        self.status.next = WindowStatus {
            ahead: (rotated << (position & 0b1100) << (position & 0b0011)).get_bits(20),
            is_ready,
            is_exhausted: !self.keep.q.val().get_bit(byte.index()),
            has_ended,
            is_bad: self.is_bad.q.val(),
        };

        assert!(is_ready || !command.take, "unknown bits are taken");
        if command.take {
            self.position.d.next = position + bit_cast::<7, 4>(command.width);
        }
        if self.rst.val() || self.restart.val() {
            self.loaded.d.next = bits(0);
            self.position.d.next = bits(0);
            self.has_ended.d.next = false;
        }
    }
}
