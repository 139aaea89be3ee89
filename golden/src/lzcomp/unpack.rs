//! Reads a block, and decides whether it is good.

use std::io::{self, Read, Write};

use super::MAX_BLOCK_BYTES;
use super::history::{PRELOAD_BYTES, least_window, preloaded};
use super::item::{FIRST_COPY_SYMBOL, Item, MORE_DIGITS, Match, REPEAT_DISTANCES, Trees};
use super::run_length::Expander;
use super::tokens::Tokens;
use crate::io::{BitReader, ByteWriter, MSB_FIRST};
use crate::trace::{Tracer, compiled};
use crate::{Error, Result, Token};

const CODEC: &str = "lzcomp";
/// Enough for any block. Endless leading zeros would overflow the length tree's weights.
const MAX_LENGTH_DIGITS: u32 = 12;

/// What an unpacker must be told, since the block does not say. The default is that of
/// [`decompress`](super::decompress).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Dialect {
    /// A copy that starts further back is refused.
    pub window_bytes: u32,
    /// The block is of MTX version 1, so it has no run-length flag.
    pub mtx_v1: bool,
}

impl Default for Dialect {
    fn default() -> Self {
        Self::new(u32::MAX, false)
    }
}

impl Dialect {
    /// A dialect with these fields.
    pub fn new(window_bytes: u32, mtx_v1: bool) -> Self {
        Self {
            window_bytes,
            mtx_v1,
        }
    }

    /// Unpacks one block.
    pub fn decompress(self, mut input: impl Read, mut output: impl Write) -> Result<()> {
        decode(self, &mut input, &mut output, None)
    }

    /// Reports the tokens of a block.
    pub fn trace(self, mut input: impl Read, mut on_token: impl FnMut(&Token)) -> Result<()> {
        decode(self, &mut input, &mut io::sink(), Some(&mut on_token))
    }

    /// The least `window_bytes` that takes every copy of a block. Of a damaged block, it counts the
    /// copies before the damage.
    pub fn window_needed(self, input: impl Read) -> Result<u32> {
        Block::open(self, input)?.0.farthest_reach()
    }
}

compiled! {
    fn decode(dialect: Dialect) = unpack;
}

fn unpack<T: Tracer>(
    dialect: Dialect,
    input: impl Read,
    mut output: impl Write,
    tracer: T,
) -> Result<()> {
    let (mut block, has_runs) = Block::open(dialect, input)?;
    let length = (block.end - PRELOAD_BYTES) as u32;
    let tokens = Tokens::after_header(tracer, block.input.position(), has_runs, length);
    let mut runs = has_runs.then(|| Runs {
        expander: Expander::NeedsEscape,
        output: ByteWriter::new(&mut output),
    });
    let result = block.read_all(&mut runs, tokens);
    if let Some(runs) = runs {
        return runs.output.finish_after(result);
    }
    drop(runs);
    let plain = &block.history[PRELOAD_BYTES..];
    if let Err(Error::Truncated { .. }) = result {
        // The truncation is the error to report.
        let _ = output.write_all(plain);
    }
    result?;
    let written = output.write_all(plain);
    written.and_then(|()| output.flush()).map_err(Error::Write)
}

struct Block<R> {
    input: BitReader<R, MSB_FIRST>,
    trees: Trees,
    history: Vec<u8>,
    /// The length of `history` once the block is whole.
    end: usize,
    window_bytes: u32,
}

impl<R: Read> Block<R> {
    /// Reads the header, and tells whether the block has runs.
    fn open(dialect: Dialect, input: R) -> Result<(Self, bool)> {
        let mut input = BitReader::new(input);
        let has_runs = !dialect.mtx_v1 && input.take(1)? == 1;
        let length = input.take(24)?;
        refuse_overrun(&input, "the header")?;
        let block = Self {
            input,
            trees: Trees::for_block(length),
            // It grows with what is decoded, so a header alone cannot claim memory.
            history: preloaded(),
            end: PRELOAD_BYTES + length as usize,
            window_bytes: dialect.window_bytes,
        };
        Ok((block, has_runs))
    }

