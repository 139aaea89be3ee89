//! The `jit` engine: one cycle of the netlist as one native function.
//!
//! ```text
//! flat netlist -> [lower] -> updates of 64-bit words -> [branch] -> [order] -> [codegen] -> code
//! ```
//!
//! Every register and memory is updated in place, every cycle, exactly as the netlist says. The speed
//! comes from not computing what a cycle does not use: `branch` compiles the logic once for each value
//! of a condition that makes much of it moot, such as a state or an enable.

mod branch;
mod codegen;
mod lower;
mod order;
mod state;
mod wide;
mod word;

use crate::native::CompiledCycle;
use crate::{Engine, EngineKind, Error, Pins, PowerUp, Setup};
use gatepress_netlist::Netlist;

/// Simulates a netlist as native code.
pub struct Jit {
    pins: Pins,
    cycle: CompiledCycle,
}

impl Jit {
    pub fn new(netlist: &Netlist, setup: &Setup) -> Result<Self, Error> {
        let seed = match setup.power_up {
            PowerUp::Zero => None,
            PowerUp::Random(seed) => Some(seed),
            PowerUp::Unknown => return Err(setup.power_up.refusal(EngineKind::Jit)),
        };
        let (pins, signals) = Pins::with_signals(netlist, setup)?;
        let flat = netlist.flatten(&signals);
        let layout = state::Layout::new(&flat)?;
        let mut lowered = lower::lower(&flat, &layout, &pins, &signals, seed.is_some());
        let plan = branch::plan(&mut lowered.words, lowered.updates, lowered.reset);
        let steps = order::order(&lowered.words, &plan);
        let (module, function) =
            codegen::compile(&lowered.words, &steps, layout.words, pins.words())?;
        let cycle =
            CompiledCycle::new(module, function, layout.power_up(&flat, seed), pins.words());
        Ok(Self { pins, cycle })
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
