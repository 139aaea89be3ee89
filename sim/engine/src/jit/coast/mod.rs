//! The loop that runs a stretch of plain cycles, with the stream driver compiled in.
//!
//! ```text
//! design's updates -> [logic] -> [steady] -> [branch] -> [order] -> [codegen] -> code
//!                                   ^
//!                    profile -> [facts]
//! ```

mod facts;
mod logic;
mod steady;
mod tape;

use super::codegen::{self, Repeat};
use super::lower::Lowered;
use super::place::{Place, Table};
use super::profile::Profile;
use super::{branch, order};
use crate::Error;
use crate::native::Code;
use crate::stream::stretch::{Progress, Stretch, Used};
use facts::{Fact, Facts};
use steady::Steady;
pub(super) use tape::Tape;
use tape::Variable;

pub(super) struct Loop {
    code: Code,
    tape: Tape,
    /// What the code assumes. The last to have been found false comes first.
    facts: Vec<(Place, Fact)>,
    /// Each register that the code leaves alone, and the one that it must equal.
    twins: Vec<(usize, usize)>,
    /// The pins and the driver's variables.
    values: Vec<u64>,
}

impl Loop {
    /// The samples must have the driver's variables, and there must be some.
    pub fn compile(
        design: Lowered,
        tape: Tape,
        failed: Option<usize>,
        mut profile: Profile,
    ) -> Result<Self, Error> {
        let general = logic::with_driver(design, &tape);
        let seen = Facts::seen(&general.words, |place| tape.is_sampled(place), &mut profile);
        let Steady {
            mut turn,
            facts,
            twins,
            guards,
        } = steady::specialise(&general, seen, &tape, failed.map(Place::Register));
        let plan = branch::plan(&mut turn.words, turn.updates, None, &profile);
        let steps = order::order(&turn.words, &turn.exits, &plan);
        let limit = tape.place(Variable::Limit);
        let repeat = Repeat {
            guards: &guards,
            limit,
        };
        let lengths = (tape.state_words, tape.value_words());
        let code = codegen::compile(&turn.words, &steps, Some(&repeat), lengths)?;
        Ok(Self {
            code,
            tape,
            facts,
            twins,
            values: Vec::new(),
        })
    }

    /// Runs what it can of `stretch`, and tells whether that was anything.
    pub fn run(&mut self, state: &mut [u64], pins: &mut [u64], stretch: &Stretch) -> bool {
        let is_false = |(place, fact): &(Place, Fact), values: &[u64]| match *place {
            Place::Register(word) => !fact.holds(state[word]),
            Place::Pin(word) => (values.get(word)).is_some_and(|&bits| !fact.holds(bits)),
            Place::Table(_) => unreachable!("a profile holds no memory"),
        };
        if (self.facts.first()).is_some_and(|fact| is_false(fact, &pins[..self.tape.pin_words])) {
            return false;
        }
        self.tape.start(pins, stretch, &mut self.values);
        if let Some(index) = (self.facts.iter()).position(|fact| is_false(fact, &self.values)) {
            self.facts.swap(0, index);
            return false;
        }
        if self
            .twins
            .iter()
            .any(|&(twin, leader)| state[twin] != state[leader])
        {
            return false;
        }
        self.tape.fill(stretch, state);
        self.code.run(state, &mut self.values);
        (self.twins.iter()).for_each(|&(twin, leader)| state[twin] = state[leader]);
        self.get(Variable::Cycle) > 0
    }

    /// What [`Self::run`] did. It began with `pins`, which get the inputs of the next cycle.
    pub fn finish<'a>(
        &'a self,
        state: &'a [u64],
        pins: &mut [u64],
        failure: Option<Error>,
    ) -> Progress<'a> {
        let (tape, ports) = (&self.tape, &self.tape.ports);
        let words_of = |table: Table| &state[table.start..][..table.words()];
        // In the cycle of a failed assertion no beat counts as having moved.
        let cycles = self.get(Variable::Cycle) - usize::from(failure.is_some());
        let beat_cycles: &[u16] = bytemuck::cast_slice(words_of(tape.output_cycles));
        let mut beat_cycles = &beat_cycles[..self.get(Variable::Collected)];
        beat_cycles = beat_cycles
            .strip_suffix(&[cycles as u16])
            .unwrap_or(beat_cycles);
        let (offered, after_take) = (self.get(Variable::Offered), self.get(Variable::AfterTake));
        let [was_offering, is_offering] =
            [&*pins, &self.values].map(|pins| pins[ports.input.valid]);
        let taken = offered + was_offering as usize - is_offering as usize;
        pins[..tape.pin_words].copy_from_slice(&self.values[..tape.pin_words]);

        let last_beat = beat_cycles.last().map(|&cycle| usize::from(cycle));
        let held = &self.values[tape.word(Variable::Held)..];
        let bytes = bytemuck::cast_slice(words_of(tape.output));
        Progress {
            cycles,
            used: Used {
                offered_bytes: offered * ports.input.beat_bytes,
                taken_bytes: (taken - usize::from(after_take > cycles)) * ports.input.beat_bytes,
                pauses: self.get(Variable::Decided),
                garbage: self.values[tape.word(Variable::Garbage)],
            },
            bytes: &bytes[..beat_cycles.len() * ports.output.beat_bytes],
            beat_cycles,
            waiting: (self.get(Variable::IsWaiting) == 1).then_some(held),
            last_activity: after_take.checked_sub(1).max(last_beat),
            failure,
        }
    }

    fn get(&self, variable: Variable) -> usize {
        self.values[self.tape.word(variable)] as usize
    }
}
