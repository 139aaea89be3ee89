//! Whole bytes in and out.

use std::io::{self, Read, Write};

use super::BUFFER_BYTES;
use crate::{Error, Result};

fn read_some(input: &mut impl Read, buffer: &mut [u8]) -> io::Result<usize> {
    loop {
        match input.read(buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}

/// Fills `buffer` and returns the bytes read, which are fewer only at the end of the input.
pub(crate) fn read_fully(input: &mut impl Read, buffer: &mut [u8]) -> Result<usize> {
    let mut filled = 0;
    while filled < buffer.len() {
        match read_some(input, &mut buffer[filled..]).map_err(Error::Read)? {
            0 => break,
            count => filled += count,
        }
    }
    Ok(filled)
}

/// Reads a byte, or a buffer of bytes, at a time.
pub(crate) struct ByteReader<R> {
    input: R,
    buffer: Box<[u8]>,
    next: usize,
    filled: usize,
    bytes_before_buffer: u64,
    ended: bool,
}

impl<R: Read> ByteReader<R> {
    pub(crate) fn new(input: R) -> Self {
        Self {
            input,
            buffer: vec![0; BUFFER_BYTES].into(),
            next: 0,
            filled: 0,
            bytes_before_buffer: 0,
            ended: false,
        }
    }

    /// The count of bytes taken so far.
    #[inline]
    pub(crate) fn position(&self) -> u64 {
        self.bytes_before_buffer + self.next as u64
    }

    /// Whether every byte has been taken.
    #[inline]
    pub(crate) fn at_end(&mut self) -> Result<bool> {
        if self.next == self.filled {
            self.refill().map_err(Error::Read)?;
        }
        Ok(self.next == self.filled)
    }

    /// Takes one byte, or `None` at the end.
    #[inline]
    pub(crate) fn byte(&mut self) -> Result<Option<u8>> {
        if self.at_end()? {
            return Ok(None);
        }
        self.next += 1;
        Ok(Some(self.buffer[self.next - 1]))
    }

    /// Takes some bytes (at least one), or `None` at the end. The fastest way to visit them all.
    #[inline]
    pub(crate) fn chunk(&mut self) -> Result<Option<&[u8]>> {
        if self.at_end()? {
            return Ok(None);
        }
        let start = std::mem::replace(&mut self.next, self.filled);
        Ok(Some(&self.buffer[start..self.filled]))
    }

    /// Takes four bytes if that many are already buffered.
    #[inline]
    pub(super) fn buffered_word(&mut self) -> Option<[u8; 4]> {
        let word = *self.buffer.get(self.next..self.filled)?.first_chunk()?;
        self.next += word.len();
        Some(word)
    }

    #[cold]
    fn refill(&mut self) -> io::Result<()> {
        if !self.ended {
            let count = read_some(&mut self.input, &mut self.buffer)?;
            self.bytes_before_buffer += self.filled as u64;
            (self.next, self.filled, self.ended) = (0, count, count == 0);
        }
        Ok(())
    }
}

/// Writes a few bytes at a time.
pub(crate) struct ByteWriter<W> {
    output: W,
    /// One word longer than it is ever filled, so that a whole word can be stored at any place.
    buffer: Box<[u8; BUFFER_BYTES + 8]>,
    filled: usize,
    bytes_before_buffer: u64,
}

impl<W: Write> ByteWriter<W> {
    pub(crate) fn new(output: W) -> Self {
        Self {
            output,
            buffer: Box::new([0; _]),
            filled: 0,
            bytes_before_buffer: 0,
        }
    }

    /// The count of bytes put so far.
    #[inline]
    pub(crate) fn position(&self) -> u64 {
        self.bytes_before_buffer + self.filled as u64
    }

    #[inline]
    pub(crate) fn put(&mut self, byte: u8) -> Result<()> {
        self.buffer[self.filled % BUFFER_BYTES] = byte;
        self.advance(1)
    }

    #[inline]
    pub(crate) fn put_repeated(&mut self, byte: u8, count: usize) -> Result<()> {
        for _ in 0..count / 8 {
            self.put_prefix([byte; 8], 8)?;
        }
        self.put_prefix([byte; 8], count % 8)
    }

    /// Puts the first `count` bytes of `word`, with no branch on `count`.
    #[inline]
    pub(super) fn put_prefix(&mut self, word: [u8; 8], count: usize) -> Result<()> {
        // `filled` is always below the size; the remainder lets the compiler see so.
        let at = self.filled % BUFFER_BYTES;
        self.buffer[at..at + 8].copy_from_slice(&word);
        self.advance(count)
    }

    /// Writes what is held, and flushes.
    pub(crate) fn finish(mut self) -> Result<()> {
        self.drain().map_err(Error::Write)?;
        self.output.flush().map_err(Error::Write)
    }

    /// Ends a decoder's output as its `result` asks. What a truncated file has given is still written.
    pub(crate) fn finish_after(mut self, result: Result<()>) -> Result<()> {
        if let Err(Error::Truncated { .. }) = result {
            // The truncation is the error to report.
            let _ = self.drain();
        }
        result.and_then(|()| self.finish())
    }

    #[inline]
    fn advance(&mut self, count: usize) -> Result<()> {
        self.filled += count;
        if self.filled >= BUFFER_BYTES {
            self.drain().map_err(Error::Write)?;
        }
        Ok(())
    }

    #[cold]
    fn drain(&mut self) -> io::Result<()> {
        let count = std::mem::take(&mut self.filled);
        self.bytes_before_buffer += count as u64;
        self.output.write_all(&self.buffer[..count])
    }
}
