//! Checks a waveform from any simulator or from a board against the golden codec, or against vectors.
//!
//! ```text
//! dump --> [locate the ports] --> [tracker] --beats--> [ledger] --pairs--> [judge] --> [verdict]
//! ```
//!
//! Frames wait on disk until both of their sides have ended, so memory stays bounded. The picture of a
//! fault comes from a second pass.

mod align;
mod cause;
mod frames;
mod judge;
mod ledger;
mod locate;
mod mapping;
mod polarity;
mod ports;
mod report;
mod settings;
mod silence;
mod skip;
mod tail;
mod tracker;
mod verdict;

pub use cause::DumpCause;
pub use report::{DumpFailure, DumpReport};
pub use skip::{DumpSkip, SkipKind};

use crate::{CoreKind, Error, Options, Result, Shape, Vectors};
use gatepress_wave::{Dump, Picture};
use polarity::Polarity;
use ports::Ports;
use settings::Settings;
use std::num::NonZeroU64;
use std::path::Path;
use tracker::Tracker;
use verdict::Reading;

/// The cycles that a picture shows around its mark.
const CYCLES_BEFORE: u64 = 5;
const CYCLES_AFTER: u64 = 2;
/// After a fault before any right frame, so many more cycles are read to learn the reset's polarity.
const CYCLES_FOR_POLARITY: usize = 1 << 19;

/// The settings of a check.
#[derive(Clone)]
pub struct DumpCheck<'a>(Settings<'a>);

impl<'a> DumpCheck<'a> {
    /// Compares with the golden codec. A decoder takes the options not given from its frames' headers.
    pub fn new(kind: CoreKind, given: &Options) -> Result<Self> {
        Ok(Self(Settings::new(kind.configure(given)?, given, None)))
    }

    /// The shape that the core was built in. Vectors give their own.
    pub fn shaped(mut self, shape: Shape) -> Result<Self> {
        self.0.core = self.0.core.shaped(shape)?;
        Ok(self)
    }

    /// Compares with vectors, which the dump must hold in full and in order.
    pub fn against(vectors: &'a Vectors) -> Self {
        let core = vectors.core();
        Self(Settings::new(core.clone(), core.options(), Some(vectors)))
    }

    /// Looks for the ports only in this scope, or else below it.
    pub fn scope(mut self, scope: &str) -> Self {
        self.0.scope = Some(scope.to_owned());
        self
    }

    /// Takes a port from the signal of another name. `!name` inverts it, and a number ties it off. A
    /// prefix of ports, such as `s_axis_`, is mapped to a prefix of names.
    pub fn map(mut self, port: &str, signal: &str) -> Self {
        self.0.map.push((port.to_owned(), signal.to_owned()));
        self
    }

    /// Judges nothing before this time: a count of the dump's ticks, or with a unit as in `1.5us`.
    pub fn from(mut self, time: &str) -> Self {
        self.0.from = Some(time.to_owned());
        self
    }

    /// Stops after this many right frames, and fails if there are fewer.
    pub fn frames(mut self, frames: NonZeroU64) -> Self {
        self.0.frames = Some(frames.get());
        self
    }

    /// The cycles without a beat that count as a hang, in place of a simulation's allowance.
    pub fn patience(mut self, cycles: NonZeroU64) -> Self {
        self.0.patience = Some(cycles.get());
        self
    }

    /// Draws a dump without a fault too, around the end of its first frame.
    pub fn always_draw(mut self, always_draw: bool) -> Self {
        self.0.always_draw = always_draw;
        self
    }

    /// Reads the dump up to its first fault. A dump with neither a fault nor a whole frame is an error.
    pub fn run(&self, path: &Path) -> Result<DumpReport> {
        let settings = &self.0;
        let dump = Dump::open(path)?;
        let (timescale, can_reopen) = (dump.timescale(), dump.can_reopen());
        let ports = locate::ports(
            &dump,
            &settings.core,
            settings.scope.as_deref(),
            &settings.map,
        )?;
        let mut tracker = Tracker::new(settings, ports.clock.is_none());
        let name = dump.path().to_owned();
        let Some(reading) = self.read(dump, &ports, &mut tracker)? else {
            let doubt = locate::doubt(&name, &settings.core, &ports.scopes);
            let fault = can_reopen.then(|| self.fault_in_wrapper(path, &ports));
            return fault.flatten().ok_or(doubt);
        };
        let conclusion = tracker.conclude(reading.last_cycle)?;
        let first_end = conclusion.ledger.first_end.filter(|_| settings.always_draw);
        let mut report = verdict::report(settings, &ports, reading, conclusion)?;

        let mark = report.failure.as_ref().map(|failure| failure.cycle);
        if let Some(mark) = mark.or(first_end).filter(|_| can_reopen) {
            let (mut picture, time) = draw(path, &ports, mark)?;
            if let Some(failure) = &mut report.failure {
                failure.time = time.map(|time| timescale.show(time));
            }
            picture.caption(&report.summary());
            report.picture = Some(picture);
        }
        Ok(report)
    }

