//! Runs the decoder of a binary format on a thread of its own.
//!
//! The thread hands over a few batches of changes at a time. Other crates' decoders may panic on a
//! damaged file, and that becomes an error.

use super::format::Changes;
use super::values::Values;
use crate::{Error, Time, Timescale, digits};
use std::path::{Path, PathBuf};
use std::sync::{Once, mpsc};
use std::thread::{self, JoinHandle};

const THREAD_NAME: &str = "gatepress-decoder";
const BATCH_BYTES: usize = 1 << 18;

/// A decoder's result, or what is wrong with its file.
pub(super) type Decoded<T> = Result<T, String>;
/// Decodes the changes of some codes.
type Decode = Box<dyn FnOnce(&[usize], &mut Sender) -> Decoded<()> + Send>;

/// The file that a decoder works on.
#[derive(Clone)]
pub(super) struct Origin {
    path: PathBuf,
    format: &'static str,
}

impl Origin {
    pub fn new(path: &Path, format: &'static str) -> Self {
        let path = path.into();
        Self { path, format }
    }

    pub fn damaged(&self, cause: &str) -> Error {
        let cause = cause.lines().collect::<Vec<_>>().join(" ");
        Error::Dump {
            path: self.path.clone(),
            problem: format!("is a damaged or unfinished {} file: {cause}", self.format),
        }
    }

    pub fn unreadable(&self, cause: std::io::Error) -> Error {
        let path = self.path.clone();
        Error::Read { path, cause }
    }

    /// Waits for `work`, which may panic.
    pub fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> Decoded<T> + Send + 'static,
    ) -> Result<T, Error> {
        self.join(self.spawn(work)?)
    }

    /// A panic on such a thread becomes an [`Error`], so it is kept off standard error.
    fn spawn<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<JoinHandle<T>, Error> {
        static QUIET: Once = Once::new();
        QUIET.call_once(|| {
            let report = std::panic::take_hook();
            std::panic::set_hook(Box::new(move |panic| {
                if thread::current().name() != Some(THREAD_NAME) {
                    report(panic);
                }
            }));
        });
        let thread = thread::Builder::new().name(THREAD_NAME.into());
        thread.spawn(work).map_err(|cause| self.unreadable(cause))
    }

    fn join<T>(&self, thread: JoinHandle<Decoded<T>>) -> Result<T, Error> {
        match thread.join() {
            Ok(result) => result.map_err(|cause| self.damaged(&cause)),
            Err(_) => Err(self.damaged("its parts contradict each other")),
        }
    }
}

/// A value of `length` characters.
#[derive(Clone, Copy)]
struct Change {
    code: u32,
    length: u32,
    place: Place,
}

#[derive(Clone, Copy)]
enum Place {
    Number(u64),
    /// From here in the batch's bytes.
    Bytes(usize),
}

#[derive(Default)]
struct Batch {
    /// Each time in ticks, with the index of its first change.
    steps: Vec<(u64, usize)>,
    changes: Vec<Change>,
    bytes: Vec<u8>,
}

/// Takes a decoder's changes, in the order of their times.
pub(super) struct Sender {
    batch: Batch,
    batches: mpsc::SyncSender<Batch>,
}

impl Sender {
    /// Moves to the time of the changes that follow. It fails once the cursor has been dropped.
    #[inline]
    pub fn step(&mut self, ticks: u64) -> Decoded<()> {
        let Batch {
            steps,
            changes,
            bytes,
        } = &self.batch;
        match steps.last() {
            Some(&(last, _)) if last == ticks => return Ok(()),
            Some(&(last, _)) if last > ticks => return Err("its time runs backwards".into()),
            _ => {}
        }
        // A batch holds whole steps.
        if bytes.len() + size_of_val(&changes[..]) >= BATCH_BYTES {
            let roomy = Batch {
                steps: Vec::with_capacity(steps.capacity()),
                changes: Vec::with_capacity(changes.capacity()),
                bytes: Vec::with_capacity(bytes.capacity()),
            };
            let full = std::mem::replace(&mut self.batch, roomy);
            self.batches.send(full).map_err(|error| error.to_string())?;
        }
        self.batch.steps.push((ticks, self.batch.changes.len()));
        Ok(())
    }

