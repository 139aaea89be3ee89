//! Encodes on a second thread, while the first goes on with its run and writes the file.
//!
//! ```text
//! run --> [parcel of changes] --> encoder's thread --> [the same parcel, with bytes] --> file
//! ```
//!
//! A fixed few parcels go round, so memory is bounded and the faster side waits.

use super::encoder::{Bits, Bytes, Change, Encoder};
use std::io::{self, Write};
use std::sync::{Mutex, mpsc};
use std::thread;

/// A parcel and its text stay in the processor's cache.
const PARCEL_BYTES: usize = 1 << 18;
const MOST_UNDER_WAY: usize = 4;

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
                Item::Finish => self.header = encoder.finish(out),
            }
        }
        self.change_count = 0;
        self.words.clear();
    }
}

pub(super) struct Pipeline {
    parcel: Parcel,
    to_encode: mpsc::Sender<Parcel>,
    /// The lock is never taken. It only lets a writer be shared between threads.
    encoded: Mutex<mpsc::Receiver<Parcel>>,
    under_way: usize,
}

impl Pipeline {
    /// The thread ends when the pipeline is dropped.
    pub fn new(mut encoder: Box<dyn Encoder>) -> io::Result<Self> {
        let (to_encode, parcels) = mpsc::channel::<Parcel>();
        let (done, encoded) = mpsc::channel();
        thread::Builder::new().spawn(move || {
            for mut parcel in parcels {
                parcel.encode(&mut *encoder);
                drop(done.send(parcel));
            }
        })?;
        Ok(Self {
            parcel: Parcel::default(),
            to_encode,
            encoded: Mutex::new(encoded),
            under_way: 0,
        })
    }

    /// Writes to `out` whatever is due.
    #[inline]
    pub fn step(&mut self, time: u64, out: &mut dyn Write) -> io::Result<()> {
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
            if self.under_way == MOST_UNDER_WAY {
                self.parcel = self.write_next(out)?;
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

    /// Writes all that is left, and gives the bytes to write over the file's start, if any.
    pub fn finish(mut self, out: &mut dyn Write) -> io::Result<Option<Vec<u8>>> {
        self.parcel.items.push(Item::Finish);
        self.send()?;
        while self.under_way > 0 {
            self.parcel = self.write_next(out)?;
        }
        Ok(self.parcel.header)
    }

    fn send(&mut self) -> io::Result<()> {
        let sent = self.to_encode.send(std::mem::take(&mut self.parcel));
        self.under_way += 1;
        sent.map_err(stopped)
    }

    fn write_next(&mut self, out: &mut dyn Write) -> io::Result<Parcel> {
        let parcel = self
            .encoded
            .get_mut()
            .map_err(stopped)?
            .recv()
            .map_err(stopped)?;
        self.under_way -= 1;
        out.write_all(parcel.bytes.as_slice())?;
        Ok(parcel)
    }
}

fn stopped<Cause>(_: Cause) -> io::Error {
    io::Error::other("its encoder has stopped")
}
