//! Reads FST with `fst-reader`, the decoder inside wellen.
//!
//! wellen itself keeps every time of the dump in memory. The decoder pushes its changes into a
//! callback and may panic on a damaged file, so it runs on a thread of its own, which hands over a few
//! batches at a time.

use super::signals::{Declaration, Kind, Scopes};
use super::values::Values;
use super::{Changes, Opened, fst_frame};
use crate::{Error, Time, Timescale};
use fst_reader::{
    FstFilter, FstHierarchyEntry, FstReader, FstSignalHandle, FstSignalValue, FstVarType,
    ReadSignalsError, ReaderError,
};
use std::fs::File;
use std::io::{self, BufReader};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Once, mpsc};
use std::thread::{self, JoinHandle};

const THREAD_NAME: &str = "gatepress-fst";
const BATCH_CHANGES: usize = 1 << 13;
const BATCH_BYTES: usize = 1 << 20;

type Reader = FstReader<BufReader<File>>;
type Decoding<T> = JoinHandle<Result<T, ReaderError>>;

pub(super) fn open(path: &Path, mut file: BufReader<File>) -> Result<Opened, Error> {
    let unreadable = |cause| Error::Read {
        path: path.into(),
        cause,
    };
    if let Some(fault) = fst_frame::fault(&mut file).map_err(unreadable)? {
        return Err(damaged(path, fault));
    }
    let opening = spawn(move || {
        let mut reader = FstReader::open(file)?;
        let declarations = declarations(&mut reader)?;
        Ok((reader, declarations))
    });
    let (reader, declarations) = join(path, opening.map_err(unreadable)?)?;
    let header = reader.get_header();
    if declarations
        .iter()
        .any(|one| one.code >= declarations.len())
    {
        return Err(damaged(path, "a name refers to no signal"));
    }
    let timescale = Timescale::from_exponent(header.timescale_exponent)
        .ok_or_else(|| damaged(path, "its timescale is out of range"))?;
    let changes = Box::new(Body {
        path: path.into(),
        timescale,
        end: Some(header.end_time),
        unstarted: Some(reader),
        running: None,
        batch: Batch::default(),
        next: 0,
    });
    Ok(Opened {
        timescale,
        declarations,
        changes,
    })
}

fn declarations(reader: &mut Reader) -> Result<Vec<Declaration>, ReaderError> {
    let mut scopes = Scopes::default();
    let mut declarations = Vec::new();
    reader.read_hierarchy(|entry| match entry {
        FstHierarchyEntry::Scope { name, .. } => scopes.enter(&name),
        FstHierarchyEntry::UpScope => scopes.leave(),
        FstHierarchyEntry::Var {
            tpe,
            name,
            length,
            handle,
            ..
        } => declarations.push(Declaration {
            scope: scopes.path(),
            reference: name,
            kind: match tpe {
                FstVarType::GenericString => Kind::Text,
                FstVarType::Event => Kind::Event,
                _ if tpe.is_real() => Kind::Real,
                _ => Kind::Bits,
            },
            width: length as usize,
            code: handle.get_index(),
        }),
        _ => {}
    })?;
    Ok(declarations)
}

enum Payload {
    Bytes(Range<usize>),
    Real(f64),
}

#[derive(Default)]
struct Batch {
    /// The time in ticks, the code and the value.
    changes: Vec<(u64, usize, Payload)>,
    bytes: Vec<u8>,
}

struct Body {
    path: PathBuf,
    timescale: Timescale,
    /// The last time of the run, until a step has reached it.
    end: Option<u64>,
    unstarted: Option<Reader>,
    running: Option<(mpsc::Receiver<Batch>, Decoding<()>)>,
    batch: Batch,
    next: usize,
}

