//! Joins the stream driver to the scoreboard.

use super::Simulation;
use super::record::Verdicts;
use crate::{Error, FrameCheck, Frames, Result, Verdict};
use gatepress_engine::stream::Sink;
use std::io::Write;
use std::ops::ControlFlow;

pub(super) struct CheckingSink<'a> {
    simulation: &'a Simulation<'a>,
    frames: &'a Frames,
    output: &'a mut dyn Write,
    /// The check of the frame that is due.
    check: Option<FrameCheck>,
    verdicts: Verdicts,
    error: Option<Error>,
    reported_bytes: u64,
}

impl<'a> CheckingSink<'a> {
    pub fn new(
        simulation: &'a Simulation,
        frames: &'a Frames,
        output: &'a mut dyn Write,
    ) -> Result<Self> {
        let mut sink = Self {
            simulation,
            frames,
            output,
            check: None,
            verdicts: Verdicts::default(),
            error: None,
            reported_bytes: 0,
        };
        sink.start(0)?;
        Ok(sink)
    }

    pub fn into_verdicts(self) -> Result<Verdicts> {
        self.error.map_or(Ok(self.verdicts), Err)
    }

    fn start(&mut self, frame: usize) -> Result<()> {
        let &Simulation {
            core, max_output, ..
        } = self.simulation;
        let start = |input| FrameCheck::within(core, &input, max_output);
        self.check = self.frames.get(frame).map(start).transpose()?;
        Ok(())
    }

    /// Stops the run after an error or a mismatch.
    fn step(&mut self, step: impl FnOnce(&mut Self) -> Result<()>) -> ControlFlow<()> {
        self.error = step(self).err();
        if self.error.is_some() || self.verdicts.has_mismatch() {
            return ControlFlow::Break(());
        }
        ControlFlow::Continue(())
    }
}

impl Sink for CheckingSink<'_> {
    fn beats(&mut self, _: usize, bytes: &[u8], cycles: &[u64]) -> ControlFlow<()> {
        self.step(|sink| {
            if let Some(check) = &mut sink.check
                && let Some(mismatch) = check.beats(bytes, cycles)?
            {
                sink.verdicts.push(Verdict::Mismatch(mismatch));
            }
            sink.output.write_all(bytes).map_err(Error::Write)
        })
    }

    fn end(&mut self, frame: usize, cycle: u64, bad: bool) -> ControlFlow<()> {
        self.step(|sink| {
            if let Some(check) = sink.check.take() {
                sink.verdicts.push(check.end(cycle, bad)?);
            }
            sink.start(frame + 1)
        })
    }

    fn restart(&mut self, frame: usize) -> ControlFlow<()> {
        self.step(|sink| sink.start(frame))
    }

    fn short_beat(&mut self, _: usize, cycle: u64) {
        if let Some(check) = &mut self.check {
            check.short_beat(cycle);
        }
    }

    fn progress(&mut self, input_bytes: u64) {
        (self.simulation.progress)(input_bytes.saturating_sub(self.reported_bytes));
        self.reported_bytes = self.reported_bytes.max(input_bytes);
    }
}
