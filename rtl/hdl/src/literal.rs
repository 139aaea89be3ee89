//! Numbers in and out of rust-hdl's `VerilogLiteral`, the only view that it gives of any value's bits.

use crate::graph::ones;
use num_bigint::{BigInt, BigUint};
use rust_hdl::prelude::{Bits, VerilogLiteral};

/// A literal's value and declared width. rust-hdl shows them only as text.
pub fn literal_parts(literal: &VerilogLiteral) -> (BigInt, usize) {
    let text = format!("{literal:x}");
    text.split_once("'h")
        .and_then(|(width, digits)| {
            Some((
                BigInt::parse_bytes(digits.as_bytes(), 16)?,
                width.parse().ok()?,
            ))
        })
        .expect("rust-hdl prints a literal as WIDTH'hDIGITS")
}

/// The low `width` bits of `value` in two's complement.
pub fn wrap(value: &BigInt, width: usize) -> BigUint {
    (value & BigInt::from(ones(width))).into_parts().1
}

/// The low `width` bits of a literal.
pub fn value_of(literal: &VerilogLiteral, width: usize) -> BigUint {
    wrap(&literal_parts(literal).0, width)
}

/// The literal of a struct, from each field's literal and width, the lowest first.
///
/// A generic struct cannot name `Bits` of its own width, so the literal may be wider.
pub fn literal_of_fields(fields: &[(VerilogLiteral, usize)]) -> VerilogLiteral {
    let value = (fields.iter().rev()).fold(BigUint::ZERO, |high, (literal, width)| {
        high << width | value_of(literal, *width)
    });
    match value.bits() {
        ..=32 => Bits::<32>::from(value).into(),
        33..=256 => Bits::<256>::from(value).into(),
        257..=2048 => Bits::<2048>::from(value).into(),
        _ => Bits::<32768>::from(value).into(),
    }
}
