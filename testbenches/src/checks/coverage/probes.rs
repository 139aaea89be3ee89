//! An engine that notes the points which a run reaches.

use super::hits::{COVERED, FELL, Hits, ROSE};
use crate::Result;
use gatepress_engine::{Engine, Error, Jit, Pins, Setup};
use gatepress_netlist::Netlist;
use gatepress_netlist::internal::{Point, Target};

/// Runs from zeros, since random values would toggle bits that no traffic does.
pub(crate) struct Probed<'a> {
    engine: Jit,
    points: &'a [Point],
    /// The points that it watches, a bit each.
    watched: Vec<usize>,
    first_word: usize,
    words: Vec<Seen>,
    cycle: u64,
}

#[derive(Clone, Copy, Default)]
struct Seen {
    last: u64,
    high: u64,
    rose: u64,
    fell: u64,
}

impl<'a> Probed<'a> {
    /// None if there is nothing to watch. `compile` gives the engine of a netlist.
    pub fn new(
        netlist: &Netlist,
        points: &'a [Point],
        watched: Vec<usize>,
        compile: impl FnOnce(&Netlist, &Setup) -> std::result::Result<Jit, Error>,
    ) -> Result<Option<Self>> {
        if watched.is_empty() {
            return Ok(None);
        }
        let chosen = Vec::from_iter(watched.iter().map(|&point| &points[point]));
        let (probed, signal) = netlist.with_probes(&chosen);
        let setup = Setup {
            watch: vec![signal],
            ..Setup::default()
        };
        let (engine, words) = (compile(&probed, &setup)?, watched.len().div_ceil(64));
        Ok(Some(Self {
            first_word: engine.pins().words() - words,
            words: vec![Seen::default(); words],
            cycle: 0,
            engine,
            points,
            watched,
        }))
    }

    /// Adds what it has seen to `hits`, and goes back to its power-up.
    pub fn finish_run(&mut self, hits: &mut Hits) {
        for (bit, &point) in self.watched.iter().enumerate() {
            let seen = self.words[bit / 64];
            let mark = |word: u64, mark: u8| (word >> (bit % 64) & 1) as u8 * mark;
            hits.0[point] |= match self.points[point].target {
                Target::Toggle { .. } => mark(seen.rose, ROSE) | mark(seen.fell, FELL),
                Target::Branch { .. } | Target::State { .. } => mark(seen.high, COVERED),
            };
        }
        self.engine.restart();
        self.cycle = 0;
    }
}

impl Engine for Probed<'_> {
    fn pins(&self) -> &Pins {
        self.engine.pins()
    }

    fn cycle(&mut self, values: &mut [u64]) -> std::result::Result<(), Error> {
        self.engine.cycle(values)?;
        // The first cycle is the reset, before which the design's state means nothing.
        let [is_reset, has_past] =
            [1, 2].map(|first| 0u64.wrapping_sub((self.cycle >= first).into()));
        for (seen, &now) in self.words.iter_mut().zip(&values[self.first_word..]) {
            let changed = (now ^ seen.last) & has_past;
            seen.high |= now & is_reset;
            seen.rose |= changed & now;
            seen.fell |= changed & !now;
            seen.last = now;
        }
        self.cycle += 1;
        Ok(())
    }
}
