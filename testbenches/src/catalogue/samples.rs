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

impl Sample {
    pub(super) fn new(name: &'static str, bytes: impl Into<Vec<u8>>) -> Self {
        let bytes = bytes.into();
        Self { name, bytes }
    }
}

const TEXT: &str = "A beat moves when valid meets ready. A beat that waits holds still, \
    and a frame that ends starts the next frame afresh. When valid meets ready, a beat moves.\n";

/// Inputs for any codec of bytes, with its own `corners` before the last, which is plain text.
pub(super) fn of_bytes(corners: impl IntoIterator<Item = Sample>) -> Vec<Sample> {
    let mut samples = vec![
        Sample::new("empty", []),
        Sample::new("one-byte", [0xa5]),
        Sample::new("zeros", [0; 40]),
        Sample::new("alternating", b"ab".repeat(12)),
        Sample::new("noise", noise(64)),
    ];
    samples.extend(corners);
    samples.push(Sample::new("text", TEXT));
    samples
}

pub(super) fn noise(length: usize) -> Vec<u8> {
    let mut random = Random::new(length as u64);
    (0..length).map(|_| random.next_u64() as u8).collect()
}
