//! 255USHORT and 255SHORT, which spend one byte on a small number.

use crate::mtx::cursor::{Cursor, Damage, Parsed};

const NEGATE: u8 = 250;
const WORD: u8 = 253;
const PLUS_TWO_STEPS: u8 = 254;
const PLUS_ONE_STEP: u8 = 255;

/// The count of values that are their own code.
const UNSIGNED_STEP: u16 = 253;
const SIGNED_STEP: u16 = 250;

pub(super) fn write_unsigned(value: u16, output: &mut Vec<u8>) {
    if !write_short_form(value, UNSIGNED_STEP, output) {
        output.push(WORD);
        output.extend(value.to_be_bytes());
    }
}

pub(super) fn write_signed(value: i16, output: &mut Vec<u8>) {
    let start = output.len();
    if value < 0 {
        output.push(NEGATE);
    }
    if !write_short_form(value.unsigned_abs(), SIGNED_STEP, output) {
        output.truncate(start);
        output.push(WORD);
        output.extend(value.to_be_bytes());
    }
}

/// Writes the value in one or two bytes, if it has such a form.
fn write_short_form(value: u16, step: u16, output: &mut Vec<u8>) -> bool {
    if value < step {
        output.push(value as u8);
    } else if value < 2 * step {
        output.extend([PLUS_ONE_STEP, (value - step) as u8]);
    } else if let Ok(rest) = u8::try_from(value - 2 * step) {
        output.extend([PLUS_TWO_STEPS, rest]);
    } else {
        return false;
    }
    true
}

pub(super) fn read_unsigned(input: &mut Cursor) -> Parsed<u16> {
    match input.u8()? {
        WORD => input.u16(),
        code => read_short_form(code, UNSIGNED_STEP, input),
    }
}

pub(super) fn read_signed(input: &mut Cursor) -> Parsed<i16> {
    match input.u8()? {
        WORD => input.i16(),
        NEGATE => Ok(-(read_short_form(input.u8()?, SIGNED_STEP, input)? as i16)),
        code => Ok(read_short_form(code, SIGNED_STEP, input)? as i16),
    }
}

fn read_short_form(code: u8, step: u16, input: &mut Cursor) -> Parsed<u16> {
    match code {
        PLUS_ONE_STEP => Ok(step + u16::from(input.u8()?)),
        PLUS_TWO_STEPS => Ok(2 * step + u16::from(input.u8()?)),
        _ if u16::from(code) < step => Ok(code.into()),
        _ => Err(Damage(format!("code {code} stands where a value must"))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_value_round_trips() {
        let mut bytes = Vec::new();
        for value in 0..=u16::MAX {
            write_unsigned(value, &mut bytes);
            write_signed(value as i16, &mut bytes);
        }
        let mut input = Cursor::new(&bytes, "");
        for value in 0..=u16::MAX {
            assert_eq!(read_unsigned(&mut input).unwrap(), value);
            assert_eq!(read_signed(&mut input).unwrap(), value as i16);
        }
    }

    #[test]
    fn every_spelling_is_read() {
        for spelling in [[250, 255, 252], [250, 254, 2], [253, 0xfe, 0x0a]] {
            assert_eq!(read_signed(&mut Cursor::new(&spelling, "")).unwrap(), -502);
        }
        for spelling in [&[255, 254][..], &[254, 1], &[253, 1, 251]] {
            assert_eq!(read_unsigned(&mut Cursor::new(spelling, "")).unwrap(), 507);
        }
    }
}
