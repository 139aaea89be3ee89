//! One lane's run: all that the driver keeps for it and that is not a bit of some mask.

use super::jobs::Job;
use crate::stream::driver::TAIL_CYCLES;
use crate::stream::feeder::Feeder;
use crate::stream::pauses::Pauses;
use crate::stream::ports::Ports;
use crate::stream::{Random, Sink};
use std::ops::ControlFlow;

/// Lanes start, and hand their output over, only every so many cycles.
pub(super) const BLOCK_CYCLES: usize = 64;

self_cell::self_cell!(
    struct Fed<'a> {
        owner: Job<'a>,
        #[not_covariant]
        dependent: Feeder,
    }
);

/// What a lane does in a cycle that may be no ordinary one.
pub(super) enum Turn {
    Ordinary,
    Reset,
    Hang,
    End,
}

pub(super) struct Lane<'a> {
    fed: Fed<'a>,
    /// The inputs, as the feeder sets them.
    pub values: Vec<u64>,
    /// The input's coming decisions, the next one lowest, and how many they are.
    input_pauses: (u64, u32),
    pub output_pauses: Pauses,
    /// The driver's count of cycles at this lane's cycle 0.
    pub start: u64,
    /// As of the block's start, unless the lane is watched.
    pub last_activity: u64,
    longest_silence: u64,
    /// Those still to come, the next one last.
    resets: Vec<u64>,
    /// Known once all frames are through.
    end: Option<u64>,
    /// The output frame that is due.
    frame: usize,
    /// The output since the last hand-over, with room for whole words of every beat.
    bytes: Vec<u8>,
    byte_count: usize,
    beat_cycles: Vec<u64>,
}

impl<'a> Lane<'a> {
    pub fn new(job: Job<'a>, ports: &Ports, pin_words: usize, start: u64) -> Self {
        let traffic = job.traffic.clone();
        let mut seeds = Random::new(traffic.seed);
        let mut fed = Fed::new(job, |job| {
            Feeder::new(ports.input, &*job.source, &job.traffic, &mut seeds)
        });
        let mut values = vec![0; pin_words];
        // The feeder hears only of the beats that are taken.
        values[ports.input.ready] = 1;
        fed.with_dependent_mut(|_, feeder| feeder.scramble(&mut values));
        let later_resets = traffic.resets.iter().copied().filter(|&cycle| cycle > 0);
        Self {
            fed,
            values,
            input_pauses: (0, 0),
            output_pauses: Pauses::new(traffic.output_stall, seeds.split())
                .in_bursts(traffic.output_bursts),
            start,
            last_activity: 0,
            longest_silence: traffic.longest_silence(),
            resets: later_resets.rev().chain([0]).collect(),
            end: None,
            frame: 0,
            bytes: vec![0; BLOCK_CYCLES * ports.output.beat_bytes + 8],
            byte_count: 0,
            beat_cycles: Vec::with_capacity(BLOCK_CYCLES),
        }
    }

    pub fn has_reset_before(&self, cycle: u64) -> bool {
        self.resets.last().is_some_and(|&reset| reset < cycle)
    }

    /// Whether any turn before `cycle` may be other than ordinary, as far as is known now.
    pub fn has_event_before(&self, cycle: u64) -> bool {
        self.end.is_some() || self.has_reset_before(cycle) || self.deadline() < cycle
    }

    pub fn turn(&self, cycle: u64) -> Turn {
        match self.end {
            Some(end) if end == cycle => Turn::End,
            Some(_) => Turn::Ordinary,
            None if self.resets.last() == Some(&cycle) => Turn::Reset,
            None if cycle >= self.deadline() => Turn::Hang,
            None => Turn::Ordinary,
        }
    }

    fn deadline(&self) -> u64 {
        self.longest_silence.saturating_add(self.last_activity + 1)
    }

    /// For a cycle with no beat left on offer: whether it is a pause, and whether the next beat is plain.
    #[inline(always)]
    pub fn decide(&mut self) -> (bool, bool) {
        let (word, left) = &mut self.input_pauses;
        self.fed.with_dependent_mut(|_, feeder| {
            if *left == 0 {
                (*word, *left) = (feeder.pauses.next_word(), u64::BITS);
            }
            let pauses = *word & 1 == 1;
            (*word, *left) = (*word >> 1, *left - 1);
            (pauses, feeder.has_plain_beat())
        })
    }