    /// Nested scopes that differ are a core and its wrapper. If the wrapper is wrong, the design is.
    fn fault_in_wrapper(&self, path: &Path, ports: &Ports) -> Option<DumpReport> {
        let wrapper = ports.scopes.get(1)?;
        let mut report = self.clone().scope(wrapper).run(path).ok()?;
        report.notes.push(format!(
            "this is the scope {wrapper}; {} inside it has the ports too, and --scope chooses",
            ports.scopes[0]
        ));
        (!report.failure.as_ref()?.cause.is_cut_short()).then_some(report)
    }

    /// `None` if nested scopes turn out to differ.
    fn read(&self, dump: Dump, ports: &Ports, tracker: &mut Tracker) -> Result<Option<Reading>> {
        let settings = &self.0;
        let (name, timescale) = (dump.path().display().to_string(), dump.timescale());
        let from = settings
            .from
            .as_ref()
            .map(|time| timescale.time(time))
            .transpose()?;
        let notes = [
            settings.vectors.map_or(&[][..], Vectors::edits),
            dump.notes(),
        ]
        .concat();
        let mut edges = ports.edges(dump)?;
        let mut polarity = Polarity::default();
        let (mut last_cycle, mut passed_over, mut cut) = (None, None, None);
        while !tracker.is_done() {
            let edge = match edges.advance() {
                Ok(Some(edge)) => edge,
                Ok(None) => break,
                Err(error @ gatepress_wave::Error::Truncated { .. }) => {
                    cut = Some(error.to_string());
                    break;
                }
                Err(error) => return Err(error.into()),
            };
            let sampled = ports.sample(&edges);
            if from.is_some_and(|from| edge.time < from) {
                tracker.pass_over(edge, &sampled.values);
                passed_over = Some(edge.time);
                continue;
            }
            if !ports.scopes_agree(&edges, tracker.has_reset()) {
                return Ok(None);
            }
            polarity.edge(&sampled.values);
            tracker.edge(edge, &sampled)?;
            last_cycle = Some(edge.cycle);
        }
        if tracker.is_done() && tracker.has_judged_nothing() {
            let later = || edges.advance().ok()?.map(|_| ports.sample(&edges).values);
            let later = std::iter::from_fn(later).take(CYCLES_FOR_POLARITY);
            later.for_each(|levels| polarity.edge(&levels));
        }

        let Some(last_cycle) = last_cycle else {
            let detail = match (passed_over, &ports.clock) {
                (Some(time), _) => format!(
                    "its last cycle, at {}, is before --from",
                    timescale.show(time)
                ),
                (None, Some(clock)) => format!("{} never rises", clock.path()),
                (None, None) => "it has no samples".to_owned(),
            };
            return Err(Error::Dump(format!(
                "{name} has no complete frame: {detail}"
            )));
        };
        Ok(Some(Reading {
            name,
            last_cycle,
            notes,
            cut,
            polarity_hint: polarity.hint(&ports.sources[0].to_string()),
        }))
    }
}

/// The cycles around `mark`, and the time of its edge.
fn draw(path: &Path, ports: &Ports, mark: u64) -> Result<(Picture, Option<gatepress_wave::Time>)> {
    let dump = Dump::open(path)?;
    let labels = ports.labels.iter().map(String::as_str);
    let mut picture = Picture::new(dump.timescale(), labels.zip(&ports.signals));
    picture.mark(mark);
    let mut edges = ports.edges(dump)?;
    let mut time = None;
    // The first pass has vouched for the file as far as the mark.
    while let Ok(Some(edge)) = edges.advance() {
        if edge.cycle + CYCLES_BEFORE >= mark {
            picture.push(edge, &edges);
        }
        if edge.cycle == mark {
            time = Some(edge.time);
        }
        if edge.cycle == mark + CYCLES_AFTER {
            break;
        }
    }
    Ok((picture, time))
}
