//! The cycle loop.
//!
//! An engine takes some tens of nanoseconds a cycle, so [`Driver::run_batch`] does only what every
//! cycle needs, and leaves each [`Stretch`] of plain cycles to an engine that can run it alone.
//! Resets, hangs, frame ends and the sink are dealt with between batches.

use super::collector::{BATCH_CYCLES, Collector};
use super::feeder::Feeder;
use super::pauses::Pauses;
use super::ports::Ports;
use super::random::Random;
use super::rules::{WIDEST, WideBeat, WideMonitor, keep_of};
use super::stretch::{Coasted, MOST_CYCLES, Stretch};
use super::{DriveError, Fault, FaultKind, Frame, Run, Sink, Source, Traffic, Violation};
use crate::{Engine, Error};
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

/// How long the driver listens for stray output after the last frame.
pub(super) const TAIL_CYCLES: u64 = 16;

/// Resets the design for one cycle, then sends it the frames back to back and hands its output to
/// `sink`. An engine may be driven again afterwards.
///
/// The run ends after the last frame, at the design's first [`Fault`], or when the sink says so. Only
/// the sink can know that a frame has grown too long.
pub fn drive(
    engine: &mut dyn Engine,
    source: &dyn Source,
    sink: &mut dyn Sink,
    traffic: &Traffic,
) -> Result<Run, DriveError> {
    let ports = Ports::find(engine.pins())?;
    match ports.input.is_wide() || ports.output.is_wide() {
        true => drive_ports::<WIDEST>(engine, ports, source, sink, traffic),
        false => drive_ports::<1>(engine, ports, source, sink, traffic),
    }
}

/// Each port has at most `N` times 128 bits.
fn drive_ports<const N: usize>(
    engine: &mut dyn Engine,
    ports: Ports,
    source: &dyn Source,
    sink: &mut dyn Sink,
    traffic: &Traffic,
) -> Result<Run, DriveError> {
    let start = Instant::now();
    let mut seeds = Random::new(traffic.seed);
    let mut driver = Driver {
        values: vec![0; engine.pins().words()],
        engine,
        sink,
        ports,
        feeder: Feeder::new(ports.input, source, traffic, &mut seeds),
        output_pauses: Pauses::new(traffic.output_stall, seeds.split())
            .in_bursts(traffic.output_bursts),
        monitor: WideMonitor::<N>::new(ports.output.beat_bytes),
        collector: Collector::new(),
        cycle: 0,
        last_activity: 0,
        frames: Vec::new(),
        first_output_cycle: None,
        output_bytes: 0,
        time_in_sink: Duration::ZERO,
    };
    let (fault, assertion) = match driver.run(traffic) {
        Ok(()) | Err(Stop::Sink) => (None, None),
        Err(Stop::Fault(fault)) => (Some(fault), None),
        Err(Stop::Error(DriveError::Engine(Error::Assertion(message)))) => {
            let fault = driver.fault(driver.cycle, FaultKind::Assertion);
            driver.cycle += 1;
            (Some(fault), Some(message))
        }
        Err(Stop::Error(error)) => return Err(error),
    };
    Ok(Run {
        elapsed: start.elapsed().saturating_sub(driver.time_in_sink),
        total_cycles: driver.cycle,
        frames: driver.finished_frames(),
        fault,
        assertion,
    })
}

enum Stop {
    Sink,
    Fault(Fault),
    Error(DriveError),
}

impl<E: Into<DriveError>> From<E> for Stop {
    fn from(error: E) -> Self {
        Self::Error(error.into())
    }
}

/// How a batch ended.
enum Batch {
    MidFrame,
    FrameEnd { bad: bool },
    Broken(FaultKind),
}

struct Driver<'a, const N: usize> {
    engine: &'a mut dyn Engine,
    sink: &'a mut dyn Sink,
    values: Vec<u64>,
    ports: Ports,
    feeder: Feeder<'a>,
    output_pauses: Pauses,
    monitor: WideMonitor<N>,
    collector: Collector,
    /// The next cycle to run.
    cycle: u64,
    last_activity: u64,
    frames: Vec<Frame>,
    first_output_cycle: Option<u64>,
    output_bytes: u64,
    time_in_sink: Duration,
}

