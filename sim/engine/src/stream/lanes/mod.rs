//! Drives a run in each of the vector lanes, with the very stimulus that [`drive`](super::drive) gives.
//!
//! Handshakes are masks with a bit for each lane, so a lane costs work of its own only when its input
//! changes or it gives a beat. This driver tells only whether a run passed. To learn why one did not,
//! repeat it there.

mod lane;
mod rules;
mod wires;

pub use lane::Job;

use super::Sink;
use super::ports::Ports;
use crate::lanes::{MOST_LANES, Mask, lanes_of};
use crate::{Error, InstructionSet, Lanes, Pins, PowerUp, Setup};
use gatepress_netlist::Netlist;
use lane::{BLOCK_CYCLES, Lane, Turn};
use std::ops::ControlFlow;
use wires::Wires;

/// A cycle takes as long for one lane as for all. So when no run is left to start and most lanes are
/// idle, the others get only this many more: about the time that `jit` takes to compile.
const STRAGGLING_CYCLES: usize = 1 << 19;

/// How a lane's run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Finish {
    Passed {
        total_cycles: u64,
    },
    /// It met a fault, or its sink stopped it.
    Failed,
    /// It is so much longer than the others that it is better run alone.
    Dropped,
}

/// Where lanes get their runs, and leave what comes of them.
pub trait Jobs<'a> {
    /// A run for a lane that is free. After the first `None` no more are asked for.
    fn start(&mut self, lane: usize) -> Option<Job<'a>>;

    /// Sets the inputs that are no stream ports, for the whole of the run that a lane has just been given.
    fn hold(&mut self, _lane: usize, _values: &mut [u64]) {}

    /// It is not told of progress.
    fn sink(&mut self, lane: usize) -> &mut dyn Sink;

    fn finish(&mut self, lane: usize, finish: Finish);
}

/// A netlist with stream ports, compiled for lanes that each start from a random power-up.
pub struct LaneDriver {
    engine: Lanes,
    ports: Ports,
}

impl LaneDriver {
    /// None if the processor lacks `set`, or if the design's memories are too large for it.
    pub fn new(netlist: &Netlist, set: InstructionSet) -> Result<Option<Self>, Error> {
        let setup = Setup {
            power_up: PowerUp::Random(0),
            ..Setup::default()
        };
        let ports = Ports::find(&Pins::of(netlist, &setup)?)?;
        let engine = Lanes::checked(netlist, &setup, set, |lowered, spare| {
            Some(rules::broken(lowered, spare, &ports))
        })?;
        Ok(engine.map(|engine| Self { engine, ports }))
    }

    /// Runs all that `jobs` gives. A lane that ends its run takes the next.
    pub fn drive(&mut self, jobs: &mut dyn Jobs) {
        let mut crowd = Crowd {
            wires: Wires::new(&self.engine, &self.ports),
            engine: &mut self.engine,
            ports: &self.ports,
            jobs,
            lanes: std::array::from_fn(|_| None),
            now: 0,
            running: 0,
            offering: 0,
            ending: 0,
            ready: 0,
            unasked: 0,
            watched: 0,
            unplanned: 0,
        };
        let (mut has_more, mut straggled) = (true, 0);
        loop {
            has_more = has_more && crowd.fill();
            if 8 * crowd.running.count_ones() as usize <= crowd.engine.count() {
                straggled += BLOCK_CYCLES;
            }
            if crowd.running == 0 || straggled > STRAGGLING_CYCLES {
                lanes_of(crowd.running).for_each(|index| crowd.finish(index, Finish::Dropped));
                return;
            }
            for ready in crowd.plan_block() {
                crowd.cycle(ready as Mask);
            }
        }
    }
}

struct Crowd<'a, 'b> {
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
    /// Where the frame that is due may not have been on offer yet.
    unasked: Mask,
    /// Those whose turns in this block may be other than ordinary.
    watched: Mask,
    /// Those with a reset in this block. It draws no pause, so their `tready` is left out of the plan.
    unplanned: Mask,
}

impl<'a> Crowd<'a, '_> {
    /// Starts a run in each free lane, and tells whether there were enough.
    fn fill(&mut self) -> bool {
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
        self.move_beats(takes & self.offering, valid & self.ready);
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

    /// Sets the inputs of the lanes that have no beat on offer.
    #[inline(always)]
    fn feed(&mut self, free: Mask) {
        let rows = self.engine.rows();
        let (mut offering, mut ending, mut failed) = (self.offering, self.ending & !free, 0);
        for index in lanes_of(free) {
            let Some(lane) = &mut self.lanes[index] else {
                continue;
            };
            if !lane.drive(self.now - lane.start) {
                failed |= 1 << index;
            }
            let (valid, last) = self.wires.put(rows, index, &lane.values);
            (offering, ending) = (offering | valid, ending | last);
        }
        (self.offering, self.ending) = (offering, ending);
        lanes_of(failed).for_each(|index| self.finish(index, Finish::Failed));
    }

    /// Deals with the beats that have just moved in and out.
    #[inline(always)]
    fn move_beats(&mut self, taken: Mask, given: Mask) {
        let (wires, rows) = (&self.wires, self.engine.rows());
        for index in lanes_of(taken) {
            if let Some(lane) = &mut self.lanes[index] {
                lane.take_input(self.now - lane.start);
            }
        }
        self.offering &= !taken;
        for index in lanes_of(given) {
            if let Some(lane) = &mut self.lanes[index] {
                let words = wires.output.data.iter().map(|row| row.get(rows, index));
                let count = wires.output.keep.get(rows, index).count_ones();
                lane.take_output(words, count as usize, self.now - lane.start);
            }
        }
        let (ended, bad) = (given & wires.output.last.mask(rows), wires.user.mask(rows));
        self.unasked |= ended;
        let mut watched = self.watched;
        self.each(ended | taken & self.ending, |sink, index, lane, cycle| {
            if ended >> index & 1 == 1 {
                lane.end_frame(sink, cycle, bad >> index & 1 == 1)?;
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
        mut visit: impl FnMut(&mut dyn Sink, usize, &mut Lane<'a>, u64) -> ControlFlow<()>,
    ) {
        for index in lanes_of(lanes) {
            let Some(lane) = &mut self.lanes[index] else {
                continue;
            };
            let cycle = self.now - lane.start;
            if visit(self.jobs.sink(index), index, lane, cycle).is_break() {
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
