//! Tunes the `jit` engine to a run, by letting it watch the start of that run first.

use super::Simulation;
use crate::{Frames, Input, Result};
use gatepress_engine::stream::{self, Sink};
use gatepress_engine::{Engine, Jit, Setup};
use gatepress_netlist::Netlist;
use std::ops::ControlFlow;

/// A shorter run is over before a rehearsal, or the search for branches, could pay for itself.
const FEWEST_BYTES: u64 = 1 << 14;

impl Simulation<'_> {
    /// The `jit` engine for the core's `netlist`, compiled to run `inputs` quickly. It gives the same
    /// values as any other, whatever it is then run on.
    pub fn tuned_jit(&self, netlist: &Netlist, setup: &Setup, inputs: &[Input]) -> Result<Jit> {
        self.tuned_jit_for(netlist, setup, &Frames::whole(inputs))
    }

    /// As [`Self::tuned_jit`], for inputs that may have been cut.
    pub fn tuned_jit_for(&self, netlist: &Netlist, setup: &Setup, frames: &Frames) -> Result<Jit> {
        // What is watched is computed in every cycle, so branches would have little to save.
        if !setup.watch.is_empty() && 2 * setup.watch.len() > netlist.signals().len() {
            return Ok(Jit::straight(netlist, setup)?);
        }
        if frames.size() < FEWEST_BYTES {
            return Ok(Jit::straight_at_first(netlist, setup)?);
        }
        // The stand-in stops the driver by failing, and the real run reports any other fault.
        let rehearse = |stand_in: &mut dyn Engine| {
            _ = stream::drive(stand_in, frames, &mut Unheard, &self.traffic);
        };
        Ok(Jit::rehearsed(netlist, setup, rehearse)?)
    }
}

struct Unheard;

impl Sink for Unheard {
    fn beats(&mut self, _frame: usize, _bytes: &[u8], _cycles: &[u64]) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    fn end(&mut self, _frame: usize, _cycle: u64, _bad: bool) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    fn restart(&mut self, _frame: usize) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
}
