//! Tells whether a dump's first input frame is wrong only because its start is missing.

use super::frames::Frame;
use crate::io::spool::Spool;
use crate::{Core, Direction, Input, Limited, Result};
use std::io::{self, BufReader, Read};

/// So many bytes do not make sense by chance.
const TELLING_BYTES: u64 = 8;
const MOST_PLAIN_BYTES: u64 = 1 << 28;

/// Whether a right core could have made `output` of a longer frame that ends with `input`. In doubt, it
/// could. Both have ended, and `output_is_whole` if its start is surely in view.
pub(super) fn may_be_tail(
    core: &Core,
    input: &Frame,
    output: &Frame,
    output_is_whole: bool,
) -> Result<bool> {
    let Some(golden) = made_of(&input.bytes, |from, to| core.golden(from, to))?.ok() else {
        return Ok(true);
    };
    let start = output.bytes.start(TELLING_BYTES)?;
    let starts_right =
        start.len() as u64 == TELLING_BYTES && start == golden.start(TELLING_BYTES)?;
    if core.kind().direction() == Direction::Decode {
        let looks_whole = starts_right || golden.size() == output.bytes.size();
        return Ok(!looks_whole || input.bytes.size() < TELLING_BYTES);
    }
    if !output_is_whole && !starts_right || output.end.is_some_and(|(_, bad)| bad) {
        return Ok(true);
    }
    let codec = core.kind().codec();
    match made_of(&output.bytes, |from, to| {
        codec.decompress(core.options(), from, to)
    })? {
        Ok(plain) => {
            is_longer_and_ends_with(&plain, &input.bytes).map_err(|error| plain.unreadable(error))
        }
        Err(is_bad) => Ok(!is_bad),
    }
}

/// What `code` makes of `bytes`, or else whether it failed because they are bad.
fn made_of<E: Into<crate::Error>>(
    bytes: &Input,
    code: impl FnOnce(&mut dyn Read, &mut dyn io::Write) -> std::result::Result<(), E>,
) -> Result<std::result::Result<Input, bool>> {
    let mut reader = bytes.open().map_err(|error| bytes.unreadable(error))?;
    let mut spool = Spool::new();
    let result = code(&mut reader, &mut Limited::new(&mut spool, MOST_PLAIN_BYTES));
    Ok(match result.map_err(Into::into) {
        Ok(()) => Ok(spool.into_input("a frame of the dump")?),
        Err(error) => Err(matches!(error, crate::Error::Golden(error) if error.is_bad_frame())),
    })
}

fn is_longer_and_ends_with(whole: &Input, tail: &Input) -> io::Result<bool> {
    let Some(start @ 1..) = whole.size().checked_sub(tail.size()) else {
        return Ok(false);
    };
    let mut rest = BufReader::new(whole.open()?);
    io::copy(&mut rest.by_ref().take(start), &mut io::sink())?;
    for (ours, theirs) in rest.bytes().zip(BufReader::new(tail.open()?).bytes()) {
        if ours? != theirs? {
            return Ok(false);
        }
    }
    Ok(true)
}
