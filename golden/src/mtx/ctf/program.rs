//! A glyph's program, split into the values that it first pushes and the instructions after them.
//!
//! Hinting often pushes one value in every other place (`A x A y A`). A hop code stands for the
//! next two or three of those `A`s, and only the values between them follow it.

use super::{Streams, numbers, pushes};
use crate::mtx::cursor::{Cursor, Damage, Parsed};

/// Each hop code and the values that follow it, the longer hop first.
const HOPS: [(u8, usize); 2] = [(252, 2), (251, 1)];

pub(super) fn compact(program: &[u8], output: &mut Streams<Vec<u8>>) {
    let (values, code) = pushes::split(program);
    numbers::write_unsigned(values.len() as u16, &mut output.glyphs);
    numbers::write_unsigned(code.len() as u16, &mut output.glyphs);
    write_values(&values, &mut output.pushes);
    output.code.extend(code);
}

/// The program, which fits TrueType's 16-bit length.
pub(super) fn expand(input: &mut Streams<Cursor>) -> Parsed<Vec<u8>> {
    let value_count = numbers::read_unsigned(&mut input.glyphs)?;
    let code_length = numbers::read_unsigned(&mut input.glyphs)?;
    let values = read_values(value_count.into(), &mut input.pushes)?;
    let mut program = pushes::shortest_program(&values);
    program.extend(input.code.take(code_length.into())?);
    if program.len() > u16::MAX.into() {
        return Err(Damage::new("the program is longer than 65535 bytes"));
    }
    Ok(program)
}

fn write_values(values: &[i16], output: &mut Vec<u8>) {
    let mut at = 0;
    while at < values.len() {
        let fits = |&(_, between): &(u8, usize)| {
            at >= 2 && (0..=between).all(|n| values.get(at + 2 * n) == Some(&values[at - 2]))
        };
        if let Some((code, between)) = HOPS.into_iter().find(fits) {
            output.push(code);
            (0..between).for_each(|n| numbers::write_signed(values[at + 2 * n + 1], output));
            at += 2 * between;
        } else {
            numbers::write_signed(values[at], output);
        }
        at += 1;
    }
}

fn read_values(count: usize, input: &mut Cursor) -> Parsed<Vec<i16>> {
    let mut values = Vec::new();
    while values.len() < count {
        let next = input.rest().first();
        let Some(&(_, between)) = HOPS.iter().find(|(code, _)| Some(code) == next) else {
            values.push(numbers::read_signed(input)?);
            continue;
        };
        input.take(1)?;
        let &[.., repeated, _] = &values[..] else {
            return Err(Damage::new("a hop code has no value to repeat"));
        };
        values.push(repeated);
        for _ in 0..between {
            values.extend([numbers::read_signed(input)?, repeated]);
        }
    }
    if values.len() > count {
        return Err(Damage::new("a hop code passes the last pushed value"));
    }
    Ok(values)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hops_stand_for_every_other_value() {
        let cases: [(&[i16], &[u8]); 3] = [
            (&[9, 1, 9, 2], &[9, 1, 9, 2]),
            (&[9, 1, 9, 2, 9, 3], &[9, 1, 251, 2, 3]),
            (&[9, 1, 9, -2, 9, 3, 9], &[9, 1, 252, 250, 2, 3]),
        ];
        for (values, bytes) in cases {
            let mut written = Vec::new();
            write_values(values, &mut written);
            assert_eq!(written, bytes);
            let read = read_values(values.len(), &mut Cursor::new(bytes, ""));
            assert_eq!(read.unwrap(), values);
        }
    }

    #[test]
    fn misplaced_hops_are_damage() {
        for bytes in [&[9, 251, 2, 0][..], &[9, 1, 251, 2], &[9, 1, 251, 251, 0]] {
            assert!(read_values(4, &mut Cursor::new(bytes, "")).is_err());
        }
    }
}
