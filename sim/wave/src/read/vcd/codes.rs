//! Numbers a VCD file's identifier codes. Every value change looks one up.

use rustc_hash::FxHashMap;

#[derive(Default)]
pub(super) struct Codes {
    /// Indexed by [`short_index`]; nearly all tools stay within three characters.
    short: Vec<Option<u32>>,
    long: FxHashMap<Vec<u8>, u32>,
    count: u32,
}

impl Codes {
    pub fn declare(&mut self, identifier: &[u8]) -> usize {
        let code = *match short_index(identifier) {
            Some(index) => {
                self.short.resize(self.short.len().max(index + 1), None);
                self.short[index].get_or_insert(self.count)
            }
            None => self.long.entry(identifier.to_vec()).or_insert(self.count),
        };
        self.count += u32::from(code == self.count);
        code as usize
    }

    #[inline]
    pub fn find(&self, identifier: &[u8]) -> Option<usize> {
        let code = match short_index(identifier) {
            Some(index) => (*self.short.get(index)?)?,
            None => *self.long.get(identifier)?,
        };
        Some(code as usize)
    }

    /// The code and the length of a short identifier that starts `text` and ends in white space.
    #[inline]
    pub fn find_leading(&self, text: [u8; 4]) -> Option<(usize, usize)> {
        let text = u32::from_le_bytes(text);
        let is_space = !(((text & 0x7f7f_7f7f) + 0x5f5f_5f5f) | text) & 0x8080_8080;
        let length = is_space.trailing_zeros() / 8;
        let mask = 1u32.checked_shl(8 * length)? - 1;
        // Past `~`, a character is none of the 94.
        if (text | text.wrapping_add(0x0101_0101)) & mask & 0x8080_8080 != 0 {
            return None;
        }
        let digits = (text.wrapping_sub(0x2020_2020) & mask).to_le_bytes();
        let [low, middle, high, _] = digits.map(usize::from);
        let code = (*self.short.get(low + 95 * (middle + 95 * high))?)?;
        Some((code as usize, length as usize))
    }
}

#[inline]
fn short_index(identifier: &[u8]) -> Option<usize> {
    if identifier.len() > 3 {
        return None;
    }
    identifier.iter().rev().try_fold(0, |index, &character| {
        character
            .is_ascii_graphic()
            .then(|| index * 95 + usize::from(character - b' '))
    })
}
