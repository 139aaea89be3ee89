//! Doubles as people have them, read as the raw little-endian bytes that [`fpc`](crate::fpc) takes.
//!
//! `docs/doubles.md` describes the formats and what is refused.
//!
//! ```
//! use std::io::Read;
//! use std::path::Path;
//!
//! use gatepress_golden::doubles::{Options, Reader};
//!
//! let mut options = Options::default();
//! options.column = Some("depth".parse()?);
//! let file = "site;depth\r\nA;1,5\r\n".as_bytes();
//! let mut bytes = Vec::new();
//! Reader::new(&options, Some(Path::new("survey.csv")), file)?.read_to_end(&mut bytes)?;
//! assert_eq!(bytes, 1.5_f64.to_le_bytes());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod containers;
mod detect;
mod npy;
mod options;
mod text;

use std::io::{self, Chain, Cursor, Read};
use std::path::Path;

pub use options::{Column, Decimal, Format, Options};

use crate::{Error, Result};

/// An input whose first bytes were read to tell its format, and then put back.
type Rejoined<R> = Chain<Cursor<Vec<u8>>, R>;

const BATCH_BYTES: usize = 1 << 15;

enum Source<R> {
    Raw(Rejoined<R>),
    Npy(npy::Values<Rejoined<R>>),
    Text(Box<text::Values<Rejoined<R>>>),
    List(Box<text::List<Rejoined<R>>>),
    /// Reading on after an error would silently leave values out.
    Failed(io::ErrorKind, String),
}

/// Converts its input as it is read. Only a NumPy array in Fortran order is ever held in memory.
///
/// A fault that lies past the start of the input is an [`io::Error`] of kind `InvalidData`, whose
/// message names the line and the cause.
pub struct Reader<R> {
    source: Source<R>,
    batch: Cursor<Vec<u8>>,
}

impl<R: Read> Reader<R> {
    /// Reads the start of `input` to settle its format and layout. `path` is its name, if it has one.
    pub fn new(options: &Options, path: Option<&Path>, mut input: R) -> Result<Self> {
        let mut start = Vec::new();
        let mut limited = input.by_ref().take(detect::START_BYTES);
        limited.read_to_end(&mut start).map_err(Error::Read)?;
        let format = detect::format(options, path, &start)?;
        let rejoin = |start| Cursor::new(start).chain(input);
        let source = match format {
            Format::Raw => Source::Raw(rejoin(start)),
            Format::Npy => Source::Npy(npy::Values::new(options.column.as_ref(), rejoin(start))?),
            Format::Text => {
                let encoding = text::unmarked_utf16(&start);
                if text::is_list(&start) && options.column.is_none() {
                    Source::List(text::List::new(options, encoding, rejoin(start))?.into())
                } else {
                    Source::Text(text::Values::new(options, encoding, rejoin(start))?.into())
                }
            }
        };
        let batch = Cursor::default();
        Ok(Self { source, batch })
    }

    /// Whether the bytes pass through unchanged, so that the input can as well be read directly.
    pub fn is_raw(&self) -> bool {
        matches!(self.source, Source::Raw(_))
    }

    /// What the user should know of the rows read so far, such as that some were passed over. Ask
    /// at the end of the input.
    pub fn notes(&self) -> Vec<String> {
        match &self.source {
            Source::Text(values) => values.notes(),
            _ => Vec::new(),
        }
    }
}

fn refill(
    batch: &mut Cursor<Vec<u8>>,
    mut next: impl FnMut() -> Result<Option<u64>>,
) -> Result<()> {
    batch.set_position(0);
    let bytes = batch.get_mut();
    bytes.clear();
    while bytes.len() < BATCH_BYTES
        && let Some(bits) = next()?
    {
        bytes.extend(bits.to_le_bytes());
    }
    Ok(())
}

impl<R: Read> Read for Reader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let is_drained = self.batch.position() == self.batch.get_ref().len() as u64;
        let refilled = match &mut self.source {
            Source::Raw(input) => return input.read(buffer),
            Source::Failed(kind, message) => return Err(io::Error::new(*kind, message.clone())),
            _ if !is_drained => Ok(()),
            Source::Npy(values) => refill(&mut self.batch, || values.next_bits()),
            Source::Text(values) => refill(&mut self.batch, || values.next_bits()),
            Source::List(values) => refill(&mut self.batch, || values.next_bits()),
        };
        let error = match refilled {
            Ok(()) => return self.batch.read(buffer),
            Err(Error::Read(error)) => error,
            Err(fault) => io::Error::new(io::ErrorKind::InvalidData, fault),
        };
        self.source = Source::Failed(error.kind(), error.to_string());
        Err(error)
    }
}
