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
pub(crate) mod lower;
mod order;
pub(crate) mod place;
mod profile;
pub(crate) mod state;
mod wide;
pub(crate) mod word;

use crate::native::{Code, State};
use crate::{Engine, EngineKind, Error, Pins, PowerUp, Setup};
use branch::Block;
use gatepress_netlist::Netlist;
use gatepress_netlist::internal::{Flat, SignalId};
use lower::Lowered;
use place::Place;
use profile::{Profile, Rehearsal};
use state::{Checks, Layout};
use std::sync::Arc;
use word::Words;

/// Simulates a netlist as native code.
pub struct Jit {
    cycle: Code,
    /// Compiled when it is first needed, as most runs never settle.
    settle: Option<Code>,
    state: State,
    /// The state word that tells of a failed assertion, if the design has any.
    failed: Option<usize>,
    design: Arc<Design>,
}

impl Jit {
    pub fn new(netlist: &Netlist, setup: &Setup) -> Result<Self, Error> {
        Design::new(netlist, setup)?.start(Some(&Profile::default()))
    }

    /// Gives the same values as [`Self::new`], from code that has no branches and is the quickest to
    /// compile.
    #[doc(hidden)]
    pub fn straight(netlist: &Netlist, setup: &Setup) -> Result<Self, Error> {
        Design::new(netlist, setup)?.start(None)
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
        let mut stand_in = Rehearsal::new(design.start(None)?, design.layout.register_words);
        rehearse(&mut stand_in);
        design.start(Some(&stand_in.finish()))
    }

    /// Goes back to the power-up that it was built with.
    #[doc(hidden)]
    pub fn restart(&mut self) {
        let design = &self.design;
        let words = design.layout.power_up(&design.flat, design.seed);
        self.state = State::new(words, design.pins.words());
    }

    #[cold]
    fn take_failure(&mut self, word: usize) -> Error {
        let (_, report) = &self.design.flat.assertions[Checks::culprit(self.state.words()[word])];
        self.state.clear(word);
        Error::Assertion(report.clone())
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
    fn new(netlist: &Netlist, setup: &Setup) -> Result<Arc<Self>, Error> {
        let seed = match setup.power_up {
            PowerUp::Zero => None,
            PowerUp::Random(seed) => Some(seed),
            PowerUp::Unknown => return Err(setup.power_up.refusal(EngineKind::Jit)),
        };
        let (pins, signals) = Pins::with_signals(netlist, setup)?;
        let flat = netlist.flatten(&signals);
        let layout = Layout::new(&flat)?;
        Ok(Arc::new(Self {
            pins,
            signals,
            flat,
            layout,
            seed,
        }))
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

    /// With no profile at all the code has no branches, which is the quickest to compile.
    fn start(self: &Arc<Self>, profile: Option<&Profile>) -> Result<Jit, Error> {
        let Lowered {
            mut words,
            updates,
            reset,
        } = self.lower();
        let plan = match profile {
            Some(profile) => branch::plan(&mut words, updates, reset, profile),
            None => Block::straight(updates),
        };
        Ok(Jit {
            cycle: self.compile(&words, &plan)?,
            settle: None,
            state: State::new(
                self.layout.power_up(&self.flat, self.seed),
                self.pins.words(),
            ),
            failed: self.layout.checks.map(|checks| checks.failed),
            design: Arc::clone(self),
        })
    }

    /// The part of a cycle that stores to the pins.
    fn compile_settle(&self) -> Result<Code, Error> {
        let mut lowered = self.lower();
        (lowered.updates).retain(|update| matches!(update.place, Place::Pin(_)));
        self.compile(&lowered.words, &Block::straight(lowered.updates))
    }

    fn compile(&self, words: &Words, plan: &Block) -> Result<Code, Error> {
        let steps = order::order(words, plan);
        let (module, function) =
            codegen::compile(words, &steps, self.layout.words, self.pins.words())?;
        Ok(Code::new(module, function))
    }
}

impl Engine for Jit {
    fn pins(&self) -> &Pins {
        &self.design.pins
    }

    #[inline]
    fn cycle(&mut self, values: &mut [u64]) -> Result<(), Error> {
        self.state.run(&self.cycle, values);
        match self.failed {
            Some(word) if self.state.words()[word] != 0 => Err(self.take_failure(word)),
            _ => Ok(()),
        }
    }

    fn power_up(&mut self, seed: u64) -> bool {
        let design = &self.design;
        if design.seed.is_some() {
            let words = design.layout.power_up(&design.flat, Some(seed));
            self.state = State::new(words, design.pins.words());
        }
        design.seed.is_some()
    }

    fn settle(&mut self, values: &mut [u64]) -> Result<(), Error> {
        let code = match self.settle.take() {
            Some(code) => code,
            None => self.design.compile_settle()?,
        };
        self.state.run(self.settle.insert(code), values);
        Ok(())
    }
}
