//! The `jit` engine: one cycle of the netlist as one native function.
//!
//! ```text
//! flat netlist -> [lower] -> updates of 64-bit words -> [branch] -> [order] -> [codegen] -> code
//! ```
//!
//! Every register and memory is updated in place, every cycle, exactly as the netlist says. The speed
//! comes from not computing what a cycle does not use: `branch` compiles the logic once for each value
//! of a condition that makes much of it moot, such as a state or an enable. Under the stream driver,
//! most cycles run in a second function, the loop of `coast`.

mod assume;
mod branch;
mod coast;
mod codegen;
mod design;
pub(crate) mod lower;
mod order;
pub(crate) mod place;
mod profile;
pub(crate) mod state;
mod wide;
pub(crate) mod word;

use crate::native::Code;
use crate::stream::stretch::{Coasted, Stretch};
use crate::{Engine, Error, Pins, Setup};
use coast::Loop;
use design::Design;
use gatepress_netlist::Netlist;
use profile::{Profile, Sampler};
use state::Checks;

/// So many calls of a `cycle` without branches take about as long as a tuning.
const STRAIGHT_CALLS: u64 = 1 << 18;
/// A `cycle` with branches waits this many times longer, and so does each tuning after the first.
const PATIENCE: u64 = 4;
/// A loop is good enough if it runs this many cycles for each that it leaves to `cycle`.
const ENOUGH_COASTING: u64 = 8;

/// Simulates a netlist as native code.
///
/// In a long run that its code does not suit, it takes a profile and compiles again. That changes no
/// value.
pub struct Jit {
    design: Design,
    state: Vec<u64>,
    cycle: Code,
    /// Compiled when it is first needed, as most runs never settle.
    settle: Option<Code>,
    coast: Option<Loop>,
    /// Since the last review: the calls of `cycle`, and the cycles in the loop.
    calls: u64,
    coasted: u64,
    calls_before_review: u64,
    /// Present while a profile is being taken.
    sampler: Option<Sampler>,
    /// The pins and the driver's variables, if the loop could have run the cycle to be sampled.
    offer: Vec<u64>,
    /// The samples that the loop was compiled from.
    loop_samples: Vec<Vec<u64>>,
}

impl Jit {
    pub fn new(netlist: &Netlist, setup: &Setup) -> Result<Self, Error> {
        Self::start(netlist, setup, Some(&Profile::default()))
    }

    /// Gives the same values as [`Self::new`], from code that has no branches and is the quickest to
    /// compile.
    #[doc(hidden)]
    pub fn straight(netlist: &Netlist, setup: &Setup) -> Result<Self, Error> {
        let mut jit = Self::straight_at_first(netlist, setup)?;
        jit.calls_before_review = u64::MAX;
        Ok(jit)
    }

    /// As [`Self::straight`], but it tunes itself if the run turns out long.
    #[doc(hidden)]
    pub fn straight_at_first(netlist: &Netlist, setup: &Setup) -> Result<Self, Error> {
        Self::start(netlist, setup, None)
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
        let mut jit = Self::start(netlist, setup, None)?;
        jit.sampler = Some(Sampler::new());
        rehearse(&mut StandIn(&mut jit));
        jit.tune()?;
        jit.restart();
        Ok(jit)
    }

    /// Goes back to the power-up that it was built with.
    #[doc(hidden)]
    pub fn restart(&mut self) {
        // Two states at once could be twice the design's memories.
        self.state = Vec::new();
        self.state = self.design.power_up(self.design.seed);
    }

    fn start(netlist: &Netlist, setup: &Setup, profile: Option<&Profile>) -> Result<Self, Error> {
        let design = Design::new(netlist, setup)?;
        Ok(Self {
            cycle: design.compile_cycle(profile)?,
            state: design.power_up(design.seed),
            design,
            settle: None,
            coast: None,
            calls: 0,
            coasted: 0,
            calls_before_review: STRAIGHT_CALLS * if profile.is_some() { PATIENCE } else { 1 },
            sampler: None,
            offer: Vec::new(),
            loop_samples: Vec::new(),
        })
    }

    /// Starts a profile if too few cycles have been quick, and tunes the code once it is whole.
    #[cold]
    fn review(&mut self, values: &[u64]) -> Result<(), Error> {
        match &self.sampler {
            Some(sampler) if sampler.is_done() => {
                self.calls_before_review *= PATIENCE;
                return self.tune();
            }
            Some(_) => self.sample(values),
            None if self.coasted < ENOUGH_COASTING * self.calls => {
                self.sampler = Some(Sampler::new());
            }
            None => (self.calls, self.coasted) = (0, 0),
        }
        Ok(())
    }

