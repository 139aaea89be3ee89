//! Blocks to doubles.

use std::io::{BufReader, BufWriter, Read, Write};

use super::block::{self, Code, HEADER_BYTES, Header, Progress};
use super::predictor::{Model, Predictors};
use super::{CODEC, MAX_BLOCK, Options};
use crate::io::{BUFFER_BYTES, read_fully};
use crate::trace::Tracer;
use crate::{Error, Result};

pub(super) fn decode(
    limits: &Options,
    input: impl Read,
    output: impl Write,
    mut tracer: impl Tracer,
) -> Result<()> {
    let mut input = BufReader::with_capacity(BUFFER_BYTES, input);
    let mut output = BufWriter::with_capacity(BUFFER_BYTES, output);
    let table_log2 = read_table_log2(&mut input, limits)?;
    let mut model = Model::new(table_log2)?;
    let mut progress = Progress::after_header(&mut tracer, table_log2);
    let (mut block, mut plain) = (block::buffer(), Vec::new());

    while let Some(header) = read_block(&mut input, limits, &progress, &mut block)? {
        plain.resize(header.doubles, [0; 8]);
        let length = decode_block(&mut model, &mut block, &mut plain);
        if length != header.length {
            let cause = format!(
                "a block's length is {}, but its codes make it {length}",
                header.length
            );
            return Err(corrupt(progress.file_bytes + 3, cause));
        }
        output
            .write_all(plain.as_flattened())
            .map_err(Error::Write)?;
        progress.pass(&mut tracer, &block[..length], plain.as_flattened());
    }
    output.flush().map_err(Error::Write)
}

fn read_table_log2(input: &mut impl Read, limits: &Options) -> Result<u32> {
    let mut header = [0];
    let filled = read_fully(input, &mut header)?;
    let table_log2 = Options::from_header(&header[..filled])?.table_log2;
    if table_log2 > limits.table_log2 {
        return Err(Error::Limit(format!(
            "the fpc file has table-log2 {table_log2}, but the decoder has room for {}",
            limits.table_log2
        )));
    }
    Ok(table_log2)
}

/// Reads the next block, if any, into `block`.
fn read_block(
    input: &mut impl Read,
    limits: &Options,
    progress: &Progress,
    block: &mut [u8],
) -> Result<Option<Header>> {
    let start = progress.file_bytes;
    let truncated = |filled: usize, inside| Error::Truncated {
        codec: CODEC,
        offset: start + filled as u64,
        inside,
    };
    let mut bytes = [0; HEADER_BYTES];
    let header = match read_fully(input, &mut bytes)? {
        0 => return Ok(None),
        _ if !progress.plain_bytes.is_multiple_of(16) => {
            let cause = "more bytes follow a block with an odd count, which must be the last";
            return Err(corrupt(start, cause.into()));
        }
        HEADER_BYTES => Header::parse(bytes),
        filled => return Err(truncated(filled, "a block's header")),
    };
    check_header(header, limits, start)?;
    let filled = HEADER_BYTES + read_fully(input, &mut block[HEADER_BYTES..header.length])?;
    if filled < header.length {
        return Err(truncated(filled, "a block"));
    }
    Ok(Some(header))
}

fn check_header(Header { doubles, length }: Header, limits: &Options, start: u64) -> Result<()> {
    if !(1..=MAX_BLOCK as usize).contains(&doubles) {
        let cause = format!("a block has {doubles} doubles, but must have from 1 to {MAX_BLOCK}");
        return Err(corrupt(start, cause));
    }
    if doubles > limits.block as usize {
        return Err(Error::Limit(format!(
            "the fpc block at byte {start} has {doubles} doubles, but the decoder has room for {}",
            limits.block
        )));
    }
    if !(block::residuals_start(doubles)..=block::longest(doubles)).contains(&length) {
        let cause = format!("a block's length is {length}, which {doubles} doubles cannot have");
        return Err(corrupt(start + 3, cause));
    }
    Ok(())
}

/// Fills `doubles`, and returns the length that the codes give the block.
#[inline(never)]
fn decode_block(model: &mut Model, block: &mut [u8], doubles: &mut [[u8; 8]]) -> usize {
    let (front, residuals) = block::split_mut(block, doubles.len());
    let mut used = 0;
    let mut decode = |predictors: &mut Predictors, code: Code| {
        let residual = code.residual(residuals[block::word_at(used)].as_chunks().0[0]);
        used += code.residual_bytes();
        let value = residual ^ predictors.chosen(code.uses_dfcm());
        predictors.learn(value);
        value.to_le_bytes()
    };
    let (pairs, odd) = doubles.as_chunks_mut();
    model.with_predictors(|predictors| {
        for ([first, second], &codes) in pairs.iter_mut().zip(&front[HEADER_BYTES..]) {
            let codes = Code::unpack(codes);
            *first = decode(predictors, codes[0]);
            *second = decode(predictors, codes[1]);
        }
        if let [last] = odd {
            *last = decode(predictors, Code::unpack(front[front.len() - 1])[0]);
        }
    });
    front.len() + used
}

fn corrupt(offset: u64, cause: String) -> Error {
    Error::Corrupt {
        codec: CODEC,
        offset,
        cause,
    }
}
