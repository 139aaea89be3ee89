//! Runs inputs side by side, each as a simulation of its own.

use super::{Report, Simulation};
use crate::{Error, Frames, Input, Result};
use gatepress_engine::Engine;
use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, BufWriter, Seek, Write};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::sync_channel;
use std::{panic, thread};

/// A finished simulation, and its output if that is wanted.
type Finished = Result<(Report, Option<File>)>;

impl Simulation<'_> {
    /// Runs each input from a reset of its own, up to `jobs` at a time; a failure in one does not stop
    /// the others. Each thread calls `build` once. `output` gets the frames in the inputs' order.
    pub fn run_apart(
        &self,
        jobs: usize,
        build: &(dyn Fn() -> Result<Box<dyn Engine>> + Sync),
        inputs: &[Input],
        output: Option<&mut dyn Write>,
    ) -> Result<Report> {
        self.run_frames_apart(jobs, build, &Frames::whole(inputs), output)
    }

    /// As [`Self::run_apart`]. The frames that were cut from one input stay in one simulation.
    pub fn run_frames_apart(
        &self,
        jobs: usize,
        build: &(dyn Fn() -> Result<Box<dyn Engine>> + Sync),
        frames: &Frames,
        mut output: Option<&mut dyn Write>,
    ) -> Result<Report> {
        let inputs = &frames.apart();
        let next = AtomicUsize::new(0);
        let keep_output = output.is_some();
        thread::scope(|scope| {
            let (sender, receiver) = sync_channel::<(usize, Finished)>(0);
            let mut workers = Vec::new();
            for _ in 0..jobs.max(1).min(inputs.len()) {
                let (sender, next) = (sender.clone(), &next);
                workers.push(scope.spawn(move || {
                    let mut engine = None;
                    loop {
                        let index = next.fetch_add(1, Ordering::Relaxed);
                        let Some(input) = inputs.get(index) else {
                            break;
                        };
                        let mut run = || {
                            let engine = match &mut engine {
                                Some(engine) => engine,
                                none => none.insert(build()?),
                            };
                            self.run_one(&mut **engine, input, keep_output)
                        };
                        if sender.send((index, run())).is_err() {
                            break;
                        }
                    }
                }));
            }
            drop(sender);

            let mut reports = Vec::new();
            let mut early = BTreeMap::new();
            for (index, finished) in receiver {
                early.insert(index, finished?);
                while let Some((report, spool)) = early.remove(&reports.len()) {
                    if let (Some(mut spool), Some(output)) = (spool, &mut output) {
                        io::copy(&mut spool, output).map_err(Error::Write)?;
                    }
                    reports.push(report);
                }
            }
            for worker in workers {
                worker
                    .join()
                    .unwrap_or_else(|cause| panic::resume_unwind(cause));
            }
            Ok(Report::sum(self.core.kind(), reports))
        })
    }

    fn run_one(&self, engine: &mut dyn Engine, frames: &Frames, keep_output: bool) -> Finished {
        if !keep_output {
            return Ok((self.run_frames(engine, frames, &mut io::sink())?, None));
        }
        let mut spool = BufWriter::new(tempfile::tempfile().map_err(Error::Write)?);
        let report = self.run_frames(engine, frames, &mut spool)?;
        spool.rewind().map_err(Error::Write)?;
        Ok((report, Some(spool.into_parts().0)))
    }
}
