//! The cycle loop of all lanes.

use super::jobs::{Finish, Jobs};
use super::lane::{BLOCK_CYCLES, Lane, Turn};
use super::wires::Wires;
use crate::Lanes;
use crate::lanes::{MOST_LANES, Mask, lanes_of};
use crate::stream::Sink;
use crate::stream::ports::Ports;
use std::ops::ControlFlow;

pub(super) struct Crowd<'a, 'b> {
    engine: &'b mut Lanes,
    ports: &'b Ports,
    wires: Wires,
    jobs: &'b mut dyn Jobs<'a>,
    lanes: [Option<Lane<'a>>; MOST_LANES],
    now: u64,
    running: Mask,
    /// The inputs' `tvalid` and `tlast`, and the outputs' `tready`.
    offering: Mask,
    ending: Mask,
    ready: Mask,
    /// Where the beat on offer is full and from the middle of its frame, so that its feeder is done with it.
    plain: Mask,
    /// For each cycle of the block, the lanes that were reset or moved a beat.
    activity: [Mask; BLOCK_CYCLES],
    /// Where the frame that is due may not have been on offer yet.
    unasked: Mask,
    /// Those whose turns in this block may be other than ordinary.
    watched: Mask,
    /// Those with a reset in this block. It draws no pause, so their `tready` is left out of the plan.
    unplanned: Mask,
}

impl<'a, 'b> Crowd<'a, 'b> {
    pub fn new(engine: &'b mut Lanes, ports: &'b Ports, jobs: &'b mut dyn Jobs<'a>) -> Self {
        Self {
            wires: Wires::new(engine, ports),
            engine,
            ports,
            jobs,
            lanes: std::array::from_fn(|_| None),
            now: 0,
            running: 0,
            offering: 0,
            ending: 0,
            plain: 0,
            activity: [0; BLOCK_CYCLES],
            ready: 0,
            unasked: 0,
            watched: 0,
            unplanned: 0,
        }
    }

    pub fn running(&self) -> usize {
        self.running.count_ones() as usize
    }

    pub fn drop_all(mut self) {
        lanes_of(self.running).for_each(|index| self.finish(index, Finish::Dropped));
    }

    pub fn run_block(&mut self) {
        for ready in self.plan_block() {
            self.cycle(ready as Mask);
        }
        self.note_activity();
    }

    /// Starts a run in each free lane, and tells whether there were enough.
    pub fn fill(&mut self) -> bool {
        let (count, pin_words) = (self.engine.count(), self.engine.pins().words());
        for index in lanes_of(!self.running).take_while(|&index| index < count) {
            let Some(job) = self.jobs.start(index) else {
                return false;
            };
            self.engine.power_up(index, job.power_up);
            let mut held = vec![0; pin_words];
            self.jobs.hold(index, &mut held);
            self.engine.set(index, &held);
            let lane = Lane::new(job, self.ports, pin_words, self.now);
            let (_, last) = (self.wires).put(self.engine.rows(), index, &lane.values);
            self.lanes[index] = Some(lane);
            self.running |= 1 << index;
            self.ending = self.ending & !(1 << index) | last;
            self.offering &= !(1 << index);
            self.ready &= !(1 << index);
        }
        true
    }

    /// Gives the outputs' `tready` for each cycle of a block.
    fn plan_block(&mut self) -> [u64; BLOCK_CYCLES] {
        let mut ready = [0; BLOCK_CYCLES];
        let (mut watched, mut unplanned) = (0, 0);
        self.each(self.running, |sink, index, lane, cycle| {
            let end = cycle + BLOCK_CYCLES as u64;
            watched |= Mask::from(lane.has_event_before(end)) << index;
            match lane.has_reset_before(end) {
                true => unplanned |= 1 << index,
                false => ready[index] = !lane.output_pauses.next_word(),
            }
            lane.forget_ended_frames();
            lane.hand_over(sink)
        });
        (self.watched, self.unplanned) = (watched, unplanned);
        transpose(&mut ready);
        ready
    }

