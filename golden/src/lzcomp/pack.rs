//! Writes a block: the header, then the parser's items.

use std::io::{Read, Write};

use super::fast::FastParser;
use super::history::{PRELOAD_BYTES, least_window, preloaded};
use super::item::{Item, Trees};
use super::parse::Parser;
use super::run_length::{Expander, pack_if_worthwhile};
use super::tokens::Tokens;
use super::{MAX_BLOCK_BYTES, MIN_COPY_LIMIT, Options, Parse};
use crate::io::{BitWriter, MSB_FIRST};
use crate::trace::Tracer;
use crate::{Error, Result};

pub(super) fn pack<T: Tracer>(
    options: &Options,
    window_bytes: u32,
    input: impl Read,
    output: impl Write,
    tracer: T,
) -> Result<()> {
    let mut history = read_after_preload(input, window_bytes)?;
    let is_fast = options.parse == Parse::Fast;
    let may_have_runs = options.run_length && !is_fast && !options.mtx_v1;
    let has_runs = may_have_runs && replace_with_runs(&mut history);
    let length = (history.len() - PRELOAD_BYTES) as u32;

    let mut output = BitWriter::new(output);
    if !options.mtx_v1 {
        output.put(has_runs.into(), 1)?;
    }
    output.put(length.into(), 24)?;
    let mut tokens = Tokens::after_header(tracer, output.position(), has_runs, length);

    let copy_limit = options.copy_limit.unwrap_or(u32::MAX).max(MIN_COPY_LIMIT);
    let mut parser = match is_fast {
        true => AnyParser::Fast(FastParser::new(&history[PRELOAD_BYTES..], copy_limit)),
        false => AnyParser::Thorough(Parser::new(&history, copy_limit)),
    };
    let mut trees = Trees::for_block(length);
    let mut expander = Expander::NeedsEscape;
    while let Some((item, bytes)) = parser.next_item(&trees) {
        write_item(item, &mut trees, &mut output)?;
        let plain_bytes = if T::ON && has_runs {
            bytes.iter().map(|&b| u64::from(expander.step(b).1)).sum()
        } else {
            bytes.len() as u64
        };
        tokens.item(item, output.position(), plain_bytes);
    }
    tokens.padding();
    output.finish()
}

enum AnyParser<'a> {
    Thorough(Parser<'a>),
    Fast(FastParser<'a>),
}

impl<'a> AnyParser<'a> {
    #[inline]
    fn next_item(&mut self, trees: &Trees) -> Option<(Item, &'a [u8])> {
        match self {
            Self::Thorough(parser) => parser.next_item(trees),
            Self::Fast(parser) => parser.next_item(),
        }
    }
}

/// Writes a block of these items, whether or not they are sound or make up its `length`. No distance
/// may have more octal digits than the length allows. A block of MTX version 1 has no `flag`.
pub fn spell(flag: Option<bool>, length: u32, items: Vec<Item>, output: impl Write) -> Result<()> {
    let mut output = BitWriter::new(output);
    if let Some(has_runs) = flag {
        output.put(has_runs.into(), 1)?;
    }
    output.put(length.into(), 24)?;
    let mut trees = Trees::for_block(length);
    for item in items {
        write_item(item, &mut trees, &mut output)?;
    }
    output.finish()
}

fn read_after_preload(input: impl Read, window_bytes: u32) -> Result<Vec<u8>> {
    let mut history = preloaded();
    let mut input = input.take(u64::from(MAX_BLOCK_BYTES) + 1);
    let length = input.read_to_end(&mut history).map_err(Error::Read)? as u32;
    if length > MAX_BLOCK_BYTES {
        return Err(Error::Limit(format!(
            "an lzcomp block holds at most {MAX_BLOCK_BYTES} bytes, and the input has 16 MiB or more"
        )));
    }
    if length > window_bytes {
        return Err(Error::Limit(format!(
            "the frame has {length} bytes, more than the window of {window_bytes} bytes; it needs {}",
            least_window(length)
        )));
    }
    Ok(history)
}

/// Applies the run-length pass if that pays, and tells whether it did.
fn replace_with_runs(history: &mut Vec<u8>) -> bool {
    let Some(runs) = pack_if_worthwhile(&history[PRELOAD_BYTES..]) else {
        return false;
    };
    history.truncate(PRELOAD_BYTES);
    history.extend(runs);
    true
}

#[inline]
fn write_item(
    item: Item,
    trees: &mut Trees,
    output: &mut BitWriter<impl Write, MSB_FIRST>,
) -> Result<()> {
    let symbol = match item {
        Item::Literal(byte) => byte.into(),
        Item::Repeat(index) => trees.first_repeat_symbol + index,
        Item::Copy(copy) => copy.symbols().0,
    };
    trees.main.write(symbol, output)?;
    if let Item::Copy(copy) = item {
        let (_, lengths, distances) = copy.symbols();
        for symbol in lengths {
            trees.length.write(symbol, output)?;
        }
        for symbol in distances {
            trees.distance.write(symbol, output)?;
        }
    }
    Ok(())
}
