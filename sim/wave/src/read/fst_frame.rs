//! Checks the frame of an FST file before the decoder trusts it.
//!
//! The decoder would take a file that was cut inside a block for a shorter run, and it allocates
//! whatever size a block claims, which aborts the program if that size is damaged.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom};

/// No packing that FST uses shrinks data by more than this; the doubled LZ4 does so twice.
const BEST_RATIO: u64 = 1100;
const WORD: u64 = 8;

/// What is wrong with the file's blocks, if anything.
pub(super) fn fault(file: &mut BufReader<File>) -> io::Result<Option<&'static str>> {
    let size = file.get_ref().metadata()?.len();
    let mut position = 0;
    while position < size {
        let mut kind = [0];
        file.seek(SeekFrom::Start(position))?;
        file.read_exact(&mut kind)?;
        let start = position + 1;
        let length = if size - start < WORD {
            0
        } else {
            word_at(file, start)?
        };
        if !(WORD..=size - start).contains(&length) {
            return Ok(Some("it ends inside a block"));
        }
        position = start + length;
        // Where the block gives the sizes and counts of what it unpacks to.
        let (places, ratio) = match kind[0] {
            1 | 5 | 8 if length >= 4 * WORD => (position - 3 * WORD..position, BEST_RATIO),
            3 => (start + WORD..start + 3 * WORD, BEST_RATIO),
            4 | 6 | 254 => (start + WORD..start + 2 * WORD, BEST_RATIO),
            7 => (start + WORD..start + 2 * WORD, BEST_RATIO * BEST_RATIO),
            _ => continue,
        };
        for place in places.step_by(WORD as usize) {
            if place + WORD > position || word_at(file, place)? / ratio > length {
                return Ok(Some("a block claims an impossible size"));
            }
        }
    }
    file.rewind()?;
    Ok(None)
}

fn word_at(file: &mut BufReader<File>, position: u64) -> io::Result<u64> {
    let mut word = [0; WORD as usize];
    file.seek(SeekFrom::Start(position))?;
    file.read_exact(&mut word)?;
    Ok(u64::from_be_bytes(word))
}