impl<const N: usize> Driver<'_, N> {
    fn run(&mut self, traffic: &Traffic) -> Result<(), Stop> {
        let longest_silence = traffic.longest_silence();
        self.feeder.scramble(&mut self.values);
        self.reset()?;
        while self.frames.len() < self.feeder.frame_count || !self.feeder.has_sent_all() {
            let next_reset = traffic
                .resets
                .iter()
                .copied()
                .find(|&cycle| cycle >= self.cycle);
            if next_reset == Some(self.cycle) {
                self.reset_in_mid_run()?;
                continue;
            }
            let deadline = longest_silence.saturating_add(self.last_activity + 1);
            if self.cycle >= deadline {
                let cycles = longest_silence;
                let hang = self.fault(self.last_activity, FaultKind::Hang { cycles });
                return Err(Stop::Fault(hang));
            }
            let end = deadline.min(self.cycle + BATCH_CYCLES as u64);
            self.advance(next_reset.map_or(end, |reset| reset.min(end)))?;
        }
        self.advance(self.cycle + TAIL_CYCLES)
    }

    /// The outputs mean nothing in this cycle, and no beat moves.
    fn reset(&mut self) -> Result<(), Stop> {
        self.values[self.ports.rst] = 1;
        self.engine.cycle(&mut self.values)?;
        self.values[self.ports.rst] = 0;
        self.last_activity = self.cycle;
        self.cycle += 1;
        Ok(())
    }

    fn reset_in_mid_run(&mut self) -> Result<(), Stop> {
        self.feeder.drive(&mut self.values, self.cycle)?;
        self.reset()?;
        let frame = self.frames.len();
        self.feeder.rewind(frame);
        self.monitor.reset();
        self.first_output_cycle = None;
        self.output_bytes = 0;
        timed(&mut self.time_in_sink, || self.sink.restart(frame))
    }

    /// Runs one batch and reports it.
    fn advance(&mut self, end: u64) -> Result<(), Stop> {
        let batch = match self.frames.len() < self.feeder.offered.len() {
            true => self.run_batch::<false>(end),
            false => self.run_batch::<true>(end),
        };
        // The sink hears first, since a wrong byte is often the cause of a later fault.
        self.hand_over()?;
        match batch? {
            Batch::MidFrame => Ok(()),
            Batch::FrameEnd { bad } => self.end_frame(bad),
            Batch::Broken(kind) => Err(Stop::Fault(self.fault(self.cycle - 1, kind))),
        }
    }

    /// Runs up to cycle `end`, or until a frame ends on either side. A batch is `EARLY` if the frame
    /// that is due has not yet been on offer, and then ends when it is: the others need not ask.
    fn run_batch<const EARLY: bool>(&mut self, mut end: u64) -> Result<Batch, DriveError> {
        let has_unknowns = self.engine.unknown_bits().is_some();
        let mut may_coast = !EARLY && !self.feeder.may_cut_beats();
        while self.cycle < end {
            self.feeder.drive(&mut self.values, self.cycle)?;
            let is_unasked = EARLY && self.frames.len() >= self.feeder.offered.len();
            if EARLY && !is_unasked {
                end = self.cycle + 1;
            }
            self.values[self.ports.output.ready] = u64::from(!self.output_pauses.now());
            if may_coast {
                may_coast = self.coast(end - 1)?;
            }
            let (values, ports) = (self.values.as_mut_slice(), &self.ports);
            self.engine.cycle(values)?;
            let cycle = self.cycle;
            self.cycle += 1;
            if has_unknowns && let Some(broken) = find_unknown::<N>(&*self.engine, ports, values) {
                return Ok(broken);
            }
            if self.feeder.settle(values, cycle) {
                self.last_activity = cycle;
                if self.feeder.offered_last() {
                    end = self.cycle;
                }
            }
            if values[ports.output.valid] == 0 && !self.monitor.is_waiting() {
                continue;
            }
            if is_unasked {
                return Ok(Batch::Broken(FaultKind::Unasked));
            }
            let sample = ports.sample_output(values);
            match self.monitor.observe(&sample) {
                Ok(false) => {}
                Ok(true) => {
                    self.last_activity = cycle;
                    self.collector.push(&sample.beat, cycle);
                    if sample.beat.last {
                        let bad = sample.beat.user;
                        return Ok(Batch::FrameEnd { bad });
                    }
                }
                Err(violation) => return Ok(broken("m_axis", violation)),
            }
        }
        Ok(Batch::MidFrame)
    }

    /// Lets the engine run plain cycles by itself, from one whose inputs are set, until cycle `last`
    /// at most. It sets the inputs of the cycle that it stops before. Tells whether it can do such.
    fn coast(&mut self, last: u64) -> Result<bool, Error> {
        let full_keep = keep_of(self.ports.output.beat_bytes);
        let waiting = self.monitor.waiting();
        if waiting.is_some_and(|beat| beat.last) {
            return Ok(true);
        }
        let stretch = Stretch {
            cycles: MOST_CYCLES.min((last - self.cycle) as usize),
            supply: self.feeder.supply(),
            output_pauses: self.output_pauses.ahead(),
            waiting: waiting
                .as_ref()
                .map(|beat| bytemuck::cast_slice(&beat.data)),
        };
        let Some(coasted) = self.engine.coast(&mut self.values, &stretch) else {
            return Ok(false);
        };
        let Coasted::Ran(progress) = coasted else {
            return Ok(true);
        };
        self.feeder.catch_up(&progress.used, &self.values);
        self.output_pauses.skip(progress.cycles);
        *waiting = progress.waiting.map(|words| {
            let mut data = [0; N];
            bytemuck::cast_slice_mut(&mut data)[..words.len()].copy_from_slice(words);
            WideBeat {
                data,
                keep: full_keep,
                last: false,
                user: false,
            }
        });
        (self.collector).extend(progress.bytes, self.cycle, progress.beat_cycles);
        if let Some(cycle) = progress.last_activity {
            self.last_activity = self.cycle + cycle as u64;
        }
        self.cycle += progress.cycles as u64;
        progress.failure.map_or(Ok(true), Err)
    }

    fn hand_over(&mut self) -> Result<(), Stop> {
        let frame = self.frames.len();
        let (bytes, cycles) = self.collector.take();
        if let Some(&first) = cycles.first() {
            self.first_output_cycle.get_or_insert(first);
            self.output_bytes += bytes.len() as u64;
        }
        if let Some(cycle) = self.feeder.offered.get_mut(frame).and_then(Option::take) {
            self.sink.short_beat(frame, cycle);
        }
        timed(&mut self.time_in_sink, || {
            self.sink.progress(self.feeder.taken_bytes);
            if cycles.is_empty() {
                return ControlFlow::Continue(());
            }
            self.sink.beats(frame, bytes, cycles)
        })
    }

    fn end_frame(&mut self, bad: bool) -> Result<(), Stop> {
        let frame = self.frames.len();
        let cycle = self.cycle - 1;
        let Some(started) = self.feeder.started.get(frame) else {
            return Err(Stop::Fault(self.fault(cycle, FaultKind::Unasked)));
        };
        self.frames.push(Frame {
            input_bytes: 0,
            output_bytes: std::mem::take(&mut self.output_bytes),
            first_input_cycle: started.cycle,
            first_output_cycle: self.first_output_cycle.take().unwrap_or(cycle),
            last_output_cycle: cycle,
            bad,
        });
        timed(&mut self.time_in_sink, || self.sink.end(frame, cycle, bad))
    }

    /// Input bytes are counted last, because a bad frame's output may end before its input does.
    fn finished_frames(mut self) -> Vec<Frame> {
        let started = &self.feeder.started;
        for (index, frame) in self.frames.iter_mut().enumerate() {
            let next = started.get(index + 1);
            let end = next.map_or(self.feeder.taken_bytes, |next| next.offset);
            frame.input_bytes = end - started[index].offset;
        }
        self.frames
    }

    fn fault(&self, cycle: u64, kind: FaultKind) -> Fault {
        let frame = self
            .frames
            .len()
            .min(self.feeder.frame_count.saturating_sub(1));
        Fault { frame, cycle, kind }
    }
}

fn broken(stream: &'static str, violation: Violation) -> Batch {
    Batch::Broken(FaultKind::Rule { stream, violation })
}

#[cold]
fn find_unknown<const N: usize>(
    engine: &dyn Engine,
    ports: &Ports,
    values: &[u64],
) -> Option<Batch> {
    let unknown = engine.unknown_bits()?;
    let input = ports.input.sample::<N>(values);
    if let Err(violation) = input.check_known(&ports.input.sample(unknown)) {
        return Some(broken("s_axis", violation));
    }
    let output = ports.sample_output::<N>(values);
    let violation = output.check_known(&ports.sample_output(unknown)).err()?;
    Some(broken("m_axis", violation))
}

fn timed(total: &mut Duration, call: impl FnOnce() -> ControlFlow<()>) -> Result<(), Stop> {
    let start = Instant::now();
    let flow = call();
    *total += start.elapsed();
    match flow {
        ControlFlow::Continue(()) => Ok(()),
        ControlFlow::Break(()) => Err(Stop::Sink),
    }
}
