//! The bytes of one frame.

use crate::{Error, Result};
use std::fs::File;
use std::io::{self, Cursor, Read, Seek, SeekFrom, Write};
use std::num::NonZeroU64;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

/// A named run of bytes that can be read any number of times, and from several threads: the core and
/// the golden codec each read their own copy, so that neither waits in memory for the other.
#[derive(Clone, Debug)]
pub struct Input {
    name: String,
    /// Where it starts in the store.
    offset: u64,
    size: u64,
    store: Store,
}

#[derive(Clone, Debug)]
enum Store {
    Memory(Arc<[u8]>),
    Path(PathBuf),
    Spool(Arc<Mutex<File>>),
}

impl Input {
    pub fn bytes(name: impl Into<String>, bytes: impl AsRef<[u8]>) -> Self {
        Self {
            name: name.into(),
            offset: 0,
            size: bytes.as_ref().len() as u64,
            store: Store::Memory(bytes.as_ref().into()),
        }
    }

    /// A file as long as it is now. A pipe or a device is read to its end at once.
    pub fn file(path: &Path) -> Result<Self> {
        let name = path.display().to_string();
        let opened = File::open(path).and_then(|file| Ok((file.metadata()?, file)));
        match opened {
            Err(error) => Err(Error::Read { name, error }),
            // The files under /proc claim to be empty.
            Ok((metadata, file)) if !metadata.is_file() || metadata.len() == 0 => {
                Self::spool(name, file)
            }
            Ok((metadata, _)) => Ok(Self {
                name,
                offset: 0,
                size: metadata.len(),
                store: Store::Path(path.to_owned()),
            }),
        }
    }

    /// All of `reader`, kept in a nameless temporary file unless it is short.
    pub fn spool(name: impl Into<String>, mut reader: impl Read) -> Result<Self> {
        const SHORT: u64 = 1 << 16;
        let name = name.into();
        let mut store = || -> io::Result<(u64, Store)> {
            let mut start = Vec::new();
            if reader.by_ref().take(SHORT).read_to_end(&mut start)? < SHORT as usize {
                return Ok((start.len() as u64, Store::Memory(start.into())));
            }
            let mut file = tempfile::tempfile().map_err(no_copy)?;
            let size = io::copy(&mut start.chain(&mut reader), &mut SpoolWriter(&mut file))?;
            Ok((size, Store::Spool(Arc::new(Mutex::new(file)))))
        };
        match store() {
            Ok((size, store)) => Ok(Self {
                name,
                offset: 0,
                size,
                store,
            }),
            Err(error) => Err(Error::Read { name, error }),
        }
    }

    /// The same bytes under another name.
    pub fn named(self, name: impl Into<String>) -> Self {
        let name = name.into();
        Self { name, ..self }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its length in bytes.
    pub fn size(&self) -> u64 {
        self.size
    }

    /// A reader from the first byte.
    pub fn open(&self) -> io::Result<Box<dyn Read + Send>> {
        Ok(match &self.store {
            Store::Memory(bytes) => {
                let mut cursor = Cursor::new(bytes.clone());
                cursor.set_position(self.offset);
                Box::new(cursor.take(self.size))
            }
            Store::Path(path) => {
                let mut file = File::open(path)?;
                file.seek(SeekFrom::Start(self.offset))?;
                Box::new(file.take(self.size))
            }
            Store::Spool(file) => {
                let (file, position) = (file.clone(), self.offset);
                Box::new(SpoolReader { file, position }.take(self.size))
            }
        })
    }

    /// Its first `count` bytes, or all if it is shorter.
    pub fn start(&self, count: u64) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.open()
            .and_then(|reader| reader.take(count).read_to_end(&mut bytes))
            .map_err(|error| self.unreadable(error))?;
        Ok(bytes)
    }

    /// Some of its bytes, under another name.
    pub(crate) fn part(&self, name: String, bytes: Range<u64>) -> Self {
        Self {
            name,
            offset: self.offset + bytes.start,
            size: bytes.end - bytes.start,
            store: self.store.clone(),
        }
    }

    /// How many pieces of at most `size` bytes it makes. An empty input makes one.
    pub(crate) fn piece_count(&self, size: NonZeroU64) -> usize {
        self.size.div_ceil(size.get()).max(1) as usize
    }

    pub(crate) fn piece(&self, size: NonZeroU64, index: usize) -> Self {
        let start = index as u64 * size.get();
        let end = start + size.get().min(self.size - start);
        self.part(format!("{}[{start}..{end}]", self.name), start..end)
    }

    pub(crate) fn unreadable(&self, error: io::Error) -> Error {
        let name = self.name.clone();
        Error::Read { name, error }
    }
}

/// Keeps a fault of the temporary folder from passing for one of the input.
fn no_copy(error: io::Error) -> io::Error {
    io::Error::new(
        error.kind(),
        format!("cannot keep a copy of it in TMPDIR: {error}"),
    )
}

struct SpoolWriter<'a>(&'a mut File);

impl Write for SpoolWriter<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes).map_err(no_copy)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

struct SpoolReader {
    file: Arc<Mutex<File>>,
    position: u64,
}

impl Read for SpoolReader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        file.seek(SeekFrom::Start(self.position))?;
        let count = file.read(buffer)?;
        self.position += count as u64;
        Ok(count)
    }
}
