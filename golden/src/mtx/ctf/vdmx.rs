//! The table of hinted heights: groups of (size, top, bottom), each predicted by a line through zero.
//!
//! Several aspect ratios may share a group. The published encoder then writes a group for each
//! ratio, while the published decoder reads each group once. We read either, and write the first
//! only where the second would come out the same.

use super::surprise::{SurpriseReader, SurpriseWriter};
use crate::mtx::cursor::{Cursor, Damage, Parsed};

const NAME: &str = "the VDMX table";
/// The size that a group's first entry is predicted to have.
const FIRST_SIZE: i16 = 8;
/// A slope's fixed-point one.
const SLOPE_ONE: i64 = 2048;
const COMPACT_GROUP_HEADER_BYTES: usize = 6;

/// The part before the groups, which both forms share.
struct Header<'a> {
    bytes: &'a [u8],
    groups: usize,
    /// Of each ratio's group in the plain table.
    offsets: Vec<usize>,
}

impl<'a> Header<'a> {
    /// Also gives the bytes from the first ratio's group on.
    fn read(table: &'a [u8]) -> Parsed<(Self, Cursor<'a>)> {
        let mut input = Cursor::new(table, NAME);
        let (_version, groups, ratios) = (input.u16()?, input.u16()?, input.u16()?);
        input.take(4 * usize::from(ratios))?;
        let offsets = (0..ratios).map(|_| input.u16().map(usize::from));
        let offsets: Vec<usize> = offsets.collect::<Parsed<_>>()?;
        let length = table.len() - input.rest().len();
        if offsets.iter().any(|&offset| offset < length) {
            return Err(Damage::new("a VDMX group starts inside the table's header"));
        }
        input.take(offsets.first().map_or(0, |first| first - length))?;
        let header = Self {
            bytes: &table[..table.len() - input.rest().len()],
            groups: groups.into(),
            offsets,
        };
        Ok((header, input))
    }

    fn with_groups_back_to_back(&self, groups: &[Vec<u8>]) -> Option<Vec<u8>> {
        Some([self.bytes, &groups.get(..self.groups)?.concat()].concat())
    }

    fn with_a_group_for_each_ratio(&self, groups: &[Vec<u8>]) -> Vec<u8> {
        let mut table = self.bytes.to_vec();
        for (group, &offset) in groups.iter().zip(&self.offsets) {
            table.resize(table.len().max(offset + group.len()), 0);
            table[offset..][..group.len()].copy_from_slice(group);
        }
        table
    }
}

/// The predicted top and bottom. Both slopes are positive for a usual font.
fn predict(size: i16, slopes: [i16; 2]) -> [i16; 2] {
    let scale = |slope| (i64::from(size as u16) * i64::from(slope) + SLOPE_ONE / 2) / SLOPE_ONE;
    [scale(slopes[0]) as i16, -scale(slopes[1]) as i16]
}

/// The mean of the entries' tops, and of their depths, for each pixel of size.
fn mean_slopes(entries: &[[i16; 3]]) -> [i16; 2] {
    [(1, 1.0), (2, -1.0)].map(|(field, sign)| {
        let slope =
            |entry: &[i16; 3]| f64::from(entry[field]) / f64::from((entry[0] as u16).max(1));
        let mean = entries.iter().map(slope).sum::<f64>() / entries.len().max(1) as f64;
        (sign * mean * SLOPE_ONE as f64).round() as i16
    })
}

/// The compact form, unless it would be larger or would lose something.
pub(super) fn compact(table: &[u8]) -> Option<Vec<u8>> {
    let (header, _) = Header::read(table).ok()?;
    let mut output = header.bytes.to_vec();
    for &offset in &header.offsets {
        let room = table.len().checked_sub(output.len())?;
        output.extend(compact_group(table.get(offset..)?, room)?);
    }
    let (_, input) = Header::read(&output).ok()?;
    let groups = expand_groups(&header, input).ok()?;
    let is_exact = header.with_groups_back_to_back(&groups)? == table
        && header.with_a_group_for_each_ratio(&groups) == table;
    (is_exact && output.len() <= table.len()).then_some(output)
}

