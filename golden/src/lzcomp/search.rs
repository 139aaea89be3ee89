//! Finds the copy that saves the most bits at one place.

use super::index::{INDEXED_BYTES, PairIndex, sequel_at};
use super::item::{FAR, Match, Trees};

/// Bits with 16 binary places. The width and the wrapping are part of the format's decisions.
pub(super) type Cost = i32;

/// Literals are priced exactly up to this many, and at their mean beyond.
const PRICED_LITERALS: usize = 32;

/// A copy worth making.
#[derive(Clone, Copy)]
pub(super) struct Offer {
    pub copy: Match,
    /// What it saves against literals; above zero.
    pub gain: Cost,
    pub cost: Cost,
}

impl Offer {
    pub fn length(self) -> Cost {
        self.copy.length as Cost
    }

    pub fn cost_per_byte(self) -> Cost {
        self.cost / self.length()
    }
}

#[inline]
pub(super) fn symbol_cost(trees: &Trees, symbol: usize) -> Cost {
    (trees.main.code_length(symbol) << 16) as Cost
}

#[inline]
pub(super) fn copy_cost(trees: &Trees, copy: Match) -> Cost {
    let (main, lengths, distances) = copy.symbols();
    let length_bits: u32 = lengths.map(|s| trees.length.code_length(s)).sum();
    let distance_bits: u32 = distances.map(|s| trees.distance.code_length(s)).sum();
    symbol_cost(trees, main) + ((length_bits + distance_bits) << 16) as Cost
}

/// The cost of the first bytes of `text` as literals, summed as far as anyone has asked.
struct LiteralCosts<'a> {
    text: &'a [u8],
    sums: [Cost; PRICED_LITERALS + 1],
    summed: usize,
}

impl LiteralCosts<'_> {
    #[inline]
    fn of_first(&mut self, trees: &Trees, length: u32) -> Cost {
        let priced = (length as usize).min(PRICED_LITERALS);
        while self.summed < priced {
            let cost = symbol_cost(trees, self.text[self.summed].into());
            self.sums[self.summed + 1] = self.sums[self.summed] + cost;
            self.summed += 1;
        }
        let (sum, unpriced) = (self.sums[priced], length as Cost - priced as Cost);
        sum.wrapping_add((sum / PRICED_LITERALS as Cost).wrapping_mul(unpriced))
    }
}

/// The shortest copy at `distance` that the packer will weigh against the best so far. The further
/// beyond the best it lies, the longer it has to be.
#[inline]
fn length_to_compete(best: Option<Offer>, distance: u32) -> u32 {
    let against_best = best.map_or(0, |Offer { copy, .. }| {
        copy.length - 1
            + u32::from(distance > 8 * copy.distance)
            + u32::from(distance > 16 * copy.distance)
    });
    against_best.max(2 + u32::from(distance >= FAR))
}

#[inline]
fn common_prefix(a: &[u8], b: &[u8]) -> usize {
    let (a_words, b_words) = (a.as_chunks::<8>().0, b.as_chunks::<8>().0);
    let mut length = 0;
    for (&a, &b) in a_words.iter().zip(b_words) {
        let difference = u64::from_le_bytes(a) ^ u64::from_le_bytes(b);
        if difference != 0 {
            return length + difference.trailing_zeros() as usize / 8;
        }
        length += 8;
    }
    let tails = a[length..].iter().zip(&b[length..]);
    length + tails.take_while(|(a, b)| a == b).count()
}

/// The best copy for the bytes at `place`; among equals, the nearest.
pub(super) fn best_offer(
    history: &[u8],
    place: usize,
    index: &mut PairIndex,
    copy_limit: u32,
    trees: &Trees,
) -> Option<Offer> {
    let text = history.get(place..).filter(|text| text.len() >= 2)?;
    let candidates = index.candidates(history, place, copy_limit);
    let sequel = sequel_at(history, place);
    let mut literals = LiteralCosts {
        text,
        sums: [0; PRICED_LITERALS + 1],
        summed: 0,
    };
    let mut best: Option<Offer> = None;
    // No later candidate can compete with fewer bytes than this, since they only get further away.
    let mut needed = 2;
    let mut next = 0;
    while let Some(found) = candidates.next_match(next, sequel, needed) {
        next = found + 1;
        let source = &history[candidates.places[found] as usize..place];
        let room = source.len().min(text.len()) as u32;
        let indexed = 2 + (candidates.sequels[found] ^ sequel).trailing_zeros() / 8;
        let length = if indexed < INDEXED_BYTES || room <= INDEXED_BYTES {
            indexed.min(room)
        } else if needed > room || source[needed as usize - 1] != text[needed as usize - 1] {
            continue;
        } else {
            common_prefix(source, text) as u32
        };
        let reach = source.len() as u32;
        let distance = reach - length + 1;
        if length >= length_to_compete(best, distance) && distance <= trees.max_distance {
            let copy = Match { length, distance };
            let literal_cost = literals.of_first(trees, length);
            let gain_to_beat = best.map_or(0, |best| best.gain);
            if literal_cost > gain_to_beat {
                let cost = copy_cost(trees, copy);
                let gain = literal_cost - cost;
                if gain > gain_to_beat {
                    best = Some(Offer { copy, gain, cost });
                }
            }
        }
        // A later candidate that is no longer than the best lies at least this far away.
        let best_length = best.map_or(2, |best| best.copy.length);
        needed = length_to_compete(best, reach + 1 - best_length);
    }
    best
}