    /// A value of up to 64 known bits.
    #[inline]
    pub fn number(&mut self, code: usize, number: u64, width: usize) {
        self.push(code, width, Place::Number(number));
    }

    /// Known bits, eight to a byte from the most significant.
    pub fn packed(&mut self, code: usize, bytes: &[u8], width: usize) {
        self.push(code, width, Place::Bytes(self.batch.bytes.len()));
        let text = bytes
            .iter()
            .flat_map(|&byte| digits::OF_BYTE[usize::from(byte)]);
        self.batch.bytes.extend(text);
    }

    /// A character for each bit, or a string.
    pub fn text(&mut self, code: usize, text: &[u8]) {
        self.push(code, text.len(), Place::Bytes(self.batch.bytes.len()));
        self.batch.bytes.extend_from_slice(text);
    }

    #[inline]
    fn push(&mut self, code: usize, length: usize, place: Place) {
        let (code, length) = (code as u32, length as u32);
        self.batch.changes.push(Change {
            code,
            length,
            place,
        });
    }
}

/// The changes of a decoder, which starts when the wanted codes are known.
pub(super) struct Decoder {
    origin: Origin,
    timescale: Timescale,
    /// The last time of the run, until a step has reached it.
    end: Option<u64>,
    unstarted: Option<Decode>,
    running: Option<(mpsc::Receiver<Batch>, JoinHandle<Decoded<()>>)>,
    batch: Batch,
    next_step: usize,
}

impl Decoder {
    pub fn new(
        origin: Origin,
        timescale: Timescale,
        end: u64,
        decode: impl FnOnce(&[usize], &mut Sender) -> Decoded<()> + Send + 'static,
    ) -> Self {
        Self {
            origin,
            timescale,
            end: Some(end),
            unstarted: Some(Box::new(decode)),
            running: None,
            batch: Batch::default(),
            next_step: 0,
        }
    }

    fn start(&mut self, decode: Decode, codes: Vec<usize>) -> Result<(), Error> {
        let (batches, receiver) = mpsc::sync_channel(4);
        let thread = self.origin.spawn(move || {
            let batch = Batch::default();
            let mut sender = Sender { batch, batches };
            decode(&codes, &mut sender)?;
            drop(sender.batches.send(sender.batch));
            Ok(())
        })?;
        self.running = Some((receiver, thread));
        Ok(())
    }

    fn has_step(&mut self) -> Result<bool, Error> {
        while self.next_step == self.batch.steps.len() {
            let Some((receiver, thread)) = self.running.take() else {
                return Ok(false);
            };
            if let Ok(batch) = receiver.recv() {
                (self.batch, self.next_step) = (batch, 0);
                self.running = Some((receiver, thread));
            } else {
                self.origin.join(thread)?;
            }
        }
        Ok(true)
    }

    fn apply_step(&mut self, values: &mut Values) -> Result<u64, Error> {
        let Batch {
            steps,
            changes,
            bytes,
        } = &self.batch;
        let (ticks, first) = steps[self.next_step];
        self.next_step += 1;
        let end = steps.get(self.next_step).map_or(changes.len(), |s| s.1);
        for change in &changes[first..end] {
            let (code, length) = (change.code as usize, change.length as usize);
            let result = match change.place {
                Place::Number(number) => values.set_number(code, number, length),
                Place::Bytes(start) => values.set_bits(code, &bytes[start..][..length]),
            };
            result.map_err(|problem| self.origin.damaged(&problem))?;
        }
        Ok(ticks)
    }
}

impl Changes for Decoder {
    fn step(&mut self, values: &mut Values) -> Result<Option<Time>, Error> {
        if let Some(decode) = self.unstarted.take() {
            self.start(decode, values.wanted_codes().collect())?;
        }
        let ticks = match (self.has_step()?, self.end) {
            (true, _) => self.apply_step(values)?,
            (false, Some(end)) => end,
            (false, None) => return Ok(None),
        };
        self.end = self.end.filter(|&end| end > ticks);
        let time = self.timescale.ticks(ticks);
        time.map(Some)
            .ok_or_else(|| self.origin.damaged("a time is out of range"))
    }
}
