//! Writes FST: gathers each signal's changes, and writes them as a block every few megabytes.
//!
//! The `fst-writer` crate cannot write the enum tables that give states their names.

use super::fst_blocks::{self, Summary, Track, put_varint};
use super::{Entry, Variable, hierarchy};
use std::io::{self, Seek, SeekFrom, Write};

/// A reader holds one block in memory, and so does the writer.
const BLOCK_BYTES: usize = 4 << 20;

pub(super) struct Encoder<W> {
    out: W,
    header_position: u64,
    summary: Summary,
    /// In the order of the hierarchy, which is how FST numbers signals.
    tracks: Vec<Track>,
    track_of: Vec<usize>,
    /// The times of the block that is being gathered.
    times: Vec<u64>,
    gathered_bytes: usize,
}

impl<W: Write + Seek> Encoder<W> {
    pub fn new(mut out: W, variables: &[Variable]) -> io::Result<Self> {
        let entries = hierarchy(variables);
        let mut summary = Summary::default();
        let mut tracks = Vec::new();
        let mut track_of = vec![0; variables.len()];
        for entry in &entries {
            match *entry {
                Entry::Enter(_) => summary.scopes += 1,
                Entry::Leave => {}
                Entry::Variable(index, variable) => {
                    track_of[index] = tracks.len();
                    tracks.push(Track::new(variable.width));
                }
            }
        }
        summary.signals = tracks.len() as u64;
        let header_position = out.stream_position()?;
        out.write_all(&fst_blocks::header(&summary))?;
        out.write_all(&fst_blocks::geometry(&tracks))?;
        out.write_all(&fst_blocks::names(&entries))?;
        Ok(Self {
            out,
            header_position,
            summary,
            tracks,
            track_of,
            times: Vec::new(),
            gathered_bytes: 0,
        })
    }

    pub fn step(&mut self, time: u64) -> io::Result<()> {
        if self.gathered_bytes >= BLOCK_BYTES {
            self.write_block()?;
        }
        if self.summary.blocks == 0 && self.times.is_empty() {
            self.summary.start = time;
        }
        self.summary.end = time;
        self.times.push(time);
        self.gathered_bytes += size_of::<u64>();
        Ok(())
    }

    /// A change is the count of steps since the last one, with the value or its kind in the low bits.
    pub fn change(&mut self, variable: usize, bits: &[u8]) {
        let track = &mut self.tracks[self.track_of[variable]];
        let step = self.times.len() as u64 - 1;
        let steps = step - std::mem::replace(&mut track.last_step, step);
        let out = &mut track.changes;
        let length_before = out.len();
        match bits {
            [b'x'] => put_varint(out, steps << 4 | 1),
            [bit] => put_varint(out, steps << 2 | u64::from(bit & 1) << 1),
            _ if bits.contains(&b'x') => {
                put_varint(out, steps << 1 | 1);
                out.extend_from_slice(bits);
            }
            _ => {
                put_varint(out, steps << 1);
                let pack = |eight: &[u8]| {
                    let byte = eight.iter().fold(0, |byte, bit| byte << 1 | bit & 1);
                    byte << (8 - eight.len())
                };
                out.extend(bits.chunks(8).map(pack));
            }
        }
        self.gathered_bytes += out.len() - length_before;
        track.value.copy_from_slice(bits);
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.write_block()?;
        let end = self.out.stream_position()?;
        self.out.seek(SeekFrom::Start(self.header_position))?;
        self.out.write_all(&fst_blocks::header(&self.summary))?;
        self.out.seek(SeekFrom::Start(end))?;
        self.out.flush()
    }

    fn write_block(&mut self) -> io::Result<()> {
        let block = fst_blocks::changes(&self.tracks, &self.times);
        self.out.write_all(&block)?;
        self.summary.blocks += 1;
        self.times.clear();
        self.gathered_bytes = 0;
        self.tracks.iter_mut().for_each(Track::start_block);
        Ok(())
    }
}
