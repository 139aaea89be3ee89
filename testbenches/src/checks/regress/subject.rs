//! What a regression simulates, and one engine for it that starts afresh for each trial.

use super::trial::Trial;
use crate::Result;
use gatepress_engine::{Engine, Jit, PowerUp, Setup};
use gatepress_netlist::Netlist;

/// What stands for the core in a regression.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum Subject<'a> {
    /// A netlist with the core's ports, on the fastest engine that there is.
    Netlist(&'a Netlist),
    /// Builds any other engine, given a seed for its power-up. Each thread calls it, and calls it
    /// again for every trial unless [`Engine::power_up`] works.
    Engines(&'a (dyn Fn(u64) -> Result<Box<dyn Engine>> + Sync)),
}

/// Runs one trial at a time.
pub(super) struct Scalar<'a> {
    subject: Subject<'a>,
    engine: Option<Box<dyn Engine>>,
}

impl<'a> Scalar<'a> {
    pub fn new(subject: Subject<'a>) -> Self {
        let engine = None;
        Self { subject, engine }
    }

    /// The engine, in the trial's power-up state.
    pub fn powered_up(&mut self, trial: &Trial) -> Result<&mut dyn Engine> {
        let kept = self.engine.take();
        let kept = kept.and_then(|mut engine| engine.power_up(trial.seed).then_some(engine));
        let engine = match (kept, self.subject) {
            (Some(engine), _) => engine,
            (None, Subject::Engines(build)) => build(trial.seed)?,
            (None, Subject::Netlist(netlist)) => {
                let setup = Setup {
                    power_up: PowerUp::Random(trial.seed),
                    ..Setup::default()
                };
                // The stand-in ends the rehearsal by failing.
                let rehearse = |stand_in: &mut dyn Engine| _ = trial.run(stand_in);
                Box::new(Jit::rehearsed(netlist, &setup, rehearse)?)
            }
        };
        Ok(&mut **self.engine.insert(engine))
    }
}
