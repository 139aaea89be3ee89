//! Bytes to codes.

use std::io::{Read, Write};

use super::code::{Code, LONGEST_PLAIN_RUN, LONGEST_RUN};
use super::model::Model;
use super::tokens::{self, Place};
use super::{Coding, Options};
use crate::Result;
use crate::io::{BitWriter, ByteReader, MSB_FIRST};
use crate::trace::Tracer;

pub(super) fn encode(
    options: &Options,
    input: impl Read,
    output: impl Write,
    tracer: impl Tracer,
) -> Result<()> {
    options.validate()?;
    let mut input = ByteReader::new(input);
    let mut encoder = Encoder::start(options, output, tracer)?;
    while let Some(bytes) = input.chunk()? {
        for &byte in bytes {
            encoder.encode(byte)?;
        }
    }
    encoder.finish()
}

/// Rank-0 hits that wait until their count is known.
#[derive(Default)]
struct Run {
    length: u32,
    escape: u8,
    /// Kept only for tokens.
    places: [Place; LONGEST_PLAIN_RUN as usize],
}

struct Encoder<W, T> {
    model: Model,
    run: Run,
    bits: BitWriter<W, MSB_FIRST>,
    tracer: T,
}

impl<W: Write, T: Tracer> Encoder<W, T> {
    fn start(options: &Options, output: W, mut tracer: T) -> Result<Self> {
        let mut bits = BitWriter::new(output);
        options
            .header()
            .try_for_each(|byte| bits.put(byte.into(), 8))?;
        tokens::header(&mut tracer, options);
        Ok(Self {
            model: Model::new(options),
            run: Run::default(),
            bits,
            tracer,
        })
    }

    #[inline(always)]
    fn encode(&mut self, byte: u8) -> Result<()> {
        let (line, place) = (self.model.line(), Place::of(&self.model, byte));
        if byte == line.byte(0) {
            self.model.advance(byte, 0);
            return self.extend_run(line.byte(1), place);
        }
        self.close_run()?;
        if byte == line.byte(1) {
            self.put(Code::Rank(1), place)?;
            self.model.advance(byte, 1);
            return Ok(());
        }
        if byte == line.byte(2) {
            self.put(Code::Rank(2), place)?;
        } else if self.model.coding == Coding::Full {
            self.put(Code::Literal(self.model.literals.index_of(byte)), place)?;
        } else {
            self.put(Code::Literal(byte), place)?;
        }
        self.model.advance(byte, 2);
        Ok(())
    }

    #[inline(always)]
    fn extend_run(&mut self, rank_1: u8, place: Place) -> Result<()> {
        if self.model.coding == Coding::Hw {
            return self.put(Code::Rank(0), place);
        }
        let run = &mut self.run;
        run.escape = std::hint::select_unpredictable(run.length == 0, rank_1, run.escape);
        if T::ON && run.length < LONGEST_PLAIN_RUN {
            run.places[run.length as usize] = place;
        }
        run.length += 1;
        if run.length == LONGEST_RUN {
            self.close_run()?;
        }
        Ok(())
    }

    #[inline(always)]
    fn close_run(&mut self) -> Result<()> {
        let (length, escape) = (std::mem::take(&mut self.run.length), self.run.escape);
        if length > LONGEST_PLAIN_RUN {
            self.put(Code::Run { length, escape }, self.run.places[0])
        } else if T::ON {
            (0..length as usize).try_for_each(|hit| self.put(Code::Rank(0), self.run.places[hit]))
        } else {
            self.bits.put(0, length)
        }
    }

    #[inline(always)]
    fn put(&mut self, code: Code, place: Place) -> Result<()> {
        let (value, width) = code.bits(self.model.coding);
        if T::ON {
            let start = self.bits.position();
            let bits = start..start + u64::from(width);
            tokens::code(&mut self.tracer, bits, code, self.model.coding, place);
        }
        self.bits.put(value, width)
    }

    fn finish(mut self) -> Result<()> {
        self.close_run()?;
        let escape = self.model.line().byte(0);
        self.put(Code::End { escape }, Place::of(&self.model, escape))?;
        tokens::trailer(&mut self.tracer, self.bits.position(), &self.model);
        self.bits.put(self.model.checksum().into(), 16)?;
        self.bits.finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::trace::Silent;

    /// The codes for 2^31 zero bytes, which add nothing to the sums. Most are skipped, for speed.
    fn codes_of_overlong_run(coding: Coding) -> Vec<u8> {
        let mut file = Vec::new();
        let options = Options::new(coding, 11, 3).unwrap();
        let mut encoder = Encoder::start(&options, &mut file, Silent).unwrap();
        encoder.encode(0).unwrap();
        encoder.run.length = LONGEST_RUN - 1;
        encoder.encode(0).unwrap();
        encoder.encode(0).unwrap();
        encoder.finish().unwrap();
        file.split_off(super::super::HEADER_BYTES)
    }

    fn bytes_of(fields: &[&str]) -> Vec<u8> {
        let bits = fields.concat();
        let byte = |at| u8::from_str_radix(&format!("{:0<8.8}", &bits[at..]), 2).unwrap();
        (0..bits.len()).step_by(8).map(byte).collect()
    }

    #[test]
    fn a_run_closes_at_its_limit() {
        let sums = "0".repeat(16);
        let excess = format!("{:b}", (1u32 << 31) - 1 - 16);
        let full = ["1111", "00011111", &excess, "0", "1111", "00000000", &sums];
        assert_eq!(codes_of_overlong_run(Coding::Full), bytes_of(&full));
        let groups = "1".repeat(32) + "00000111";
        let hw_runs = ["10", "00100000", &groups, "0", "10", "00000000", &sums];
        assert_eq!(codes_of_overlong_run(Coding::HwRuns), bytes_of(&hw_runs));
    }
}
