//! The machine words that a cycle reads and writes, and how a value is cut into them.

/// Up to 64 bits of every word of a memory.
///
/// One spare entry follows the last, so that a disabled write needs no branch: it goes there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Table {
    /// The state word at which it starts.
    pub start: usize,
    pub entries: usize,
    pub width: usize,
}

impl Table {
    pub fn entry_bytes(self) -> usize {
        self.width.div_ceil(8).next_power_of_two()
    }

    pub fn words(self) -> usize {
        ((self.entries + 1) * self.entry_bytes()).div_ceil(8)
    }

    pub fn set(self, state: &mut [u64], entry: usize, value: u64) {
        let byte = entry * self.entry_bytes();
        state[self.start + byte / 8] |= ((value & low_bits(self.width)) << (byte % 8 * 8)).to_le();
    }
}

/// Something that a cycle reads or writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Place {
    /// A word of the caller's values.
    Pin(usize),
    /// A word of the state.
    Register(usize),
    Table(Table),
}

/// The widths of the 64-bit pieces of a value, the lowest first.
pub(crate) fn limb_widths(width: usize) -> impl Iterator<Item = usize> {
    (0..width).step_by(64).map(move |low| (width - low).min(64))
}

/// The word whose low `width` bits are one.
pub(crate) fn low_bits(width: usize) -> u64 {
    if width >= 64 {
        u64::MAX
    } else {
        (1 << width) - 1
    }
}