impl Changes for Body {
    fn step(&mut self, values: &mut Values) -> Result<Option<Time>, Error> {
        if let Some(reader) = self.unstarted.take() {
            let (sender, receiver) = mpsc::sync_channel(2);
            let handles = values.wanted_codes().map(FstSignalHandle::from_index);
            let filter = FstFilter::filter_signals(handles.collect());
            let decoding = spawn(move || decode(reader, &filter, &sender));
            let path = self.path.clone();
            let decoding = decoding.map_err(|cause| Error::Read { path, cause })?;
            self.running = Some((receiver, decoding));
        }
        let mut step = None;
        while self.has_change()? {
            let (ticks, code, payload) = &self.batch.changes[self.next];
            if *ticks > *step.get_or_insert(*ticks) {
                break;
            }
            let result = match payload {
                Payload::Bytes(range) => values.set_bits(*code, &self.batch.bytes[range.clone()]),
                Payload::Real(real) => values.set_real(*code, *real),
            };
            result.map_err(|problem| damaged(&self.path, &problem))?;
            self.next += 1;
        }
        let Some(ticks) = step.or(self.end) else {
            return Ok(None);
        };
        self.end = self.end.filter(|&end| end > ticks);
        let time = self.timescale.ticks(ticks);
        time.map(Some)
            .ok_or_else(|| damaged(&self.path, "a time is out of range"))
    }
}

impl Body {
    fn has_change(&mut self) -> Result<bool, Error> {
        while self.next == self.batch.changes.len() {
            let Some((receiver, decoding)) = self.running.take() else {
                return Ok(false);
            };
            if let Ok(batch) = receiver.recv() {
                (self.batch, self.next) = (batch, 0);
                self.running = Some((receiver, decoding));
            } else {
                join(&self.path, decoding)?;
            }
        }
        Ok(true)
    }
}

/// Stops without a word when the cursor is dropped.
fn decode(
    mut reader: Reader,
    filter: &FstFilter,
    sender: &mpsc::SyncSender<Batch>,
) -> Result<(), ReaderError> {
    let mut batch = Batch::default();
    let result = reader.read_signals(filter, |ticks, handle, value| {
        let payload = match value {
            FstSignalValue::Real(real) => Payload::Real(real),
            FstSignalValue::String(bytes) => {
                batch.bytes.extend_from_slice(bytes);
                Payload::Bytes(batch.bytes.len() - bytes.len()..batch.bytes.len())
            }
        };
        batch.changes.push((ticks, handle.get_index(), payload));
        if batch.changes.len() < BATCH_CHANGES && batch.bytes.len() < BATCH_BYTES {
            return Ok(());
        }
        sender.send(std::mem::take(&mut batch))
    });
    if let Err(ReadSignalsError::ReadError(error)) = result {
        return Err(error);
    }
    drop(sender.send(batch));
    Ok(())
}

/// A panic on such a thread becomes an [`Error`], so it is kept off standard error.
fn spawn<T: Send + 'static>(
    work: impl FnOnce() -> Result<T, ReaderError> + Send + 'static,
) -> io::Result<Decoding<T>> {
    static QUIET: Once = Once::new();
    QUIET.call_once(|| {
        let report = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            if thread::current().name() != Some(THREAD_NAME) {
                report(panic);
            }
        }));
    });
    thread::Builder::new().name(THREAD_NAME.into()).spawn(work)
}

fn join<T>(path: &Path, decoding: Decoding<T>) -> Result<T, Error> {
    match decoding.join() {
        Ok(Ok(result)) => Ok(result),
        Ok(Err(ReaderError::MissingGeometry() | ReaderError::MissingHierarchy())) => {
            Err(damaged(path, "its simulator did not close it"))
        }
        Ok(Err(error)) => {
            let message = error.to_string();
            Err(damaged(path, message.lines().next().unwrap_or_default()))
        }
        Err(_) => Err(damaged(path, "its blocks contradict each other")),
    }
}

fn damaged(path: &Path, cause: &str) -> Error {
    Error::Dump {
        path: path.into(),
        problem: format!("is a damaged or unfinished FST file: {cause}"),
    }
}