    /// Reads on with any window, to the end of the block or to its first damage.
    #[cold]
    fn farthest_reach(&mut self) -> Result<u32> {
        self.window_bytes = u32::MAX;
        let mut farthest = 0;
        while self.history.len() < self.end {
            let item = self.read_item();
            let reach = match item.and_then(|item| self.apply(item).map(|()| item)) {
                Ok(Item::Copy(copy)) => copy.reach(),
                Ok(_) => 0,
                Err(error) if error.is_bad_frame() => break,
                Err(error) => return Err(error),
            };
            farthest = farthest.max(reach);
        }
        Ok(farthest)
    }

    fn read_all(
        &mut self,
        runs: &mut Option<Runs<impl Write>>,
        mut tokens: Tokens<impl Tracer>,
    ) -> Result<()> {
        while self.history.len() < self.end {
            let start = self.history.len();
            let item = self.read_item()?;
            self.apply(item)?;
            let bytes = &self.history[start..];
            let plain_bytes = match runs {
                Some(runs) => runs.expand(bytes)?,
                None => bytes.len() as u64,
            };
            tokens.item(item, self.input.position(), plain_bytes);
        }
        if runs.as_ref().is_some_and(|r| r.expander.is_inside_run()) {
            return Err(self.corrupt("the block ends inside a run".into()));
        }
        self.check_end()?;
        tokens.padding();
        Ok(())
    }

    #[inline(always)]
    fn read_item(&mut self) -> Result<Item> {
        let (symbol, _) = self.trees.main.read(&mut self.input)?;
        let item = if symbol < FIRST_COPY_SYMBOL {
            Item::Literal(symbol as u8)
        } else if symbol < self.trees.first_repeat_symbol {
            Item::Copy(self.read_copy(symbol - FIRST_COPY_SYMBOL)?)
        } else {
            Item::Repeat(symbol - self.trees.first_repeat_symbol)
        };
        refuse_overrun(&self.input, "a code")?;
        Ok(item)
    }

    #[inline(always)]
    fn read_copy(&mut self, opening: usize) -> Result<Match> {
        let mut symbol = opening % 8;
        let mut extra = symbol as u32 % 4;
        let mut length_digits = 1;
        while symbol & MORE_DIGITS != 0 {
            if length_digits == MAX_LENGTH_DIGITS {
                refuse_overrun(&self.input, "a code")?;
                return Err(self.corrupt("a copy's length has more than 12 digits".into()));
            }
            (symbol, _) = self.trees.length.read(&mut self.input)?;
            extra = 4 * extra + symbol as u32 % 4;
            length_digits += 1;
        }
        let mut digits = 0;
        for _ in 0..=opening / 8 {
            digits = 8 * digits + self.trees.distance.read(&mut self.input)?.0 as u32;
        }
        let distance = digits + 1;
        let length = Match::shortest_length(distance) + extra;
        Ok(Match { length, distance })
    }

    #[inline(always)]
    fn apply(&mut self, item: Item) -> Result<()> {
        let here = self.history.len();
        match item {
            Item::Literal(byte) => self.history.push(byte),
            Item::Repeat(index) => {
                let byte = self.history[here - REPEAT_DISTANCES[index]];
                self.history.push(byte);
            }
            Item::Copy(copy) => {
                let (reach, length) = (copy.reach() as usize, copy.length as usize);
                if reach > here || here + length > self.end || copy.reach() > self.window_bytes {
                    return Err(self.bad_copy(copy));
                }
                let start = here - reach;
                // Most copies are short, and one move of a fixed size is quicker than a call.
                match self.history[start..].first_chunk::<16>() {
                    Some(&chunk) if length <= chunk.len() => {
                        self.history.extend_from_slice(&chunk);
                        self.history.truncate(here + length);
                    }
                    _ => self.history.extend_from_within(start..start + length),
                }
            }
        }
        Ok(())
    }

