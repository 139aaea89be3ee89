//! Many runs of one netlist at once, each in its own lane of the processor's vectors.
//!
//! ```text
//! jit's updates of words -> [demand] -> [translate] -> [x86] -> code on [rows] and tables
//! ```
//!
//! The code has no branches, so it computes all the logic in every cycle, but one instruction serves
//! up to 32 runs. Each lane gives just the values that `jit` does.

mod compile;
mod demand;
mod rows;
mod translate;
mod x86;

pub use rows::InstructionSet;
pub(crate) use rows::{MOST_LANES, Mask, Row, lanes_of};

use crate::jit::lower::{Lowered, lower};
use crate::jit::place::Place;
use crate::jit::state::Layout;
use crate::jit::word::Word;
use crate::native::VectorCode;
use crate::{EngineKind, Error, Pins, PowerUp, Setup};
use gatepress_netlist::Netlist;
use gatepress_netlist::internal::Flat;
use rows::LINE;

/// The memories of all lanes together. Past this, they would be slow to reach and hard to afford.
const MOST_TABLE_BYTES: usize = 1 << 28;

/// Simulates a netlist many times over, in step.
pub struct Lanes {
    code: VectorCode,
    set: InstructionSet,
    pins: Pins,
    pin_rows: Vec<Row>,
    registers: Vec<(usize, Row)>,
    failed: Row,
    /// The bytes from one lane's tables to the next one's.
    stride: usize,
    flat: Flat,
    layout: Layout,
    starts_random: bool,
}

impl Lanes {
    /// None if the processor lacks `set`, or if the design's memories are too large for so many
    /// copies. Each lane needs [`Self::power_up`] before its values mean anything.
    pub fn new(
        netlist: &Netlist,
        setup: &Setup,
        set: InstructionSet,
    ) -> Result<Option<Self>, Error> {
        Self::checked(netlist, setup, set, |_, _| None)
    }

    /// `check` adds logic of its own, and gives a word that is not zero when it fails, like an
    /// assertion. Its registers start at zero, and are numbered from the word that it is given.
    pub(crate) fn checked(
        netlist: &Netlist,
        setup: &Setup,
        set: InstructionSet,
        check: impl FnOnce(&mut Lowered, usize) -> Option<Word>,
    ) -> Result<Option<Self>, Error> {
        if setup.power_up == PowerUp::Unknown {
            return Err(setup.power_up.refusal(EngineKind::Jit));
        }
        let starts_random = setup.power_up != PowerUp::Zero;
        let (pins, signals) = Pins::with_signals(netlist, setup)?;
        let flat = netlist.flatten(&signals);
        let layout = Layout::new(&flat)?;
        // A gather reads a little past a short entry. And with an odd count of cache lines, the same
        // entry of each lane falls in a set of its own.
        let stride = ((8 * layout.words + 8).div_ceil(LINE) | 1) * LINE;
        if !InstructionSet::found().contains(&set) || stride * set.lanes() > MOST_TABLE_BYTES {
            return Ok(None);
        }
        let mut lowered = lower(&flat, &layout, &pins, &signals, starts_random);
        let mut failures = Vec::from_iter(check(&mut lowered, layout.words));
        let failed = layout.checks.map(|checks| Place::Register(checks.failed));
        let assertions = (lowered.updates).extract_if(.., |update| Some(update.place) == failed);
        failures.extend(assertions.map(|update| update.value));
        let compiled = compile::compile(&lowered, &failures, &pins, set, stride);
        let mut lanes = Self {
            code: VectorCode::new(&compiled.code, &compiled.image, stride * set.lanes())?,
            set,
            pins,
            pin_rows: compiled.pins,
            registers: compiled.registers,
            failed: compiled.failed,
            stride,
            flat,
            layout,
            starts_random,
        };
        // It holds the ROMs of all.
        lanes.power_up(0, 0);
        Ok(Some(lanes))
    }

    pub fn count(&self) -> usize {
        self.set.lanes()
    }

    pub fn pins(&self) -> &Pins {
        &self.pins
    }

    /// Starts one lane afresh, with its inputs at zero. The seed counts if the power-up is random.
    pub fn power_up(&mut self, lane: usize, seed: u64) {
        assert!(lane < self.count(), "there is no lane {lane}");
        let state = (self.layout).power_up(&self.flat, self.starts_random.then_some(seed));
        for row in &self.pin_rows {
            row.set(self.code.rows(), lane, 0);
        }
        for &(word, row) in &self.registers {
            row.set(
                self.code.rows(),
                lane,
                state.get(word).copied().unwrap_or(0),
            );
        }
        let (tables, _) = self.code.tables()[lane * self.stride..].as_chunks_mut();
        for (bytes, word) in tables.iter_mut().zip(state) {
            *bytes = word.to_ne_bytes();
        }
    }

    /// Sets one lane's inputs from `values`, which are laid out by [`Self::pins`].
    pub fn set(&mut self, lane: usize, values: &[u64]) {
        assert!(lane < self.count(), "there is no lane {lane}");
        for word in self.pins.inputs().flat_map(|pin| pin.words.clone()) {
            self.pin_rows[word].set(self.code.rows(), lane, values[word]);
        }
    }

    /// Gives what one lane's pins were at the last edge.
    pub fn get(&mut self, lane: usize, values: &mut [u64]) {
        assert!(lane < self.count(), "there is no lane {lane}");
        for (value, row) in values.iter_mut().zip(&self.pin_rows) {
            *value = row.get(self.code.rows(), lane);
        }
    }

    /// Runs one cycle, and gives a bit for each lane in which an assertion failed.
    #[inline]
    pub fn cycle(&mut self) -> u32 {
        self.code.run();
        self.failed.mask(self.code.rows()) & Mask::MAX >> (MOST_LANES - self.count())
    }

    /// The row of one of the pins' words.
    pub(crate) fn row(&self, word: usize) -> Row {
        self.pin_rows[word]
    }

    /// Only the rows of inputs may be written.
    #[inline(always)]
    pub(crate) fn rows(&mut self) -> &mut [u8] {
        self.code.rows()
    }
}
