//! The input port: packs the kept bytes of any beats into full words, at one beat a cycle.
//!
//! ```text
//! s_axis -> [beat] -> [count] -> [place] -> [steer] -> merge -> [buffer] -> output
//!                                 ^-fill-'              ^-[rest]-'
//! ```
//!
//! A kept byte belongs at the count of the frame's bytes before it, modulo `K`. Those places follow one
//! another, so a butterfly of log2 K levels takes every byte there without a clash: it closes the holes
//! and aligns the beat with one set of switches. A last beat that spills into a second word costs a cycle.

use super::word::{Length, Word, keep_of, mask_for};
use crate::stream::buffer::Buffer;
use crate::stream::ports::{AxisIn, Sink, Source};
use gatepress_hdl::prelude::*;

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
struct Stage<const W: usize> {
    valid: Bit,
    last: Bit,
    data: Bits<W>,
}

/// `K` is a power of two. Each level of the butterfly joins pairs of blocks, and a pair goes by the
/// number of the first byte of its upper block: its middle.
#[derive(LogicBlock)]
pub(super) struct Packer<const W: usize, const K: usize> {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: AxisIn<W, K>,
    pub output: Source<Word<W>>,
    /// No beat is taken until this is valid.
    pub awake: Sink<Bit>,
    #[reset(valid = false)]
    beat: DFF<Stage<W>>,
    keep: DFF<Bits<K>>,
    #[reset(valid = false)]
    counted: DFF<Stage<W>>,
    kept: DFF<Length>,
    /// For each middle from 1 up, the kept bytes in its lower block.
    lower_kept: Vec<DFF<Length>>,
    /// The frame's bytes before the counted beat, modulo `K`.
    #[reset]
    fill: DFF<Length>,
    #[reset(valid = false)]
    placed: DFF<Stage<W>>,
    /// For each middle from 1 up, the place of the first kept byte from there on.
    places: Vec<DFF<Length>>,
    placed_start: DFF<Length>,
    placed_end: DFF<Length>,
    #[reset(valid = false)]
    steered: DFF<Stage<W>>,
    /// The bytes of the next word that come from `rest`.
    from_rest: DFF<Bits<K>>,
    /// The bytes of `rest` and of the steered beat together.
    total: DFF<Length>,
    /// The bytes that have not made a word yet.
    rest: Vec<DFF<Bits<8>>>,
    /// `rest` is the frame's last word, and has `spilt` bytes.
    #[reset]
    has_spilt: DFF<Bit>,
    spilt: DFF<Length>,
    buffer: Buffer<Word<W>>,
}

impl<const W: usize, const K: usize> Default for Packer<W, K> {
    fn default() -> Self {
        let middles = || Vec::from_iter((1..K).map(|_| DFF::default()));
        with_defaults!(Packer {
            lower_kept: middles(),
            places: middles(),
            rest: Vec::from_iter((0..K).map(|_| DFF::default())),
        })
    }
}

/// The middles of the pairs of blocks of `2^level` bytes.
fn middle(level: usize, pair: usize) -> usize {
    (2 * pair + 1) << level
}

impl<const W: usize, const K: usize> Logic for Packer<W, K> {
    #[hdl_gen]
    fn update(&mut self) {
        let advance = self.buffer.input.ready.val() && !self.has_spilt.q.val();
        self.s_axis.tready.next = advance && self.awake.valid.val();
        self.awake.ready.next = false;
        self.output.link(&mut self.buffer.output);

        if advance {
            self.beat.d.next = Stage {
                valid: self.s_axis.tvalid.val() && self.awake.valid.val(),
                last: self.s_axis.tlast.val(),
                data: self.s_axis.tdata.val(),
            };
            self.keep.d.next = self.s_axis.tkeep.val();

            // Count: add up the blocks, from single bytes to the whole beat.
            let mut sums = [bits::<7>(0); K];
            for i in 0..K {
                sums[i] = sums[i].replace_bit(0, self.keep.q.val().get_bit(i));
            }
            for level in 0..clog2(K) {
                for pair in 0..K >> (level + 1) {
                    let (lower, upper) = ((2 * pair) << level, middle(level, pair));
                    self.lower_kept[upper - 1].d.next = sums[lower];
                    sums[lower] = (sums[lower] + sums[upper]) & mask_for(2 << level);
                }
            }
            self.counted.d.next = self.beat.q.val();
            self.kept.d.next = sums[0];

            // Place: go down the same tree. A pair needs its place only modulo its own size.
            let (counted, fill) = (self.counted.q.val(), self.fill.q.val());
            let mut places = [fill; K];
            for step in 0..clog2(K) {
                let level = clog2(K) - 1 - step;
                for pair in 0..K >> (level + 1) {
                    let (lower, upper) = ((2 * pair) << level, middle(level, pair));
                    let place = places[lower] + self.lower_kept[upper - 1].q.val();
                    places[upper] = place & mask_for(1 << level);
                    self.places[upper - 1].d.next = places[upper];
                }
            }
            let end = (fill + self.kept.q.val()) & mask_for(K);
            self.placed.d.next = counted;
            self.placed_start.d.next = fill;
            self.placed_end.d.next = end;
            if counted.valid {
                self.fill.d.next = if counted.last {
                    bits(0)
                } else {
                    end & (K as u64 - 1)
                };
            }

            // Steer: the upper block's bytes start at its place, and the lower block's end there.
            let placed = self.placed.q.val();
            let mut bytes = [bits::<8>(0); K];
            for i in 0..K {
                bytes[i] = placed.data.get_bits::<8>(8 * i);
            }
            for level in 0..clog2(K) {
                for pair in 0..K >> (level + 1) {
                    let (lower, upper) = ((2 * pair) << level, middle(level, pair));
                    let place = self.places[upper - 1].q.val();
                    for i in 0..1usize << level {
                        let wraps = (place & ((1u64 << level) - 1)) > i as u64;
                        let (low, high) = (bytes[lower + i], bytes[upper + i]);
                        let stays = place.get_bit(level) != wraps;
                        bytes[lower + i] = if stays { low } else { high };
                        bytes[upper + i] = if stays { high } else { low };
                    }
                }
            }
            self.steered.d.next = placed;
            for i in 0..K {
                self.steered.d.next.data.set_bits::<8>(8 * i, bytes[i]);
            }
            self.from_rest.d.next = keep_of::<K>(self.placed_start.q.val());
            self.total.d.next = self.placed_end.q.val();
        }

        // Merge.
        let (steered, total) = (self.steered.q.val(), self.total.q.val());
        let (has_spilt, takes) = (self.has_spilt.q.val(), advance && steered.valid);
        let is_full = total.get_bit(clog2(K));
        let over = total & (K as u64 - 1);
        let spills = is_full && over.any();
        let mut data = steered.data;
        for i in 0..K {
            let is_old = self.from_rest.q.val().get_bit(i);
            let (old, new) = (self.rest[i].q.val(), steered.data.get_bits::<8>(8 * i));
            data.set_bits::<8>(8 * i, if is_old || has_spilt { old } else { new });
            if takes && (is_full || !is_old) {
                self.rest[i].d.next = new;
            }
        }
        self.buffer.input.valid.next = has_spilt || (steered.valid && (is_full || steered.last));
        self.buffer.input.data.next = Word {
            data,
            length: if has_spilt {
                self.spilt.q.val()
            } else if is_full {
                K.to_bits()
            } else {
                over
            },
            last: has_spilt || (steered.last && !spills),
            bad: false,
        };
        if self.buffer.input.ready.val() {
            self.has_spilt.d.next = takes && steered.last && spills;
            self.spilt.d.next = over;
        }
    }
}
