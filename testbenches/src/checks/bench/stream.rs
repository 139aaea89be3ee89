//! One core on one engine, under the scoreboard.

use super::inputs::paused;
use super::into_core::IntoCore;
use crate::{Core, Input, Limited, Report, Simulation};
use gatepress_engine::stream::{Ending, Frame, Random, Traffic};
use gatepress_engine::{Engine, EngineKind, PowerUp, Setup};
use std::io;

/// One flipped bit can ask for gigabytes, so damaged frames that expand past this are left out.
const MAX_DAMAGED_OUTPUT: u64 = 1 << 15;

/// One core on one engine.
///
/// Every run starts with one cycle of reset, from whatever state the last run left. Every method but
/// `try_run` panics with the scoreboard's report if the core is wrong.
#[non_exhaustive]
pub struct Bench {
    pub core: Core,
    pub engine: Box<dyn Engine>,
}

impl Bench {
    /// On `jit`, from random registers and memories.
    pub fn new(core: impl IntoCore) -> Self {
        Self::on(core, EngineKind::Jit, PowerUp::Random(1))
    }

    /// On any engine, from any power-up that it has.
    pub fn on(core: impl IntoCore, kind: EngineKind, power_up: PowerUp) -> Self {
        let core = core.into_core();
        let netlist = core
            .netlist()
            .unwrap_or_else(|error| panic!("{core}: {error}"));
        let engine = core.engine(
            kind,
            &netlist,
            &Setup {
                power_up,
                ..Setup::default()
            },
        );
        let engine = engine.unwrap_or_else(|error| panic!("{core} on {kind}: {error}"));
        Self { core, engine }
    }

    /// On an engine of your own with the core's ports, such as one made from other Verilog.
    pub fn with_engine(core: impl IntoCore, engine: Box<dyn Engine>) -> Self {
        let core = core.into_core();
        Self { core, engine }
    }

    /// The core's input frames for these plain files.
    pub fn frames_for(&self, plain: &[impl AsRef<[u8]>]) -> Vec<Vec<u8>> {
        let frame = |plain: &[u8]| {
            let frame = self.core.frame_for(plain);
            frame.unwrap_or_else(|error| panic!("cannot compress {}: {error}", describe(plain)))
        };
        plain.iter().map(|plain| frame(plain.as_ref())).collect()
    }

    /// Sends frames as they are, good or bad, back to back.
    #[track_caller]
    pub fn run(&mut self, frames: &[impl AsRef<[u8]>], traffic: &Traffic) -> Report {
        match self.try_run(frames, traffic) {
            Ok(report) => report,
            Err(failure) => panic!("{failure}"),
        }
    }

    /// As [`Self::run`], but gives the failure's text in place of a panic.
    pub fn try_run(
        &mut self,
        frames: &[impl AsRef<[u8]>],
        traffic: &Traffic,
    ) -> Result<Report, String> {
        let inputs = Vec::from_iter(
            frames
                .iter()
                .map(|frame| Input::bytes(describe(frame.as_ref()), frame)),
        );
        let simulation = Simulation::new(&self.core).traffic(traffic.clone());
        let report = simulation
            .run(&mut *self.engine, &inputs, &mut io::sink())
            .map_err(|error| error.to_string())?;
        if let Some(failure) = report.failures().next() {
            return Err(format!(
                "{failure}\n  with {}\n  and {traffic:?}",
                self.core
            ));
        }
        assert!(report.matches());
        Ok(report)
    }

    /// The figures of one good frame, with no pauses.
    #[track_caller]
    pub fn measure(&mut self, plain: &[u8]) -> Frame {
        self.measure_all(&[plain])[0]
    }

    /// The figures of good frames back to back, with no pauses: for latency and the gap between frames.
    #[track_caller]
    pub fn measure_all(&mut self, plain: &[impl AsRef<[u8]>]) -> Vec<Frame> {
        let report = self.run(&self.frames_for(plain), &Traffic::default());
        let figures = Vec::from_iter(report.frames.iter().map(|frame| frame.figures.unwrap()));
        assert!(figures.iter().all(|frame| !frame.bad), "a frame is bad");
        figures
    }

