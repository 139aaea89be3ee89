//! Generated inputs. Stored hashes depend on every byte of these, so add new ones and change none.

/// The SplitMix64 generator.
pub struct Random(pub u64);

impl Random {
    pub fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    }

    pub fn below(&mut self, bound: usize) -> usize {
        (self.word() % bound as u64) as usize
    }
}

/// Incompressible bytes.
pub fn noise(seed: u64, length: usize) -> Vec<u8> {
    let mut random = Random(seed);
    (0..length).map(|_| random.word() as u8).collect()
}

/// Made-up words, some far more common than others, with a few runs and stray bytes among them.
pub fn prose(seed: u64, length: usize) -> Vec<u8> {
    let mut random = Random(seed);
    let mut words = vec![Vec::new(); 200];
    for word in &mut words {
        for _ in 0..=random.below(8) {
            word.push(b'a' + random.below(26).min(random.below(26)) as u8);
        }
    }
    let mut text = Vec::new();
    while text.len() < length {
        match random.below(40) {
            0 => text.push(random.word() as u8),
            1 => text.resize(text.len() + random.below(60), b'-'),
            _ => {
                let reach = random.below(words.len()) + 1;
                text.extend(&words[random.below(reach)]);
                text.push(b' ');
            }
        }
    }
    text.truncate(length);
    text
}
