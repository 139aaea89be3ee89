//! Finds the earlier places where a pair of bytes occurred.
//!
//! The format's packer weighs the newest 256 of them at every search. Here each pair's places lie
//! side by side, newest first, each with the four bytes that followed it, so that a search rules
//! out nearly all of them in a few vector compares and never touches the history.

const CANDIDATES: usize = 256;
/// Twice the candidates, so that a full bucket is compacted once in 256 insertions.
const BUCKET_CAPACITY: u32 = 2 * CANDIDATES as u32;
const PAIRS: usize = 1 << 16;

/// The bytes of a match that the index knows about: the pair and its sequel.
pub(super) const INDEXED_BYTES: u32 = 6;

/// A stretch `floor..ceiling` of the arrays, filled downwards; `newest..end` is in use.
#[derive(Clone, Copy, Default)]
struct Bucket {
    floor: u32,
    newest: u32,
    end: u32,
    ceiling: u32,
}

pub(super) struct PairIndex {
    buckets: Vec<Bucket>,
    places: Vec<u32>,
    sequels: Vec<u32>,
}

/// The places of one pair, newest first.
pub(super) struct Candidates<'a> {
    pub places: &'a [u32],
    pub sequels: &'a [u32],
}

#[inline(always)]
fn pair_at(history: &[u8], place: usize) -> usize {
    usize::from(history[place]) << 8 | usize::from(history[place + 1])
}

/// The four bytes after the pair at `place`, the first lowest, and zeros past the end.
#[inline(always)]
pub(super) fn sequel_at(history: &[u8], place: usize) -> u32 {
    let rest = &history[place + 2..];
    match rest.first_chunk() {
        Some(&bytes) => u32::from_le_bytes(bytes),
        None => (rest.iter().rev()).fold(0, |word, &byte| word << 8 | u32::from(byte)),
    }
}

impl PairIndex {
    /// An empty index with room for the pairs of `history`.
    pub fn with_room_for(history: &[u8]) -> Self {
        let mut buckets = vec![Bucket::default(); PAIRS];
        for place in 0..history.len() - 1 {
            buckets[pair_at(history, place)].ceiling += 1;
        }
        let mut floor = 0;
        for bucket in &mut buckets {
            let ceiling = floor + bucket.ceiling.min(BUCKET_CAPACITY);
            *bucket = Bucket {
                floor,
                newest: ceiling,
                end: ceiling,
                ceiling,
            };
            floor = ceiling;
        }
        Self {
            buckets,
            places: vec![0; floor as usize],
            sequels: vec![0; floor as usize],
        }
    }

    #[inline]
    pub fn insert(&mut self, history: &[u8], place: usize) {
        let bucket = &mut self.buckets[pair_at(history, place)];
        if bucket.newest == bucket.floor {
            let kept = (bucket.end - bucket.newest).min(CANDIDATES as u32);
            let source = bucket.newest as usize..(bucket.newest + kept) as usize;
            (bucket.newest, bucket.end) = (bucket.ceiling - kept, bucket.ceiling);
            let target = bucket.newest as usize;
            self.places.copy_within(source.clone(), target);
            self.sequels.copy_within(source, target);
        }
        bucket.newest -= 1;
        self.places[bucket.newest as usize] = place as u32;
        self.sequels[bucket.newest as usize] = sequel_at(history, place);
    }

    /// The candidates for the pair at `place`, none of them more than `reach` back.
    ///
    /// Older ones are forgotten for good. That shows in the output, because the packer looks ahead
    /// and then returns to an earlier place, from which they would have been in reach.
    #[inline]
    pub fn candidates(&mut self, history: &[u8], place: usize, reach: u32) -> Candidates<'_> {
        let bucket = &mut self.buckets[pair_at(history, place)];
        let oldest = (place as u32).saturating_sub(reach);
        if oldest > 0 {
            while bucket.end > bucket.newest && self.places[bucket.end as usize - 1] < oldest {
                bucket.end -= 1;
            }
        }
        let newest = bucket.newest as usize;
        let range = newest..(bucket.end as usize).min(newest + CANDIDATES);
        Candidates {
            places: &self.places[range.clone()],
            sequels: &self.sequels[range],
        }
    }
}

impl Candidates<'_> {
    /// The first candidate from `start` on whose sequel shows that it may match `length` bytes.
    #[inline]
    pub fn next_match(&self, start: usize, sequel: u32, length: u32) -> Option<usize> {
        let compared_bits = 8 * (length.clamp(2, INDEXED_BYTES) - 2);
        let mask = ((1_u64 << compared_bits) - 1) as u32;
        let matches = |other: &u32| (other ^ sequel) & mask == 0;
        let mut at = start;
        // Without an early exit inside a group, the compiler compares it as vectors.
        while let Some(group) = self.sequels[at..].first_chunk::<16>() {
            let mut hits = 0_u16;
            for (lane, other) in group.iter().enumerate() {
                hits |= u16::from(matches(other)) << lane;
            }
            if hits != 0 {
                return Some(at + hits.trailing_zeros() as usize);
            }
            at += group.len();
        }
        Some(at + self.sequels[at..].iter().position(matches)?)
    }
}
