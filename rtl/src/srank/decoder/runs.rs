//! Reads the length of a run, and then counts its bytes down.
//!
//! ```text
//! Clear -> Feed ... Feed -> Start -> Count ... Count
//! ```
//!
//! `hw-runs` feeds a group of 8 bits a cycle. `full` feeds one bit a cycle: a length of w bits stands
//! for at least 16 + 2^(w-1) bytes, so a wider path would gain little.

use super::sequencer::Progress;
use crate::srank::options::Coding;
use rust_hdl::prelude::*;

#[derive(LogicState, Clone, Copy, Debug, PartialEq)]
pub(super) enum RunAction {
    Wait,
    /// Prepares for a length, of `length_width` bits in `full`.
    Clear,
    /// `field` begins with the next part of the length.
    Feed,
    /// The length is complete.
    Start,
    /// One byte of the run is decoded.
    Count,
}

#[derive(LogicBlock)]
pub(super) struct RunReader {
    pub clk: Signal<In, Clock>,
    pub action: Signal<In, RunAction>,
    pub length_width: Signal<In, Bits<5>>,
    pub field: Signal<In, Bits<8>>,
    pub progress: Signal<Out, Progress>,
    /// At `Start`: the run has no bytes, which makes the file bad.
    pub is_empty: Signal<Out, Bit>,
    /// At `Count`: this byte is the last.
    pub is_ending: Signal<Out, Bit>,
    /// The group in `field`, at its weight.
    placed: Signal<Local, Bits<32>>,
    /// `full` adds 16 to a length of up to 31 bits.
    remaining: DFF<Bits<32>>,
    /// In `hw-runs`, a one at the index of the group that is due.
    group_due: DFF<Bits<5>>,
    /// In `full`, the bits still to read.
    unread: DFF<Bits<5>>,
    is_full: Constant<Bit>,
}

impl RunReader {
    pub fn new(coding: Coding) -> Self {
        with_defaults! {
            is_full: Constant::new(coding.is_full());
            clk, action, length_width, field, progress, is_empty, is_ending, placed, remaining, group_due,
            unread,
        }
    }
}

impl Logic for RunReader {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, remaining, group_due, unread);
        self.is_ending.next = self.remaining.q.val() == 1;
        if self.is_full.val() {
            self.is_empty.next = false;
            self.progress.next.is_complete = self.unread.q.val() == 1;
            self.progress.next.is_wrong = false;
        } else {
            self.is_empty.next = !self.remaining.q.val().any();
            self.progress.next.is_complete = !self.field.val().get_bit(7);
            self.progress.next.is_wrong =
                self.group_due.q.val().get_bit(4) & self.field.val().get_bits::<5>(3).any();
        }

        self.placed.next = 0.into();
        for i in 0..5 {
            self.placed.next = self.placed.val() << 7;
            if self.group_due.q.val().get_bit(4 - i) {
                self.placed.next = self.placed.val() | bit_cast::<32, 8>(self.field.val() & 0x7f);
            }
        }

        match self.action.val() {
            RunAction::Clear => {
                self.remaining.d.next = 0.into();
                self.group_due.d.next = 1.into();
                self.unread.d.next = self.length_width.val();
            }
            RunAction::Feed => {
                self.group_due.d.next = self.group_due.q.val() << 1;
                self.unread.d.next = self.unread.q.val() - 1;
                if self.is_full.val() {
                    self.remaining.d.next =
                        (self.remaining.q.val() << 1).replace_bit(0, self.field.val().get_bit(7));
                } else {
                    self.remaining.d.next = self.remaining.q.val() | self.placed.val();
                }
            }
            RunAction::Start => {
                if self.is_full.val() {
                    self.remaining.d.next = self.remaining.q.val() + 16;
                }
            }
            RunAction::Count => self.remaining.d.next = self.remaining.q.val() - 1,
            RunAction::Wait => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::srank::tick;

    fn length_of(coding: Coding, fields: &[u8]) -> u64 {
        let mut reader = RunReader::new(coding);
        let mut act = |action, field: u8| {
            reader.action.next = action;
            reader.field.next = field.to_bits();
            tick(&mut reader, |reader, level| reader.clk.next = level.into());
        };
        act(RunAction::Clear, 0);
        fields.iter().for_each(|&field| act(RunAction::Feed, field));
        act(RunAction::Start, 0);
        reader.remaining.q.val().into()
    }

    #[test]
    fn the_longest_runs_keep_all_their_bits() {
        assert_eq!(length_of(Coding::Full, &[0x80; 31]), (1 << 31) - 1 + 16);
        assert_eq!(
            length_of(Coding::HwRuns, &[0xff, 0xff, 0xff, 0xff, 7]),
            (1 << 31) - 1
        );
        assert_eq!(
            length_of(Coding::HwRuns, &[0x81, 0x80, 0x80, 0x81, 4]),
            0x4020_0001
        );
    }
}
