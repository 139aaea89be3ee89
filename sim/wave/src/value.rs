//! A signal's value at one moment.

use crate::Kind;
use std::fmt;

/// One value, in a form that does not depend on how the dump spelled it.
#[derive(Clone, Copy, Debug)]
pub struct Value<'a> {
    pub(crate) kind: Kind,
    pub(crate) text: &'a [u8],
}

impl<'a> Value<'a> {
    /// For a vector, one of `01xzuwhl-` for each bit, the most significant first. Otherwise the text.
    pub fn as_bytes(self) -> &'a [u8] {
        self.text
    }

    /// The low 128 bits, and a mask of those that are neither 0 nor 1, which read as 0.
    /// VHDL's weak `H` and `L` count as 1 and 0.
    pub fn bits(self) -> (u128, u128) {
        self.text.iter().fold((0, 0), |(ones, unknown), &bit| {
            let level = level(bit);
            (
                ones << 1 | u128::from(level == Some(true)),
                unknown << 1 | u128::from(level.is_none()),
            )
        })
    }
}

impl PartialEq for Value<'_> {
    /// Tools disagree on the case of state names, so it never counts.
    fn eq(&self, other: &Self) -> bool {
        self.text.eq_ignore_ascii_case(other.text)
    }
}

impl fmt::Display for Value<'_> {
    /// Hexadecimal where that hides nothing, and otherwise bit by bit.
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = String::from_utf8_lossy(self.text);
        match self.kind {
            Kind::Bits if self.text.len() == 1 => out.write_str(&text),
            Kind::Bits if self.text.iter().all(|bit| matches!(bit, b'0' | b'1')) => {
                write!(out, "0x{}", hexadecimal(self.text))
            }
            Kind::Bits => write!(out, "0b{text}"),
            Kind::Real => out.write_str(&text),
            Kind::Text => write!(out, "{text:?}"),
            Kind::Event => write!(out, "event count {text}"),
        }
    }
}

pub(crate) fn level(bit: u8) -> Option<bool> {
    match bit {
        b'0' | b'l' => Some(false),
        b'1' | b'h' => Some(true),
        _ => None,
    }
}

/// A digit is `z` if all its bits are, and `x` if any other is unknown.
pub(crate) fn hexadecimal(bits: &[u8]) -> String {
    let digit = |nibble: &[u8]| {
        let append = |sum: u32, &bit: &u8| Some(sum * 2 + u32::from(level(bit)?));
        let known = nibble.iter().try_fold(0, append);
        let floating = nibble.iter().all(|&bit| bit == b'z');
        known
            .and_then(|sum| char::from_digit(sum, 16))
            .unwrap_or(if floating { 'z' } else { 'x' })
    };
    bits.rchunks(4).rev().map(digit).collect()
}
