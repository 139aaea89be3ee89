//! One engine that holds many mutants, and runs as any one of them.

use super::choice::Mutant;
use crate::Result;
use gatepress_engine::{Engine, Error, Jit, Pins, PowerUp, Setup};
use gatepress_netlist::Netlist;

pub(crate) struct Planted {
    engine: Jit,
    /// The indices of the mutants that it holds.
    held: Vec<usize>,
    first_word: usize,
    /// Its input that chooses the mutant, until the run's first cycle has set that.
    select: Option<Vec<u64>>,
}

impl Planted {
    /// `held` must not be empty. `compile` gives the engine of a netlist.
    pub fn new(
        netlist: &Netlist,
        mutants: &[Mutant],
        held: Vec<usize>,
        compile: impl FnOnce(&Netlist, &Setup) -> Result<Jit>,
    ) -> Result<Self> {
        let faults = Vec::from_iter(held.iter().map(|&index| mutants[index].fault));
        let setup = Setup {
            power_up: PowerUp::Random(0),
            ..Setup::default()
        };
        let engine = compile(&netlist.with_faults(&faults), &setup)?;
        Ok(Self {
            first_word: engine.pins().words() - held.len().div_ceil(64),
            select: None,
            engine,
            held,
        })
    }

    pub fn held(&self) -> &[usize] {
        &self.held
    }

    /// Powers up as a mutant that it holds, or else as the sound design.
    pub fn start_as(&mut self, mutant: Option<usize>, seed: u64) -> &mut Self {
        let select = self.select.insert(vec![0; self.held.len().div_ceil(64)]);
        if let Some(bit) = self.held.iter().position(|&own| Some(own) == mutant) {
            select[bit / 64] = 1 << (bit % 64);
        }
        self.engine.power_up(seed);
        self
    }
}

impl Engine for Planted {
    fn pins(&self) -> &Pins {
        self.engine.pins()
    }

    fn cycle(&mut self, values: &mut [u64]) -> std::result::Result<(), Error> {
        if let Some(select) = &self.select {
            values[self.first_word..][..select.len()].copy_from_slice(select);
            self.select = None;
        }
        self.engine.cycle(values)
    }
}
