//! Turns symbols into a file of codes, and back.

use std::fmt;
use std::io::{Read, Write};

use super::tree::{Code, Tree};
use super::{MAX_FRAME_SYMBOLS, Options};
use crate::io::{BitReader, BitWriter, ByteReader, ByteWriter};
use crate::trace::{ShowByte, Tracer};
use crate::{Error, Result};

const CODEC: &str = "ahuff";

pub(super) fn encode<T: Tracer>(
    options: &Options,
    input: impl Read,
    output: impl Write,
    mut tracer: T,
) -> Result<()> {
    options.validate()?;
    let mut tree = Tree::new(options.symbols as usize);
    let (mut input, mut output) = (ByteReader::new(input), BitWriter::new(output));
    let mut frame = Frame::new(options);
    while let Some(low) = input.byte()? {
        let high = if frame.is_wide() {
            input.byte()?
        } else {
            Some(0)
        };
        let high = high.ok_or_else(|| half_a_symbol(input.position()))?;
        let symbol = usize::from(u16::from_le_bytes([low, high]));
        if symbol >= options.symbols as usize {
            return Err(outside_alphabet(symbol, frame.plain_bytes(), options));
        }
        let code = tree.write(symbol, &mut output)?;
        frame.add(symbol, code, output.position(), &mut tracer)?;
    }
    frame.end(output.position(), &mut tracer);
    output.put(1, 1)?;
    output.finish()
}

pub(super) fn decode<T: Tracer>(
    options: &Options,
    input: impl Read,
    output: impl Write,
    mut tracer: T,
) -> Result<()> {
    options.validate()?;
    let mut tree = Tree::new(options.symbols as usize);
    let (mut input, mut output) = (BitReader::new(input), ByteWriter::new(output));
    let mut frame = Frame::new(options);
    // A code follows unless this is the last byte and its next bit is the last that could be set.
    while input.remaining()? > 8 || input.peek(8)? & 0x7f != 0 {
        let (symbol, code) = tree.read(&mut input)?;
        if T::ON && input.overrun() > 0 {
            break;
        }
        frame.add(symbol, code, input.position(), &mut tracer)?;
        output.put(symbol as u8)?;
        if frame.is_wide() {
            output.put((symbol >> 8) as u8)?;
        }
    }
    if input.peek(1)? == 0 {
        let end = input.position() - input.overrun() + u64::from(input.remaining()?);
        return output.finish_after(Err(Error::Truncated {
            codec: CODEC,
            offset: end / 8,
            inside: "a code or before the stop bit (or it was made with another alphabet)",
        }));
    }
    frame.end(input.position(), &mut tracer);
    output.finish()
}

/// Counts a file's symbols against the limit, and reports their tokens.
struct Frame {
    symbols: u32,
    symbol_bytes: u64,
}

impl Frame {
    fn new(options: &Options) -> Self {
        Self {
            symbols: 0,
            symbol_bytes: options.symbol_bytes() as u64,
        }
    }

    #[inline]
    fn is_wide(&self) -> bool {
        self.symbol_bytes == 2
    }

    #[inline]
    fn plain_bytes(&self) -> u64 {
        u64::from(self.symbols) * self.symbol_bytes
    }

    #[inline]
    fn add<T: Tracer>(
        &mut self,
        symbol: usize,
        code: Code,
        end: u64,
        tracer: &mut T,
    ) -> Result<()> {
        if self.symbols == MAX_FRAME_SYMBOLS {
            return Err(too_many_symbols());
        }
        if T::ON {
            let at = self.plain_bytes();
            let shown = fmt::from_fn(|f| match self.is_wide() {
                true => write!(f, "symbol {symbol}"),
                false => write!(f, "{}", ShowByte(symbol as u8)),
            });
            tracer.token(
                end - u64::from(code.length)..end,
                at..at + self.symbol_bytes,
                format_args!("input byte {at} {shown}, code {code}"),
            );
        }
        self.symbols += 1;
        Ok(())
    }

    fn end(&self, stop_bit: u64, tracer: &mut impl Tracer) {
        let (bits, at) = (stop_bit..(stop_bit | 7) + 1, self.plain_bytes());
        tracer.token(bits, at..at, "the stop bit and padding");
    }
}

#[cold]
fn too_many_symbols() -> Error {
    Error::Limit(format!(
        "an ahuff file holds at most {MAX_FRAME_SYMBOLS} symbols (2^24 - 1), and this has more"
    ))
}

#[cold]
fn half_a_symbol(length: u64) -> Error {
    Error::Input(format!(
        "the input has an odd length, {length}, but above 256 symbols each one is two bytes"
    ))
}

#[cold]
fn outside_alphabet(symbol: usize, at: u64, options: &Options) -> Error {
    let size = options.symbols;
    Error::Input(format!(
        "the symbol at input byte {at} is {symbol}, but an alphabet of {size} ends at {}",
        size - 1
    ))
}
