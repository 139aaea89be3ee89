//! A signal's value at one moment.

use crate::digits;
use std::fmt;
use std::sync::OnceLock;

/// What a signal carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    Bits,
    Real,
    Text,
    /// Its value is the number of times it has fired since the first time step.
    Event,
}

/// The store behind a [`Value`]. Nearly every value is a few known bits, and is kept as a number.
#[derive(Clone, Debug)]
pub(crate) struct Held {
    pub kind: Kind,
    pub width: usize,
    /// For up to 64 bits that are all 0 or 1. `text` is then out of date.
    number: Option<u64>,
    text: Vec<u8>,
    /// The digits of `number`, once they are asked for.
    spelled: OnceLock<Box<[u8]>>,
}

impl Held {
    /// What a signal holds until its dump gives it a value.
    pub fn unset(kind: Kind, width: usize) -> Self {
        Self {
            kind,
            width,
            number: None,
            text: match kind {
                Kind::Bits => vec![b'x'; width],
                Kind::Real => b"NaN".to_vec(),
                Kind::Text => Vec::new(),
                Kind::Event => b"0".to_vec(),
            },
            spelled: OnceLock::new(),
        }
    }

    #[inline]
    pub fn set_number(&mut self, number: u64) {
        self.number = Some(number);
        if self.spelled.get().is_some() {
            self.spelled.take();
        }
    }

    /// The text, to be changed. [`Self::settle`] must follow.
    pub fn edit(&mut self) -> &mut Vec<u8> {
        if let Some(number) = self.number.take() {
            self.text.clear();
            self.text.extend(digits::spell(number, self.width));
        }
        &mut self.text
    }

    /// Settles the value, and tells whether it is another than `before`, be it only in letter case.
    #[inline]
    pub fn settle(&mut self, before: &Self) -> bool {
        match self.number {
            Some(_) => self.number != before.number,
            None => self.settle_text(before),
        }
    }

    /// Makes a number of text that can be one.
    #[inline(never)]
    fn settle_text(&mut self, before: &Self) -> bool {
        if self.kind == Kind::Bits
            && self.width <= 64
            && let Some(number) = digits::number(&self.text)
        {
            self.set_number(number);
        }
        self.number != before.number || self.number.is_none() && self.text != before.text
    }

    #[inline]
    pub fn copy(&mut self, other: &Self) {
        match other.number {
            Some(number) => self.set_number(number),
            None => {
                self.number = None;
                self.text.clone_from(&other.text);
            }
        }
    }
}

/// One value, in a form that does not depend on how the dump spelled it.
#[derive(Clone, Copy, Debug)]
pub struct Value<'a>(pub(crate) &'a Held);

impl<'a> Value<'a> {
    /// For a vector, one of `01xzuwhl-` for each bit, the most significant first. Otherwise the text.
    pub fn as_bytes(self) -> &'a [u8] {
        let Self(held) = self;
        match held.number {
            None => &held.text,
            Some(number) => held
                .spelled
                .get_or_init(|| digits::spell(number, held.width).collect()),
        }
    }

    /// The low 128 bits, and a mask of those that are neither 0 nor 1, which read as 0.
    /// VHDL's weak `H` and `L` count as 1 and 0.
    #[inline]
    pub fn bits(self) -> (u128, u128) {
        if let Some(number) = self.0.number {
            return (number.into(), 0);
        }
        self.bits_from(0)
    }

    /// As [`Self::bits`], for the 128 bits from bit `low` up.
    pub fn bits_from(self, low: usize) -> (u128, u128) {
        let text = self.as_bytes();
        let text = &text[..text.len().saturating_sub(low)];
        text[text.len().saturating_sub(128)..]
            .iter()
            .fold((0, 0), |(ones, unknown), &bit| {
                let level = level(bit);
                (
                    ones << 1 | u128::from(level == Some(true)),
                    unknown << 1 | u128::from(level.is_none()),
                )
            })
    }

    /// The level of a single bit.
    #[inline]
    pub(crate) fn level(self) -> Option<bool> {
        let (one, unknown) = self.bits();
        (unknown == 0).then_some(one == 1)
    }

    #[inline(never)]
    fn has_text_of(self, other: Self) -> bool {
        let (ours, theirs) = (self.as_bytes(), other.as_bytes());
        ours == theirs || ours.eq_ignore_ascii_case(theirs)
    }

    /// Whether this real is `exact` to 16 digits.
    pub(crate) fn is_rounding_of(self, exact: Self) -> bool {
        if self.0.kind != Kind::Real {
            return false;
        }
        let real = |value: Self| str::from_utf8(value.as_bytes()).ok()?.parse::<f64>().ok();
        let rounded = real(exact).and_then(|exact| format!("{exact:.15e}").parse::<f64>().ok());
        let same = |(a, b): (f64, f64)| a.to_bits() == b.to_bits();
        real(self).zip(rounded).is_some_and(same)
    }

    /// Whether two vectors of one width are equal in the bits that both know.
    pub(crate) fn is_equal_where_known(self, other: Self) -> bool {
        let agree = |(&a, &b): (&u8, &u8)| a == b || level(a).is_none() || level(b).is_none();
        self.0.kind == Kind::Bits && self.as_bytes().iter().zip(other.as_bytes()).all(agree)
    }
}

impl PartialEq for Value<'_> {
    /// Tools disagree on the case of state names, so it never counts.
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        match (self.0.number, other.0.number) {
            (Some(ours), Some(theirs)) => (ours, self.0.width) == (theirs, other.0.width),
            _ => self.has_text_of(*other),
        }
    }
}

impl fmt::Display for Value<'_> {
    /// Hexadecimal where that hides nothing, and otherwise bit by bit.
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bytes = self.as_bytes();
        let text = String::from_utf8_lossy(bytes);
        match self.0.kind {
            Kind::Bits if bytes.len() == 1 => out.write_str(&text),
            Kind::Bits if bytes.iter().all(|bit| matches!(bit, b'0' | b'1')) => {
                write!(out, "0x{}", hexadecimal(bytes))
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
