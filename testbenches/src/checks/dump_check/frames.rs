//! Rebuilds the frames of one stream.

use crate::spool::Spool;
use crate::{Input, Result};
use gatepress_engine::stream::Beat;
use std::collections::VecDeque;

/// A frame as the dump has it.
pub(super) struct Frame {
    pub bytes: Input,
    /// The cycle of each beat, as 8 bytes with the least significant first.
    pub cycles: Input,
    /// The cycle of its last beat and its `tuser`, unless it was cut short.
    pub end: Option<(u64, bool)>,
}

#[derive(Default)]
pub(super) struct Frames {
    /// The frames that have ended and are not yet judged.
    pub ended: VecDeque<Frame>,
    /// The bytes and cycles of the frame under way.
    open: Option<(Spool, Spool)>,
}

impl Frames {
    pub fn push(&mut self, beat: &Beat, cycle: u64) -> Result<()> {
        let (bytes, cycles) = self
            .open
            .get_or_insert_with(|| (Spool::new(), Spool::new()));
        bytes.push(&beat.data.to_le_bytes()[..beat.byte_count()])?;
        cycles.push(&cycle.to_le_bytes())?;
        if beat.last {
            self.close(Some((cycle, beat.user)))?;
        }
        Ok(())
    }

    /// How many frames have begun and are not yet judged.
    pub fn begun(&self) -> usize {
        self.ended.len() + usize::from(self.open.is_some())
    }

    /// The oldest frame, ended or not. The others are dropped. An open frame gains the beat that was
    /// `offered` and never taken, since the core may have looked at it.
    pub fn abandon(&mut self, offered: Option<(Beat, u64)>) -> Result<Option<Frame>> {
        if let Some((beat, cycle)) = offered.filter(|_| self.open.is_some()) {
            self.push(
                &Beat {
                    last: false,
                    ..beat
                },
                cycle,
            )?;
        }
        self.close(None)?;
        Ok(std::mem::take(&mut self.ended).pop_front())
    }

    fn close(&mut self, end: Option<(u64, bool)>) -> Result<()> {
        if let Some((bytes, cycles)) = self.open.take() {
            self.ended.push_back(Frame {
                bytes: bytes.into_input("a frame of the dump")?,
                cycles: cycles.into_input("a frame of the dump")?,
                end,
            });
        }
        Ok(())
    }
}
