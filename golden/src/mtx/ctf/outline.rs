//! The contours and points of a simple glyph, in TrueType's spelling and in the compact one.

use super::numbers;
use super::triplet::{self, Point};
use crate::mtx::cursor::{Cursor, Damage, Parsed};

const ON_CURVE: u8 = 0x01;
const REPEATED: u8 = 0x08;
pub(super) const OVERLAP_SIMPLE: u8 = 0x40;
pub(super) const RESERVED: u8 = 0x80;
/// For x and y: the step is one byte.
const IS_BYTE: [u8; 2] = [0x02, 0x04];
/// For x and y: the byte is positive or, if there is no byte, the step is zero.
const POSITIVE_OR_ZERO: [u8; 2] = [0x10, 0x20];

pub(super) struct Outline {
    /// The index of each contour's last point; never falling.
    pub contour_ends: Vec<u16>,
    pub points: Vec<Point>,
}

fn point_count(contour_ends: &[u16]) -> usize {
    contour_ends.last().map_or(0, |&end| usize::from(end) + 1)
}

impl Outline {
    /// The box around the points, as it is stored: the lowest x and y, then the highest.
    pub fn bounds(&self) -> [u8; 8] {
        let (mut at, mut low, mut high) = ([0_i16; 2], [i16::MAX; 2], [i16::MIN; 2]);
        for point in &self.points {
            for axis in 0..2 {
                at[axis] = at[axis].wrapping_add(point.step[axis]);
                (low[axis], high[axis]) = (low[axis].min(at[axis]), high[axis].max(at[axis]));
            }
        }
        let edges = [low[0], low[1], high[0], high[1]].map(i16::to_be_bytes);
        std::array::from_fn(|byte| edges.as_flattened()[byte])
    }

    /// Reads an outline, the program that TrueType keeps in the middle of it, and the flags that any
    /// of its points has.
    pub fn read_truetype<'a>(
        contours: u16,
        input: &mut Cursor<'a>,
    ) -> Parsed<(Self, &'a [u8], u8)> {
        let contour_ends: Vec<u16> = (0..contours).map(|_| input.u16()).collect::<Parsed<_>>()?;
        if !contour_ends.is_sorted() {
            return Err(Damage::new("the contours' ends are out of order"));
        }
        let program_length = input.u16()?;
        let program = input.take(program_length.into())?;
        let flags = read_flags(point_count(&contour_ends), input)?;
        let unmoved = |flag: &u8| Point {
            step: [0; 2],
            is_on_curve: flag & ON_CURVE != 0,
        };
        let mut points: Vec<Point> = flags.iter().map(unmoved).collect();
        for axis in 0..2 {
            for (point, flag) in points.iter_mut().zip(&flags) {
                point.step[axis] = match (flag & IS_BYTE[axis], flag & POSITIVE_OR_ZERO[axis]) {
                    (0, 0) => input.i16()?,
                    (0, _) => 0,
                    (_, 0) => -i16::from(input.u8()?),
                    _ => input.u8()?.into(),
                };
            }
        }
        let outline = Self {
            contour_ends,
            points,
        };
        Ok((
            outline,
            program,
            flags.iter().fold(0, |all, flag| all | flag),
        ))
    }

    pub fn write_truetype(&self, program: &[u8], output: &mut Vec<u8>) {
        output.extend(self.contour_ends.iter().flat_map(|end| end.to_be_bytes()));
        output.extend((program.len() as u16).to_be_bytes());
        output.extend(program);
        let mut flags: Vec<u8> = self.points.iter().map(|p| p.is_on_curve.into()).collect();
        let mut steps = Vec::new();
        for axis in 0..2 {
            for (point, flag) in self.points.iter().zip(&mut flags) {
                let step = point.step[axis];
                match u8::try_from(step.unsigned_abs()) {
                    Ok(0) => *flag |= POSITIVE_OR_ZERO[axis],
                    Ok(size) => {
                        *flag |= IS_BYTE[axis] | if step > 0 { POSITIVE_OR_ZERO[axis] } else { 0 };
                        steps.push(size);
                    }
                    Err(_) => steps.extend(step.to_be_bytes()),
                }
            }
        }
        for run in flags
            .chunk_by(|a, b| a == b)
            .flat_map(|run| run.chunks(256))
        {
            match run.len() {
                ..=2 => output.extend(run),
                length => output.extend([run[0] | REPEATED, (length - 1) as u8]),
            }
        }
        output.extend(steps);
    }

    pub fn read_compact(contours: u16, input: &mut Cursor) -> Parsed<Self> {
        let (mut contour_ends, mut end) = (Vec::new(), 0_u16);
        for _ in 0..contours {
            let next = end.checked_add(numbers::read_unsigned(input)?);
            end = next.ok_or_else(|| Damage::new("the contours have more than 65536 points"))?;
            contour_ends.push(end);
        }
        let flags = input.take(point_count(&contour_ends))?;
        let points = flags.iter().map(|&flag| triplet::read(flag, input));
        Ok(Self {
            contour_ends,
            points: points.collect::<Parsed<_>>()?,
        })
    }

    pub fn write_compact(&self, output: &mut Vec<u8>) {
        let mut previous = 0;
        for &end in &self.contour_ends {
            numbers::write_unsigned(end - previous, output);
            previous = end;
        }
        let mut steps = Vec::new();
        output.extend(self.points.iter().map(|&p| triplet::write(p, &mut steps)));
        output.extend(steps);
    }
}

fn read_flags(count: usize, input: &mut Cursor) -> Parsed<Vec<u8>> {
    let mut flags = Vec::new();
    while flags.len() < count {
        let flag = input.u8()?;
        let repeats = if flag & REPEATED == 0 { 0 } else { input.u8()? };
        flags.resize(flags.len() + 1 + usize::from(repeats), flag);
    }
    if flags.len() > count {
        return Err(Damage::new("a flag repeats past the last point"));
    }
    Ok(flags)
}
