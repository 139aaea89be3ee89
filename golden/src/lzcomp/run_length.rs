//! The run-length pass that comes before LZCOMP proper.
//!
//! Its first byte names the escape. `escape 0` then stands for the escape byte itself, and
//! `escape count byte` for a run.

const SHORTEST_RUN: usize = 4;
const LONGEST_RUN: usize = 255;

/// The packed form of `plain`, if it is under three quarters of the size.
pub(super) fn pack_if_worthwhile(plain: &[u8]) -> Option<Vec<u8>> {
    let budget = plain.len() * 3 / 4;
    // Only bytes in runs can be saved, and this count is far cheaper than packing.
    let repeats = plain.iter().zip(plain.iter().skip(1));
    if plain.len() - repeats.filter(|(a, b)| a == b).count() >= budget {
        return None;
    }
    let escape = rarest_byte(plain);
    let mut packed = vec![escape];
    let runs = plain.chunk_by(|a, b| a == b);
    for run in runs.flat_map(|run| run.chunks(LONGEST_RUN)) {
        if run.len() >= SHORTEST_RUN {
            packed.extend([escape, run.len() as u8, run[0]]);
        } else if run[0] == escape {
            run.iter().for_each(|_| packed.extend([escape, 0]));
        } else {
            packed.extend(run);
        }
    }
    (packed.len() < budget).then_some(packed)
}

/// The lowest of the bytes that occur least.
fn rarest_byte(plain: &[u8]) -> u8 {
    let mut counts = [0_u32; 256];
    for &byte in plain {
        counts[usize::from(byte)] += 1;
    }
    let rarest = (0..=u8::MAX).min_by_key(|&byte| counts[usize::from(byte)]);
    rarest.unwrap_or(0)
}

/// Undoes the pass, a byte at a time.
#[derive(Clone, Copy)]
pub(super) enum Expander {
    NeedsEscape,
    Plain { escape: u8 },
    NeedsCount { escape: u8 },
    NeedsByte { escape: u8, count: u8 },
}

impl Expander {
    /// Takes one packed byte, and gives the byte to write and how often, which may be never.
    #[inline]
    pub fn step(&mut self, byte: u8) -> (u8, u8) {
        let (next, run) = match *self {
            Self::NeedsEscape => (Self::Plain { escape: byte }, (0, 0)),
            Self::Plain { escape } if byte == escape => (Self::NeedsCount { escape }, (0, 0)),
            Self::Plain { .. } => (*self, (byte, 1)),
            Self::NeedsCount { escape } if byte == 0 => (Self::Plain { escape }, (escape, 1)),
            Self::NeedsCount { escape } => {
                let count = byte;
                (Self::NeedsByte { escape, count }, (0, 0))
            }
            Self::NeedsByte { escape, count } => (Self::Plain { escape }, (byte, count)),
        };
        *self = next;
        run
    }

    pub fn is_inside_run(self) -> bool {
        matches!(self, Self::NeedsCount { .. } | Self::NeedsByte { .. })
    }
}
