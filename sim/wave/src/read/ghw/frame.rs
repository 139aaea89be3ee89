//! Checks the frame of a GHW file before wellen trusts it.
//!
//! wellen allocates whatever count a section claims, which takes gigabytes if that count is damaged.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};

const BYTE_ORDER_AT: u64 = 12;
const TAIL_BYTES: u64 = 12;
/// A section starts with its name and four zeros. These go on with so many counts.
const COUNTED: [(&[u8; 4], u64); 3] = [(b"STR\0", 1), (b"TYP\0", 1), (b"HIE\0", 3)];

/// What is wrong with the file's sections, if anything.
pub(super) fn fault(file: &mut File) -> io::Result<Option<&'static str>> {
    let size = file.metadata()?.len();
    let fault = match check(file, size) {
        Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => Some("it ends too soon"),
        result => result?,
    };
    file.rewind()?;
    Ok(fault)
}

fn check(file: &File, size: u64) -> io::Result<Option<&'static str>> {
    let read = match four_at(file, BYTE_ORDER_AT)?[0] {
        2 => u32::from_be_bytes,
        _ => u32::from_le_bytes,
    };
    let number = |position| four_at(file, position).map(|bytes| u64::from(read(bytes)));
    let tail = size.saturating_sub(TAIL_BYTES);
    if &four_at(file, tail)? != b"TAI\0" {
        return Ok(Some("GHDL did not close it"));
    }
    // The directory is a count, and then each section's name and place.
    let directory = number(tail + 8)?;
    let entries = (0..number(directory + 8)?).map(|entry| directory + 12 + 8 * entry);
    for (name, counts) in COUNTED {
        let mut section = None;
        for entry in entries.clone() {
            if &four_at(file, entry)? == name {
                section = Some(number(entry + 4)?);
                break;
            }
        }
        let Some(section) = section else {
            return Ok(Some("its directory lacks a section"));
        };
        for count in 0..counts {
            if &four_at(file, section)? != name || number(section + 8 + 4 * count)? > size {
                return Ok(Some("a section claims an impossible size"));
            }
        }
    }
    Ok(None)
}

fn four_at(mut file: &File, position: u64) -> io::Result<[u8; 4]> {
    let mut bytes = [0; 4];
    file.seek(SeekFrom::Start(position))?;
    file.read_exact(&mut bytes)?;
    Ok(bytes)
}
