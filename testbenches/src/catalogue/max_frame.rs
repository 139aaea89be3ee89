//! `--max-frame`, which every codec with a decoder core has: its option, and its golden side.

use super::entry::Coder;
use super::options::{Options, Value};
use super::samples::Sample;
use super::spec::{OptionKind, OptionScope, OptionSpec};
use gatepress_golden::{Error, Result};
use std::io::{self, Read, Write};

pub(super) const MAX_FRAME: OptionSpec = OptionSpec {
    name: "max-frame",
    help: "A frame that decodes to more bytes than this is bad",
    kind: OptionKind::Size,
    scope: OptionScope::Decoder,
};

/// Frames at a higher limit would be too slow for the simulators that samples must suit.
const LONGEST_SAMPLE: usize = 16 << 10;

/// The limit, if it is given and `specs` has no option of its own by that name.
pub(super) fn given(specs: &[OptionSpec], options: &Options) -> Option<u32> {
    let is_ours = |spec: &OptionSpec| matches!(spec.kind, OptionKind::Size);
    match options.get(MAX_FRAME.name) {
        Some(&Value::Number(bytes)) if specs.iter().any(is_ours) => Some(bytes),
        _ => None,
    }
}

/// Adds plain samples on both sides of the limit, and keeps the last sample good. Each has whole
/// values of `value_bytes`.
pub(super) fn add_corners(samples: &mut Vec<Sample>, limit: u32, value_bytes: usize) {
    let Some(mut last) = samples.pop() else {
        return;
    };
    let longest = limit as usize / value_bytes * value_bytes;
    if longest <= LONGEST_SAMPLE {
        let repeated = |length| Vec::from_iter(last.bytes.iter().copied().cycle().take(length));
        samples.push(Sample::new("at-max-frame", repeated(longest)));
        samples.push(Sample::new(
            "past-max-frame",
            repeated(longest + value_bytes),
        ));
    }
    last.bytes.truncate(longest);
    samples.push(last);
}

/// Runs a decoder, which stops with a bad frame once it has written `limit` bytes and has more.
pub(super) fn decode(
    decoder: Coder,
    options: &Options,
    limit: Option<u32>,
    input: &mut dyn Read,
    output: &mut dyn Write,
) -> Result<()> {
    let Some(limit) = limit else {
        return decoder(options, input, output);
    };
    let mut bounded = Bounded {
        output,
        room: limit as usize,
        overflowed: false,
    };
    let result = decoder(options, input, &mut bounded);
    if bounded.overflowed {
        let cause = format!("it decodes to more than {limit} bytes, which is --max-frame");
        return Err(Error::Limit(cause));
    }
    result
}

struct Bounded<'a> {
    output: &'a mut dyn Write,
    room: usize,
    overflowed: bool,
}

impl Write for Bounded<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.room == 0 && !bytes.is_empty() {
            self.overflowed = true;
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        let count = self.output.write(&bytes[..bytes.len().min(self.room)])?;
        self.room -= count;
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}
