//! One glyph, from TrueType's spelling to the compact one and back.

use std::fmt;

use super::outline::{OVERLAP_SIMPLE, Outline, RESERVED};
use super::{Streams, program};
use crate::mtx::cursor::{Cursor, Damage, Parsed};

const COMPOSITE: i16 = -1;
/// Stands for the contour count of a simple glyph when the true count and a stored box follow.
const STORED_BOUNDS: i16 = 0x7fff;

// A component's flags.
const WORD_ARGUMENTS: u16 = 0x0001;
const ONE_SCALE: u16 = 0x0008;
const MORE_COMPONENTS: u16 = 0x0020;
const TWO_SCALES: u16 = 0x0040;
const MATRIX: u16 = 0x0080;
const HAS_PROGRAM: u16 = 0x0100;

/// Something in a glyph that the compact form has no place for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Loss {
    Overlap,
    Reserved,
    ProgramWithoutContours,
}

impl fmt::Display for Loss {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Overlap => {
                "the OVERLAP_SIMPLE flag is dropped, so overlapping contours may render differently"
            }
            Self::Reserved => {
                "the points' reserved flag, which some fonts use for cubic curves, is dropped"
            }
            Self::ProgramWithoutContours => "the program is dropped, since there are no contours",
        })
    }
}

/// Whether a composite that announces a program is followed by the program's sizes, as it should be.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sizes {
    Given,
    LeftOut,
}

pub(super) fn compact(glyph: &[u8], output: &mut Streams<Vec<u8>>) -> Parsed<Vec<Loss>> {
    let mut input = Cursor::new(glyph, "the glyph");
    let contours = if glyph.is_empty() { 0 } else { input.i16()? };
    if contours == 0 {
        output.glyphs.extend([0, 0]);
        let program = input.take(8).and_then(|_| read_program(&mut input));
        let has_program = program.is_ok_and(|program| !program.is_empty());
        return Ok(Vec::from_iter(
            has_program.then_some(Loss::ProgramWithoutContours),
        ));
    }
    let bounds = input.array()?;
    if contours < 0 {
        output.glyphs.extend(COMPOSITE.to_be_bytes());
        output.glyphs.extend(bounds);
        return compact_composite(input, output).map(|()| Vec::new());
    }
    let (outline, program, flags) = Outline::read_truetype(contours as u16, &mut input)?;
    if contours == STORED_BOUNDS || outline.bounds() != bounds {
        output.glyphs.extend(STORED_BOUNDS.to_be_bytes());
        output.glyphs.extend(contours.to_be_bytes());
        output.glyphs.extend(bounds);
    } else {
        output.glyphs.extend(contours.to_be_bytes());
    }
    outline.write_compact(&mut output.glyphs);
    program::compact(program, output);
    let losses = [(OVERLAP_SIMPLE, Loss::Overlap), (RESERVED, Loss::Reserved)].into_iter();
    Ok(losses
        .filter_map(|(flag, loss)| (flags & flag != 0).then_some(loss))
        .collect())
}

fn compact_composite(mut input: Cursor, output: &mut Streams<Vec<u8>>) -> Parsed<()> {
    let mut components = read_components(&mut input)?;
    let last = components.len() - 1;
    let program = match components.iter().position(Component::announces_program) {
        None => None,
        Some(_) if components[last].announces_program() => Some(read_program(&mut input)?),
        // Some fonts flag an earlier component only. The compact form heeds just the last, so
        // the flags are made to agree with what is there.
        Some(_) => {
            let program = read_program(&mut input).ok().filter(|p| !p.is_empty());
            components.iter_mut().for_each(|c| c.flags &= !HAS_PROGRAM);
            components[last].flags |= program.map_or(0, |_| HAS_PROGRAM);
            program
        }
    };
    write_components(&components, &mut output.glyphs);
    if let Some(program) = program {
        program::compact(program, output);
    }
    Ok(())
}

/// What follows the components of the next compact glyph, if it is a composite that announces a program.
pub(super) fn after_composite_with_program(mut glyphs: Cursor<'_>) -> Option<&[u8]> {
    glyphs.i16().ok().filter(|&contours| contours < 0)?;
    glyphs.take(8).ok()?;
    let components = read_components(&mut glyphs).ok()?;
    components
        .last()?
        .announces_program()
        .then(|| glyphs.rest())
}

pub(super) fn expand(
    input: &mut Streams<Cursor>,
    sizes: Sizes,
    output: &mut Vec<u8>,
) -> Parsed<()> {
    let (contours, stored_bounds) = match input.glyphs.i16()? {
        ..0 => return expand_composite(input, sizes, output),
        STORED_BOUNDS => (input.glyphs.i16()?, Some(input.glyphs.array()?)),
        contours => (contours, None),
    };
    if contours < 0 {
        return Err(Damage::new("a simple glyph has a negative contour count"));
    }
    if contours > 0 {
        let outline = Outline::read_compact(contours as u16, &mut input.glyphs)?;
        output.extend(contours.to_be_bytes());
        output.extend(stored_bounds.unwrap_or_else(|| outline.bounds()));
        outline.write_truetype(&program::expand(input)?, output);
    }
    Ok(())
}

fn expand_composite(input: &mut Streams<Cursor>, sizes: Sizes, output: &mut Vec<u8>) -> Parsed<()> {
    output.extend(COMPOSITE.to_be_bytes());
    output.extend(input.glyphs.take(8)?);
    let mut components = read_components(&mut input.glyphs)?;
    let has_program = components.last().is_some_and(Component::announces_program);
    if !has_program {
        components.iter_mut().for_each(|c| c.flags &= !HAS_PROGRAM);
    }
    write_components(&components, output);
    if has_program {
        let program = match sizes {
            Sizes::Given => program::expand(input)?,
            Sizes::LeftOut => Vec::new(),
        };
        output.extend((program.len() as u16).to_be_bytes());
        output.extend(program);
    }
    Ok(())
}

fn read_program<'a>(input: &mut Cursor<'a>) -> Parsed<&'a [u8]> {
    let length = input.u16()?;
    input.take(length.into())
}

/// One part of a composite glyph, which both spellings store alike.
struct Component<'a> {
    flags: u16,
    /// The glyph's number, its placement and its scaling.
    body: &'a [u8],
}

impl Component<'_> {
    fn announces_program(&self) -> bool {
        self.flags & HAS_PROGRAM != 0
    }
}

/// Reads one component or more.
fn read_components<'a>(input: &mut Cursor<'a>) -> Parsed<Vec<Component<'a>>> {
    let mut components = Vec::new();
    while components.len() < u16::MAX.into() {
        let flags = input.u16()?;
        let placement = if flags & WORD_ARGUMENTS == 0 { 2 } else { 4 };
        let scalings = [(ONE_SCALE, 2), (TWO_SCALES, 4), (MATRIX, 8)];
        let scaling = scalings.iter().find(|(flag, _)| flags & flag != 0);
        let body = input.take(2 + placement + scaling.map_or(0, |&(_, bytes)| bytes))?;
        components.push(Component { flags, body });
        if flags & MORE_COMPONENTS == 0 {
            return Ok(components);
        }
    }
    Err(Damage::new("there are more than 65535 components"))
}

fn write_components(components: &[Component], output: &mut Vec<u8>) {
    for component in components {
        output.extend(component.flags.to_be_bytes());
        output.extend(component.body);
    }
}
