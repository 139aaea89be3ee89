//! How the values of all lanes lie side by side in memory.

use std::fmt;

/// A bit for each lane, the first lane's lowest.
pub type Mask = u32;

/// The most lanes of any instruction set.
pub(crate) const MOST_LANES: usize = Mask::BITS as usize;

/// A cache line, which is also the widest vector.
pub(super) const LINE: usize = 64;

/// The vector instructions that lanes can run on, the narrowest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum InstructionSet {
    Avx2,
    Avx512,
}

impl InstructionSet {
    /// Those that this processor has, the fastest first.
    pub fn found() -> Vec<Self> {
        #[cfg(all(target_arch = "x86_64", unix))]
        {
            use std::arch::is_x86_feature_detected as has;
            let avx2 = has!("avx2") && has!("bmi1");
            let avx512 = avx2 && has!("avx512f") && has!("avx512bw") && has!("avx512dq");
            let sets = [(avx512, Self::Avx512), (avx2, Self::Avx2)];
            (sets.into_iter().filter_map(|(has, set)| has.then_some(set))).collect()
        }
        #[cfg(not(all(target_arch = "x86_64", unix)))]
        Vec::new()
    }

    /// How many runs go side by side: as many as one vector has elements of 16 bits.
    pub(super) fn lanes(self) -> usize {
        self.vector_bytes() / 2
    }

    pub(super) fn vector_bytes(self) -> usize {
        match self {
            Self::Avx2 => 32,
            Self::Avx512 => 64,
        }
    }
}

impl fmt::Display for InstructionSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Avx2 => "AVX2",
            Self::Avx512 => "AVX-512",
        })
    }
}

/// What one lane's value takes in a vector. x86 can neither shift nor multiply bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Element {
    U16,
    U32,
    U64,
}

impl Element {
    /// The smallest that has these many bits, or else the largest.
    pub fn holding(bits: u32) -> Self {
        match bits {
            0..=16 => Self::U16,
            17..=32 => Self::U32,
            _ => Self::U64,
        }
    }

    /// How many vectors it takes to hold all lanes.
    pub fn vectors(self) -> usize {
        1 << self as usize
    }

    pub fn bytes(self) -> usize {
        2 << self as usize
    }

    pub fn bits(self) -> u32 {
        16 << self as u32
    }
}

/// One word of every lane.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Row {
    pub offset: usize,
    /// None for a word of one bit, whose row is a [`Mask`].
    pub element: Option<Element>,
}

impl Row {
    #[inline(always)]
    pub fn mask(self, rows: &[u8]) -> Mask {
        Mask::from_le_bytes(read(rows, self.offset))
    }

    #[inline(always)]
    pub fn set_mask(self, rows: &mut [u8], mask: Mask) {
        write(rows, self.offset, mask.to_le_bytes());
    }

    #[inline(always)]
    pub fn get(self, rows: &[u8], lane: usize) -> u64 {
        match self.element {
            None => u64::from(self.mask(rows) >> lane & 1),
            Some(Element::U16) => u16::from_le_bytes(read(rows, self.offset + 2 * lane)).into(),
            Some(Element::U32) => u32::from_le_bytes(read(rows, self.offset + 4 * lane)).into(),
            Some(Element::U64) => u64::from_le_bytes(read(rows, self.offset + 8 * lane)),
        }
    }

    /// Drops the bits of `value` that the element lacks.
    #[inline(always)]
    pub fn set(self, rows: &mut [u8], lane: usize, value: u64) {
        match self.element {
            None => {
                let others = self.mask(rows) & !(1 << lane);
                self.set_mask(rows, others | (value as Mask & 1) << lane);
            }
            Some(Element::U16) => write(rows, self.offset + 2 * lane, (value as u16).to_le_bytes()),
            Some(Element::U32) => write(rows, self.offset + 4 * lane, (value as u32).to_le_bytes()),
            Some(Element::U64) => write(rows, self.offset + 8 * lane, value.to_le_bytes()),
        }
    }
}

#[inline(always)]
fn read<const N: usize>(bytes: &[u8], offset: usize) -> [u8; N] {
    let mut part = [0; N];
    part.copy_from_slice(&bytes[offset..offset + N]);
    part
}

#[inline(always)]
fn write<const N: usize>(bytes: &mut [u8], offset: usize, part: [u8; N]) {
    bytes[offset..offset + N].copy_from_slice(&part);
}

/// The lanes whose bits are set, in rising order.
#[inline(always)]
pub(crate) fn lanes_of(mut mask: Mask) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (mask != 0).then(|| mask.trailing_zeros() as usize)?;
        mask &= mask - 1;
        Some(lane)
    })
}

/// The memory of rows, constants and temporaries, as it is before the first cycle.
pub(super) struct Rows {
    pub set: InstructionSet,
    pub image: Vec<u8>,
    /// Masks share cache lines. This is the next free place in the latest.
    next_mask: usize,
}

impl Rows {
    pub fn new(set: InstructionSet) -> Self {
        Self {
            set,
            image: Vec::new(),
            next_mask: 0,
        }
    }

    pub fn add(&mut self, element: Option<Element>) -> Row {
        let offset = match element {
            Some(element) => self.reserve(element.vectors() * self.set.vector_bytes()),
            None => {
                if self.next_mask.is_multiple_of(LINE) {
                    self.next_mask = self.reserve(LINE);
                }
                self.next_mask += size_of::<Mask>();
                self.next_mask - size_of::<Mask>()
            }
        };
        Row { offset, element }
    }

    /// A row for words of `width` bits.
    pub fn add_for(&mut self, width: usize) -> Row {
        self.add((width > 1).then(|| Element::holding(width as u32)))
    }

    fn reserve(&mut self, bytes: usize) -> usize {
        let offset = self.image.len().next_multiple_of(bytes.min(LINE));
        self.image.resize(offset + bytes, 0);
        offset
    }
}