    #[inline(always)]
    pub fn pause(&mut self) {
        let values = &mut self.values;
        (self.fed).with_dependent_mut(|_, feeder| feeder.scramble(values));
    }

    #[inline(always)]
    pub fn take_plain_beat(&mut self) -> u128 {
        (self.fed).with_dependent_mut(|_, feeder| feeder.take_plain_beat())
    }

    /// Puts any beat in the values, and tells whether its frame could be read.
    #[inline(always)]
    pub fn offer(&mut self, cycle: u64) -> bool {
        let values = &mut self.values;
        (self.fed).with_dependent_mut(|_, feeder| feeder.drive_beat(values, cycle).is_ok())
    }

    /// The design has taken the beat of [`Self::offer`].
    #[inline(always)]
    pub fn settle(&mut self, cycle: u64) {
        let values = &self.values;
        (self.fed).with_dependent_mut(|_, feeder| feeder.settle(values, cycle));
    }

    /// Whether the frame that is due has been on offer.
    pub fn is_asked(&self) -> bool {
        (self.fed).with_dependent(|_, feeder| self.frame < feeder.forgotten + feeder.offered.len())
    }

    /// The design has given a beat. `fill` writes its whole words.
    #[inline(always)]
    pub fn take_output(&mut self, beat_bytes: usize, cycle: u64, fill: impl FnOnce(&mut [u8])) {
        fill(&mut self.bytes[self.byte_count..]);
        self.byte_count += beat_bytes;
        self.beat_cycles.push(cycle);
    }

    pub fn hand_over(&mut self, sink: &mut dyn Sink) -> ControlFlow<()> {
        if self.beat_cycles.is_empty() {
            return ControlFlow::Continue(());
        }
        let frame = self.frame;
        let short_beat = (self.fed)
            .with_dependent_mut(|_, feeder| feeder.offered[frame - feeder.forgotten].take());
        if let Some(cycle) = short_beat {
            sink.short_beat(frame, cycle);
        }
        let bytes = &self.bytes[..std::mem::take(&mut self.byte_count)];
        sink.beats(frame, bytes, &self.beat_cycles)?;
        self.beat_cycles.clear();
        ControlFlow::Continue(())
    }

    /// Keeps a run of very many frames from needing ever more memory.
    pub fn forget_ended_frames(&mut self) {
        (self.fed).with_dependent_mut(|_, feeder| feeder.forget_before(self.frame));
    }

    /// The beat just given ends its frame, and lacks `unkept` of its bytes.
    pub fn end_frame(
        &mut self,
        sink: &mut dyn Sink,
        cycle: u64,
        unkept: usize,
        bad: bool,
    ) -> ControlFlow<()> {
        self.byte_count -= unkept;
        self.hand_over(sink)?;
        if (self.fed)
            .with_dependent(|_, feeder| self.frame >= feeder.forgotten + feeder.started.len())
        {
            return ControlFlow::Break(());
        }
        self.frame += 1;
        sink.end(self.frame - 1, cycle, bad)
    }

    /// `rst` was high in this cycle.
    pub fn restart(&mut self, sink: &mut dyn Sink, cycle: u64) -> ControlFlow<()> {
        self.resets.pop();
        if cycle == 0 {
            return ControlFlow::Continue(());
        }
        self.hand_over(sink)?;
        (self.fed).with_dependent_mut(|_, feeder| feeder.rewind(self.frame));
        sink.restart(self.frame)
    }

    /// Starts the last few cycles after this one if all frames are through, and tells whether they are.
    pub fn winds_down(&mut self, cycle: u64) -> bool {
        let is_through =
            |_: &_, feeder: &Feeder| self.frame >= feeder.frame_count && feeder.has_sent_all();
        if self.fed.with_dependent(is_through) {
            self.end = Some(cycle + 1 + TAIL_CYCLES);
        }
        self.end.is_some()
    }
}
