//! Encodes on a second thread, while the first goes on with its run.
//!
//! ```text
//! run --changes--> encoder's thread --bytes--> file, on the run's thread or on a third
//!  ^-------------------- the empty parcel -------'
//! ```
//!
//! A fixed few parcels go round, so memory is bounded and the faster side waits.

use super::encoder::{Bits, Bytes, Change, Encoder};
use std::io::{self, Seek, SeekFrom, Write};
use std::sync::{Mutex, mpsc};
use std::thread::{self, Scope};

/// The threads wake each other seldom, and yet the parcels stay in the processor's cache.
const PARCEL_BYTES: usize = 1 << 19;
const MOST_UNDER_WAY: usize = 8;

enum Item {
    Step(u64),
    /// So many of the parcel's next changes.
    Changes(usize),
    /// The parcel's next words are the ones, and then the unknown bits.
    Bits {
        net: usize,
        width: usize,
    },
    Finish,
}

#[derive(Default)]
struct Parcel {
    items: Vec<Item>,
    /// Only the first `change_count` count. The rest is room.
    changes: Vec<Change>,
    change_count: usize,
    words: Vec<u64>,
    bytes: Bytes,
    is_last: bool,
    /// To write over the file's start.
    header: Option<Vec<u8>>,
}

impl Parcel {
    fn encode(&mut self, encoder: &mut dyn Encoder) {
        let (mut changes, mut words) = (&self.changes[..], &self.words[..]);
        let out = &mut self.bytes;
        out.clear();
        for item in self.items.drain(..) {
            match item {
                Item::Step(time) => encoder.step(time, out),
                Item::Changes(count) => {
                    encoder.changes(&changes[..count], out);
                    changes = &changes[count..];
                }
                Item::Bits { net, width } => {
                    let (ones, rest) = words.split_at(width.div_ceil(64));
                    let (unknown, rest) = rest.split_at(ones.len());
                    encoder.bits(
                        net,
                        Bits {
                            width,
                            ones,
                            unknown,
                        },
                        out,
                    );
                    words = rest;
                }
                Item::Finish => (self.is_last, self.header) = (true, encoder.finish(out)),
            }
        }
        self.change_count = 0;
        self.words.clear();
    }
}

/// The file, and the place in it where the dump starts.
struct Outlet<W> {
    out: W,
    start: u64,
}

impl<W: Write + Seek> Outlet<W> {
    fn write(&mut self, parcel: Parcel) -> io::Result<Parcel> {
        self.out.write_all(parcel.bytes.as_slice())?;
        if let Some(header) = &parcel.header {
            let end = self.out.stream_position()?;
            self.out.seek(SeekFrom::Start(self.start))?;
            self.out.write_all(header)?;
            self.out.seek(SeekFrom::Start(end))?;
        }
        if parcel.is_last {
            self.out.flush()?;
        }
        Ok(parcel)
    }
}

pub(super) struct Pipeline<W> {
    parcel: Parcel,
    to_encode: mpsc::Sender<Parcel>,
    /// The lock is never taken. It only lets a writer be shared between threads.
    returned: Mutex<mpsc::Receiver<io::Result<Parcel>>>,
    under_way: usize,
    /// `None` once a thread has it, and then parcels return written.
    outlet: Option<Outlet<W>>,
}

impl<W: Write + Seek> Pipeline<W> {
    /// `out` has the header, from `start` on. The threads end when the pipeline is dropped.
    pub fn new(mut encoder: Box<dyn Encoder>, out: W, start: u64) -> io::Result<Self> {
        let (to_encode, parcels) = mpsc::channel::<Parcel>();
        let (done, encoded) = mpsc::channel();
        thread::Builder::new().spawn(move || {
            for mut parcel in parcels {
                parcel.encode(&mut *encoder);
                drop(done.send(Ok(parcel)));
            }
        })?;
        Ok(Self {
            parcel: Parcel::default(),
            to_encode,
            returned: Mutex::new(encoded),
            under_way: 0,
            outlet: Some(Outlet { out, start }),
        })
    }

    pub fn write_in<'scope>(&mut self, scope: &'scope Scope<'scope, '_>) -> io::Result<()>
    where
        W: Send + 'scope,
    {
        let Some(mut outlet) = self.outlet.take() else {
            return Ok(());
        };
        let (done, written) = mpsc::channel();
        let encoded = std::mem::replace(self.returned.get_mut().map_err(stopped)?, written);
        let write = move || {
            for parcel in encoded {
                drop(done.send(parcel.and_then(|parcel| outlet.write(parcel))));
            }
        };
        thread::Builder::new().spawn_scoped(scope, write).map(drop)
    }

    #[inline]
    pub fn step(&mut self, time: u64) -> io::Result<()> {
        let Parcel {
            items,
            change_count,
            words,
            ..
        } = &self.parcel;
        let bytes =
            size_of_val(&items[..]) + change_count * size_of::<Change>() + size_of_val(&words[..]);
        if bytes >= PARCEL_BYTES {
            self.send()?;
            if self.under_way >= MOST_UNDER_WAY {
                self.parcel = self.next_written()?;
            }
        }
        self.parcel.items.push(Item::Step(time));
        Ok(())
    }

    /// `find` fills the start of its room for `most` changes, and says how many it found.
    #[inline]
    pub fn changes(&mut self, most: usize, find: impl FnOnce(&mut [Change]) -> usize) {
        let Parcel {
            items,
            changes,
            change_count,
            ..
        } = &mut self.parcel;
        if changes.len() < *change_count + most {
            changes.resize(*change_count + most, Change::default());
        }
        let found = find(&mut changes[*change_count..]);
        *change_count += found;
        match items.last_mut() {
            Some(Item::Changes(count)) => *count += found,
            _ => items.push(Item::Changes(found)),
        }
    }

    pub fn bits(
        &mut self,
        net: usize,
        Bits {
            width,
            ones,
            unknown,
        }: Bits<'_>,
    ) {
        self.parcel.items.push(Item::Bits { net, width });
        self.parcel.words.extend_from_slice(ones);
        self.parcel.words.extend_from_slice(unknown);
    }

    /// Writes all that is left.
    pub fn finish(mut self) -> io::Result<()> {
        self.parcel.items.push(Item::Finish);
        self.send()?;
        while self.under_way > 0 {
            self.next_written()?;
        }
        Ok(())
    }

    fn send(&mut self) -> io::Result<()> {
        let sent = self.to_encode.send(std::mem::take(&mut self.parcel));
        self.under_way += 1;
        sent.map_err(stopped)
    }

    fn next_written(&mut self) -> io::Result<Parcel> {
        let returned = self.returned.get_mut().map_err(stopped)?.recv();
        self.under_way -= 1;
        let parcel = returned.map_err(stopped)??;
        match &mut self.outlet {
            Some(outlet) => outlet.write(parcel),
            None => Ok(parcel),
        }
    }
}

fn stopped<Cause>(_: Cause) -> io::Error {
    io::Error::other("its encoder has stopped")
}
