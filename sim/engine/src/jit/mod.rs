//! The `jit` engine: one cycle of the netlist as one native function.
//!
//! ```text
//! flat netlist -> [lower] -> updates of 64-bit words -> [branch] -> [order] -> [codegen] -> code
//! ```
//!
//! Every register and memory is updated in place, every cycle, exactly as the netlist says. The speed
//! comes from not computing what a cycle does not use: `branch` compiles the logic once for each value
//! of a condition that makes much of it moot, such as a state or an enable.

mod assume;
mod branch;
mod codegen;
mod lower;
mod order;
mod profile;
mod state;
mod wide;
mod word;

use crate::native::CompiledCycle;
use crate::{Engine, EngineKind, Error, Pins, PowerUp, Setup};
use branch::Block;
use gatepress_netlist::Netlist;
use gatepress_netlist::internal::{Flat, SignalId};
use lower::Lowered;
use profile::{Profile, Rehearsal};
use state::Layout;

/// Simulates a netlist as native code.
pub struct Jit {
    pins: Pins,
    cycle: CompiledCycle,
}

impl Jit {
    pub fn new(netlist: &Netlist, setup: &Setup) -> Result<Self, Error> {
        Design::new(netlist, setup)?.compile(Some(&Profile::default()))
    }

    /// Gives the same values as [`Self::new`], from code that is faster on runs like `rehearse`'s.
    ///
    /// `rehearse` drives a stand-in, whose `cycle` fails once it has seen 2^17 cycles. That leaves no
    /// trace in the result, which starts from power-up.
    pub fn rehearsed(
        netlist: &Netlist,
        setup: &Setup,
        rehearse: impl FnOnce(&mut dyn Engine),
    ) -> Result<Self, Error> {
        let design = Design::new(netlist, setup)?;
        let mut stand_in = Rehearsal::new(design.compile(None)?, design.layout.register_words);
        rehearse(&mut stand_in);
        design.compile(Some(&stand_in.finish()))
    }
}

struct Design {
    pins: Pins,
    signals: Vec<SignalId>,
    flat: Flat,
    layout: Layout,
    /// Of a random power-up.
    seed: Option<u64>,
}

impl Design {
    fn new(netlist: &Netlist, setup: &Setup) -> Result<Self, Error> {
        let seed = match setup.power_up {
            PowerUp::Zero => None,
            PowerUp::Random(seed) => Some(seed),
            PowerUp::Unknown => return Err(setup.power_up.refusal(EngineKind::Jit)),
        };
        let (pins, signals) = Pins::with_signals(netlist, setup)?;
        let flat = netlist.flatten(&signals);
        let layout = Layout::new(&flat)?;
        Ok(Self {
            pins,
            signals,
            flat,
            layout,
            seed,
        })
    }

    /// With no profile at all the code has no branches, which is the quickest to compile.
    fn compile(&self, profile: Option<&Profile>) -> Result<Jit, Error> {
        let Self {
            pins,
            signals,
            flat,
            layout,
            seed,
        } = self;
        let Lowered {
            mut words,
            updates,
            reset,
        } = lower::lower(flat, layout, pins, signals, seed.is_some());
        let plan = match profile {
            Some(profile) => branch::plan(&mut words, updates, reset, profile),
            None => Block::straight(updates),
        };
        let steps = order::order(&words, &plan);
        let (module, function) = codegen::compile(&words, &steps, layout.words, pins.words())?;
        let cycle =
            CompiledCycle::new(module, function, layout.power_up(flat, *seed), pins.words());
        Ok(Jit {
            pins: pins.clone(),
            cycle,
        })
    }
}

impl Engine for Jit {
    fn pins(&self) -> &Pins {
        &self.pins
    }

    #[inline]
    fn cycle(&mut self, values: &mut [u64]) -> Result<(), Error> {
        self.cycle.run(values);
        Ok(())
    }
}
