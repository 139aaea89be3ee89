//! Where a core left the golden codec, and what the golden codec was doing there.

use crate::{Core, Direction, Input};
use gatepress_golden::{BitOrder, Token};
use serde::Serialize;
use std::cell::OnceCell;
use std::fmt;
use std::io::{self, Read};

/// A core's first departure from the golden codec. It displays as indented lines, to follow a
/// headline that names the frame and the time.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mismatch {
    /// When the beat at fault moved.
    pub time: u64,
    pub difference: Difference,
    /// The golden token behind the first wrong or missing bit.
    pub token: Option<String>,
}

/// How an output frame differs. Each `offset` counts the frame's output bytes from 0.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, thiserror::Error)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Difference {
    /// `bit` is the wrong bit that the codec wrote first; 0 is the least significant, as in `tdata`.
    #[error("output byte {offset}, bit {bit}: expected {expected:#04x}, got {got:#04x}")]
    WrongByte {
        offset: u64,
        bit: u32,
        expected: u8,
        got: u8,
    },
    #[error("output byte {offset}: the frame ended, but should have {expected_length} bytes")]
    TooShort { offset: u64, expected_length: u64 },
    #[error("output byte {offset}: the frame goes on, but should have ended before it")]
    TooLong { offset: u64 },
    #[error("output byte {offset}: the frame ended with tuser, but the golden codec accepts it")]
    WronglyRejected { offset: u64 },
    #[error("the frame ended without tuser, but {reason}")]
    WronglyAccepted { reason: String },
    #[error("the frame goes on and on, but should have ended with tuser: {reason}")]
    NeverRejected { reason: String },
}

impl Difference {
    pub(super) fn of_bytes(core: &Core, offset: u64, expected: u8, got: u8) -> Self {
        let wrong = expected ^ got;
        let bit = match (core.kind().direction(), core.bit_order()) {
            (Direction::Encode, BitOrder::MostSignificantFirst) => wrong.ilog2(),
            _ => wrong.trailing_zeros(),
        };
        Self::WrongByte {
            offset,
            bit,
            expected,
            got,
        }
    }
}

impl Mismatch {
    pub(super) fn new(core: &Core, input: &Input, time: u64, difference: Difference) -> Self {
        let token = match difference {
            Difference::WrongByte { offset, bit, .. } => {
                token_at(core, input, offset, core.bit_order().position(offset, bit))
            }
            Difference::TooShort { offset, .. } | Difference::WronglyRejected { offset } => {
                token_at(core, input, offset, offset * 8)
            }
            _ => None,
        };
        Self {
            time,
            difference,
            token,
        }
    }
}

impl fmt::Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "  {}", self.difference)?;
        match &self.token {
            Some(token) => write!(f, "\n  golden token: {token}"),
            None => Ok(()),
        }
    }
}

/// Runs the golden codec again, now tracing, up to a decoder's output byte or an encoder's output bit.
fn token_at(core: &Core, input: &Input, byte: u64, bit: u64) -> Option<String> {
    let found = OnceCell::new();
    let mut frame = UntilFound(input.open().ok()?, &found);
    // The error, if any, is that of the reader which the token has cut off.
    let _ = core.trace(&mut frame, &mut |token: &Token| {
        let is_behind_it = match core.kind().direction() {
            Direction::Encode => token.code_bits.contains(&bit),
            Direction::Decode => token.plain_bytes.contains(&byte),
        };
        if is_behind_it {
            found.get_or_init(|| token.meaning.to_string());
        }
    });
    found.into_inner()
}

struct UntilFound<'a, R>(R, &'a OnceCell<String>);

impl<R: Read> Read for UntilFound<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.1.get() {
            Some(_) => Err(io::Error::other("the token is found")),
            None => self.0.read(buffer),
        }
    }
}