    /// Gives each lane its last activity in the block that has just ended.
    fn note_activity(&mut self) {
        let mut left = self.running;
        for (age, active) in (1..).zip(self.activity.iter().rev()) {
            for index in lanes_of(active & left) {
                if let Some(lane) = &mut self.lanes[index] {
                    lane.last_activity = self.now - age - lane.start;
                }
            }
            left &= !active;
        }
    }

    fn cycle(&mut self, planned: Mask) {
        self.ready = planned | self.ready & self.unplanned;
        let (resetting, opening) = match self.watched & self.running {
            0 => (0, 0),
            watched => self.take_turns(watched),
        };
        self.feed(self.running & !self.offering & !opening);
        let (wires, rows) = (&self.wires, self.engine.rows());
        wires.rst.set_mask(rows, resetting);
        wires.input.valid.set_mask(rows, self.offering);
        wires.input.last.set_mask(rows, self.ending);
        wires.output.ready.set_mask(rows, self.ready);

        let mut failed = self.engine.cycle();

        let rows = self.engine.rows();
        let takes = wires.input.ready.mask(rows) & !resetting;
        let valid = wires.output.valid.mask(rows) & !resetting;
        for index in lanes_of(valid & self.unasked & self.running) {
            let is_asked = self.lanes[index].as_ref().is_some_and(Lane::is_asked);
            failed |= Mask::from(!is_asked) << index;
        }
        self.unasked &= !valid;
        for index in lanes_of(failed & self.running) {
            self.finish(index, Finish::Failed);
        }
        let (taken, given) = (takes & self.offering, valid & self.ready);
        self.activity[self.now as usize % BLOCK_CYCLES] = taken | given | resetting;
        self.move_beats(taken, given);
        if resetting != 0 {
            // They are watched already.
            self.each(resetting, |sink, _, lane, cycle| {
                lane.restart(sink, cycle)?;
                lane.winds_down(cycle);
                ControlFlow::Continue(())
            });
            self.offering &= !resetting;
            self.unasked |= resetting;
        }
        self.now += 1;
    }

    /// Gives the lanes that are reset in this cycle, and those of them whose first cycle it is.
    fn take_turns(&mut self, watched: Mask) -> (Mask, Mask) {
        let (mut resetting, mut opening) = (0, 0);
        for index in lanes_of(watched) {
            let Some(lane) = &mut self.lanes[index] else {
                continue;
            };
            let (cycle, bit) = (self.now - lane.start, 1 << index);
            if cycle > 0 && self.activity[(self.now - 1) as usize % BLOCK_CYCLES] & bit != 0 {
                lane.last_activity = cycle - 1;
            }
            match lane.turn(cycle) {
                Turn::Ordinary if self.unplanned & bit == 0 => {}
                Turn::Ordinary if lane.output_pauses.now() => self.ready &= !bit,
                Turn::Ordinary => self.ready |= bit,
                Turn::Reset if cycle == 0 => opening |= bit,
                Turn::Reset => resetting |= bit,
                Turn::Hang => self.finish(index, Finish::Failed),
                Turn::End => self.finish(
                    index,
                    Finish::Passed {
                        total_cycles: cycle,
                    },
                ),
            }
        }
        (resetting | opening, opening)
    }

