//! Writes blocks item by item, to reach what no packer would choose.

use gatepress_golden::ahuff;

/// The trees, in the order of [`Block::symbols`]' indices.
const ITEM: usize = 0;
const LENGTH: usize = 1;
const DISTANCE: usize = 2;

#[derive(Clone, Default)]
pub struct Block {
    has_runs: bool,
    lacks_flag: bool,
    length: u32,
    claimed_length: Option<u32>,
    /// A tree and a symbol. A negative item symbol counts from the end of its alphabet.
    symbols: Vec<(usize, i32)>,
}

impl Block {
    pub fn with_runs() -> Self {
        Self {
            has_runs: true,
            ..Self::default()
        }
    }

    pub fn of_mtx_v1(mut self) -> Self {
        self.lacks_flag = true;
        self
    }

    /// The bytes that the items so far make, before runs are expanded.
    pub fn length(&self) -> u32 {
        self.length
    }

    /// Puts this length in the header, whatever the items make.
    pub fn claiming(mut self, length: u32) -> Self {
        self.claimed_length = Some(length);
        self
    }

    pub fn literals(mut self, bytes: &[u8]) -> Self {
        self.symbols
            .extend(bytes.iter().map(|&byte| (ITEM, byte.into())));
        self.length += bytes.len() as u32;
        self
    }

    /// The byte 2, 4 or 6 back.
    pub fn repeat(mut self, back: i32) -> Self {
        self.symbols.push((ITEM, back / 2 - 4));
        self.length += 1;
        self
    }

    /// `length` bytes, the first of them `reach` back.
    pub fn copy(self, reach: u32, length: u32) -> Self {
        self.padded_copy(reach, length, 1)
    }

    /// A copy whose length has zeros in front, up to `length_digits` digits.
    pub fn padded_copy(mut self, reach: u32, length: u32, length_digits: u32) -> Self {
        let distance = reach - length + 1;
        let shortest = if distance >= 512 { 3 } else { 2 };
        let mut lengths = digits(length - shortest, 2, length_digits);
        lengths
            .iter_mut()
            .rev()
            .skip(1)
            .for_each(|digit| *digit += 4);
        let distances = digits(distance - 1, 3, 1);
        let opening = 256 + 8 * (distances.len() as i32 - 1) + lengths.remove(0);
        self.symbols.push((ITEM, opening));
        self.symbols
            .extend(lengths.into_iter().map(|digit| (LENGTH, digit)));
        self.symbols
            .extend(distances.into_iter().map(|digit| (DISTANCE, digit)));
        self.length += length;
        self
    }

    /// Grows to `length` bytes by copying the last `period` bytes, then twice as many, and so on.
    pub fn doubled_to(mut self, period: u32, length: u32) -> Self {
        let mut reach = period;
        while self.length < length {
            let step = reach.min(length - self.length);
            // Only a near copy can be short, and a far one needs more digits than a block may have.
            self = match step {
                1 | 2 => self.literals(&[0xee]),
                _ if step < reach => self.copy(step, step),
                _ => self.copy(reach, step),
            };
            reach *= 2;
        }
        self
    }

    pub fn bytes(&self) -> Vec<u8> {
        let length = self.claimed_length.unwrap_or(self.length);
        let distance_digits = (1..).find(|digits| 8u32.pow(*digits) >= length).unwrap();
        let alphabets = [259 + 8 * distance_digits, 8, 8];
        let mut codes = [ITEM, LENGTH, DISTANCE].map(|tree| {
            let own = self.symbols.iter().filter(|(owner, _)| *owner == tree);
            codes(alphabets[tree], own.map(|(_, symbol)| *symbol)).into_iter()
        });
        let mut bits = Vec::from_iter((!self.lacks_flag).then_some(self.has_runs));
        bits.extend((0..24).rev().map(|bit| length >> bit & 1 == 1));
        for &(tree, _) in &self.symbols {
            bits.extend(codes[tree].next().unwrap());
        }
        let byte = |bits: &[bool]| {
            (0..)
                .zip(bits)
                .map(|(at, &bit)| u8::from(bit) << (7 - at))
                .sum()
        };
        bits.chunks(8).map(byte).collect()
    }
}

/// At least `least` digits of `width` bits, the highest first.
fn digits(value: u32, width: u32, least: u32) -> Vec<i32> {
    let count = (u32::BITS - value.leading_zeros())
        .div_ceil(width)
        .max(least);
    let digit = |place: u32| (value >> (width * place)) as i32 % (1 << width);
    (0..count).rev().map(digit).collect()
}

/// The code of each symbol in turn. The `ahuff` codec's tree is the same as each of LZCOMP's.
fn codes(alphabet: u32, symbols: impl Iterator<Item = i32>) -> Vec<Vec<bool>> {
    let options = ahuff::Options::new(alphabet).unwrap();
    let spell = |symbol: i32| {
        let bytes = symbol.rem_euclid(alphabet as i32).to_le_bytes();
        bytes.into_iter().take(options.symbol_bytes())
    };
    let (plain, mut file) = (Vec::from_iter(symbols.flat_map(spell)), Vec::new());
    ahuff::compress(&options, &plain[..], &mut file).unwrap();
    let bit = |at: u64| file[at as usize / 8] >> (7 - at % 8) & 1 == 1;
    let mut codes = Vec::new();
    ahuff::trace_compress(&options, &plain[..], |token| {
        codes.push(token.code_bits.clone().map(bit).collect());
    })
    .unwrap();
    codes
}
