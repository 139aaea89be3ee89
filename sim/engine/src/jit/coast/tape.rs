//! Where the loop keeps the driver's variables and its buffers.

use super::super::place::{Place, Table};
use crate::stream::ports::{Ports, Side};
use crate::stream::stretch::{MOST_CYCLES, Stretch};

/// The bits of a count of cycles or of beats.
pub(super) const COUNT_BITS: usize = (MOST_CYCLES + 1).ilog2() as usize;

/// The most input bytes in one stretch. All are copied, however few it takes.
const INPUT_BYTES: usize = 1 << 13;

/// The driver's variables, which follow the design's pins.
#[derive(Clone, Copy)]
pub(super) enum Variable {
    HasInputPauses,
    HasOutputPauses,
    IsExhausted,
    /// The next decision of the input side.
    WillPause,
    /// An output beat has been on offer and has not moved.
    IsWaiting,
    Cycle,
    /// The cycle to stop before.
    Limit,
    /// Input beats: those that have been offered, and those that there are.
    Offered,
    Supplied,
    /// The input side's decisions so far.
    Decided,
    Garbage,
    /// One more than the last cycle that took an input beat.
    AfterTake,
    /// The output beats so far.
    Collected,
    /// Takes the guards that have no register of their own. Nothing reads it.
    Alarm,
    /// The first word of the waiting beat.
    Held,
}

#[derive(Clone)]
pub(in crate::jit) struct Tape {
    pub(super) ports: Ports,
    pub(super) pin_words: usize,
    pub(super) input: Table,
    pub(super) input_pauses: Table,
    pub(super) output_pauses: Table,
    pub(super) output: Table,
    pub(super) output_cycles: Table,
    /// The design's own and the tables.
    pub state_words: usize,
}

impl Tape {
    /// The tables follow the design's words. The bytes of beats must be those of whole table entries.
    pub fn new(ports: Ports, pin_words: usize, mut state_words: usize) -> Option<Self> {
        let mut table = |entries, width| {
            let start = state_words;
            let table = Table {
                start,
                entries,
                width,
            };
            state_words += table.words();
            table
        };
        let mut beats = |side: Side| {
            let (entries, width) = (side.data_words() << COUNT_BITS, 8 * side.beat_bytes.min(8));
            (side.beat_bytes.is_power_of_two() && cfg!(target_endian = "little"))
                .then(|| table(entries, width))
        };
        let (input, output) = (beats(ports.input)?, beats(ports.output)?);
        Some(Self {
            ports,
            pin_words,
            input,
            output,
            input_pauses: table(1 << COUNT_BITS, 1),
            output_pauses: table(1 << COUNT_BITS, 1),
            output_cycles: table(1 << COUNT_BITS, 16),
            state_words,
        })
    }

    pub(super) fn word(&self, variable: Variable) -> usize {
        self.pin_words + variable as usize
    }

    pub(super) fn place(&self, variable: Variable) -> Place {
        Place::Pin(self.word(variable))
    }

    /// The pins and the variables together.
    pub fn value_words(&self) -> usize {
        self.word(Variable::Held) + self.ports.output.data_words()
    }

    /// Whether a sample shows what `place` holds in the loop. The counts start afresh in each.
    pub(super) fn is_sampled(&self, place: Place) -> bool {
        !matches!(place, Place::Pin(word) if word >= self.word(Variable::Cycle))
    }

    /// Puts `pins` in `values`, and after them the variables as `stretch` begins.
    pub fn start(&self, pins: &[u64], stretch: &Stretch, values: &mut Vec<u64>) {
        use Variable::*;
        let supply = &stretch.supply;
        values.clear();
        values.extend_from_slice(&pins[..self.pin_words]);
        values.resize(self.value_words(), 0);
        let mut set = |variable, value: u64| values[self.word(variable)] = value;
        set(HasInputPauses, (!supply.pauses.is_empty()).into());
        set(HasOutputPauses, (!stretch.output_pauses.is_empty()).into());
        set(IsExhausted, supply.is_exhausted.into());
        set(WillPause, (supply.pauses.first() == Some(&1)).into());
        set(IsWaiting, stretch.waiting.is_some().into());
        set(Limit, stretch.cycles.min(MOST_CYCLES) as u64);
        set(Supplied, self.supplied(stretch) as u64);
        set(Garbage, supply.garbage);
        let held = values[self.word(Held)..].iter_mut();
        held.zip(stretch.waiting.unwrap_or_default())
            .for_each(|(held, &word)| *held = word);
    }

    /// Copies the input and the pauses to their tables.
    pub(super) fn fill(&self, stretch: &Stretch, state: &mut [u64]) {
        let (supply, input_bytes) = (&stretch.supply, self.ports.input.beat_bytes);
        let later_pauses = supply.pauses.get(1..).unwrap_or_default();
        for (table, bytes) in [
            (
                self.input,
                &supply.bytes[..self.supplied(stretch) * input_bytes],
            ),
            (self.input_pauses, later_pauses),
            (self.output_pauses, stretch.output_pauses),
        ] {
            let words = &mut state[table.start..][..table.words()];
            bytemuck::cast_slice_mut(words)[..bytes.len()].copy_from_slice(bytes);
        }
    }

    fn supplied(&self, stretch: &Stretch) -> usize {
        let bytes = stretch.supply.bytes.len().min(INPUT_BYTES);
        (bytes >> self.ports.input.beat_bytes.ilog2()).min(MOST_CYCLES)
    }
}
