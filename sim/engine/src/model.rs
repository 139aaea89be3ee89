//! The `model` engine: rust-hdl runs the Rust source itself.
//!
//! It is slow, but takes only names from the netlist, so it is the independent check on elaboration.

use crate::bindings::{Bindings, Setter, source_paths};
use crate::{Engine, EngineKind, Error, Pin, Pins, PowerUp, Role, Setup};
use gatepress_hdl::internal::graph::ones;
use gatepress_netlist::Netlist;
use gatepress_netlist::internal::sample_atoms;
use rust_hdl::prelude::{Block, simulate};
use std::ops::Range;

/// A value crosses one level of the hierarchy in a pass, so no loop-free design comes near this.
const MOST_PASSES: usize = 10_000;

/// Simulates a design by calling its `update`.
pub struct Model<B> {
    design: B,
    pins: Pins,
    clock: fn(&mut B, bool),
    inputs: Vec<(Range<usize>, Setter<B>)>,
    /// For each atom in the probe's visit, the pins that show it, each from some bit up.
    shown_on: Vec<Vec<(Pin, usize)>>,
    is_sampled: Vec<bool>,
}

impl<B: Block> Model<B> {
    /// `netlist` must have been elaborated from a design like `design`.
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
        let paths = source_paths(&design);
        let (mut inputs, mut shown_on) = (Vec::new(), vec![Vec::new(); paths.len()]);
        for (pin, &signal) in pins.iter().zip(&signals) {
            let refusal = |problem: String| Error::Port {
                name: pin.name.clone(),
                problem,
            };
            let atom = netlist.atom(signal);
            let path = (paths.get(atom))
                .ok_or_else(|| refusal("is in the netlist, but not in this design".to_owned()))?;
            if pin.role == Role::Input {
                let set = bindings.setter(path, &pin.name, &paths).ok_or_else(|| {
                    refusal(format!(
                        "is missing from the model's `bindings!`: add `{path}`"
                    ))
                })?;
                inputs.push((pin.words.clone(), set));
            } else {
                shown_on[atom].push((pin.clone(), netlist.atom_low(signal)));
            }
        }
        design.connect_all();
        Ok(Self {
            design,
            pins,
            clock: bindings.clock,
            inputs,
            is_sampled: shown_on.iter().map(|pins| !pins.is_empty()).collect(),
            shown_on,
        })
    }

    fn run_with_clock(&mut self, level: bool) -> Result<(), Error> {
        (self.clock)(&mut self.design, level);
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
        self.run_with_clock(true)
    }

    fn settle(&mut self, values: &mut [u64]) -> Result<(), Error> {
        for (words, set) in &self.inputs {
            set(&mut self.design, &values[words.clone()]);
        }
        self.run_with_clock(false)?;
        sample_atoms(&self.design, &self.is_sampled, &mut |atom, value| {
            for (pin, low) in &self.shown_on[atom] {
                pin.store(&((&value >> low) & ones(pin.width)), values);
            }
        });
        Ok(())
    }
}
