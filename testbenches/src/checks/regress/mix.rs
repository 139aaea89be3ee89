//! Where frames come from: the codec's corners, its samples, and pieces of the user's files.

use super::case::Case;
use super::damage;
use crate::catalogue::corners::{below, near_a_power_of_two, of_any_size, one_in, pick};
use crate::{Core, Corners, Direction, Result};
use gatepress_engine::stream::Random;

/// The plain values in the longest of the ordinary frames, as a power of two.
const LONGEST_LOG2: u32 = 11;
const PACKET_BYTES: usize = 1504;
/// How far a frame's output may outgrow the plain bytes that it was made from.
const SPARE_OUTPUT: u64 = 1 << 14;
/// A codec that makes no usable frame in so many tries is sent an empty one.
const TRIES: usize = 16;

pub(crate) struct Mix {
    core: Core,
    /// With none, all plain data comes from the files.
    corners: Option<Corners>,
    samples: Vec<Vec<u8>>,
    files: Vec<Vec<u8>>,
    value_bytes: usize,
}

impl Mix {
    pub fn new(core: &Core) -> Self {
        let codec = core.kind().codec();
        Self {
            core: core.clone(),
            corners: Some(codec.corners()),
            samples: Vec::from_iter(core.samples().into_iter().map(|sample| sample.bytes)),
            files: Vec::new(),
            value_bytes: codec.value_bytes(core.options()),
        }
    }

    /// Frames that share their content, so that a table which kept anything from one shows it.
    pub fn of_one_file(core: &Core, plain: &[u8]) -> Self {
        Self {
            corners: None,
            files: vec![plain.to_vec()],
            ..Self::new(core)
        }
    }

    pub fn add_file(&mut self, plain: Vec<u8>) {
        self.files.push(plain);
    }

    /// The plain bytes in an ordinary frame. Most are few enough for several frames to be in a
    /// pipeline at once.
    pub fn any_length(&self, random: &mut Random) -> usize {
        let values = match random.below(32) {
            0 | 1 => 0,
            2 => PACKET_BYTES / self.value_bytes,
            3..8 => near_a_power_of_two(random, 0, LONGEST_LOG2 - 1),
            _ => of_any_size(random, 1 << LONGEST_LOG2),
        };
        values * self.value_bytes
    }

    pub fn short_length(&self, random: &mut Random, most_values: usize) -> usize {
        below(random, most_values + 1) * self.value_bytes
    }

    pub fn long_length(&self, random: &mut Random) -> usize {
        let corners = self.corners.unwrap_or_default();
        (corners.long_frame)(self.core.options(), random).next_multiple_of(self.value_bytes)
    }

    /// A frame of about `length` plain bytes, or a sample. It may be spoilt.
    pub fn any(&self, random: &mut Random, length: usize) -> Result<Case> {
        let rarity = match self.core.kind().direction() {
            Direction::Encode => 16,
            Direction::Decode => 5,
        };
        self.first_usable(length, || {
            let mut frame = match one_in(random, 32) && !self.samples.is_empty() {
                true => pick(random, &self.samples).clone(),
                false => self.frame(random, length)?,
            };
            if one_in(random, rarity) {
                damage::anywhere(&mut frame, random);
            }
            Some(frame)
        })
    }

    pub fn unspoilt(&self, random: &mut Random, length: usize) -> Result<Case> {
        self.first_usable(length, || self.frame(random, length))
    }

    pub fn spoilt_at(&self, case: &Case, place: usize, random: &mut Random) -> Result<Case> {
        self.first_usable(case.expected.len(), || {
            let mut frame = case.input.clone();
            damage::at(&mut frame, place, random);
            Some(frame)
        })
    }

    /// The frame of no plain bytes.
    pub fn empty(&self) -> Result<Case> {
        self.first_usable(0, || self.core.frame_for(&[]).ok())
    }

    fn first_usable(&self, length: usize, frame: impl FnMut() -> Option<Vec<u8>>) -> Result<Case> {
        let max_output = match self.core.kind().direction() {
            Direction::Encode => u64::MAX,
            Direction::Decode => 2 * length as u64 + SPARE_OUTPUT,
        };
        for frame in std::iter::repeat_with(frame).take(TRIES).flatten() {
            if let Some(case) = Case::new(&self.core, frame, max_output)? {
                return Ok(case);
            }
        }
        let empty = Case::new(&self.core, Vec::new(), u64::MAX)?;
        Ok(empty.unwrap_or_else(|| unreachable!("no output is that long")))
    }

    /// None if the golden codec will not pack what was made up.
    fn frame(&self, random: &mut Random, length: usize) -> Option<Vec<u8>> {
        let options = self.core.options();
        let is_decoder = self.core.kind().direction() == Direction::Decode;
        let takes_a_piece = !self.files.is_empty() && one_in(random, 4);
        let plain = match self.corners.filter(|_| !takes_a_piece) {
            Some(corners) => match corners.packed.filter(|_| is_decoder) {
                Some(packed) => return Some(packed(options, random, length)),
                None => (corners.plain)(options, random, length),
            },
            None => self.piece(random, length).to_vec(),
        };
        match is_decoder {
            true => self.core.frame_for(&plain).ok(),
            false => Some(plain),
        }
    }

    fn piece(&self, random: &mut Random, length: usize) -> &[u8] {
        let file = pick(random, &self.files);
        let values = file.len() / self.value_bytes;
        let count = values.min(length / self.value_bytes);
        let start = below(random, values - count + 1);
        &file[start * self.value_bytes..][..count * self.value_bytes]
    }
}

/// The distances, in frames, at which a tag of a few bits comes round: 2^k, or fewer if some values
/// are kept back. If only empty frames, which overwrite nothing, stand between a frame and its echo,
/// then the echo finds whatever the frame left.
pub(crate) fn echo_distances() -> impl Iterator<Item = usize> {
    (2..usize::BITS).flat_map(|bits| [0, 1, 2].map(|kept| (1 << bits) - kept))
}
