//! The control value table, as a count and the step from each value to the next.

use crate::mtx::cursor::{Cursor, Damage, Parsed};

/// Steps below this are their own code, and two-byte codes count in multiples of it.
const UNIT: u16 = 238;
const MAX_UNITS: u16 = 8;
const WORD: u8 = 238;
/// The code for minus no units; the next eight are for minus one to eight.
const NEGATIVE: u8 = 239;
/// One below the code for plus one unit.
const POSITIVE: u8 = 247;

pub(super) fn compact(table: &[u8]) -> Parsed<Vec<u8>> {
    let values = table.as_chunks().0;
    let count = u16::try_from(values.len());
    let count = count.map_err(|_| Damage::new("the cvt table has more than 65535 values"))?;
    let mut output = count.to_be_bytes().to_vec();
    let mut previous = 0;
    for value in values.iter().copied().map(i16::from_be_bytes) {
        let step = value.wrapping_sub(previous);
        let rest = (step.unsigned_abs() % UNIT) as u8;
        match step.unsigned_abs() / UNIT {
            units if units > MAX_UNITS => {
                output.push(WORD);
                output.extend(step.to_be_bytes());
            }
            units if step < 0 => output.extend([NEGATIVE + units as u8, rest]),
            0 => output.push(rest),
            units => output.extend([POSITIVE + units as u8, rest]),
        }
        previous = value;
    }
    Ok(output)
}

pub(super) fn expand(table: &[u8]) -> Parsed<Vec<u8>> {
    let mut input = Cursor::new(table, "the cvt table");
    let count = if table.is_empty() { 0 } else { input.u16()? };
    let magnitude = |units: u8, rest: u8| i16::from(units) * UNIT as i16 + i16::from(rest);
    let (mut output, mut value) = (Vec::new(), 0_i16);
    for _ in 0..count {
        value = value.wrapping_add(match input.u8()? {
            code @ ..WORD => code.into(),
            WORD => input.i16()?,
            code @ NEGATIVE..=POSITIVE => -magnitude(code - NEGATIVE, input.u8()?),
            code => magnitude(code - POSITIVE, input.u8()?),
        });
        output.extend(value.to_be_bytes());
    }
    Ok(output)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_step_round_trips() {
        for value in (0..=u16::MAX).map(u16::to_be_bytes) {
            assert_eq!(expand(&compact(&value).unwrap()).unwrap(), value);
        }
    }

    #[test]
    fn largest_two_byte_step_is_2141() {
        let code = |step: i16| compact(&step.to_be_bytes()).unwrap().split_off(2);
        assert_eq!([code(237), code(238)], [vec![237], vec![248, 0]]);
        assert_eq!([code(2141), code(-2141)], [[255, 237], [247, 237]]);
        assert_eq!(code(2142), [238, 0x08, 0x5e]);
    }
}
