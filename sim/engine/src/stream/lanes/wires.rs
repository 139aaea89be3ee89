//! The rows of the stream ports.

use crate::Lanes;
use crate::lanes::{Mask, Row};
use crate::stream::ports::{Ports, Side};

pub(super) struct Wires {
    pub rst: Row,
    pub input: Stream,
    pub output: Stream,
    pub user: Row,
    /// Where the feeder puts the input.
    words: Side,
}

pub(super) struct Stream {
    pub valid: Row,
    pub ready: Row,
    /// A row for every 64 bits.
    pub data: Vec<Row>,
    pub keep: Row,
    pub last: Row,
}

impl Wires {
    pub fn new(engine: &Lanes, ports: &Ports) -> Self {
        let stream = |side: Side| Stream {
            valid: engine.row(side.valid),
            ready: engine.row(side.ready),
            data: Vec::from_iter(
                (0..side.beat_bytes.div_ceil(8)).map(|word| engine.row(side.data_low + word)),
            ),
            keep: engine.row(side.keep),
            last: engine.row(side.last),
        };
        Self {
            rst: engine.row(ports.rst),
            input: stream(ports.input),
            output: stream(ports.output),
            user: engine.row(ports.output_user),
            words: ports.input,
        }
    }

    /// Sets one lane's `tdata` and `tkeep` from `values`, and gives its bits of `tvalid` and `tlast`.
    #[inline(always)]
    pub fn put(&self, rows: &mut [u8], lane: usize, values: &[u64]) -> (Mask, Mask) {
        for (row, &word) in self.input.data.iter().zip(&values[self.words.data_low..]) {
            row.set(rows, lane, word);
        }
        self.input.keep.set(rows, lane, values[self.words.keep]);
        let bit = |word: usize| (values[word] as Mask) << lane;
        (bit(self.words.valid), bit(self.words.last))
    }

    /// Sets one lane's `tdata` to a full beat of up to 128 bits. A design ignores what its port lacks.
    #[inline(always)]
    pub fn put_full(&self, rows: &mut [u8], lane: usize, data: u128) {
        self.input.data[0].set(rows, lane, data as u64);
        if let Some(high) = self.input.data.get(1) {
            high.set(rows, lane, (data >> 64) as u64);
        }
        self.input.keep.set(rows, lane, u64::MAX);
    }

    /// Copies one lane's output `tdata`, in whole words.
    #[inline(always)]
    pub fn get(&self, rows: &[u8], lane: usize, bytes: &mut [u8]) {
        for (row, slot) in self.output.data.iter().zip(bytes.as_chunks_mut().0) {
            *slot = row.get(rows, lane).to_le_bytes();
        }
    }
}
