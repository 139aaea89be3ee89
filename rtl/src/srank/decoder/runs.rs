//! Reads the length of a run, and then counts its bytes down.
//!
//! ```text
//! Clear -> Feed ... Feed -> Start -> Count ... Count
//! ```
//!
//! `hw-runs` feeds a group of 8 bits a cycle. `full` feeds one bit a cycle: a length of w bits stands
//! for at least 16 + 2^(w-1) bytes, so a wider path would gain little.

use super::window::Progress;
use crate::srank::options::{Coding, GROUP_BITS, LONGEST_PLAIN_RUN};
use gatepress_hdl::prelude::*;

const MOST_GROUPS: usize = 5;
/// A length has 31 bits, which leaves the last group this many.
const LAST_GROUP_BITS: u64 = 3;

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
    /// The bytes left. `full` adds 16 to a length of up to 31 bits.
    pub left: Signal<Out, Bits<32>>,
    remaining: DFF<Bits<32>>,
    /// In `hw-runs`, a one at the index of the group that is due.
    group_due: DFF<Bits<MOST_GROUPS>>,
    /// In `full`, the bits still to read.
    unread: DFF<Bits<5>>,
    _is_full: bool,
}

impl RunReader {
    pub fn new(coding: Coding) -> Self {
        let _is_full = coding.is_full();
        with_defaults!(RunReader { _is_full })
    }
}

impl Logic for RunReader {
    #[hdl_gen]
    fn update(&mut self) {
        let (field, remaining) = (self.field.val(), self.remaining.q.val());
        let (group_due, first_bit) = (self.group_due.q.val(), field.get_bit(7));
        self.left.next = remaining;
        self.progress.next = Progress::default();
        let mut fed = remaining;
        if self._is_full {
            self.progress.next.is_complete = self.unread.q.val() == 1;
            fed = (remaining << 1).replace_bit(0, first_bit);
        } else {
            let is_last = group_due.get_bit(MOST_GROUPS - 1);
            self.progress.next.is_complete = !first_bit;
            self.progress.next.is_wrong = is_last && (field >> LAST_GROUP_BITS).any();
            let group = bit_cast::<32, GROUP_BITS>(field.get_bits(0));
            for i in 0..MOST_GROUPS {
                if group_due.get_bit(i) {
                    fed = fed | group << (GROUP_BITS * i) as u64;
                }
            }
        }

        match self.action.val() {
            RunAction::Clear => {
                self.remaining.d.next = bits(0);
                self.group_due.d.next = bits(1);
                self.unread.d.next = self.length_width.val();
            }
            RunAction::Feed => {
                self.remaining.d.next = fed;
                self.group_due.d.next = group_due << 1;
                self.unread.d.next = self.unread.q.val() - 1;
            }
            RunAction::Start if self._is_full => {
                self.remaining.d.next = remaining + LONGEST_PLAIN_RUN
            }
            RunAction::Count => self.remaining.d.next = remaining - 1,
            _ => {}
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
