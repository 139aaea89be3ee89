//! The parse of `lzcomp-enc`: one look in each of two tables at every place, and no prices.
//!
//! What a table holds depends on the bytes alone, and never on the items chosen. That is what lets
//! hardware look ahead at one byte a cycle.

use super::item::{Item, Match};

/// The bytes that a source must share with its place, and so the shortest copy.
const OPENING: usize = 3;
/// A source from the table of short keys pays only while its distance has three digits.
const SHORT_REACH: usize = 512;
/// A slot is the exclusive or of the key, shifted right by each of these.
const HASH_SHIFTS: [u32; 6] = [0, 4, 9, 15, 22, 30];

/// Remembers the newest place of each key, as far as its slots tell keys apart.
struct Table {
    key_bytes: usize,
    reach: usize,
    places: Vec<Option<u32>>,
    /// The places before this one have been entered.
    entered: usize,
}

impl Table {
    fn new(key_bytes: usize, most_slots: usize, reach: usize, block: &[u8]) -> Self {
        Self {
            key_bytes,
            reach,
            places: vec![None; block.len().next_power_of_two().min(most_slots)],
            entered: 0,
        }
    }

    #[inline]
    fn slot(&self, key: &[u8]) -> usize {
        let word = (key.iter().rev()).fold(0, |word, &byte| word << 8 | u64::from(byte));
        let hash = (HASH_SHIFTS.iter()).fold(0, |hash, shift| hash ^ word >> shift);
        hash as usize & (self.places.len() - 1)
    }

    /// Where a copy to `place` could start. Places must be asked for in order.
    #[inline]
    fn source(&mut self, block: &[u8], place: usize) -> Option<usize> {
        let key_at = |place: usize| block.get(place..place + self.key_bytes);
        let key = key_at(place)?;
        while self.entered + OPENING <= place {
            let earlier = key_at(self.entered)?;
            // Only a run's first place is entered, since a copy from there can be the longest.
            if self.entered == 0 || key_at(self.entered - 1) != Some(earlier) {
                let slot = self.slot(earlier);
                self.places[slot] = Some(self.entered as u32);
            }
            self.entered += 1;
        }
        let source = self.places[self.slot(key)]? as usize;
        is_source(block, source, place, self.reach).then_some(source)
    }
}

#[inline]
fn is_source(block: &[u8], source: usize, place: usize, reach: usize) -> bool {
    place - source <= reach && block[place..].starts_with(&block[source..source + OPENING])
}

pub(super) struct FastParser<'a> {
    block: &'a [u8],
    place: usize,
    copy_limit: usize,
    short_keys: Table,
    long_keys: Table,
    /// The source of the last item, if that was a copy that ran into its own output.
    overtaken: Option<usize>,
}

impl<'a> FastParser<'a> {
    pub fn new(block: &'a [u8], copy_limit: u32) -> Self {
        let copy_limit = copy_limit as usize;
        Self {
            block,
            place: 0,
            copy_limit,
            short_keys: Table::new(3, 1 << 10, SHORT_REACH, block),
            long_keys: Table::new(5, 1 << 13, copy_limit, block),
            overtaken: None,
        }
    }

    /// The next item and the bytes that it covers.
    #[inline]
    pub fn next_item(&mut self) -> Option<(Item, &'a [u8])> {
        let rest = &self.block[self.place..];
        let &byte = rest.first()?;
        let (item, length) = match self.choose_source() {
            Some(source) => {
                let behind = &self.block[source..self.place];
                let length = behind.iter().zip(rest).take_while(|(a, b)| a == b).count();
                self.overtaken = (length == behind.len()).then_some(source);
                let copy = Match {
                    length: length as u32,
                    distance: (behind.len() - length + 1) as u32,
                };
                (Item::Copy(copy), length)
            }
            None => (Item::Literal(byte), 1),
        };
        self.place += length;
        Some((item, &rest[..length]))
    }

    fn choose_source(&mut self) -> Option<usize> {
        let (block, place) = (self.block, self.place);
        // Copying from the same source again doubles the length each time, in data that repeats.
        let again = self.overtaken.take();
        again
            .filter(|&source| is_source(block, source, place, self.copy_limit))
            .or_else(|| self.long_keys.source(block, place))
            .or_else(|| match self.long_keys.source(block, place + 1) {
                Some(_) => None,
                None => self.short_keys.source(block, place),
            })
    }
}