fn compact_group(group: &[u8], room: usize) -> Option<Vec<u8>> {
    let mut input = Cursor::new(group, NAME);
    let (count, _first_and_last_size) = (input.u16().ok()?, input.u16().ok()?);
    let entries = (0..count).map(|_| Ok([input.i16()?, input.i16()?, input.i16()?]));
    let entries: Vec<[i16; 3]> = entries.collect::<Parsed<_>>().ok()?;
    let slopes = mean_slopes(&entries);
    let mut surprises = SurpriseWriter::default();
    let mut next_size = FIRST_SIZE;
    for entry in entries {
        let [top, bottom] = predict(entry[0], slopes);
        for (value, predicted) in entry.into_iter().zip([next_size, top, bottom]) {
            surprises.write(value.wrapping_sub(predicted));
        }
        if surprises.bytes.len() > room {
            return None;
        }
        next_size = entry[0].wrapping_add(1);
    }
    let opening = [count as i16, slopes[0], slopes[1]].map(i16::to_be_bytes);
    Some([opening.as_flattened(), &surprises.bytes].concat())
}

pub(super) fn expand(table: &[u8]) -> Parsed<Vec<u8>> {
    let (header, input) = Header::read(table)?;
    let groups = expand_groups(&header, input)?;
    if groups.len() == header.offsets.len() {
        return Ok(header.with_a_group_for_each_ratio(&groups));
    }
    let table = header.with_groups_back_to_back(&groups);
    table.ok_or_else(|| Damage(format!("{NAME} ends too soon")))
}

fn expand_groups(header: &Header, mut input: Cursor) -> Parsed<Vec<Vec<u8>>> {
    // A real table has a few groups of 256 entries at most; each entry can be as little as 3 bits.
    const MAX_EXPANDED_BYTES: usize = 1 << 24;
    let (mut groups, mut bytes) = (Vec::new(), 0);
    let most = header.groups.max(header.offsets.len());
    while groups.len() < most && input.rest().len() >= COMPACT_GROUP_HEADER_BYTES {
        let group = expand_group(&mut input)?;
        bytes += group.len();
        if bytes > MAX_EXPANDED_BYTES {
            return Err(Damage::new("the VDMX groups expand to more than 16 MiB"));
        }
        groups.push(group);
    }
    Ok(groups)
}

fn expand_group(input: &mut Cursor) -> Parsed<Vec<u8>> {
    let (count, slopes) = (input.u16()?, [input.i16()?, input.i16()?]);
    let mut group = [count.to_be_bytes(), [0, 0]].concat();
    let mut surprises = SurpriseReader::new(input);
    let mut next_size = FIRST_SIZE;
    for index in 0..count {
        let size = next_size.wrapping_add(surprises.read()?);
        group.extend(size.to_be_bytes());
        for predicted in predict(size, slopes) {
            group.extend(predicted.wrapping_add(surprises.read()?).to_be_bytes());
        }
        // The group opens with its first and last sizes, which the compact form leaves out.
        group[if index == 0 { 2..4 } else { 3..4 }].fill(size as u8);
        next_size = size.wrapping_add(1);
    }
    Ok(group)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn words(words: &[i16]) -> Vec<u8> {
        words.iter().flat_map(|word| word.to_be_bytes()).collect()
    }

    /// Sizes 8 and 10, in both forms. The slopes are 1 and 1/4, and -2.5 is predicted as -3.
    const GROUP: [i16; 8] = [2, 0x080a, 8, 8, -2, 10, 11, -3];
    const COMPACT_GROUP: [u8; 8] = [0, 2, 8, 0, 2, 0, 0b0100_1000, 0];

    #[test]
    fn group_worked_by_hand_expands() {
        let group = expand_group(&mut Cursor::new(&COMPACT_GROUP, NAME));
        assert_eq!(group.unwrap(), words(&GROUP));
    }

    #[test]
    fn shared_group_is_read_whether_stored_once_or_for_each_ratio() {
        let header = words(&[1, 1, 2, 0x0101, 0x0101, 0x0100, 0, 18, 18]);
        for copies in [1, 2] {
            let table = expand(&[header.clone(), COMPACT_GROUP.repeat(copies)].concat());
            assert_eq!(table.unwrap(), [header.clone(), words(&GROUP)].concat());
        }
        assert!(expand(&header).is_err());
    }
}
