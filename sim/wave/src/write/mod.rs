//! Streams a run to a VCD or FST file, in nanoseconds.

mod fst;
mod fst_blocks;
mod vcd;

use crate::Error;
use std::io::{self, Seek, Write};
use std::path::Path;

const VERSION: &str = concat!("gatepress ", env!("CARGO_PKG_VERSION"));

/// The formats of a dump.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    Vcd,
    Fst,
}

impl Format {
    /// The format that a file's extension asks for.
    pub fn of(path: &Path) -> Result<Self, Error> {
        match path.extension() {
            Some(extension) if extension.eq_ignore_ascii_case("vcd") => Ok(Self::Vcd),
            Some(extension) if extension.eq_ignore_ascii_case("fst") => Ok(Self::Fst),
            _ => Err(Error::Request(format!(
                "cannot tell the waveform format of {}: its name must end in .vcd or .fst",
                path.display()
            ))),
        }
    }
}

/// A signal to write.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Variable {
    scope: Vec<String>,
    name: String,
    width: usize,
    states: Vec<String>,
}

impl Variable {
    /// `scope` lists the modules around it, the outermost first.
    pub fn new(scope: &[impl AsRef<str>], name: &str, width: usize) -> Self {
        Self {
            scope: scope.iter().map(|name| one_word(name.as_ref())).collect(),
            name: one_word(name),
            width,
            states: Vec::new(),
        }
    }

    /// Names its values from 0 up. FST has a table for that; VCD gets a string `NAME$state` beside it.
    pub fn with_states(mut self, states: &[impl AsRef<str>]) -> Self {
        self.states = states.iter().map(|name| one_word(name.as_ref())).collect();
        self
    }
}

fn one_word(name: &str) -> String {
    name.replace(|c: char| c.is_whitespace() || c.is_control(), "_")
}

/// One line of a header.
enum Entry<'a> {
    Enter(&'a str),
    Leave,
    Variable(usize, &'a Variable),
}

/// The variables as a tree in which each scope opens once. Variables of no bits are left out.
fn hierarchy(variables: &[Variable]) -> Vec<Entry<'_>> {
    let mut sorted: Vec<_> = variables.iter().enumerate().collect();
    sorted.retain(|(_, variable)| variable.width > 0);
    sorted.sort_by_key(|(_, variable)| &variable.scope);
    let mut entries = Vec::new();
    let mut open: &[String] = &[];
    for (index, variable) in sorted {
        let scope = &variable.scope;
        let shared = open.iter().zip(scope).take_while(|(a, b)| a == b).count();
        entries.extend(open[shared..].iter().map(|_| Entry::Leave));
        entries.extend(scope[shared..].iter().map(|name| Entry::Enter(name)));
        entries.push(Entry::Variable(index, variable));
        open = scope;
    }
    entries.extend(open.iter().map(|_| Entry::Leave));
    entries
}

enum Encoder<W: Write + Seek> {
    Vcd(vcd::Encoder<W>),
    Fst(fst::Encoder<W>),
}

/// The last value written for a variable.
struct Last {
    width: usize,
    ones: Vec<u64>,
    unknown: Vec<u64>,
    written: bool,
}

/// Writes a dump as the run goes. It buffers for itself; the file is whole only after [`Self::finish`].
pub struct Writer<W: Write + Seek> {
    encoder: Encoder<W>,
    last: Vec<Last>,
    time: Option<u64>,
    bits: Vec<u8>,
}

impl<W: Write + Seek> Writer<W> {
    pub fn new(out: W, format: Format, variables: &[Variable]) -> io::Result<Self> {
        let unwritten = |variable: &Variable| Last {
            width: variable.width,
            ones: vec![0; variable.width.div_ceil(64)],
            unknown: vec![0; variable.width.div_ceil(64)],
            written: false,
        };
        Ok(Self {
            encoder: match format {
                Format::Vcd => Encoder::Vcd(vcd::Encoder::new(out, variables)?),
                Format::Fst => Encoder::Fst(fst::Encoder::new(out, variables)?),
            },
            last: variables.iter().map(unwritten).collect(),
            time: None,
            bits: Vec::new(),
        })
    }

    /// Moves to a time, which must not be before the last one.
    pub fn step(&mut self, nanoseconds: u64) -> io::Result<()> {
        match self.time {
            Some(time) if time == nanoseconds => return Ok(()),
            Some(time) if time > nanoseconds => {
                let problem = format!("time runs backwards, from {time} ns to {nanoseconds} ns");
                return Err(io::Error::new(io::ErrorKind::InvalidInput, problem));
            }
            _ => self.time = Some(nanoseconds),
        }
        match &mut self.encoder {
            Encoder::Vcd(vcd) => vcd.step(nanoseconds),
            Encoder::Fst(fst) => fst.step(nanoseconds),
        }
    }

    /// Gives a variable a value, in words with the least significant first. `unknown` marks its X
    /// bits. A value that has not changed costs no space.
    ///
    /// # Panics
    /// Unless each slice has as many words as the variable's width needs.
    #[inline]
    pub fn set(
        &mut self,
        variable: usize,
        ones: &[u64],
        unknown: Option<&[u64]>,
    ) -> io::Result<()> {
        let last = &self.last[variable];
        let same_unknowns = match unknown {
            Some(unknown) => last.unknown.iter().eq(unknown),
            None => last.unknown.iter().all(|&word| word == 0),
        };
        if last.written && same_unknowns && last.ones.iter().eq(ones) || last.width == 0 {
            return Ok(());
        }
        self.change(variable, ones, unknown)
    }

    fn change(&mut self, variable: usize, ones: &[u64], unknown: Option<&[u64]>) -> io::Result<()> {
        self.step(self.time.unwrap_or(0))?;
        let last = &mut self.last[variable];
        last.written = true;
        last.ones.copy_from_slice(ones);
        match unknown {
            Some(unknown) => last.unknown.copy_from_slice(unknown),
            None => last.unknown.fill(0),
        }
        let spell = |bit: usize| match last.unknown[bit / 64] >> (bit % 64) & 1 {
            0 => b'0' + (ones[bit / 64] >> (bit % 64) & 1) as u8,
            _ => b'x',
        };
        self.bits.clear();
        self.bits.extend((0..last.width).rev().map(spell));
        match &mut self.encoder {
            Encoder::Vcd(vcd) => vcd.change(variable, &self.bits),
            Encoder::Fst(fst) => {
                fst.change(variable, &self.bits);
                Ok(())
            }
        }
    }

    /// Writes what is left.
    pub fn finish(mut self) -> io::Result<()> {
        self.step(self.time.unwrap_or(0))?;
        match self.encoder {
            Encoder::Vcd(vcd) => vcd.finish(),
            Encoder::Fst(fst) => fst.finish(),
        }
    }
}