    fn check_end(&mut self) -> Result<()> {
        let padding = self.input.position().wrapping_neg() % 8;
        if self.input.take(padding as u32)? != 0 {
            return Err(self.corrupt("the padding after the last code is not zero".into()));
        }
        if self.input.remaining()? > 0 {
            self.input.skip(8);
            return Err(self.corrupt("more data follows the block".into()));
        }
        Ok(())
    }

    #[cold]
    fn bad_copy(&mut self, copy: Match) -> Error {
        let (here, reach, length) = (self.history.len(), copy.reach(), copy.length);
        if reach as usize > here {
            self.corrupt(format!(
                "a copy starts {reach} bytes back, before the start of history"
            ))
        } else if here + length as usize > self.end {
            self.corrupt(format!(
                "a copy of {length} bytes passes the end of the block"
            ))
        } else {
            let (window, start) = (self.window_bytes, here - reach as usize);
            self.history
                .extend_from_within(start..start + length as usize);
            match self.farthest_reach() {
                Ok(farthest) => Error::Limit(format!(
                    "a copy starts {reach} bytes back, past the window of {window} bytes; \
                     the block needs {}",
                    least_window(farthest.max(reach))
                )),
                Err(error) => error,
            }
        }
    }

    /// Blames the byte that holds the last bit read.
    #[cold]
    fn corrupt(&self, cause: String) -> Error {
        Error::Corrupt {
            codec: CODEC,
            offset: (self.input.position() - 1) / 8,
            cause,
        }
    }
}

#[inline]
fn refuse_overrun(input: &BitReader<impl Read, MSB_FIRST>, inside: &'static str) -> Result<()> {
    match input.overrun() {
        0 => Ok(()),
        overrun => Err(Error::Truncated {
            codec: CODEC,
            offset: (input.position() - overrun) / 8,
            inside,
        }),
    }
}

/// Expands runs on their way out.
struct Runs<W> {
    expander: Expander,
    output: ByteWriter<W>,
}

impl<W: Write> Runs<W> {
    /// Returns the count of bytes written.
    #[inline]
    fn expand(&mut self, packed: &[u8]) -> Result<u64> {
        let before = self.output.position();
        for &byte in packed {
            let (byte, count) = self.expander.step(byte);
            if self.output.position() + u64::from(count) > MAX_BLOCK_BYTES.into() {
                return Err(Error::Limit(format!(
                    "an lzcomp block holds at most {MAX_BLOCK_BYTES} bytes, \
                     and this one's runs expand to 16 MiB or more"
                )));
            }
            self.output.put_repeated(byte, count.into())?;
        }
        Ok(self.output.position() - before)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::io::BitWriter;
    use crate::lzcomp::decompress;

    /// Unpacks a two-byte block that is one copy, whose length has this many zero digits.
    fn unpack_copy(length_digits: u32, distance: u32) -> Result<Vec<u8>> {
        let (mut block, mut plain) = (Vec::new(), Vec::new());
        let (mut bits, mut trees) = (BitWriter::new(&mut block), Trees::for_block(2));
        bits.put(2, 25)?;
        trees
            .main
            .write(FIRST_COPY_SYMBOL + MORE_DIGITS, &mut bits)?;
        for _ in 2..length_digits {
            trees.length.write(MORE_DIGITS, &mut bits)?;
        }
        trees.length.write(0, &mut bits)?;
        trees.distance.write(distance as usize - 1, &mut bits)?;
        bits.finish()?;
        decompress(&block[..], &mut plain).map(|()| plain)
    }

    #[test]
    fn length_has_at_most_twelve_digits() {
        assert_eq!(unpack_copy(12, 4).unwrap(), [254, 255]);
        assert!(matches!(unpack_copy(13, 4), Err(Error::Corrupt { .. })));
    }
}
