//! Streams a run to a VCD or FST file, in nanoseconds.
//!
//! ```text
//! values --> [Writer finds the changes] --> [pipeline] --> [vcd] or [fst]
//! ```

mod encoder;
mod fst;
mod fst_blocks;
mod layout;
mod pipeline;
mod variable;
mod vcd;

pub use variable::Variable;

use crate::Error;
use encoder::{Bits, Change, Encoder};
use layout::{Layout, Net};
use pipeline::Pipeline;
use std::io::{self, Seek, Write};
use std::ops::Range;
use std::path::Path;
use std::thread::Scope;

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

/// A net, and where its last value is kept.
struct Last {
    net: Net,
    words: Range<usize>,
    is_written: bool,
}

/// Writes a dump as the run goes, and encodes it on a thread of its own. It buffers for itself; the
/// file is whole only after [`Self::finish`].
pub struct Writer<W: Write + Seek> {
    pipeline: Pipeline<W>,
    time: Option<u64>,
    net_of: Vec<usize>,
    last: Vec<Last>,
    ones: Vec<u64>,
    unknown: Vec<u64>,
    /// Where a sample has each quick net. Such a net's number is also its place in `ones`.
    quick_words: Vec<usize>,
    /// Every quick net has been written, and with no X.
    is_quick: bool,
}

impl<W: Write + Seek> Writer<W> {
    pub fn new(mut out: W, format: Format, variables: &[Variable]) -> io::Result<Self> {
        let layout = Layout::new(variables);
        let mut header = Vec::new();
        let (start, encoder): (_, Box<dyn Encoder>) = match format {
            Format::Vcd => (0, Box::new(vcd::Vcd::new(&layout, &mut header)?)),
            Format::Fst => (
                out.stream_position()?,
                Box::new(fst::Fst::new(&layout, &mut header)),
            ),
        };
        out.write_all(&header)?;
        let mut words = 0;
        let unwritten = |&net: &Net| {
            let first = words;
            words += net.width.div_ceil(64);
            Last {
                net,
                words: first..words,
                is_written: net.width == 0,
            }
        };
        let last = layout.nets.iter().map(unwritten).collect();
        let quick = layout.nets.iter().filter(|net| net.is_quick());
        Ok(Self {
            pipeline: Pipeline::new(encoder, out, start)?,
            time: None,
            last,
            ones: vec![0; words],
            unknown: vec![0; words],
            quick_words: quick.filter_map(|net| net.word).collect(),
            is_quick: false,
            net_of: layout.net_of,
        })
    }

    /// Leaves the writing of the file to a thread in `scope`, which ends with the writer. For VCD,
    /// that is half of all the work.
    pub fn write_in<'scope>(&mut self, scope: &'scope Scope<'scope, '_>) -> io::Result<()>
    where
        W: Send + 'scope,
    {
        self.pipeline.write_in(scope)
    }

    /// Moves to a time, which must not be before the last one.
    #[inline]
    pub fn step(&mut self, nanoseconds: u64) -> io::Result<()> {
        match self.time {
            Some(time) if time == nanoseconds => return Ok(()),
            Some(time) if time > nanoseconds => {
                let problem = format!("time runs backwards, from {time} ns to {nanoseconds} ns");
                return Err(io::Error::new(io::ErrorKind::InvalidInput, problem));
            }
            _ => self.time = Some(nanoseconds),
        }
        self.pipeline.step(nanoseconds)
    }

    /// Gives a variable a value, in words with the least significant first. `unknown` marks its X
    /// bits. A value that has not changed costs no space.
    ///
    /// # Panics
    /// Unless each slice has as many words as the variable's width needs.
    pub fn set(
        &mut self,
        variable: usize,
        ones: &[u64],
        unknown: Option<&[u64]>,
    ) -> io::Result<()> {
        self.step(self.time.unwrap_or(0))?;
        self.set_net(self.net_of[variable], ones, unknown);
        Ok(())
    }

    /// Gives every variable that is [at a word](Variable::at_word) its value from `ones`, and its X
    /// bits from `unknown`. This is much faster than [`Self::set`] on each.
    ///
    /// # Panics
    /// If a slice ends before some variable does.
    pub fn sample(&mut self, ones: &[u64], unknown: Option<&[u64]>) -> io::Result<()> {
        self.step(self.time.unwrap_or(0))?;
        let mut done = 0;
        if self.is_quick && unknown.is_none() {
            done = self.quick_words.len();
            let find = |room: &mut _| find_changes(ones, &self.quick_words, &mut self.ones, room);
            self.pipeline.changes(done, find);
        }
        for net in done..self.last.len() {
            let Net { width, word } = self.last[net].net;
            if let Some(word) = word {
                let words = word..word + width.div_ceil(64);
                let unknown = unknown.map(|unknown| &unknown[words.clone()]);
                self.set_net(net, &ones[words], unknown);
            }
        }
        self.is_quick = unknown.is_none();
        Ok(())
    }

    #[inline]
    fn set_net(&mut self, net: usize, ones: &[u64], unknown: Option<&[u64]>) {
        let last = &mut self.last[net];
        let last_ones = &mut self.ones[last.words.clone()];
        let last_unknown = &mut self.unknown[last.words.clone()];
        let mut has_changed = !std::mem::replace(&mut last.is_written, true);
        for (word, (last_ones, last_unknown)) in
            last_ones.iter_mut().zip(&mut *last_unknown).enumerate()
        {
            let now = (ones[word], unknown.map_or(0, |unknown| unknown[word]));
            has_changed |= now != (*last_ones, *last_unknown);
            (*last_ones, *last_unknown) = now;
        }
        match (&*last_ones, &*last_unknown) {
            _ if !has_changed => {}
            (&[value], [0]) => self.pipeline.changes(1, |room| {
                room[0] = Change { net, value };
                1
            }),
            (ones, unknown) => {
                self.is_quick &= !last.net.is_quick();
                let width = last.net.width;
                self.pipeline.bits(
                    net,
                    Bits {
                        width,
                        ones,
                        unknown,
                    },
                );
            }
        }
    }

    /// Writes what is left.
    pub fn finish(mut self) -> io::Result<()> {
        self.step(self.time.unwrap_or(0))?;
        self.pipeline.finish()
    }
}

/// Lists the nets whose word of `sample` is not their `last` one. Which nets change is near random,
/// so each is stored whether it changed or not, and there is no branch to mispredict.
fn find_changes(sample: &[u64], words: &[usize], last: &mut [u64], room: &mut [Change]) -> usize {
    let mut found = 0;
    for (net, (&word, last)) in words.iter().zip(last).enumerate() {
        let value = sample[word];
        room[found] = Change { net, value };
        found += usize::from(value != std::mem::replace(last, value));
    }
    found
}
