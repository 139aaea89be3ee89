//! The `model` engine: rust-hdl runs the Rust source itself.
//!
//! It is slow, but takes only names from the netlist, so it is the independent check on elaboration.

use crate::atoms::source_atoms;
use crate::bindings::{Bindings, Wiring};
use crate::{Engine, EngineKind, Error, Pin, Pins, PowerUp, Role, Setup};
use gatepress_hdl::Inputs;
use gatepress_hdl::internal::failed_assertion;
use gatepress_netlist::Netlist;
use gatepress_netlist::internal::{failure, sample_atoms};
use rust_hdl::prelude::{Block, simulate};

/// A value crosses one level of the hierarchy in a pass, so no loop-free design comes near this.
const MOST_PASSES: usize = 10_000;

/// Simulates a design by calling its `update`.
pub struct Model<B> {
    design: B,
    pins: Pins,
    wiring: Wiring<B>,
    /// For each atom in the probe's visit, the pins that show it, each from some bit up.
    shown_on: Vec<Vec<(Pin, usize)>>,
    is_sampled: Vec<bool>,
    has_assertions: bool,
    /// The word of the input `rst`, during which no assertion counts.
    reset: Option<usize>,
}

impl<B: Block> Model<B> {
    /// Runs a `gatepress-hdl` design. `netlist` must have been elaborated from one like it.
    pub fn of(design: B, netlist: &Netlist, setup: &Setup) -> Result<Self, Error>
    where
        B: Inputs,
    {
        Self::new(design, Bindings::derived(), netlist, setup)
    }

    /// Runs any design, given its [`bindings!`](crate::bindings!).
    pub fn new(
        mut design: B,
        bindings: Bindings<B>,
        netlist: &Netlist,
        setup: &Setup,
    ) -> Result<Self, Error> {
        if setup.power_up != PowerUp::Zero {
            return Err(setup.power_up.refusal(EngineKind::Model));
        }
        let (pins, signals) = Pins::with_signals(netlist, setup)?;
        let atoms = source_atoms(&design);
        let (mut inputs, mut shown_on) = (Vec::new(), vec![Vec::new(); atoms.len()]);
        for (pin, &signal) in pins.iter().zip(&signals) {
            let (atom, low) = netlist.atom(signal);
            let stranger = || pin.refusal("is in the netlist, but not in this design".to_owned());
            let source = atoms.get(atom).ok_or_else(stranger)?;
            match pin.role {
                Role::Input => inputs.push((pin, source)),
                _ => shown_on[atom].push((pin.clone(), low)),
            }
        }
        let wiring = bindings.resolve(&mut design, &atoms, &inputs)?;
        design.connect_all();
        let reset = pins
            .inputs()
            .find(|pin| pin.name == "rst" && pin.width == 1);
        let reset = reset.map(|pin| pin.words.start);
        Ok(Self {
            design,
            pins,
            wiring,
            is_sampled: shown_on.iter().map(|pins| !pins.is_empty()).collect(),
            shown_on,
            has_assertions: netlist.has_assertions(),
            reset,
        })
    }

    fn run(&mut self, values: &[u64], clock_level: bool) -> Result<(), Error> {
        self.wiring.apply(&mut self.design, values, clock_level);
        match simulate(&mut self.design, MOST_PASSES) {
            true => Ok(()),
            false => Err(Error::Design(
                "the design's logic does not settle".to_owned(),
            )),
        }
    }
}

impl<B: Block> Engine for Model<B> {
    fn pins(&self) -> &Pins {
        &self.pins
    }

    fn cycle(&mut self, values: &mut [u64]) -> Result<(), Error> {
        self.settle(values)?;
        let check = || failed_assertion(|| self.design.update_all());
        let counts = self.has_assertions && self.reset.is_none_or(|word| values[word] & 1 == 0);
        let failed = counts.then(check).flatten();
        self.run(values, true)?;
        failed.map_or(Ok(()), |(message, place)| {
            Err(Error::Assertion(failure(message, place)))
        })
    }

    fn settle(&mut self, values: &mut [u64]) -> Result<(), Error> {
        self.run(values, false)?;
        sample_atoms(&self.design, &self.is_sampled, &mut |atom, value| {
            for (pin, low) in &self.shown_on[atom] {
                pin.store(&(&value >> low), values);
            }
        });
        Ok(())
    }
}
