//! The golden codec's output: made at once if it is short, and otherwise on another thread, never far
//! ahead of the core's.

use gatepress_golden::Result;
use std::io::{self, Write};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::thread::{self, JoinHandle};

const CHUNK_BYTES: usize = 1 << 16;
const CHUNKS_AHEAD: usize = 8;
/// The golden codec is done with so few bytes before a thread could start.
const SHORT_INPUT_BYTES: u64 = 1 << 14;

/// Dropping this makes the codec's next write fail, which ends its thread.
pub(super) struct Expected {
    chunks: Option<Receiver<Vec<u8>>>,
    chunk: Vec<u8>,
    position: usize,
    received: u64,
    thread: Option<JoinHandle<Result<()>>>,
    result: Result<()>,
}

impl Expected {
    /// `produce` is called a second time if a short input turns out to have a long output.
    pub fn start(
        input_bytes: u64,
        produce: impl Fn(&mut dyn Write) -> Result<()> + Send + 'static,
    ) -> io::Result<Self> {
        if input_bytes <= SHORT_INPUT_BYTES {
            let mut whole = OneChunk::default();
            let result = produce(&mut whole);
            if !whole.overflowed {
                return Ok(Self::of(whole.bytes, result));
            }
        }
        let (sender, chunks) = sync_channel(CHUNKS_AHEAD);
        let thread = thread::Builder::new().name("golden".to_owned());
        Ok(Self {
            thread: Some(thread.spawn(move || produce(&mut Chunks(sender)))?),
            chunks: Some(chunks),
            ..Self::of(Vec::new(), Ok(()))
        })
    }

    fn of(chunk: Vec<u8>, result: Result<()>) -> Self {
        Self {
            chunks: None,
            position: 0,
            received: chunk.len() as u64,
            chunk,
            thread: None,
            result,
        }
    }

    /// Compares the next bytes. Gives the index of the first that differs, and the byte expected
    /// there unless the output had ended.
    pub fn first_difference(&mut self, bytes: &[u8]) -> Option<(usize, Option<u8>)> {
        let mut done = 0;
        while done < bytes.len() {
            if self.position == self.chunk.len() && !self.receive() {
                return Some((done, None));
            }
            let count = (bytes.len() - done).min(self.chunk.len() - self.position);
            let (got, expected) = (
                &bytes[done..][..count],
                &self.chunk[self.position..][..count],
            );
            if got != expected {
                let index = got.iter().zip(expected).take_while(|(a, b)| a == b).count();
                return Some((done + index, Some(expected[index])));
            }
            done += count;
            self.position += count;
        }
        None
    }

    /// Skips the rest of the output, and gives the codec's result.
    pub fn finish(&mut self) -> &Result<()> {
        while self.receive() {}
        self.position = self.chunk.len();
        if let Some(thread) = self.thread.take() {
            self.result = thread
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        }
        &self.result
    }

    /// The length of the whole output, once it is finished.
    pub fn length(&self) -> u64 {
        self.received
    }

    fn receive(&mut self) -> bool {
        let Some(Ok(chunk)) = self.chunks.as_ref().map(Receiver::recv) else {
            return false;
        };
        self.received += chunk.len() as u64;
        self.chunk = chunk;
        self.position = 0;
        true
    }
}

/// Refuses to grow past one chunk.
#[derive(Default)]
struct OneChunk {
    bytes: Vec<u8>,
    overflowed: bool,
}

impl Write for OneChunk {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.overflowed |= self.bytes.len() + bytes.len() > CHUNK_BYTES;
        if self.overflowed {
            return Err(io::ErrorKind::StorageFull.into());
        }
        self.bytes.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

struct Chunks(SyncSender<Vec<u8>>);

impl Write for Chunks {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let chunk = &bytes[..bytes.len().min(CHUNK_BYTES)];
        self.0
            .send(chunk.to_vec())
            .map_err(|_| io::ErrorKind::BrokenPipe)?;
        Ok(chunk.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
