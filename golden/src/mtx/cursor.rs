//! Reading big-endian fields from bytes that may be damaged.

use std::fmt::Display;

use crate::Error;

/// What is wrong with a font, as a clause. The caller knows which file to blame.
#[derive(Debug)]
pub(super) struct Damage(pub String);

pub(super) type Parsed<T> = Result<T, Damage>;

impl Damage {
    pub fn new(cause: impl Display) -> Self {
        Self(cause.to_string())
    }

    pub fn in_glyph(self, glyph: usize) -> Self {
        Self(format!("at glyph {glyph}, {}", self.0))
    }

    pub fn in_plain_font(self) -> Error {
        Error::Input(format!("the font is damaged: {}", self.0))
    }
}

#[derive(Clone)]
pub(super) struct Cursor<'a> {
    rest: &'a [u8],
    /// Completes "... ends too soon".
    name: &'static str,
}

impl<'a> Cursor<'a> {
    pub fn new(bytes: &'a [u8], name: &'static str) -> Self {
        Self { rest: bytes, name }
    }

    pub fn rest(&self) -> &'a [u8] {
        self.rest
    }

    pub fn take(&mut self, count: usize) -> Parsed<&'a [u8]> {
        let taken = self.rest.split_off(..count);
        taken.ok_or_else(|| Damage(format!("{} ends too soon", self.name)))
    }

    pub fn array<const N: usize>(&mut self) -> Parsed<[u8; N]> {
        let bytes = self.take(N)?;
        Ok(std::array::from_fn(|at| bytes[at]))
    }

    pub fn u8(&mut self) -> Parsed<u8> {
        self.array().map(u8::from_be_bytes)
    }

    pub fn u16(&mut self) -> Parsed<u16> {
        self.array().map(u16::from_be_bytes)
    }

    pub fn i16(&mut self) -> Parsed<i16> {
        self.array().map(i16::from_be_bytes)
    }

    pub fn u32(&mut self) -> Parsed<u32> {
        self.array().map(u32::from_be_bytes)
    }
}
