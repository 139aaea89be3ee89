//! What a core is sent: one frame for each input, or plain inputs cut into frames of one size.

use crate::io::spool::Spool;
use crate::{Core, Direction, Error, Input, Result};
use gatepress_engine::stream::Source;
use gatepress_golden as golden;
use std::io::{self, Read, Write};
use std::num::NonZeroU64;
use std::ops::Range;
use std::sync::Arc;

/// The frames of a run, in order. Each is made when it is asked for, so a million cost little.
#[derive(Clone, Debug)]
pub struct Frames {
    inputs: Vec<Cut>,
    /// The index of each input's first frame, and then the count of all.
    starts: Vec<usize>,
}

#[derive(Clone, Debug)]
enum Cut {
    Whole(Input),
    Plain(Input, NonZeroU64),
    /// The compressed form of each frame of `Plain`, end to end, and where each starts and ends.
    Packed(Input, NonZeroU64, Input, Arc<[u64]>),
}

impl Frames {
    /// One frame for each input.
    pub fn whole(inputs: &[Input]) -> Self {
        Self::of(inputs.iter().cloned().map(Cut::Whole).collect())
    }

    /// Cuts each plain input into frames of `size` bytes. An input's last frame may be shorter, and
    /// an empty input is one empty frame. For a decoder, the golden codec packs each frame.
    pub fn cut(core: &Core, plain: &[Input], size: NonZeroU64) -> Result<Self> {
        core.kind().codec().check_frame_size(size)?;
        let cut = |input: &Input| match core.kind().direction() {
            Direction::Encode => Ok(Cut::Plain(input.clone(), size)),
            Direction::Decode => pack(core, input, size),
        };
        Ok(Self::of(plain.iter().map(cut).collect::<Result<_>>()?))
    }

    pub fn len(&self) -> usize {
        self.starts[self.inputs.len()]
    }

    pub fn is_empty(&self) -> bool {
        self.inputs.is_empty()
    }

    /// A frame, counted from 0. One that was cut is named for its plain bytes: `paper1[1504..3008]`.
    pub fn get(&self, index: usize) -> Option<Input> {
        let input = self.starts.partition_point(|&start| start <= index) - 1;
        Some(self.inputs.get(input)?.frame(index - self.starts[input]))
    }

    pub fn iter(&self) -> impl Iterator<Item = Input> {
        let frames = |cut| (0..Cut::len(cut)).map(move |index| Cut::frame(cut, index));
        self.inputs.iter().flat_map(frames)
    }

    /// The bytes of all frames together.
    pub fn size(&self) -> u64 {
        let size = |cut: &Cut| match cut {
            Cut::Whole(bytes) | Cut::Plain(bytes, _) | Cut::Packed(_, _, bytes, _) => bytes.size(),
        };
        self.inputs.iter().map(size).sum()
    }

    /// Each input's name, and the indices of its frames.
    pub(crate) fn inputs(&self) -> impl Iterator<Item = (&str, Range<usize>)> {
        let ranges = self.starts.windows(2).map(|pair| pair[0]..pair[1]);
        self.inputs.iter().map(Cut::name).zip(ranges)
    }

    /// The frames of each input alone.
    pub(crate) fn apart(&self) -> Vec<Self> {
        let alone = |cut: &Cut| Self::of(vec![cut.clone()]);
        self.inputs.iter().map(alone).collect()
    }

    pub(crate) fn longest(&self) -> u64 {
        let longest = |cut: &Cut| match cut {
            Cut::Whole(input) => Some(input.size()),
            Cut::Plain(input, size) => Some(input.size().min(size.get())),
            Cut::Packed(.., edges) => edges.windows(2).map(|pair| pair[1] - pair[0]).max(),
        };
        self.inputs.iter().filter_map(longest).max().unwrap_or(0)
    }

    fn of(inputs: Vec<Cut>) -> Self {
        let mut starts = vec![0];
        for cut in &inputs {
            starts.push(starts[starts.len() - 1] + cut.len());
        }
        Self { inputs, starts }
    }
}

impl Source for Frames {
    fn frame_count(&self) -> usize {
        self.len()
    }

    fn open(&self, frame: usize) -> io::Result<Box<dyn Read + '_>> {
        Ok(self.get(frame).ok_or(io::ErrorKind::NotFound)?.open()?)
    }
}

impl Cut {
    fn name(&self) -> &str {
        let (Self::Whole(input) | Self::Plain(input, _) | Self::Packed(input, ..)) = self;
        input.name()
    }

    fn len(&self) -> usize {
        match self {
            Self::Whole(_) => 1,
            Self::Plain(input, size) | Self::Packed(input, size, ..) => input.piece_count(*size),
        }
    }

    fn frame(&self, index: usize) -> Input {
        match self {
            Self::Whole(input) => input.clone(),
            Self::Plain(input, size) => input.piece(*size, index),
            Self::Packed(input, size, packed, edges) => {
                let name = input.piece(*size, index).name().to_owned();
                packed.part(name, edges[index]..edges[index + 1])
            }
        }
    }
}

fn pack(core: &Core, input: &Input, size: NonZeroU64) -> Result<Cut> {
    let mut packed = Spool::new();
    let mut edges = vec![0];
    for index in 0..input.piece_count(size) {
        pack_frame(core, &input.piece(size, index), &mut packed)?;
        edges.push(packed.size());
    }
    let packed = packed.into_input(input.name())?;
    Ok(Cut::Packed(input.clone(), size, packed, edges.into()))
}

fn pack_frame(core: &Core, plain: &Input, output: &mut dyn Write) -> Result<()> {
    let mut reader = plain.open().map_err(|error| plain.unreadable(error))?;
    let packed = (core.kind().codec()).compress(core.options(), &mut reader, output);
    packed.map_err(|error| match error {
        Error::Golden(golden::Error::Read(error)) => plain.unreadable(error),
        Error::Golden(golden::Error::Write(error)) => Error::Scratch(error),
        Error::Golden(error) => {
            let name = plain.name().to_owned();
            Error::Refused { name, error }
        }
        other => other,
    })
}