    /// Sends the files back to back: without pauses in both endings, starved, choked, and with pauses
    /// on both sides.
    #[track_caller]
    pub fn check(&mut self, plain: &[impl AsRef<[u8]>]) {
        self.check_frames(&self.frames_for(plain));
    }

    /// As [`Self::check`], for frames as they are, good or bad.
    #[track_caller]
    pub fn check_frames(&mut self, frames: &[impl AsRef<[u8]>]) {
        for traffic in [
            Traffic::default(),
            Traffic::default().ending(Ending::EmptyBeat),
            paused(1).stalls(0.8, 0.0),
            paused(2).stalls(0.0, 0.9),
            paused(3),
        ] {
            self.run(frames, &traffic);
        }
    }

    /// Checks each prefix of `plain` whose length is a multiple of `step`, the empty one included.
    #[track_caller]
    pub fn every_length(&mut self, plain: &[u8], step: usize) {
        let prefixes = (0..=plain.len())
            .step_by(step)
            .map(|length| &plain[..length]);
        self.check(&Vec::from_iter(prefixes));
    }

    /// Resets the core at each cycle of a short file's passage in turn, and at some before it.
    #[track_caller]
    pub fn reset_at_every_cycle(&mut self, plain: &[u8]) {
        let frames = self.frames_for(&[plain]);
        let passage = self.run(&frames, &paused(1)).frames[0].figures.unwrap();
        let start = passage.first_input_cycle;
        let in_setup = [1, 2, start / 2];
        for cycle in in_setup
            .into_iter()
            .chain(start.saturating_sub(3)..=passage.last_output_cycle)
        {
            self.run(&frames, &paused(1).reset_at(cycle));
        }
    }

    /// For a decoder: every truncation of a short file's frame, stray bytes after it, and `flips`
    /// seeded bit flips. Each must get the golden codec's verdict and leave the next frame unharmed.
    /// At least one must be bad.
    #[track_caller]
    pub fn damage(&mut self, plain: &[u8], flips: usize) {
        let good = self.frames_for(&[plain]).remove(0);
        let mut damaged = Vec::from_iter((0..good.len()).map(|length| good[..length].to_vec()));
        for stray in [&[0][..], &[0xff], &[0; 40], &good] {
            damaged.push([&good, stray].concat());
        }
        let mut random = Random::new(good.len() as u64);
        for _ in 0..flips {
            let mut frame = good.clone();
            flip_a_bit(&mut frame, &mut random);
            damaged.push(frame);
        }
        let count = damaged.len();
        damaged.retain(|frame| self.expands_little(frame));
        assert!(2 * damaged.len() > count, "too few damaged frames are left");

        let mut bad = 0;
        for (seed, frame) in (0..).zip(&damaged) {
            let traffic = match seed % 3 {
                0 => paused(seed),
                1 => paused(seed).stalls(0.0, 0.8),
                _ => paused(seed).stalls(0.0, 0.0),
            };
            let report = self.run(&[frame, &good], &traffic);
            bad += usize::from(report.frames[0].figures.unwrap().bad);
        }
        assert!(bad > 0, "no damage made a bad frame");
    }

    /// Whether the golden codec is soon done with this frame, good or bad.
    pub fn expands_little(&self, mut frame: &[u8]) -> bool {
        let mut output = Limited::new(io::sink(), MAX_DAMAGED_OUTPUT);
        let result = self.core.golden(&mut frame, &mut output);
        result.err().is_none_or(|error| error.is_bad_frame())
    }
}

fn flip_a_bit(frame: &mut [u8], random: &mut Random) {
    let bit = random.below(8 * frame.len() as u64) as usize;
    frame[bit / 8] ^= 1 << (bit % 8);
}

fn describe(frame: &[u8]) -> String {
    if frame.len() > 200 {
        return format!("a frame of {} bytes", frame.len());
    }
    format!("b\"{}\"", frame.escape_ascii())
}
