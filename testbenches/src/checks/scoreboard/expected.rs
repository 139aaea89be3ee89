//! The golden codec's output, made on another thread and never far ahead of the core's.

use gatepress_golden::Result;
use std::io::{self, Write};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::thread::{self, JoinHandle};

const CHUNK_BYTES: usize = 1 << 16;
const CHUNKS_AHEAD: usize = 8;

/// Dropping this makes the codec's next write fail, which ends its thread.
pub(super) struct Expected {
    chunks: Receiver<Vec<u8>>,
    chunk: Vec<u8>,
    position: usize,
    received: u64,
    thread: Option<JoinHandle<Result<()>>>,
    result: Result<()>,
}

impl Expected {
    pub fn start(
        produce: impl FnOnce(&mut dyn Write) -> Result<()> + Send + 'static,
    ) -> io::Result<Self> {
        let (sender, chunks) = sync_channel(CHUNKS_AHEAD);
        let thread = thread::Builder::new().name("golden".to_owned());
        Ok(Self {
            thread: Some(thread.spawn(move || produce(&mut Chunks(sender)))?),
            chunks,
            chunk: Vec::new(),
            position: 0,
            received: 0,
            result: Ok(()),
        })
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
        let Ok(chunk) = self.chunks.recv() else {
            return false;
        };
        self.received += chunk.len() as u64;
        self.chunk = chunk;
        self.position = 0;
        true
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
