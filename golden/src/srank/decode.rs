//! Codes to bytes.

use std::io::{Read, Write};

use super::code::{Code, LONGEST_PLAIN_RUN, SHORT_LITERALS};
use super::model::Model;
use super::tokens::{self, Place};
use super::{CODEC, Coding, HEADER_BYTES, Options};
use crate::io::{BitReader, ByteWriter, MSB_FIRST};
use crate::trace::Tracer;
use crate::{Error, Result};

pub(super) fn decode(
    limits: Option<&Options>,
    input: impl Read,
    output: impl Write,
    mut tracer: impl Tracer,
) -> Result<()> {
    let mut bits = BitReader::new(input);
    let mut header = Vec::new();
    while header.len() < HEADER_BYTES && bits.remaining()? > 0 {
        header.push(bits.take(8)? as u8);
    }
    let options = Options::from_header(&header)?;
    if let Some(limits) = limits {
        limits.admit(&options)?;
    }
    tokens::header(&mut tracer, &options);
    let mut decoder = Decoder {
        model: Model::new(&options),
        bits,
        output: ByteWriter::new(output),
        tracer,
    };
    let result = decoder.decode_all();
    decoder.output.finish_after(result)
}

struct Decoder<R, W, T> {
    model: Model,
    bits: BitReader<R, MSB_FIRST>,
    output: ByteWriter<W>,
    tracer: T,
}

impl<R: Read, W: Write, T: Tracer> Decoder<R, W, T> {
    #[inline(always)]
    fn decode_all(&mut self) -> Result<()> {
        match self.model.coding {
            Coding::Full => while self.decode_full()? {},
            Coding::Hw | Coding::HwRuns => while self.decode_hardware()? {},
        }
        self.check_trailer()
    }

    /// Reads and obeys one code of `full`. Returns whether more follow.
    #[inline(always)]
    fn decode_full(&mut self) -> Result<bool> {
        let start = self.bits.position();
        let next = self.bits.peek(12)?;
        let index = next as u8;
        match next >> 8 {
            0..0b1000 => self.obey(start, 1, Code::Rank(0)),
            0b1000..0b1100 => {
                self.obey(start, 7, Code::Literal((next >> 5) as u8 % SHORT_LITERALS))
            }
            0b1100..0b1110 => self.obey(start, 3, Code::Rank(1)),
            0b1110 => self.obey(start, 4, Code::Rank(2)),
            _ if index >= SHORT_LITERALS => self.obey(start, 12, Code::Literal(index)),
            _ if index == 0 => self.obey(start, 12, Code::End { escape: 0 }),
            _ => {
                self.bits.skip(12);
                let length = self.bits.peek(index.into())? + LONGEST_PLAIN_RUN;
                self.obey(start, index.into(), Code::Run { length, escape: 0 })
            }
        }
    }

    /// Reads and obeys one code of `hw` or `hw-runs`. Returns whether more follow.
    #[inline(always)]
    fn decode_hardware(&mut self) -> Result<bool> {
        let start = self.bits.position();
        let next = self.bits.peek(10)?;
        let (byte, line) = (next as u8, self.model.line());
        match next >> 7 {
            0..0b100 => self.obey(start, 1, Code::Rank(0)),
            0b110 => self.obey(start, 3, Code::Rank(1)),
            0b111 => self.obey(start, 3, Code::Rank(2)),
            _ if byte == line.byte(0) => self.obey(start, 10, Code::End { escape: byte }),
            _ if byte == line.byte(1) && self.model.coding == Coding::HwRuns => {
                self.bits.skip(10);
                let length = self.take_groups(start)?;
                self.obey(
                    start,
                    0,
                    Code::Run {
                        length,
                        escape: byte,
                    },
                )
            }
            _ => self.obey(start, 10, Code::Literal(byte)),
        }
    }

    /// The length of a run in `hw-runs`, whose code began at bit `start`.
    fn take_groups(&mut self, start: u64) -> Result<u32> {
        let mut length = 0;
        for shift in (0..32).step_by(7) {
            let group = self.bits.take(8)?;
            self.check_inside("a run length")?;
            if shift == 28 && group > 7 {
                return Err(corrupt(start, "a run length has more than 31 bits"));
            }
            length |= (group % 0x80) << shift;
            if group < 0x80 {
                break;
            }
        }
        match length {
            0 => Err(corrupt(start, "a run has length 0")),
            _ => Ok(length),
        }
    }

    /// Drops the last `width` bits of `code`, which began at bit `start`, and writes its bytes.
    #[inline(always)]
    fn obey(&mut self, start: u64, width: u32, code: Code) -> Result<bool> {
        self.bits.skip(width);
        self.check_inside("the codes")?;
        let (coding, line) = (self.model.coding, self.model.line());
        let (byte, rank) = match code {
            Code::Rank(rank) => (line.byte(rank), rank),
            Code::Literal(index) if coding == Coding::Full => {
                (self.model.literals.byte_at(index), 2)
            }
            Code::Literal(byte) => (byte, 2),
            Code::Run { .. } | Code::End { .. } => (line.byte(0), 0),
        };
        if T::ON {
            let (bits, place) = (start..self.bits.position(), Place::of(&self.model, byte));
            tokens::code(&mut self.tracer, bits, code, coding, place);
        }
        match code {
            Code::Rank(_) | Code::Literal(_) => self.put(byte, rank)?,
            Code::Run { length, .. } => {
                for _ in 0..length {
                    self.put(self.model.line().byte(0), 0)?;
                }
            }
            Code::End { .. } => return Ok(false),
        }
        Ok(true)
    }

    #[inline(always)]
    fn put(&mut self, byte: u8, rank: u32) -> Result<()> {
        self.model.advance(byte, rank);
        self.output.put(byte)
    }

    #[inline(always)]
    fn check_inside(&self, inside: &'static str) -> Result<()> {
        match self.bits.overrun() {
            0 => Ok(()),
            overrun => Err(Error::Truncated {
                codec: CODEC,
                offset: (self.bits.position() - overrun) / 8,
                inside,
            }),
        }
    }

    fn check_trailer(&mut self) -> Result<()> {
        let start = self.bits.position();
        let (stored, computed) = (self.bits.take(16)?, self.model.checksum());
        self.check_inside("the checksum")?;
        if stored != computed {
            let cause =
                format!("its checksum is {stored:#06x}, but its bytes sum to {computed:#06x}");
            return Err(corrupt(start, &cause));
        }
        let end = self.bits.position();
        if self.bits.take((end.next_multiple_of(8) - end) as u32)? != 0 {
            return Err(corrupt(end, "the padding after the checksum is not zero"));
        }
        if self.bits.remaining()? > 0 {
            return Err(corrupt(
                self.bits.position(),
                "more bytes follow the checksum",
            ));
        }
        tokens::trailer(&mut self.tracer, start, &self.model);
        Ok(())
    }
}

fn corrupt(bit: u64, cause: &str) -> Error {
    Error::Corrupt {
        codec: CODEC,
        offset: bit / 8,
        cause: cause.into(),
    }
}
