//! Doubles to blocks.

use std::io::{BufReader, BufWriter, Read, Write};

use super::Options;
use super::block::{self, Code, Header, Progress};
use super::predictor::{Model, Predictors};
use crate::io::{BUFFER_BYTES, read_fully};
use crate::trace::Tracer;
use crate::{Error, Result};

const CACHE_LINE: usize = 64;

pub(super) fn encode(
    options: &Options,
    input: impl Read,
    output: impl Write,
    mut tracer: impl Tracer,
) -> Result<()> {
    options.validate()?;
    let mut model = Model::new(options.table_log2)?;
    let mut input = BufReader::with_capacity(BUFFER_BYTES, input);
    let mut output = BufWriter::with_capacity(BUFFER_BYTES, output);
    // A large allocation starts 16 bytes into a page, where some AMD processors take five times as
    // long to copy a file to.
    let mut room = vec![0_u8; 8 * options.block as usize + CACHE_LINE];
    let aligned = room.as_ptr().addr().wrapping_neg() % CACHE_LINE;
    let plain = &mut room[aligned..][..8 * options.block as usize];
    let mut block = block::buffer();

    output
        .write_all(&[options.table_log2 as u8])
        .map_err(Error::Write)?;
    let mut progress = Progress::after_header(&mut tracer, options.table_log2);
    loop {
        let filled = read_fully(&mut input, plain)?;
        let (doubles, []) = plain[..filled].as_chunks() else {
            return Err(Error::Input(format!(
                "fpc takes 8-byte doubles, but the input's length, {} bytes, is no multiple of 8",
                progress.plain_bytes + filled as u64
            )));
        };
        if filled > 0 {
            let length = encode_block(&mut model, doubles, &mut block);
            output.write_all(&block[..length]).map_err(Error::Write)?;
            progress.pass(&mut tracer, &block[..length], &plain[..filled]);
        }
        if filled < plain.len() {
            return output.flush().map_err(Error::Write);
        }
    }
}

/// Fills the start of `block` and returns that length.
#[inline(never)]
fn encode_block(model: &mut Model, doubles: &[[u8; 8]], block: &mut [u8]) -> usize {
    let (front, residuals) = block::split_mut(block, doubles.len());
    let mut used = 0;
    let mut encode = |predictors: &mut Predictors, bytes| {
        let value = u64::from_le_bytes(bytes);
        let (code, residual) = choose(predictors, value);
        predictors.learn(value);
        // The next residual overwrites the high zero bytes of this one.
        residuals[block::word_at(used)].copy_from_slice(&residual.to_le_bytes());
        used += code.residual_bytes();
        code
    };
    let (pairs, odd) = doubles.as_chunks();
    model.with_predictors(|predictors| {
        for (pair, codes) in pairs.iter().zip(&mut front[block::HEADER_BYTES..]) {
            let [first, second] = pair;
            *codes = Code::pack(encode(predictors, *first), encode(predictors, *second));
        }
        if let &[last] = odd {
            front[front.len() - 1] = Code::pack(encode(predictors, last), choose(predictors, 0).0);
        }
    });
    let header = Header {
        doubles: doubles.len(),
        length: front.len() + used,
    };
    header.write(front);
    header.length
}

#[inline]
fn choose(predictors: &Predictors, value: u64) -> (Code, u64) {
    let (fcm, dfcm) = (value ^ predictors.fcm(), value ^ predictors.dfcm());
    let residual = fcm.min(dfcm);
    (Code::new(dfcm < fcm, residual), residual)
}
