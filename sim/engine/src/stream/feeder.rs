//! The input side: cuts frames into beats, and drives garbage wherever a design must not look.

use super::pauses::Pauses;
use super::ports::Side;
use super::random::Random;
use super::rules::{WIDEST_BEAT, keep_of, ones};
use super::splitter::Splitter;
use super::stretch::{Supply, Used};
use super::{DriveError, Ending, Traffic};
use std::io::{self, Read};

const BUFFER_BYTES: usize = 1 << 16;

/// The frames to send.
pub trait Source {
    fn frame_count(&self) -> usize;

    /// The bytes of a frame, counted from 0. A reset opens the unfinished frames again.
    fn open(&self, frame: usize) -> io::Result<Box<dyn Read + '_>>;
}

impl<T: AsRef<[u8]>> Source for Vec<T> {
    fn frame_count(&self) -> usize {
        self.len()
    }

    fn open(&self, frame: usize) -> io::Result<Box<dyn Read + '_>> {
        Ok(Box::new(self[frame].as_ref()))
    }
}

/// A frame whose first beat the design has taken.
#[derive(Clone, Copy)]
pub(super) struct Started {
    pub cycle: u64,
    /// The bytes taken before this frame.
    pub offset: u64,
}

pub(super) struct Feeder<'a> {
    port: Side,
    source: &'a dyn Source,
    /// The source's, until [`Traffic::until`] has made a frame the last.
    pub frame_count: usize,
    until: u64,
    fewest_frames: usize,
    pub pauses: Pauses,
    garbage: Random,
    endings: Random,
    ending: Ending,
    splitter: Splitter<'a>,
    /// The frame on offer, or the next one.
    frame: usize,
    reader: Option<Box<dyn Read + 'a>>,
    /// Has 16 spare bytes, so that a beat of up to 128 bits is one wide load.
    buffer: Box<[u8; BUFFER_BYTES + 16]>,
    position: usize,
    filled: usize,
    /// A beat that ends before this position is a full one from the middle of its frame.
    plain_until: usize,
    wants_empty_beat: bool,
    offering: bool,
    offered_bytes: usize,
    offered_first: bool,
    offered_last: bool,
    /// No frame is left.
    exhausted: bool,
    pub taken_bytes: u64,
    pub started: Vec<Started>,
    /// For each frame that has been on offer, the first cycle with a short beat before its last.
    pub offered: Vec<Option<u64>>,
    /// The frames that those two lists no longer have.
    pub forgotten: usize,
}

impl<'a> Feeder<'a> {
    pub fn new(
        port: Side,
        source: &'a dyn Source,
        traffic: &'a Traffic,
        seeds: &mut Random,
    ) -> Self {
        Self {
            port,
            source,
            frame_count: source.frame_count(),
            until: traffic.until.unwrap_or(u64::MAX),
            fewest_frames: traffic.fewest_frames,
            pauses: Pauses::new(traffic.input_stall, seeds.split()).in_bursts(traffic.input_bursts),
            garbage: seeds.split(),
            endings: seeds.split(),
            ending: traffic.ending,
            splitter: Splitter::new(traffic),
            frame: 0,
            reader: None,
            buffer: Box::new([0; BUFFER_BYTES + 16]),
            position: 0,
            filled: 0,
            plain_until: 0,
            wants_empty_beat: false,
            offering: false,
            offered_bytes: 0,
            offered_first: false,
            offered_last: false,
            exhausted: false,
            taken_bytes: 0,
            started: Vec::new(),
            offered: Vec::new(),
            forgotten: 0,
        }
    }

    pub fn has_sent_all(&self) -> bool {
        self.frame >= self.frame_count
    }

    /// Drops the records of frames that have been sent, short of `frame`.
    pub fn forget_before(&mut self, frame: usize) {
        let count = frame.min(self.frame) - self.forgotten;
        self.started.drain(..count);
        self.offered.drain(..count);
        self.forgotten += count;
    }

    /// Goes back to the start of `frame`.
    pub fn rewind(&mut self, frame: usize) {
        if let Some(started) = self.started.get(frame - self.forgotten) {
            self.taken_bytes = started.offset;
        }
        self.started.truncate(frame - self.forgotten);
        self.offered.truncate(frame - self.forgotten);
        self.leave_for(frame);
        self.offering = false;
        self.exhausted = false;
    }

