//! Bits to symbols.

use std::io::{Read, Write};

use super::interval::{CODE_BITS, Interval, reversed};
use super::model::Model;
use super::tokens::Tokens;
use crate::io::{BitReader, ByteWriter, LSB_FIRST};
use crate::trace::Tracer;
use crate::{Error, Result};

const CODEC: &str = "arith";

/// The decoder looks at a whole code value, of which a file's last has only its two closing bits.
const MAX_OVERRUN: u64 = CODE_BITS as u64 - 2;
/// Padding supplies at most a byte of the rest.
const MIN_OVERRUN: u64 = MAX_OVERRUN - 8;

pub(super) fn decode(
    model: Model,
    input: impl Read,
    output: impl Write,
    tracer: impl Tracer,
) -> Result<()> {
    let mut output = ByteWriter::new(output);
    let decoder = Decoder {
        interval: Interval::WHOLE,
        offset: 0,
        bits: BitReader::new(input),
        tokens: Tokens::new(tracer),
    };
    let result = decoder.decode_all(model, &mut output);
    output.finish_after(result)
}

struct Decoder<R, T> {
    interval: Interval,
    /// How far the code value lies above `interval.low`. Whatever the bits, it is under the span.
    offset: u32,
    bits: BitReader<R, LSB_FIRST>,
    tokens: Tokens<T>,
}

impl<R: Read, T: Tracer> Decoder<R, T> {
    fn decode_all(mut self, mut model: Model, output: &mut ByteWriter<impl Write>) -> Result<()> {
        self.shift_in(CODE_BITS)?;
        loop {
            let position = self.next_position(&model)?;
            let Some(byte) = model.byte_at(position) else {
                return self.finish();
            };
            output.put(byte)?;
            model.update(position);
        }
    }

    #[inline]
    fn next_position(&mut self, model: &Model) -> Result<usize> {
        let target = ((self.offset + 1) * model.total() - 1) / self.interval.span();
        let position = model.position_holding(target);
        let narrowed = self.interval.narrowed(model.slice(position));
        let (widened, doublings) = narrowed.widened();
        self.tokens.symbol(model, position, narrowed, &doublings);
        self.offset -= narrowed.low - self.interval.low;
        self.interval = widened;
        self.shift_in(doublings.count())?;
        Ok(position)
    }

    #[inline]
    fn shift_in(&mut self, count: u32) -> Result<()> {
        let bits = reversed(self.bits.take(count)?) >> (CODE_BITS - count);
        self.offset = self.offset << count | bits;
        if self.bits.overrun() > MAX_OVERRUN {
            return Err(Error::Truncated {
                codec: CODEC,
                offset: self.real_bits() / 8,
                inside: "its code, with no end symbol (was it made with another model?)",
            });
        }
        Ok(())
    }

    fn real_bits(&self) -> u64 {
        self.bits.position() - self.bits.overrun()
    }

    fn finish(mut self) -> Result<()> {
        let first_padding_bit = self.bits.position() - MAX_OVERRUN;
        let corrupt = |offset, cause: &str| Error::Corrupt {
            codec: CODEC,
            offset,
            cause: format!("{cause} (was it made with another model?)"),
        };
        if self.bits.overrun() < MIN_OVERRUN {
            let cause = "more bytes follow the end symbol";
            return Err(corrupt(first_padding_bit / 8 + 1, cause));
        }
        if self.interval.low + self.offset != self.interval.closing_value() {
            let cause = "the bits after the end symbol are wrong";
            return Err(corrupt((first_padding_bit - 2) / 8, cause));
        }
        self.tokens.ending(self.real_bits());
        Ok(())
    }
}
