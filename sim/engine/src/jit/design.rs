//! A flattened design, and the functions that can be compiled from it.

use super::branch::{self, Block};
use super::coast::{Loop, Tape};
use super::lower::{self, Lowered};
use super::place::Place;
use super::profile::Profile;
use super::state::Layout;
use super::word::Words;
use super::{codegen, order};
use crate::native::Code;
use crate::stream::ports::Ports;
use crate::{EngineKind, Error, Pins, PowerUp, Setup};
use gatepress_netlist::Netlist;
use gatepress_netlist::internal::{Flat, SignalId};

pub(super) struct Design {
    pub pins: Pins,
    signals: Vec<SignalId>,
    pub flat: Flat,
    pub layout: Layout,
    /// Of a random power-up.
    pub seed: Option<u64>,
    /// If the design has stream ports, and nobody watches its other signals.
    pub tape: Option<Tape>,
}

impl Design {
    pub fn new(netlist: &Netlist, setup: &Setup) -> Result<Self, Error> {
        let seed = match setup.power_up {
            PowerUp::Zero => None,
            PowerUp::Random(seed) => Some(seed),
            PowerUp::Unknown => return Err(setup.power_up.refusal(EngineKind::Jit)),
        };
        let (pins, signals) = Pins::with_signals(netlist, setup)?;
        let flat = netlist.flatten(&signals);
        let layout = Layout::new(&flat)?;
        let ports = Ports::find(&pins).ok().filter(|_| setup.watch.is_empty());
        Ok(Self {
            tape: ports.and_then(|ports| Tape::new(ports, pins.words(), layout.words)),
            pins,
            signals,
            flat,
            layout,
            seed,
        })
    }

    /// The state before the first cycle.
    pub fn power_up(&self, seed: Option<u64>) -> Vec<u64> {
        let mut state = self.layout.power_up(&self.flat, seed);
        if let Some(tape) = &self.tape {
            state.reserve_exact(tape.state_words - state.len());
            state.resize(tape.state_words, 0);
        }
        state
    }

    /// The state word that tells of a failed assertion, if the design has any.
    pub fn failed(&self) -> Option<usize> {
        self.layout.checks.map(|checks| checks.failed)
    }

    /// With no profile at all the code has no branches, which is the quickest to compile.
    pub fn compile_cycle(&self, profile: Option<&Profile>) -> Result<Code, Error> {
        let Lowered {
            mut words,
            updates,
            reset,
        } = self.lower();
        let plan = match profile {
            Some(profile) => branch::plan(&mut words, updates, reset, profile),
            None => Block::straight(updates),
        };
        self.compile(&words, &plan)
    }

    /// The part of a cycle that stores to the pins.
    pub fn compile_settle(&self) -> Result<Code, Error> {
        let mut lowered = self.lower();
        (lowered.updates).retain(|update| matches!(update.place, Place::Pin(_)));
        self.compile(&lowered.words, &Block::straight(lowered.updates))
    }

    pub fn compile_loop(&self, tape: &Tape, profile: Profile) -> Result<Loop, Error> {
        Loop::compile(self.lower(), tape.clone(), self.failed(), profile)
    }

    fn lower(&self) -> Lowered {
        let starts_random = self.seed.is_some();
        lower::lower(
            &self.flat,
            &self.layout,
            &self.pins,
            &self.signals,
            starts_random,
        )
    }

    fn compile(&self, words: &Words, plan: &Block) -> Result<Code, Error> {
        let steps = order::order(words, &[], plan);
        codegen::compile(words, &steps, None, (self.layout.words, self.pins.words()))
    }
}
