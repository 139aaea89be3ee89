//! Reads a dump from any simulator, one time step at a time.
//!
//! ```text
//! [input] --> [vcd], [fst], [ghw] or [ila_csv] --declarations--> [signals] --> Signal
//!                           '-----------------------changes----> [values] --> Cursor --> Edges
//! ```

mod capture;
mod cursor;
mod decoder;
mod edges;
mod format;
mod fst;
mod ghw;
mod ila_csv;
mod input;
mod moves;
mod sampler;
mod signals;
mod values;
mod vcd;

pub use cursor::Cursor;
pub use edges::{Edge, Edges};
pub use signals::Signal;

use crate::error::some_of;
use crate::patterns::{dotted, endings};
use crate::{Error, Kind, Timescale};
use capture::Marks;
use format::Changes;
use input::{Content, Input};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use values::Values;

/// A waveform whose header has been read.
pub struct Dump {
    path: PathBuf,
    can_reopen: bool,
    /// It is VCD, whose writers give a real 16 digits, one fewer than some need.
    pub(crate) rounds_reals: bool,
    timescale: Timescale,
    signals: Vec<Signal>,
    capture: Option<Marks>,
    notes: Vec<String>,
    changes: Box<dyn Changes>,
}

impl Dump {
    /// Reads VCD, FST, GHW or the CSV of Vivado's logic analyser, gzipped or not, and tells them apart
    /// by content. The path `-` is standard input.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let input = Input::open(path.as_ref())?;
        let path = input.name;
        let rounds_reals = matches!(input.content, Content::Vcd(_));
        let opened = match input.content {
            Content::Vcd(text) => vcd::open(&path, text)?,
            Content::Fst(file) => fst::open(&path, file)?,
            Content::Ghw(file) => ghw::open(&path, file)?,
            Content::IlaCsv(text, separator) => ila_csv::open(&path, text, separator)?,
        };
        Ok(Self {
            path,
            can_reopen: input.is_file,
            rounds_reals,
            timescale: opened.timescale,
            signals: signals::assemble(opened.declarations),
            capture: opened.capture,
            notes: opened.notes,
            changes: opened.changes,
        })
    }

    /// What messages call the dump: its path, or `standard input`.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Whether opening [`Self::path`] gives the dump again. A pipe or standard input does not.
    pub fn can_reopen(&self) -> bool {
        self.can_reopen
    }

    /// Whether a logic analyser wrote it. It then has no clock, and [`Self::samples`] gives its cycles.
    pub fn is_capture(&self) -> bool {
        self.capture.is_some()
    }

    /// What the file left open and the reader had to assume, for a report to pass on.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    pub fn timescale(&self) -> Timescale {
        self.timescale
    }

    /// In the order of the file. A vector dumped bit by bit is one signal, and a signal of no bits is
    /// left out.
    pub fn signals(&self) -> &[Signal] {
        &self.signals
    }

    /// The signal with this dotted name, or the outermost one whose name ends so. A `/` counts as a dot.
    pub fn find(&self, name: &str) -> Result<&Signal, Error> {
        self.find_in("", name)
    }

    /// Like [`Self::find`], but what lies in `scope` or below it comes first.
    pub fn find_in(&self, scope: &str, name: &str) -> Result<&Signal, Error> {
        let wanted = dotted(name);
        let has_name = |signal: &&Signal| endings(signal.path()).any(|ending| ending == wanted);
        let rank = |signal: &Signal| {
            let outside = signal.path_in(scope).is_none();
            (outside, signal.scope().split_terminator('.').count())
        };
        let mut found: Vec<_> = self.signals.iter().filter(has_name).collect();
        let best = found.iter().map(|signal| rank(signal)).min();
        found.retain(|signal| Some(rank(signal)) == best);
        match found[..] {
            [] => Err(self.lacks(format!("has no signal `{name}`"))),
            [first, ..] if found.iter().all(|other| other.is_alias_of(first)) => Ok(first),
            _ => {
                let names = some_of(found.iter().map(|signal| signal.path().to_owned()));
                Err(self.lacks(format!("has several signals `{name}`: {names}")))
            }
        }
    }

    /// The full name of the scope with this dotted name, or of the only one whose name ends so.
    pub fn find_scope(&self, name: &str) -> Result<String, Error> {
        let mut scopes = BTreeSet::new();
        for signal in &self.signals {
            let mut scope = signal.scope();
            while !scope.is_empty() && scopes.insert(scope) {
                scope = scope.rsplit_once('.').map_or("", |(parent, _)| parent);
            }
        }
        let dotted = dotted(name);
        if let Some(exact) = scopes.get(name).or(scopes.get(dotted.as_str())) {
            return Ok((*exact).to_owned());
        }
        let mut scopes: Vec<String> = scopes.into_iter().map(str::to_owned).collect();
        scopes.sort_by_key(|scope| scope.matches('.').count());
        let has_name = |scope: &String| endings(scope).any(|ending| ending == dotted);
        let (mut found, others): (Vec<_>, Vec<_>) = scopes.into_iter().partition(has_name);
        match found.len() {
            1 => Ok(found.remove(0)),
            0 if others.is_empty() => Err(self.lacks(format!("has no scope `{name}`"))),
            0 => Err(self.lacks(format!("has no scope `{name}`; it has {}", some_of(others)))),
            _ => Err(self.lacks(format!("has several scopes `{name}`: {}", some_of(found)))),
        }
    }

    /// Starts on the values of some of this dump's signals. The cursor numbers them in this order.
    pub fn read(self, signals: &[Signal]) -> Result<Cursor, Error> {
        const MOST_BITS: usize = 1 << 27;
        if signals.iter().map(Signal::width).sum::<usize>() > MOST_BITS {
            let problem = format!("has signals of more than {MOST_BITS} bits in all; choose fewer");
            return Err(self.lacks(problem));
        }
        Ok(Cursor::new(self.changes, Values::new(signals)))
    }

    /// Starts on the values that `signals` have at each rising edge of `clock`.
    pub fn edges(self, clock: &Signal, signals: &[Signal]) -> Result<Edges, Error> {
        self.require_bit(clock, "clock")?;
        let all = [signals, std::slice::from_ref(clock)].concat();
        Ok(Edges::of_clock(self.read(&all)?, signals.len()))
    }

    /// Starts on the values that `signals` have at each tick, as a logic analyser records them.
    pub fn samples(mut self, signals: &[Signal]) -> Result<Edges, Error> {
        let marks = self.capture.take().unwrap_or_default();
        let (path, timescale) = (self.path.clone(), self.timescale);
        let all = [signals, &marks.signals()].concat();
        let sampler = sampler::Sampler::new(path, timescale, signals.len());
        Ok(Edges::of_samples(self.read(&all)?, sampler))
    }

    pub(crate) fn require_bit(&self, signal: &Signal, role: &str) -> Result<(), Error> {
        if (signal.kind(), signal.width()) == (Kind::Bits, 1) {
            return Ok(());
        }
        let (name, shape) = (signal.path(), signal.shape());
        Err(self.lacks(format!("has `{name}` as {shape}, which is no {role}")))
    }

    fn lacks(&self, problem: String) -> Error {
        Error::Dump {
            path: self.path.clone(),
            problem,
        }
    }
}
