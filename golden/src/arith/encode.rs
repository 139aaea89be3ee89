//! Symbols to bits.

use std::io::{Read, Write};

use super::interval::{Interval, reversed};
use super::model::{END, Model};
use super::tokens::Tokens;
use crate::Result;
use crate::io::{BitWriter, ByteReader, LSB_FIRST};
use crate::trace::Tracer;

pub(super) fn encode(
    mut model: Model,
    input: impl Read,
    output: impl Write,
    tracer: impl Tracer,
) -> Result<()> {
    let mut input = ByteReader::new(input);
    let mut encoder = Encoder {
        interval: Interval::WHOLE,
        owed: 0,
        bits: BitWriter::new(output),
        tokens: Tokens::new(tracer),
    };
    while let Some(chunk) = input.chunk()? {
        for &byte in chunk {
            let position = model.position_of(byte);
            encoder.code(&model, position)?;
            model.update(position);
        }
    }
    encoder.code(&model, END)?;
    encoder.finish()
}

struct Encoder<W, T> {
    interval: Interval,
    /// Bits that will follow the next settled bit, each its opposite.
    owed: u64,
    bits: BitWriter<W, LSB_FIRST>,
    tokens: Tokens<T>,
}

impl<W: Write, T: Tracer> Encoder<W, T> {
    #[inline]
    fn code(&mut self, model: &Model, position: usize) -> Result<()> {
        let narrowed = self.interval.narrowed(model.slice(position));
        let (widened, doublings) = narrowed.widened();
        self.tokens.symbol(model, position, narrowed, &doublings);
        if doublings.settled > 0 {
            self.send(narrowed.low, doublings.settled)?;
        }
        self.owed += u64::from(doublings.owed);
        self.interval = widened;
        Ok(())
    }

    /// Sends the top `count` bits of a code value, with the owed bits after the first of them.
    #[inline]
    fn send(&mut self, value: u32, count: u32) -> Result<()> {
        let bits = u64::from(reversed(value)) % (1 << count);
        let first = bits & 1;
        self.bits.put(first, 1)?;
        loop {
            let run = self.owed.min(32) as u32;
            self.bits.put(((first ^ 1) << run) - (first ^ 1), run)?;
            self.owed -= u64::from(run);
            if self.owed == 0 {
                return self.bits.put(bits >> 1, count - 1);
            }
        }
    }

    fn finish(mut self) -> Result<()> {
        self.send(self.interval.closing_value(), 2)?;
        self.bits.put(0, 8 - (self.bits.position() % 8) as u32)?;
        self.tokens.ending(self.bits.position());
        self.bits.finish()
    }
}
