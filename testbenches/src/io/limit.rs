//! A bound on output, since a few compressed bytes can stand for gigabytes.

use std::io::{self, Write};

/// The bound on one file's output unless the user sets another: 16 GiB.
pub const DEFAULT_MAX_OUTPUT: u64 = 16 << 30;

/// A writer that refuses to pass a total.
pub struct Limited<W> {
    inner: W,
    limit: u64,
    written: u64,
}

impl<W: Write> Limited<W> {
    pub fn new(inner: W, limit: u64) -> Self {
        Self {
            inner,
            limit,
            written: 0,
        }
    }
}

impl<W: Write> Write for Limited<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if bytes.len() as u64 > self.limit - self.written {
            let message = format!(
                "it grows past {} bytes; raise --max-output if that is expected",
                self.limit
            );
            return Err(io::Error::new(io::ErrorKind::FileTooLarge, message));
        }
        let count = self.inner.write(bytes)?;
        self.written += count as u64;
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}
