//! Drives a run in each of the vector lanes, with the very stimulus that [`drive`](super::drive) gives.
//!
//! Handshakes are masks with a bit for each lane, so a lane costs work of its own only when its input
//! changes or it gives a beat. This driver tells only whether a run passed. To learn why one did not,
//! repeat it there.

mod crowd;
mod jobs;
mod lane;
mod rules;
mod wires;

pub use jobs::{Finish, Job, Jobs};

use super::ports::Ports;
use crate::{Error, InstructionSet, Lanes, Pins, PowerUp, Setup};
use crowd::Crowd;
use gatepress_netlist::Netlist;
use lane::BLOCK_CYCLES;

/// A cycle takes as long for one lane as for all. So when no run is left to start and most lanes are
/// idle, the others get only this many more: about the time that `jit` takes to compile.
const STRAGGLING_CYCLES: usize = 1 << 19;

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
        let count = self.engine.count();
        let mut crowd = Crowd::new(&mut self.engine, &self.ports, jobs);
        let (mut has_more, mut straggled) = (true, 0);
        loop {
            has_more = has_more && crowd.fill();
            if 8 * crowd.running() <= count {
                straggled += BLOCK_CYCLES;
            }
            if crowd.running() == 0 || straggled > STRAGGLING_CYCLES {
                return crowd.drop_all();
            }
            crowd.run_block();
        }
    }
}