    fn sample(&mut self, values: &[u64]) {
        let registers = &self.state[..self.design.layout.register_words];
        let pins = match &self.offer[..] {
            [] => &values[..self.design.pins.words()],
            offer => offer,
        };
        if let Some(sampler) = &mut self.sampler {
            sampler.pass(|| [registers, pins].concat());
        }
        self.offer.clear();
    }

    /// Compiles the loop if the driver would mostly have used one, and the single cycle unless it would
    /// seldom have needed that.
    fn tune(&mut self) -> Result<(), Error> {
        (self.calls, self.coasted) = (0, 0);
        let register_words = self.design.layout.register_words;
        let samples = self
            .sampler
            .take()
            .into_iter()
            .flat_map(Sampler::into_samples);
        let mut profile = Profile {
            samples: samples.collect(),
            register_words,
        };
        let offer_length = register_words + self.pins().words() + 1;
        let was_offered = |sample: &Vec<u64>| sample.len() >= offer_length;
        let offers = profile
            .samples
            .iter()
            .filter(|sample| was_offered(sample))
            .count() as u64;
        let others = profile.samples.len() as u64 - offers;
        if offers <= ENOUGH_COASTING * others {
            self.cycle = self.design.compile_cycle(Some(&profile))?;
        }
        if let Some(tape) = self.design.tape.as_ref().filter(|_| offers > others) {
            profile.samples.retain(was_offered);
            // What a loop once assumed wrongly, the next must not assume the other way.
            self.loop_samples.append(&mut profile.samples);
            profile.samples.clone_from(&self.loop_samples);
            self.coast = Some(self.design.compile_loop(tape, profile)?);
        }
        Ok(())
    }

    #[inline]
    fn run_cycle(&mut self, values: &mut [u64]) -> Result<(), Error> {
        self.cycle.run(&mut self.state, values);
        take_failure(&self.design, &mut self.state).map_or(Ok(()), Err)
    }
}

#[inline]
fn take_failure(design: &Design, state: &mut [u64]) -> Option<Error> {
    let word = design.failed().filter(|&word| state[word] != 0)?;
    let (_, report) = &design.flat.assertions[Checks::culprit(std::mem::take(&mut state[word]))];
    Some(Error::Assertion(report.clone()))
}

impl Engine for Jit {
    fn pins(&self) -> &Pins {
        &self.design.pins
    }

    fn cycle(&mut self, values: &mut [u64]) -> Result<(), Error> {
        self.calls += 1;
        if self.calls > self.calls_before_review {
            self.review(values)?;
        }
        self.run_cycle(values)
    }

    fn coast(&mut self, values: &mut [u64], stretch: &Stretch) -> Option<Coasted<'_>> {
        if let Some(sampler) = &self.sampler {
            if sampler.is_due() {
                (self.design.tape.as_ref()?).start(values, stretch, &mut self.offer);
            }
            return Some(Coasted::NotNow);
        }
        let coast = self.coast.as_mut()?;
        if !coast.run(&mut self.state, values, stretch) {
            return Some(Coasted::NotNow);
        }
        let failure = take_failure(&self.design, &mut self.state);
        let progress = coast.finish(&self.state, values, failure);
        self.coasted += progress.cycles as u64;
        Some(Coasted::Ran(progress))
    }

    fn power_up(&mut self, seed: u64) -> bool {
        if self.design.seed.is_some() {
            self.state = self.design.power_up(Some(seed));
        }
        self.design.seed.is_some()
    }

    fn settle(&mut self, values: &mut [u64]) -> Result<(), Error> {
        let code = match self.settle.take() {
            Some(code) => code,
            None => self.design.compile_settle()?,
        };
        self.settle.insert(code).run(&mut self.state, values);
        Ok(())
    }
}

/// A [`Jit`] in its rehearsal.
struct StandIn<'a>(&'a mut Jit);

impl Engine for StandIn<'_> {
    fn pins(&self) -> &Pins {
        self.0.pins()
    }

    fn cycle(&mut self, values: &mut [u64]) -> Result<(), Error> {
        if (self.0.sampler.as_ref()).is_none_or(Sampler::is_done) {
            return Err(Error::Design("the rehearsal is over".to_owned()));
        }
        self.0.sample(values);
        self.0.run_cycle(values)
    }

    fn coast(&mut self, values: &mut [u64], stretch: &Stretch) -> Option<Coasted<'_>> {
        self.0.coast(values, stretch)
    }
}
