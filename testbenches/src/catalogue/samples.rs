//! Short inputs that need no files.

use gatepress_engine::stream::Random;

/// A named input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sample {
    /// Lower-case letters, digits and dashes.
    pub name: &'static str,
    pub bytes: Vec<u8>,
}

const TEXT: &str = "A beat moves when valid meets ready. A beat that waits holds still, \
    and a frame that ends starts the next frame afresh. When valid meets ready, a beat moves.\n";

impl Sample {
    pub fn new(name: &'static str, bytes: impl Into<Vec<u8>>) -> Self {
        let bytes = bytes.into();
        Self { name, bytes }
    }

    /// Inputs for any codec of bytes, with its own `corners` before the last, which is plain text.
    pub fn of_bytes(corners: impl IntoIterator<Item = Self>) -> Vec<Self> {
        let mut samples = vec![
            Self::new("empty", []),
            Self::new("one-byte", [0xa5]),
            Self::new("zeros", [0; 40]),
            Self::new("alternating", b"ab".repeat(12)),
            Self::new("noise", noise(64)),
        ];
        samples.extend(corners);
        samples.push(Self::new("text", TEXT));
        samples
    }
}

pub(super) fn noise(length: usize) -> Vec<u8> {
    let mut random = Random::new(length as u64);
    (0..length).map(|_| random.next_u64() as u8).collect()
}
