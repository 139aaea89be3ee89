//! A write buffer that a failed command does not empty into a pipe.

use std::fs::File;
use std::io::{self, BufWriter, Write};

/// A [`BufWriter`] that forgets what it holds when it is dropped, where that one would write it.
pub(super) struct Buffer(BufWriter<Gate>);

struct Gate {
    file: File,
    is_open: bool,
}

impl Buffer {
    pub fn new(file: File) -> Self {
        let is_open = true;
        Self(BufWriter::with_capacity(1 << 16, Gate { file, is_open }))
    }

    pub fn writer(&mut self) -> &mut dyn Write {
        &mut self.0
    }

    /// The file, with everything written to it.
    pub fn flushed(&mut self) -> io::Result<&File> {
        self.0.flush()?;
        Ok(&self.0.get_ref().file)
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        self.0.get_mut().is_open = false;
    }
}

impl Write for Gate {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self.is_open {
            true => self.file.write(bytes),
            false => Ok(bytes.len()),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}
