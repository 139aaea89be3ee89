//! Where registers and memories live in the compiled function's state, and what they start as.

use super::place::{Table, limb_widths, low_bits};
use crate::Error;
use gatepress_netlist::internal::{Flat, MemoryId, SignalId};
use std::collections::HashMap;

/// Compiled code reaches the state by 32-bit signed offsets.
const MOST_BYTES: usize = i32::MAX as usize;

/// The two state words of a design that has assertions.
#[derive(Clone, Copy)]
pub(crate) struct Checks {
    /// Zero, or a bit for each assertion of one group that has just failed, below the group's number.
    pub failed: usize,
    pub was_reset: usize,
}

impl Checks {
    /// How many assertions make a group.
    pub const GROUP: usize = 32;

    /// The index of an assertion that has failed, by the word `failed`.
    pub fn culprit(word: u64) -> usize {
        (word >> Self::GROUP) as usize * Self::GROUP + word.trailing_zeros() as usize
    }
}

/// The registers come first, to share as few cache lines as they can.
pub(crate) struct Layout {
    /// The first word of each register.
    pub registers: HashMap<SignalId, usize>,
    pub checks: Option<Checks>,
    /// Those of the checks included.
    pub register_words: usize,
    pub tables: HashMap<MemoryId, Vec<Table>>,
    pub words: usize,
}

impl Layout {
    pub fn new(flat: &Flat) -> Result<Self, Error> {
        let mut words = 0;
        let mut reserve = |count: usize| {
            words += count;
            words - count
        };
        let registers = (flat.registers.iter())
            .map(|(&id, register)| (id, reserve(flat.graph.width(register.next).div_ceil(64))))
            .collect();
        let checks = (!flat.assertions.is_empty()).then(|| Checks {
            failed: reserve(1),
            was_reset: reserve(1),
        });
        let register_words = reserve(0);
        let mut tables = HashMap::new();
        for (&id, memory) in &flat.memories {
            let table = |width| {
                let mut table = Table {
                    start: 0,
                    entries: 1 << memory.depth_log2,
                    width,
                };
                table.start = reserve(table.words());
                table
            };
            tables.insert(id, limb_widths(memory.width).map(table).collect());
        }
        if words > MOST_BYTES / 8 {
            return Err(Error::Design(
                "the design's memories take more than 2 GiB".to_owned(),
            ));
        }
        Ok(Self {
            registers,
            checks,
            register_words,
            tables,
            words,
        })
    }

    /// The state before the first cycle. With a seed, all that has no listed contents is random.
    pub fn power_up(&self, flat: &Flat, seed: Option<u64>) -> Vec<u64> {
        let mut state = vec![0; self.words];
        let mut noise = seed.map(crate::stream::Random::new);
        for (id, register) in &flat.registers {
            let mut initial = register.initial.iter_u64_digits();
            for (limb, width) in limb_widths(flat.graph.width(register.next)).enumerate() {
                let value = noise
                    .as_mut()
                    .map_or(initial.next().unwrap_or(0), |noise| noise.next_u64());
                state[self.registers[id] + limb] = value & low_bits(width);
            }
        }
        for (id, memory) in &flat.memories {
            for (limb, table) in self.tables[id].iter().enumerate() {
                for (&entry, word) in &memory.contents {
                    table.set(
                        &mut state,
                        entry,
                        word.iter_u64_digits().nth(limb).unwrap_or(0),
                    );
                }
                if let (Some(noise), Some(_), true) =
                    (&mut noise, memory.write, memory.contents.is_empty())
                {
                    (0..table.entries)
                        .for_each(|entry| table.set(&mut state, entry, noise.next_u64()));
                }
            }
        }
        state
    }
}
