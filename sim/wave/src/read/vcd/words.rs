//! Splits a VCD file at white space, and knows the line it is on.

use crate::Error;
use std::io::{ErrorKind, Read};
use std::path::{Path, PathBuf};

/// The widest vector that a dump may declare, which also bounds a word.
pub(super) const MOST_BITS: usize = 1 << 24;

pub(super) struct Words {
    pub path: PathBuf,
    input: Box<dyn Read + Send>,
    buffer: Vec<u8>,
    /// The current word is `buffer[start..end]`.
    start: usize,
    end: usize,
    filled: usize,
    line: u64,
    /// The file ended in the current word, or where it should have been.
    at_end: bool,
}

impl Words {
    pub fn new(path: &Path, input: Box<dyn Read + Send>) -> Self {
        Self {
            path: path.into(),
            input,
            buffer: vec![0; 1 << 16],
            start: 0,
            end: 0,
            filled: 0,
            line: 1,
            at_end: false,
        }
    }

    /// Moves to the next word, if there is one.
    #[inline]
    pub fn advance(&mut self) -> Result<bool, Error> {
        loop {
            while self.end < self.filled && self.buffer[self.end] <= b' ' {
                self.line += u64::from(self.buffer[self.end] == b'\n');
                self.end += 1;
            }
            self.start = self.end;
            if self.end < self.filled {
                break;
            }
            if !self.refill()? {
                return Ok(false);
            }
        }
        loop {
            let rest = &self.buffer[self.end..self.filled];
            let has_no_space =
                |many: &&[u8; 16]| many.iter().fold(true, |all, &byte| all & (byte > b' '));
            let clear = 16 * rest.as_chunks().0.iter().take_while(has_no_space).count();
            let length = rest[clear..].iter().position(|&byte| byte <= b' ');
            let length = length.map(|length| clear + length);
            self.end += length.unwrap_or(rest.len());
            if length.is_some() || !self.refill()? {
                return Ok(true);
            }
        }
    }

    #[inline]
    pub fn word(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    /// What has been read of the file beyond the current word.
    #[inline]
    pub fn rest(&self) -> &[u8] {
        &self.buffer[self.end..self.filled]
    }

    /// Moves past the start of [`Self::rest`], which has this many line ends.
    #[inline]
    pub fn skip(&mut self, bytes: usize, lines: u64) {
        self.end += bytes;
        self.line += lines;
    }

    /// Makes the current word the next one again.
    pub fn step_back(&mut self) {
        self.end = self.start;
    }

    /// Up to about `bytes` of what follows the current word. A fault there shows when it is read.
    pub fn ahead(&mut self, bytes: usize) -> &[u8] {
        let room = self.end + bytes;
        self.buffer.resize(self.buffer.len().max(room), 0);
        while self.filled < room
            && let Ok(count @ 1..) = self.input.read(&mut self.buffer[self.filled..])
        {
            self.filled += count;
        }
        self.rest()
    }

    /// The words up to the next `$end`. Only the first few are kept, since a comment can be any length.
    pub fn arguments(&mut self) -> Result<Vec<Vec<u8>>, Error> {
        const KEPT: usize = 32;
        let (keyword, line) = (self.word().escape_ascii().to_string(), self.line);
        let mut arguments = Vec::new();
        while self.advance()? {
            if self.word() == b"$end" {
                return Ok(arguments);
            }
            if arguments.len() < KEPT {
                arguments.push(self.word().to_vec());
            }
        }
        self.line = line;
        Err(self.syntax(format!("`{keyword}` has no `$end`")))
    }

    pub fn syntax(&self, problem: String) -> Error {
        Error::Syntax {
            path: self.path.clone(),
            line: self.line,
            problem,
        }
    }

    /// A fault in the body. In the file's last, unfinished word, it means that the rest was lost.
    pub fn bad_change(&self, problem: String) -> Error {
        if !self.at_end {
            return self.syntax(problem);
        }
        Error::Truncated {
            path: self.path.clone(),
            line: self.line,
        }
    }

    /// Reads more, keeping the part of the current word that has been seen.
    #[cold]
    fn refill(&mut self) -> Result<bool, Error> {
        self.buffer.copy_within(self.start..self.filled, 0);
        self.filled -= self.start;
        (self.start, self.end) = (0, self.filled);
        if self.filled > MOST_BITS + 1 {
            return Err(self.syntax(format!("a word is longer than {MOST_BITS} characters")));
        }
        if self.filled == self.buffer.len() {
            self.buffer.resize(2 * self.filled, 0);
        }
        loop {
            match self.input.read(&mut self.buffer[self.filled..]) {
                Ok(count) => {
                    self.filled += count;
                    self.at_end = count == 0;
                    return Ok(count > 0);
                }
                Err(cause) if cause.kind() == ErrorKind::Interrupted => {}
                Err(cause) if cause.kind() == ErrorKind::UnexpectedEof => {
                    let (path, line) = (self.path.clone(), self.line);
                    return Err(Error::Truncated { path, line });
                }
                Err(cause) => {
                    let path = self.path.clone();
                    return Err(Error::Read { path, cause });
                }
            }
        }
    }
}
