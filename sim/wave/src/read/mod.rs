//! Reads a dump from any simulator, one time step at a time.
//!
//! ```text
//! [vcd] or [fst] --declarations--> [signals] --> Signal
//!       '---------changes--------> [values] --> Cursor --> Edges
//! ```

mod cursor;
mod fst;
mod fst_frame;
mod signals;
mod values;
mod vcd;

pub use cursor::{Cursor, Edge, Edges};
pub use signals::{Kind, Signal};

use crate::error::some_of;
use crate::patterns::endings;
use crate::{Error, Time, Timescale};
use signals::Declaration;
use std::collections::BTreeSet;
use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use values::Values;

/// The value changes of one format.
trait Changes: Send {
    /// Applies all the changes of the next time step, and returns its time.
    fn step(&mut self, values: &mut Values) -> Result<Option<Time>, Error>;
}

/// What a format's reader makes of a file's header.
struct Opened {
    timescale: Timescale,
    declarations: Vec<Declaration>,
    changes: Box<dyn Changes>,
}

/// A VCD or FST file whose header has been read.
pub struct Dump {
    path: PathBuf,
    timescale: Timescale,
    signals: Vec<Signal>,
    changes: Box<dyn Changes>,
}

impl Dump {
    /// Tells the formats apart by content.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let unreadable = |cause| Error::Read {
            path: path.into(),
            cause,
        };
        let refuse = |problem: &str| Error::Dump {
            path: path.into(),
            problem: problem.into(),
        };
        let mut file = BufReader::new(File::open(path).map_err(unreadable)?);
        let opened = match file.fill_buf().map_err(unreadable)? {
            [] => return Err(refuse("is empty")),
            [0x1f, 0x8b, ..] => return Err(refuse("is compressed with gzip; unpack it first")),
            [b'G', b'H', b'D', b'L', b'w', ..] => {
                return Err(refuse("is a GHW file; run GHDL with --vcd or --fst"));
            }
            [0 | 254, 0, 0, ..] => fst::open(path, file)?,
            _ => vcd::open(path, file)?,
        };
        Ok(Self {
            path: path.into(),
            timescale: opened.timescale,
            signals: signals::assemble(opened.declarations),
            changes: opened.changes,
        })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn timescale(&self) -> Timescale {
        self.timescale
    }

    /// In the order of the file. A vector dumped bit by bit is one signal, and a signal of no bits is
    /// left out.
    pub fn signals(&self) -> &[Signal] {
        &self.signals
    }

    /// The signal with this dotted name, or the outermost one whose name ends so.
    pub fn find(&self, name: &str) -> Result<&Signal, Error> {
        self.find_in("", name)
    }

    /// Like [`Self::find`], but what lies in `scope` or below it comes first.
    pub fn find_in(&self, scope: &str, name: &str) -> Result<&Signal, Error> {
        let has_name = |signal: &&Signal| endings(signal.path()).any(|ending| ending == name);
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
        let dotted = name.trim_matches(['/', '.']).replace('/', ".");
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
        if (clock.kind(), clock.width()) != (Kind::Bits, 1) {
            let (name, shape) = (clock.path(), clock.shape());
            return Err(self.lacks(format!("has `{name}` as {shape}, which is no clock")));
        }
        let all = [signals, std::slice::from_ref(clock)].concat();
        Ok(Edges::new(self.read(&all)?, signals.len()))
    }

    fn lacks(&self, problem: String) -> Error {
        Error::Dump {
            path: self.path.clone(),
            problem,
        }
    }
}
