//! Reads a core's ports at each clock edge.

use gatepress_engine::stream::{WideBeat, WideSample};
use gatepress_wave::{Dump, Edges, Signal};
use std::fmt;

pub(super) const CLOCK: &str = "clk";

/// The ports after the clock, in the order in which [`Ports`] keeps them.
pub(super) const NAMES: [&str; 12] = [
    "rst",
    "s_axis_tvalid",
    "s_axis_tready",
    "s_axis_tdata",
    "s_axis_tkeep",
    "s_axis_tlast",
    "m_axis_tvalid",
    "m_axis_tready",
    "m_axis_tdata",
    "m_axis_tkeep",
    "m_axis_tlast",
    "m_axis_tuser",
];

const INPUT_DATA: usize = 3;
const OUTPUT_DATA: usize = 8;

/// Where a port's value comes from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Source {
    Signal { signal: Signal, inverted: bool },
    Constant(u128),
}

impl fmt::Display for Source {
    /// As `--map` spells it.
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Signal { signal, inverted } => {
                write!(f, "{}{}", if *inverted { "!" } else { "" }, signal.path())
            }
            Self::Constant(value) => value.fmt(f),
        }
    }
}

/// One place in a dump that has all the ports.
#[derive(Clone, Debug)]
pub(super) struct Candidate {
    pub scope: String,
    /// A capture has none.
    pub clock: Option<Signal>,
    /// One for each of [`NAMES`].
    pub sources: Vec<Source>,
}

/// The ports at one edge.
pub(super) struct Levels {
    pub reset: bool,
    pub input: WideSample,
    pub output: WideSample,
}

pub(super) struct Sampled {
    pub values: Levels,
    /// Has a one wherever the dump has X or Z.
    pub unknown: Levels,
}

/// A signal's number among those read, and the bits to invert; or no signal, and a constant.
type Tap = (Option<usize>, u128);

/// The ports of one core, which may show in several nested scopes, as a testbench's wires do.
pub(super) struct Ports {
    /// The first is the one that is checked. The others lie around it, the outermost first.
    pub scopes: Vec<String>,
    pub clock: Option<Signal>,
    /// One for each of [`NAMES`].
    pub sources: Vec<Source>,
    /// The first scope's signals, and then those of the others that may differ from them.
    pub signals: Vec<Signal>,
    /// For each of the first scope's signals.
    pub labels: Vec<String>,
    taps: Vec<Tap>,
    /// Pairs of signals that must agree, or the scopes are not one core after all.
    twins: Vec<(usize, usize)>,
}

impl Ports {
    pub fn new(checked: Candidate, others: &[Candidate]) -> Self {
        let (mut signals, mut labels, mut taps) = (Vec::new(), Vec::new(), Vec::new());
        for (name, source) in NAMES.iter().zip(checked.sources.clone()) {
            taps.push(match source {
                Source::Constant(value) => (None, value),
                Source::Signal { signal, inverted } => {
                    let flip = if inverted {
                        u128::MAX >> (128 - signal.width().min(128))
                    } else {
                        0
                    };
                    labels.push(format!("{}{name}", if inverted { "!" } else { "" }));
                    signals.push(signal);
                    (Some(signals.len() - 1), flip)
                }
            });
        }
        let mut twins = Vec::new();
        for (source, tap) in others
            .iter()
            .flat_map(|other| other.sources.iter().zip(&taps))
        {
            if let (Source::Signal { signal, .. }, &(Some(ours), _)) = (source, tap)
                && !signal.is_alias_of(&signals[ours])
            {
                twins.push((ours, signals.len()));
                signals.push(signal.clone());
            }
        }
        let other_scopes = others.iter().map(|other| other.scope.clone());
        Self {
            scopes: [checked.scope].into_iter().chain(other_scopes).collect(),
            clock: checked.clock,
            sources: checked.sources,
            signals,
            labels,
            taps,
            twins,
        }
    }

    /// Starts on the dump's cycles.
    pub fn edges(&self, dump: Dump) -> Result<Edges, gatepress_wave::Error> {
        match &self.clock {
            Some(clock) => dump.edges(clock, &self.signals),
            None => dump.samples(&self.signals),
        }
    }

    /// Each port and what it is taken from.
    pub fn resolved(&self) -> Vec<(&'static str, String)> {
        let clock = self
            .clock
            .iter()
            .map(|clock| (CLOCK, clock.path().to_owned()));
        let sources = self.sources.iter().map(Source::to_string);
        clock.chain(NAMES.into_iter().zip(sources)).collect()
    }

    pub fn scopes_agree(&self, edges: &Edges, has_reset: bool) -> bool {
        // Until its first reset, a core's top module holds low what the blocks inside it offer.
        let is_held_low = |ours: usize, theirs: usize| {
            !has_reset
                && matches!(&*self.labels[ours], "s_axis_tready" | "m_axis_tvalid")
                && edges.value(theirs).bits() == (0, 0)
        };
        let agree = |&(ours, theirs): &(usize, usize)| {
            edges.value(ours) == edges.value(theirs) || is_held_low(ours, theirs)
        };
        self.twins.iter().all(agree)
    }

    pub fn sample(&self, edges: &Edges) -> Sampled {
        let bits: [(u128, u128); 12] = std::array::from_fn(|port| {
            let (signal, flip) = self.taps[port];
            let (ones, unknown) = signal.map_or((0, 0), |signal| edges.value(signal).bits());
            ((ones ^ flip) & !unknown, unknown)
        });
        let mut values = levels(bits.map(|(ones, _)| ones));
        let mut unknown = levels(bits.map(|(_, unknown)| unknown));
        for (port, values, unknown) in [
            (INPUT_DATA, &mut values.input.beat, &mut unknown.input.beat),
            (
                OUTPUT_DATA,
                &mut values.output.beat,
                &mut unknown.output.beat,
            ),
        ] {
            let (Some(signal), flip) = self.taps[port] else {
                continue;
            };
            for part in 1..self.signals[signal].width().div_ceil(128) {
                let (ones, mask) = edges.value(signal).bits_from(128 * part);
                (values.data[part], unknown.data[part]) = ((ones ^ flip) & !mask, mask);
            }
        }
        Sampled { values, unknown }
    }
}

fn levels(ports: [u128; 12]) -> Levels {
    let stream = |ports: &[u128]| WideSample {
        valid: ports[0] != 0,
        ready: ports[1] != 0,
        beat: WideBeat {
            data: [ports[2], 0, 0, 0],
            keep: ports[3] as u64,
            last: ports[4] != 0,
            user: ports.get(5).is_some_and(|&user| user != 0),
        },
    };
    Levels {
        reset: ports[0] != 0,
        input: stream(&ports[1..6]),
        output: stream(&ports[6..]),
    }
}
