//! Frames as words for `$readmemh`: `FLAGS_KEEP_DATA`, one beat on each line.

use crate::io::spool::Spool;
use crate::{Error, Input, Result};
use gatepress_engine::stream::WIDEST_BEAT;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;

const LAST: u8 = 1;
const USER: u8 = 2;
const LONGEST_LINE: u64 = 1 << 16;

/// The words in a frame. `tlast` comes with the last bytes, and an empty frame is one word.
pub(super) fn count(frame: &Input, beat_bytes: usize) -> u64 {
    frame.size().div_ceil(beat_bytes as u64).max(1)
}

/// Each frame comes with whether it is bad.
pub(super) fn write<'a>(
    name: &str,
    frames: impl Iterator<Item = (&'a Input, bool)>,
    beat_bytes: usize,
) -> Result<Input> {
    let keep_digits = beat_bytes.div_ceil(4);
    let mut text = Spool::new();
    for (frame, is_bad) in frames {
        let mut reader = BufReader::new(frame.open().map_err(|error| frame.unreadable(error))?);
        let mut left = frame.size();
        for _ in 0..count(frame, beat_bytes) {
            let length = left.min(beat_bytes as u64) as usize;
            left -= length as u64;
            let mut bytes = [0; WIDEST_BEAT];
            let read = reader.read_exact(&mut bytes[..length]);
            read.map_err(|error| frame.unreadable(error))?;
            let flags = u8::from(left == 0) * (LAST | (u8::from(is_bad) * USER));
            let keep = (1u128 << length) - 1;
            let mut line = format!("{flags}_{keep:0keep_digits$x}_").into_bytes();
            let nibbles = bytes[..beat_bytes]
                .iter()
                .rev()
                .flat_map(|byte| [byte >> 4, byte & 15]);
            line.extend(nibbles.map(|nibble| b"0123456789abcdef"[usize::from(nibble)]));
            line.push(b'\n');
            text.push(&line)?;
        }
    }
    text.into_input(name)
}

/// Exactly `count` frames, each with whether it is bad.
pub(super) fn read(
    path: &Path,
    mut text: impl BufRead,
    beat_bytes: usize,
    count: usize,
) -> Result<Vec<(Input, bool)>> {
    let name = path.display().to_string();
    let mut frames = Vec::new();
    let mut frame = Spool::new();
    let mut line = Vec::new();
    for number in 1u64.. {
        let refuse = |problem: String| Error::Vectors(format!("{name}, line {number}: {problem}"));
        line.clear();
        match text
            .by_ref()
            .take(LONGEST_LINE)
            .read_until(b'\n', &mut line)
        {
            Ok(0) => break,
            Ok(length) if (length as u64) < LONGEST_LINE => {}
            Ok(_) => return Err(refuse("the line is too long".to_owned())),
            Err(error) => return Err(Error::Read { name, error }),
        }
        let line = String::from_utf8_lossy(&line);
        let words = line.split_once("//").map_or(&*line, |(words, _)| words);
        for word in words.split_whitespace() {
            if frames.len() == count {
                return Err(refuse(format!("the manifest lists only {count} frames")));
            }
            let beat = parse(word, beat_bytes);
            let (flags, length, data) =
                beat.map_err(|problem| refuse(format!("`{}` {problem}", word.escape_debug())))?;
            frame.push(&data[..length])?;
            if flags & LAST != 0 {
                let bytes = std::mem::replace(&mut frame, Spool::new()).into_input("")?;
                frames.push((bytes, flags & USER != 0));
            }
        }
    }
    if frames.len() < count {
        let found = frames.len();
        let problem = format!("{name} ends after {found} of the manifest's {count} frames");
        return Err(Error::Vectors(problem));
    }
    Ok(frames)
}

/// The flags, the count of bytes and the data. As in `$readmemh`, leading zeros may be left out.
fn parse(
    word: &str,
    beat_bytes: usize,
) -> std::result::Result<(u8, usize, [u8; WIDEST_BEAT]), &'static str> {
    let mut digits = word.chars().rev().filter(|&digit| digit != '_');
    let mut field = |count: usize| {
        let mut places = digits.by_ref().take(count).enumerate();
        let value = places.try_fold(0, |value, (place, digit)| {
            Some(value | u128::from(digit.to_digit(16)?) << (4 * place))
        });
        value.ok_or("is not a hexadecimal word")
    };
    let mut data = [0; WIDEST_BEAT];
    for byte in &mut data[..beat_bytes] {
        *byte = field(2)? as u8;
    }
    let keep = field(beat_bytes.div_ceil(4))?;
    let flags = field(1)? as u8;
    let length = keep.trailing_ones() as usize;
    if digits.any(|digit| digit != '0') {
        Err("is too wide for a beat")
    } else if ![0, LAST, LAST | USER].contains(&flags) {
        Err("has flags other than 0, 1 or 3")
    } else if keep >> length != 0 || length > beat_bytes {
        Err("has a tkeep that is not a run of low ones")
    } else if flags == 0 && length < beat_bytes {
        Err("is a short beat, but not a frame's last")
    } else if data[length..].iter().any(|&byte| byte != 0) {
        Err("has data outside its tkeep")
    } else {
        Ok((flags, length, data))
    }
}
