//! A frame, and what the golden codec makes of it.

use crate::{Core, Error, Limited, Result};
use gatepress_golden as golden;
use std::io;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Case {
    pub input: Vec<u8>,
    /// Of a bad frame, what the golden codec wrote before it gave up.
    pub expected: Vec<u8>,
    pub is_bad: bool,
}

impl Case {
    /// Gives none if the output grows past `max_output`: one flipped bit can ask for gigabytes.
    pub fn new(core: &Core, input: Vec<u8>, max_output: u64) -> Result<Option<Self>> {
        let mut expected = Vec::new();
        let mut output = Limited::new(&mut expected, max_output);
        let is_bad = match core.golden(&mut &input[..], &mut output) {
            Ok(()) => false,
            Err(error) if error.is_bad_frame() => true,
            Err(golden::Error::Write(error)) if error.kind() == io::ErrorKind::FileTooLarge => {
                return Ok(None);
            }
            Err(error) => return Err(Error::Golden(error)),
        };
        Ok(Some(Self {
            input,
            expected,
            is_bad,
        }))
    }
}