    /// Sets the input ports for one cycle.
    #[inline(always)]
    pub fn drive(&mut self, values: &mut [u64], cycle: u64) -> Result<(), DriveError> {
        if self.offering {
            return Ok(());
        }
        if self.pauses.now() {
            self.scramble(values);
            return Ok(());
        }
        self.drive_beat(values, cycle)
    }

    /// As [`Self::drive`], where no beat is on offer and there is no pause.
    #[inline(always)]
    pub fn drive_beat(&mut self, values: &mut [u64], cycle: u64) -> Result<(), DriveError> {
        let beat_bytes = self.port.beat_bytes;
        if self.has_plain_beat() {
            match self.port.is_wide() {
                true => self.scatter(values, keep_of(beat_bytes)),
                false => self.port.set_data(values, self.peek()),
            }
            self.offer(values, beat_bytes, keep_of(beat_bytes), false);
        } else if !self.exhausted {
            self.drive_rare_beat(values, cycle)?;
        }
        Ok(())
    }

    /// Whether the next beat is a full one from the middle of its frame.
    #[inline(always)]
    pub fn has_plain_beat(&self) -> bool {
        self.position + self.port.beat_bytes < self.plain_until
    }

    /// The first 128 bits from that beat on. The caller offers it, and need not say when it is taken.
    #[inline(always)]
    pub fn take_plain_beat(&mut self) -> u128 {
        let data = self.peek();
        self.position += self.port.beat_bytes;
        self.taken_bytes += self.port.beat_bytes as u64;
        data
    }

    /// Notes whether the design took the beat on offer.
    #[inline(always)]
    pub fn settle(&mut self, values: &[u64], cycle: u64) -> bool {
        if !self.offering || values[self.port.ready] == 0 {
            return false;
        }
        self.offering = false;
        if self.offered_first | self.offered_last {
            self.pass_frame_edge(cycle);
        }
        self.taken_bytes += self.offered_bytes as u64;
        true
    }

    /// Whether any beat may be a short one, so that none is plain.
    pub fn may_cut_beats(&self) -> bool {
        self.splitter.is_active()
    }