    /// Sets the inputs of the lanes that have no beat on offer. A loop for each thing that they may do
    /// has fewer wrong guesses than a branch for each lane.
    #[inline(always)]
    fn feed(&mut self, free: Mask) {
        let (wires, rows, now) = (&self.wires, self.engine.rows(), self.now);
        let (mut paused, mut plain) = (0, 0);
        visit(&mut self.lanes, free, |index, lane| {
            let (pauses, is_plain) = lane.decide();
            paused |= Mask::from(pauses) << index;
            plain |= Mask::from(is_plain) << index;
        });
        plain &= if self.ports.input.is_wide() {
            0
        } else {
            !paused
        };
        let (mut offering, mut ending, mut failed) =
            (self.offering | plain, self.ending & !free, 0);
        visit(&mut self.lanes, plain, |index, lane| {
            wires.put_full(rows, index, lane.take_plain_beat());
        });
        visit(&mut self.lanes, paused, |index, lane| {
            lane.pause();
            ending |= wires.put(rows, index, &lane.values).1;
        });
        visit(&mut self.lanes, free & !plain & !paused, |index, lane| {
            failed |= Mask::from(!lane.offer(now - lane.start)) << index;
            let (valid, last) = wires.put(rows, index, &lane.values);
            (offering, ending) = (offering | valid, ending | last);
        });
        (self.offering, self.ending) = (offering, ending);
        self.plain = self.plain & !free | plain;
        lanes_of(failed).for_each(|index| self.finish(index, Finish::Failed));
    }

    /// Deals with the beats that have just moved in and out.
    #[inline(always)]
    fn move_beats(&mut self, taken: Mask, given: Mask) {
        let (wires, rows, now) = (&self.wires, &*self.engine.rows(), self.now);
        visit(&mut self.lanes, taken & !self.plain, |_, lane| {
            lane.settle(now - lane.start)
        });
        self.offering &= !taken;
        let beat_bytes = self.ports.output.beat_bytes;
        visit(&mut self.lanes, given, |index, lane| {
            lane.take_output(beat_bytes, now - lane.start, |bytes| {
                wires.get(rows, index, bytes)
            });
        });
        let (ended, bad) = (given & wires.output.last.mask(rows), wires.user.mask(rows));
        let mut unkept = [0; MOST_LANES];
        for index in lanes_of(ended) {
            unkept[index] =
                beat_bytes as u8 - wires.output.keep.get(rows, index).count_ones() as u8;
        }
        self.unasked |= ended;
        let mut watched = self.watched;
        self.each(ended | taken & self.ending, |sink, index, lane, cycle| {
            if ended >> index & 1 == 1 {
                lane.end_frame(sink, cycle, unkept[index].into(), bad >> index & 1 == 1)?;
            }
            watched |= Mask::from(lane.winds_down(cycle)) << index;
            ControlFlow::Continue(())
        });
        self.watched = watched;
    }

    /// Visits those of `lanes` that run, each with its own cycle. `Break` fails that lane's run.
    #[inline(always)]
    fn each(
        &mut self,
        lanes: Mask,
        mut work: impl FnMut(&mut dyn Sink, usize, &mut Lane<'a>, u64) -> ControlFlow<()>,
    ) {
        for index in lanes_of(lanes) {
            let Some(lane) = &mut self.lanes[index] else {
                continue;
            };
            let cycle = self.now - lane.start;
            if work(self.jobs.sink(index), index, lane, cycle).is_break() {
                self.finish(index, Finish::Failed);
            }
        }
    }

    #[cold]
    fn finish(&mut self, index: usize, finish: Finish) {
        self.lanes[index] = None;
        self.running &= !(1 << index);
        self.jobs.finish(index, finish);
    }
}

/// Visits those of `chosen` that run.
#[inline(always)]
fn visit<'a>(
    lanes: &mut [Option<Lane<'a>>; MOST_LANES],
    chosen: Mask,
    mut work: impl FnMut(usize, &mut Lane<'a>),
) {
    for index in lanes_of(chosen) {
        if let Some(lane) = &mut lanes[index] {
            work(index, lane);
        }
    }
}

/// Makes bit `j` of word `i` bit `i` of word `j`, by swapping ever smaller squares.
fn transpose(words: &mut [u64; 64]) {
    let mut low = u64::MAX;
    for side in [32, 16, 8, 4, 2, 1] {
        low ^= low << side;
        for pair in words.chunks_exact_mut(2 * side) {
            let (first, second) = pair.split_at_mut(side);
            for (first, second) in first.iter_mut().zip(second) {
                let differs = (*first >> side ^ *second) & low;
                *first ^= differs << side;
                *second ^= differs;
            }
        }
    }
}
