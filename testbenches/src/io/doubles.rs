//! Reads doubles from any file, and passes on the reader's notes at its end.

use gatepress_golden::Result;
use gatepress_golden::doubles::{Options, Reader};
use std::io::{self, Read};
use std::path::Path;

pub struct Doubles {
    reader: Reader<Box<dyn Read>>,
    /// Until the end.
    on_note: Option<OnNote>,
}

type OnNote = Box<dyn FnMut(&String)>;

impl Doubles {
    pub fn open(
        options: &Options,
        path: &Path,
        file: Box<dyn Read>,
        on_note: OnNote,
    ) -> Result<Self> {
        Ok(Self {
            reader: Reader::new(options, Some(path), file)?,
            on_note: Some(on_note),
        })
    }

    pub fn is_raw(&self) -> bool {
        self.reader.is_raw()
    }
}

impl Read for Doubles {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.reader.read(buffer)?;
        if let Some(on_note) = self.on_note.take_if(|_| count == 0 && !buffer.is_empty()) {
            self.reader.notes().iter().for_each(on_note);
        }
        Ok(count)
    }
}
