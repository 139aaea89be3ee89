//! One netlist that holds many mutants, and an input that makes it any one of them.

use super::choice::Mutant;
use gatepress_engine::{Engine, Error, Jit, Pins};
use gatepress_netlist::Netlist;

pub(crate) struct Planted<'a> {
    pub netlist: Netlist,
    /// The indices of its mutants.
    pub held: &'a [usize],
}

/// An engine that sets that input in its first cycle.
struct Selected<'a> {
    engine: &'a mut Jit,
    unset: Option<(&'a Planted<'a>, Option<usize>)>,
}

impl<'a> Planted<'a> {
    /// `held` must not be empty.
    pub fn new(netlist: &Netlist, mutants: &[Mutant], held: &'a [usize]) -> Self {
        let faults = Vec::from_iter(held.iter().map(|&index| mutants[index].fault));
        let netlist = netlist.with_faults(&faults);
        Self { netlist, held }
    }

    /// Sets the last of the pins to choose a mutant, or else the sound design.
    pub fn select(&self, mutant: Option<usize>, values: &mut [u64]) {
        let first = values.len() - self.held.len().div_ceil(64);
        if let Some(bit) = self.held.iter().position(|&own| Some(own) == mutant) {
            values[first + bit / 64] = 1 << (bit % 64);
        }
    }

    /// Powers up an engine of its netlist, for one run as `mutant`.
    pub fn start(&'a self, engine: &'a mut Jit, mutant: Option<usize>, seed: u64) -> impl Engine {
        engine.power_up(seed);
        let unset = Some((self, mutant));
        Selected { engine, unset }
    }
}

impl Engine for Selected<'_> {
    fn pins(&self) -> &Pins {
        self.engine.pins()
    }

    fn cycle(&mut self, values: &mut [u64]) -> Result<(), Error> {
        if let Some((planted, mutant)) = self.unset.take() {
            planted.select(mutant, &mut values[..self.engine.pins().words()]);
        }
        self.engine.cycle(values)
    }
}
