//! The software codec, which the cores must equal.

use gatepress_golden::{Error, Result};
use std::io::{BufReader, BufWriter, Read, Write};

pub fn compress(max_run: u8, input: &mut dyn Read, output: &mut dyn Write) -> Result<()> {
    let mut output = BufWriter::new(output);
    let mut bytes = BufReader::new(input).bytes().peekable();
    while let Some(byte) = bytes.next() {
        let byte = byte.map_err(Error::Read)?;
        let mut count = 1;
        while count < max_run
            && bytes
                .next_if(|next| matches!(next, Ok(next) if *next == byte))
                .is_some()
        {
            count += 1;
        }
        output.write_all(&[count, byte]).map_err(Error::Write)?;
    }
    output.flush().map_err(Error::Write)
}

/// A count of zero, or a count with no byte, makes a bad file.
pub fn decompress(input: &mut dyn Read, output: &mut dyn Write) -> Result<()> {
    let mut output = BufWriter::new(output);
    let mut bytes = BufReader::new(input).bytes();
    let mut next = || bytes.next().transpose().map_err(Error::Read);
    let (codec, mut offset) = ("rle", 0);
    while let Some(count) = next()? {
        if count == 0 {
            let cause = "a count is zero".to_owned();
            return Err(Error::Corrupt {
                codec,
                offset,
                cause,
            });
        }
        let byte = next()?.ok_or(Error::Truncated {
            codec,
            offset: offset + 1,
            inside: "a pair",
        })?;
        let run = &[byte; 255][..usize::from(count)];
        output.write_all(run).map_err(Error::Write)?;
        offset += 2;
    }
    output.flush().map_err(Error::Write)
}
