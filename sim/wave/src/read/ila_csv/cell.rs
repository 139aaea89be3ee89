//! Turns a cell of the analyser's table into bits.

use num_bigint::{BigInt, Sign};

/// How a column spells its values.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Radix {
    /// Binary, octal or hexadecimal, by the bits in a digit.
    Digits(usize),
    Unsigned,
    Signed,
    /// Shows one character, or a scaled number, so the bits are lost.
    Text,
    /// Older releases write no radix row. Their default is hexadecimal with every digit written.
    Unstated,
    /// Such as that of a column of remarks, which is no fault until it is read.
    Unknown,
}

impl Radix {
    pub fn named(name: &str) -> Self {
        match name.to_ascii_uppercase().as_str() {
            "BINARY" => Self::Digits(1),
            "OCTAL" => Self::Digits(3),
            "HEX" => Self::Digits(4),
            "UNSIGNED" => Self::Unsigned,
            "SIGNED" => Self::Signed,
            "ASCII" | "REAL" => Self::Text,
            _ => Self::Unknown,
        }
    }

    /// The cell as `width` characters, or what it should have been.
    pub fn bits(self, cell: &str, width: usize) -> Result<Vec<u8>, String> {
        let bits = match self {
            Self::Text => return Ok(cell.into()),
            Self::Unknown => {
                return Err("needs a radix: BINARY, OCTAL, HEX, UNSIGNED or SIGNED".into());
            }
            Self::Digits(each) => digits(cell, each, width),
            Self::Unsigned | Self::Signed => decimal(cell, self == Self::Signed, width),
            Self::Unstated if cell.len() == width => digits(cell, 1, width),
            Self::Unstated if cell.len() == width.div_ceil(4) => digits(cell, 4, width),
            Self::Unstated => None,
        };
        bits.ok_or_else(|| {
            let spelling = match self {
                Self::Digits(1) => "binary",
                Self::Digits(3) => "octal",
                Self::Unsigned => "unsigned decimal",
                Self::Signed => "signed decimal",
                _ => "hexadecimal",
            };
            let advice = match self {
                Self::Unstated => "; add a row `Radix - UNSIGNED,...` under the names",
                _ => "",
            };
            format!("is not {width} bits in {spelling}{advice}")
        })
    }
}

fn digits(cell: &str, each: usize, width: usize) -> Option<Vec<u8>> {
    let mut bits = Vec::new();
    for digit in cell.chars() {
        if digit.eq_ignore_ascii_case(&'x') {
            bits.resize(bits.len() + each, b'x');
        } else {
            let value = digit.to_digit(1 << each)?;
            bits.extend((0..each).rev().map(|bit| b'0' + (value >> bit & 1) as u8));
        }
    }
    let fill = if *bits.first()? == b'x' { b'x' } else { b'0' };
    let (excess, kept) = bits.split_at(bits.len().saturating_sub(width));
    let fits = !excess.contains(&b'1');
    fits.then(|| [&vec![fill; width - kept.len()], kept].concat())
}

fn decimal(cell: &str, is_signed: bool, width: usize) -> Option<Vec<u8>> {
    if !cell.is_empty() && cell.bytes().all(|byte| byte.eq_ignore_ascii_case(&b'x')) {
        return Some(vec![b'x'; width]);
    }
    let number: BigInt = cell.parse().ok()?;
    let fits = match number.sign() {
        Sign::Minus => is_signed && (-&number - 1u8).bits() < width as u64,
        _ => number.bits() <= width as u64,
    };
    let spell = |bit| b'0' + u8::from(number.bit(bit));
    fits.then(|| (0..width as u64).rev().map(spell).collect())
}