    /// What is left to do after the inputs that have just been driven.
    #[inline(always)]
    pub fn supply(&mut self) -> Supply<'_> {
        let is_at_edge = self.offered_first || self.offered_last;
        let end = if is_at_edge { 0 } else { self.plain_until };
        Supply {
            // The last of these bytes may be the frame's last.
            bytes: &self.buffer[self.position..end.saturating_sub(1).max(self.position)],
            pauses: self.pauses.ahead(),
            garbage: self.garbage.state(),
            is_exhausted: self.exhausted,
        }
    }

    /// Catches up with an engine that has used some of [`Self::supply`], and has set the inputs.
    pub fn catch_up(&mut self, used: &Used, values: &[u64]) {
        self.position += used.offered_bytes;
        self.taken_bytes += used.taken_bytes as u64;
        self.pauses.skip(used.pauses);
        self.garbage = Random::new(used.garbage);
        self.offering = values[self.port.valid] != 0;
    }

    /// Whether the beat last offered ends its frame.
    #[inline(always)]
    pub fn offered_last(&self) -> bool {
        self.offered_last
    }

    #[inline]
    pub fn scramble(&mut self, values: &mut [u64]) {
        if self.port.is_wide() {
            self.scatter(values, 0);
        } else {
            self.port.set_data(values, self.garbage.next_u128());
        }
        let bits = self.garbage.next_u64();
        let keep = bits & keep_of(self.port.beat_bytes);
        self.port.set_control(values, false, keep, bits >> 63 != 0);
    }

    /// Puts the next bytes in the places of `keep`, and garbage in the others.
    #[cold]
    fn scatter(&mut self, values: &mut [u64], keep: u64) {
        let mut beat = [0; WIDEST_BEAT];
        if keep != keep_of(self.port.beat_bytes) {
            for part in &mut beat.as_chunks_mut().0[..self.port.beat_bytes.div_ceil(16)] {
                *part = self.garbage.next_u128().to_le_bytes();
            }
        }
        for (place, &byte) in ones(keep).zip(&self.buffer[self.position..]) {
            beat[place] = byte;
        }
        self.port.set_bytes(values, beat);
    }

    #[inline(always)]
    fn peek(&self) -> u128 {
        let mut bytes = [0; 16];
        bytes.copy_from_slice(&self.buffer[self.position..self.position + 16]);
        u128::from_le_bytes(bytes)
    }

    #[inline(always)]
    fn offer(&mut self, values: &mut [u64], bytes: usize, keep: u64, last: bool) {
        self.port.set_control(values, true, keep, last);
        self.position += bytes;
        self.offering = true;
        self.offered_bytes = bytes;
        self.offered_last = last;
    }

    /// A frame's first or last beat, one at the buffer's end, or one that may be short.
    #[cold]
    fn drive_rare_beat(&mut self, values: &mut [u64], cycle: u64) -> Result<(), DriveError> {
        if self.has_sent_all() {
            self.exhausted = true;
            self.scramble(values);
            return Ok(());
        }
        self.refill().map_err(|source| DriveError::Read {
            frame: self.frame,
            source,
        })?;
        let beat_bytes = self.port.beat_bytes;
        let left = self.filled - self.position;
        self.plain_until = if self.may_cut_beats() { 0 } else { self.filled };
        let (bytes, last) = match self.splitter.cut(beat_bytes, left) {
            Some(bytes) => {
                self.offered[self.frame - self.forgotten].get_or_insert(cycle);
                (bytes, false)
            }
            None if left == beat_bytes => (left, !self.wants_empty_beat),
            None => (left.min(beat_bytes), left < beat_bytes),
        };
        let keep = self.splitter.keep(beat_bytes, bytes);
        if keep != keep_of(bytes) {
            self.offered[self.frame - self.forgotten].get_or_insert(cycle);
        }
        if self.port.is_wide() || keep != keep_of(bytes) {
            self.scatter(values, keep);
            self.offer(values, bytes, keep, last);
            return Ok(());
        }
        let unkept = u128::MAX.checked_shl(8 * bytes as u32).unwrap_or(0);
        // Other beats do not draw, so that the stimulus does not depend on how a reader cuts its data.
        let draws = last || bytes < beat_bytes;
        let garbage = if draws { self.garbage.next_u128() } else { 0 };
        self.port
            .set_data(values, self.peek() & !unkept | garbage & unkept);
        self.offer(values, bytes, keep, last);
        Ok(())
    }

    /// Reads until the buffer holds more than a beat, or all that is left of the frame.
    fn refill(&mut self) -> io::Result<()> {
        let reader = match &mut self.reader {
            Some(reader) => reader,
            None => {
                self.offered_first = true;
                self.offered.push(None);
                self.splitter.open(self.frame);
                self.wants_empty_beat = match self.ending {
                    Ending::WithData => false,
                    Ending::EmptyBeat => true,
                    Ending::Either => self.endings.below(2) == 1,
                };
                self.reader.insert(self.source.open(self.frame)?)
            }
        };
        if self.filled - self.position > self.port.beat_bytes {
            return Ok(());
        }
        if self.position > 0 {
            self.buffer.copy_within(self.position..self.filled, 0);
        }
        self.filled -= self.position;
        self.position = 0;
        while self.filled <= self.port.beat_bytes {
            match reader.read(&mut self.buffer[self.filled..BUFFER_BYTES]) {
                Ok(0) => break,
                Ok(count) => self.filled += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    #[cold]
    fn pass_frame_edge(&mut self, cycle: u64) {
        if std::mem::take(&mut self.offered_first) {
            let offset = self.taken_bytes;
            self.started.push(Started { cycle, offset });
        }
        if self.offered_last {
            self.leave_for(self.frame + 1);
            if cycle >= self.until && self.frame >= self.fewest_frames {
                (self.frame_count, self.until) = (self.frame, u64::MAX);
            }
        }
    }

    fn leave_for(&mut self, frame: usize) {
        self.frame = frame;
        self.reader = None;
        self.position = 0;
        self.filled = 0;
        self.plain_until = 0;
    }
}
