//! Gathers bytes of any length in bounded memory.

use crate::{Error, Input, Result};
use std::io::{self, BufWriter, Seek, Write};
use tempfile::SpooledTempFile;

const MEMORY_BYTES: usize = 1 << 20;

/// A writer whose bytes become an [`Input`]. Long ones wait in a nameless temporary file.
pub(crate) struct Spool(BufWriter<SpooledTempFile>, u64);

impl Spool {
    pub fn new() -> Self {
        Self(BufWriter::new(SpooledTempFile::new(MEMORY_BYTES)), 0)
    }

    /// The bytes written so far.
    pub fn size(&self) -> u64 {
        self.1
    }

    pub fn push(&mut self, bytes: &[u8]) -> Result<()> {
        self.write_all(bytes).map_err(Error::Scratch)
    }

    pub fn into_input(self, name: impl Into<String>) -> Result<Input> {
        let flushed = self.0.into_inner();
        let mut file = flushed.map_err(|failure| Error::Scratch(failure.into_error()))?;
        file.rewind().map_err(Error::Scratch)?;
        Input::spool(name, file)
    }
}

impl Write for Spool {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = self.0.write(bytes)?;
        self.1 += count as u64;
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
