//! A point as a flag byte and one to four more: the step in x, the step in y, and whether it is on
//! the curve.

use crate::mtx::cursor::{Cursor, Parsed};

const OFF_CURVE: u8 = 0x80;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Point {
    /// From the point before, or from the origin.
    pub step: [i16; 2],
    pub is_on_curve: bool,
}

/// How a family of flags spells the size of a step along one axis.
#[derive(Clone, Copy)]
struct Axis {
    /// The low bits, which follow the flags.
    bits: u32,
    /// The count of values of the high part, which is in the flag.
    bands: u32,
    smallest: u32,
}

const fn axis(bits: u32, bands: u32, smallest: u32) -> Axis {
    Axis {
        bits,
        bands,
        smallest,
    }
}

/// An axis along which the family does not move, and so has no sign.
const STILL: Axis = axis(0, 1, 0);

/// The x and y axes of each family, in the order of their flags, which is also that of their size.
/// Within a family, flags count through x's sign, y's sign, y's band and x's band, the first fastest.
const FAMILIES: [[Axis; 2]; 6] = [
    [STILL, axis(8, 5, 0)],
    [axis(8, 5, 0), STILL],
    [axis(4, 4, 1); 2],
    [axis(8, 3, 1); 2],
    [axis(12, 1, 0); 2],
    [axis(16, 1, 0); 2],
];

impl Axis {
    fn signs(self) -> u32 {
        if self.bits == 0 { 1 } else { 2 }
    }

    /// The sign, band and low bits of a step, if this axis can spell it.
    fn split(self, step: i16) -> Option<[u32; 3]> {
        let size = u32::from(step.unsigned_abs()).checked_sub(self.smallest)?;
        let sign = u32::from(step >= 0) % self.signs();
        let band = size >> self.bits;
        (band < self.bands).then_some([sign, band, size - (band << self.bits)])
    }

    fn join(self, [sign, band, low]: [u32; 3]) -> i16 {
        let size = (self.smallest + (band << self.bits) + low) as i16;
        if sign == 0 { size.wrapping_neg() } else { size }
    }
}

fn flag_count([x, y]: [Axis; 2]) -> u32 {
    x.signs() * y.signs() * y.bands * x.bands
}

/// Writes the bytes of the point's shortest spelling, and returns its flag.
pub(super) fn write(point: Point, output: &mut Vec<u8>) -> u8 {
    let mut first_flag = 0;
    for [x, y] in FAMILIES {
        if let Some(([x_sign, x_band, x_low], [y_sign, y_band, y_low])) =
            x.split(point.step[0]).zip(y.split(point.step[1]))
        {
            let bytes = (x_low << y.bits | y_low).to_be_bytes();
            output.extend(&bytes[4 - (x.bits + y.bits) as usize / 8..]);
            let member = ((x_band * y.bands + y_band) * y.signs() + y_sign) * x.signs() + x_sign;
            return (first_flag + member) as u8 | if point.is_on_curve { 0 } else { OFF_CURVE };
        }
        first_flag += flag_count([x, y]);
    }
    unreachable!("the last family spells every step")
}

pub(super) fn read(flag: u8, input: &mut Cursor) -> Parsed<Point> {
    let (mut member, mut family) = (u32::from(flag & !OFF_CURVE), 0);
    while member >= flag_count(FAMILIES[family]) {
        member -= flag_count(FAMILIES[family]);
        family += 1;
    }
    let [x, y] = FAMILIES[family];
    let [x_sign, y_sign, y_band, x_band] = [x.signs(), y.signs(), y.bands, x.bands].map(|count| {
        let digit = member % count;
        member /= count;
        digit
    });
    let bytes = input.take((x.bits + y.bits) as usize / 8)?;
    let low = bytes
        .iter()
        .fold(0, |low, &byte| low << 8 | u32::from(byte));
    Ok(Point {
        step: [
            x.join([x_sign, x_band, low >> y.bits]),
            y.join([y_sign, y_band, low % (1 << y.bits)]),
        ],
        is_on_curve: flag & OFF_CURVE == 0,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spell(step: [i16; 2], is_on_curve: bool) -> Vec<u8> {
        let (point, mut bytes) = (Point { step, is_on_curve }, Vec::new());
        let flag = write(point, &mut bytes);
        assert_eq!(read(flag, &mut Cursor::new(&bytes, "")).unwrap(), point);
        [vec![flag], bytes].concat()
    }

    #[test]
    fn flags_are_those_of_the_published_table() {
        assert_eq!(FAMILIES.map(flag_count).iter().sum::<u32>(), 128);
        assert_eq!(spell([0, 0], true), [1, 0]);
        assert_eq!(spell([0, -1279], false), [0x80 | 8, 255]);
        assert_eq!(spell([256, 0], true), [13, 0]);
        assert_eq!(spell([18, -35], true), [45, 0x12]);
        assert_eq!(spell([-257, 768], true), [106, 0, 255]);
        assert_eq!(spell([0, -1280], true), [121, 0, 5, 0]);
        assert_eq!(spell([4096, 1], true), [127, 16, 0, 0, 1]);
    }

    #[test]
    fn steps_at_every_boundary_round_trip() {
        let sizes = [
            0,
            1,
            16,
            17,
            64,
            65,
            256,
            257,
            768,
            769,
            1279,
            1280,
            4095,
            4096,
            i16::MAX,
        ];
        let steps = || sizes.iter().flat_map(|&s| [s, -s]).chain([i16::MIN]);
        for step in steps().flat_map(|x| steps().map(move |y| [x, y])) {
            assert!(spell(step, step[0] % 2 == 0).len() <= 5);
        }
    }
}
