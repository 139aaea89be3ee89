//! Cuts a block into items. Each choice is priced with the trees as they stand, so the bytes of a
//! block follow from these rules down to their rounding.

use super::history::PRELOAD_BYTES;
use super::index::PairIndex;
use super::item::{Item, Match, REPEAT_DISTANCES, Trees};
use super::search::{Cost, Offer, best_offer, copy_cost, symbol_cost};

pub(super) struct Parser<'a> {
    /// The preloaded bytes, then the block.
    history: &'a [u8],
    place: usize,
    index: PairIndex,
    /// The pairs that start before this place are in the index.
    indexed: usize,
    copy_limit: u32,
}

impl<'a> Parser<'a> {
    pub fn new(history: &'a [u8], copy_limit: u32) -> Self {
        Self {
            history,
            place: PRELOAD_BYTES,
            index: PairIndex::with_room_for(history),
            indexed: 0,
            copy_limit,
        }
    }

    /// The next item and the bytes that it covers. The caller counts it in `trees`.
    #[inline]
    pub fn next_item(&mut self, trees: &Trees) -> Option<(Item, &'a [u8])> {
        let rest = &self.history[self.place..];
        let &byte = rest.first()?;
        let (item, length) = match self.choose_copy(trees) {
            Some(copy) => (Item::Copy(copy), copy.length as usize),
            None => {
                let mut repeats = REPEAT_DISTANCES.iter();
                let repeat = repeats.position(|back| self.history[self.place - back] == byte);
                (repeat.map_or(Item::Literal(byte), Item::Repeat), 1)
            }
        };
        self.place += length;
        Some((item, &rest[..length]))
    }

    fn choose_copy(&mut self, trees: &Trees) -> Option<Match> {
        self.index_pairs_before(self.place - 1);
        let offer = self.offer_at(0, trees)?;
        // Every look ahead sees this one more pair, however far it looks.
        self.index_pairs_before(self.place);
        if self.is_better_to_wait(offer, trees) {
            return None;
        }
        match offer.copy.length {
            2 if self.is_repeat_cheaper(offer, trees) => None,
            2 | 3 => Some(offer.copy),
            _ => Some(self.shortened(offer, trees).unwrap_or(offer.copy)),
        }
    }

    /// Whether a literal, and then the best copy at the next byte, beat this copy.
    fn is_better_to_wait(&mut self, offer: Offer, trees: &Trees) -> bool {
        self.offer_at(1, trees).is_some_and(|next| {
            let cost = self.literal_cost(0, trees) + next.cost_per_byte() * next.length();
            next.gain >= offer.gain && cost / (next.length() + 1) < offer.cost_per_byte()
        })
    }

    /// Whether a literal and a repeat from two bytes back, in either order, beat this copy of two.
    fn is_repeat_cheaper(&self, offer: Offer, trees: &Trees) -> bool {
        let repeats =
            |ahead| self.history[self.place + ahead] == self.history[self.place + ahead - 2];
        (0..2).find(|&ahead| repeats(ahead)).is_some_and(|ahead| {
            let repeat_cost = symbol_cost(trees, trees.first_repeat_symbol);
            repeat_cost + self.literal_cost(1 - ahead, trees) < offer.cost_per_byte() * 2
        })
    }

    /// This copy without its last byte, if the next copy makes better use of that byte.
    fn shortened(&mut self, offer: Offer, trees: &Trees) -> Option<Match> {
        let length = offer.copy.length as usize;
        let after = self.offer_at(length, trees)?;
        let earlier = self.offer_at(length - 1, trees)?;
        let short = Match {
            length: offer.copy.length - 1,
            distance: offer.copy.distance + 1,
        };
        let is_promising =
            earlier.length() > after.length() && earlier.cost_per_byte() < after.cost_per_byte();
        // One step further back may need a digit that this block's alphabet lacks.
        if !is_promising || short.distance > trees.max_distance {
            return None;
        }
        let rounded_cost = |offer: Offer| offer.cost_per_byte() * offer.length();
        let whole = (rounded_cost(offer) + rounded_cost(after)) / (offer.length() + after.length());
        let cut = (copy_cost(trees, short) + rounded_cost(earlier))
            / (offer.length() - 1 + earlier.length());
        (cut < whole).then_some(short)
    }

    fn offer_at(&mut self, ahead: usize, trees: &Trees) -> Option<Offer> {
        let place = self.place + ahead;
        best_offer(self.history, place, &mut self.index, self.copy_limit, trees)
    }

    fn literal_cost(&self, ahead: usize, trees: &Trees) -> Cost {
        symbol_cost(trees, self.history[self.place + ahead].into())
    }

    #[inline]
    fn index_pairs_before(&mut self, end: usize) {
        for place in self.indexed..end {
            self.index.insert(self.history, place);
        }
        self.indexed = end;
    }
}
