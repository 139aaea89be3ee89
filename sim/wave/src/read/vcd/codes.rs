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
}

#[inline]
fn short_index(identifier: &[u8]) -> Option<usize> {
    if identifier.len() > 3 {
        return None;
    }
    identifier.iter().try_fold(0, |index, &character| {
        character
            .is_ascii_graphic()
            .then(|| index * 95 + usize::from(character - b' '))
    })
}
