//! Checks a waveform from any simulator against the golden codec, or against vectors.
//!
//! ```text
//! dump --> [locate the ports] --> [sample each edge] --> [frames] --> [judge] --> DumpReport
//! ```
//!
//! Frames wait on disk until both of their sides have ended, so memory stays bounded. The picture of a
//! fault comes from a second pass.

mod frames;
mod judge;
mod locate;
mod ports;
mod report;
mod tracker;

pub use report::{DumpCause, DumpFailure, DumpReport};

use crate::{Core, CoreKind, Error, Options, Result, Vectors};
use gatepress_wave::{Dump, Picture};
use judge::Judge;
use ports::Ports;
use std::path::Path;
use tracker::Tracker;

/// The cycles that a picture shows around its mark.
const CYCLES_BEFORE: u64 = 5;
const CYCLES_AFTER: u64 = 2;

/// The settings of a check.
#[derive(Clone)]
pub struct DumpCheck<'a> {
    core: Core,
    given: Options,
    vectors: Option<&'a Vectors>,
    scope: Option<String>,
    map: Vec<(String, String)>,
    always_draw: bool,
}

impl<'a> DumpCheck<'a> {
    /// Compares with the golden codec. A decoder takes the options not given from its frames' headers.
    pub fn new(kind: CoreKind, given: &Options) -> Result<Self> {
        Ok(Self::of(kind.configure(given)?, given, None))
    }

    /// Compares with vectors, which the dump must hold in full and in order.
    pub fn against(vectors: &'a Vectors) -> Self {
        let core = vectors.core();
        Self::of(core.clone(), core.options(), Some(vectors))
    }

    fn of(core: Core, given: &Options, vectors: Option<&'a Vectors>) -> Self {
        Self {
            core,
            given: given.clone(),
            vectors,
            scope: None,
            map: Vec::new(),
            always_draw: false,
        }
    }

    /// Looks for the ports only in this scope, or else below it.
    pub fn scope(self, scope: &str) -> Self {
        let scope = Some(scope.to_owned());
        Self { scope, ..self }
    }

    /// Takes a port from the signal of another name. `!name` inverts it, and a number ties it off.
    pub fn map(mut self, port: &str, signal: &str) -> Self {
        self.map.push((port.to_owned(), signal.to_owned()));
        self
    }

    /// Draws a dump without a fault too, around the end of its first frame.
    pub fn always_draw(self, always_draw: bool) -> Self {
        Self {
            always_draw,
            ..self
        }
    }

    /// Reads the dump up to its first fault. A dump with neither a fault nor a whole frame is an error.
    pub fn run(&self, path: &Path) -> Result<DumpReport> {
        let dump = Dump::open(path)?;
        let timescale = dump.timescale();
        let ports = locate::ports(&dump, &self.core, self.scope.as_deref(), &self.map)?;
        let mut edges = dump.edges(&ports.clock, &ports.signals)?;
        let mut tracker = Tracker::new(&self.core, Judge::new(self));
        let mut notes = Vec::from(self.vectors.map_or(&[][..], Vectors::edits));
        let mut last = None;
        while !tracker.is_done() {
            let edge = match edges.advance() {
                Ok(Some(edge)) => edge,
                Ok(None) => break,
                Err(cut @ gatepress_wave::Error::Truncated { .. }) => {
                    notes.push(cut.to_string());
                    break;
                }
                Err(error) => return Err(error.into()),
            };
            let sampled = ports.sample(&edges);
            let sampled = sampled.ok_or_else(|| locate::doubt(path, &self.core, &ports.scopes))?;
            tracker.edge(edge, &sampled)?;
            last = Some(edge);
        }
        let Some(last) = last else {
            let (name, clock) = (path.display(), ports.clock.path());
            return Err(Error::Dump(format!(
                "{name} has no complete frame: {clock} never rises"
            )));
        };

        let first_end = tracker.first_end();
        let mut report = tracker.finish(last.cycle, path, &ports.scopes[0], notes)?;
        let mark = report.failure.as_ref().map(|failure| failure.cycle);
        // A pipe cannot be read again.
        if let Some(mark) = mark
            .or(first_end.filter(|_| self.always_draw))
            .filter(|_| path.is_file())
        {
            let (mut picture, time) = draw(path, &ports, mark)?;
            if let Some(failure) = &mut report.failure {
                failure.time = time.map(|time| timescale.show(time));
            }
            picture.caption(&report.summary());
            report.picture = Some(picture);
        }
        Ok(report)
    }
}

/// The cycles around `mark`, and the time of its edge.
fn draw(path: &Path, ports: &Ports, mark: u64) -> Result<(Picture, Option<gatepress_wave::Time>)> {
    let dump = Dump::open(path)?;
    let labels = ports.labels.iter().map(String::as_str);
    let mut picture = Picture::new(dump.timescale(), labels.zip(&ports.signals));
    picture.mark(mark);
    let mut edges = dump.edges(&ports.clock, &ports.signals[..ports.labels.len()])?;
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
