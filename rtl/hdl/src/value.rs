//! The types that a kernel may compute with. A bound that fails here is the compile error for any other.

use crate::literal::{value_of, wrap};
use crate::shape::Shape;
use num_bigint::BigUint;
use rust_hdl::prelude::{Bits, Signed, Synth};

/// A type that has bits. `Kind` keeps the implementations apart, and is inferred.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is no hardware value",
    note = "a kernel computes with `Bit`, `Bits`, `Signed`, integers, `LogicState` enums, \
            `LogicStruct` structs, and tuples and arrays of these"
)]
pub trait Value<Kind> {
    fn shape() -> Shape;
    fn to_number(&self) -> BigUint;
}

pub enum Synthesised {}
pub enum Native {}

impl<T: Synth> Value<Synthesised> for T {
    fn shape() -> Shape {
        Shape::of(&T::descriptor())
    }

    fn to_number(&self) -> BigUint {
        value_of(&self.verilog(), T::BITS)
    }
}

impl<Kind, T: Value<Kind>, const N: usize> Value<[Kind; 1]> for [T; N] {
    fn shape() -> Shape {
        Shape::numbered(vec![T::shape(); N])
    }

    fn to_number(&self) -> BigUint {
        let width = T::shape().width;
        (self.iter().rev()).fold(BigUint::ZERO, |high, low| high << width | low.to_number())
    }
}

macro_rules! tuples {
    ($(($($member:ident $kind:ident $index:tt),*))*) => {$(
        impl<$($kind, $member: Value<$kind>),*> Value<($($kind,)*)> for ($($member,)*) {
            fn shape() -> Shape {
                Shape::numbered([$($member::shape()),*])
            }

            fn to_number(&self) -> BigUint {
                let members = Vec::<(BigUint, usize)>::from([
                    $((self.$index.to_number(), $member::shape().width)),*
                ]);
                (members.iter().rev()).fold(BigUint::ZERO, |high, (low, width)| high << width | low)
            }
        }
    )*};
}
tuples! {
    ()
    (A Ka 0)
    (A Ka 0, B Kb 1)
    (A Ka 0, B Kb 1, C Kc 2)
    (A Ka 0, B Kb 1, C Kc 2, D Kd 3)
    (A Ka 0, B Kb 1, C Kc 2, D Kd 3, E Ke 4)
    (A Ka 0, B Kb 1, C Kc 2, D Kd 3, E Ke 4, F Kf 5)
}

/// What arithmetic needs to know of a type.
#[derive(Clone, Copy)]
pub struct Format {
    pub width: usize,
    pub is_signed: bool,
    /// One of Rust's own types, and not one of rust-hdl's vectors.
    pub is_native: bool,
}

/// A type whose operators only Rust and rust-hdl can have defined, so that their meaning is known.
#[diagnostic::on_unimplemented(
    message = "this operation on `{Self}` cannot be translated to hardware",
    note = "only the operations of `Bit`, `Bits`, `Signed` and the integers can; \
            write your own as a function marked `#[hdl_gen]`"
)]
pub trait Number {
    const FORMAT: Format;
}

impl Number for bool {
    const FORMAT: Format = Format {
        width: 1,
        is_signed: false,
        is_native: true,
    };
}

impl<const N: usize> Number for Bits<N> {
    const FORMAT: Format = Format {
        width: N,
        is_signed: false,
        is_native: false,
    };
}

impl<const N: usize> Number for Signed<N> {
    const FORMAT: Format = Format {
        width: N,
        is_signed: true,
        is_native: false,
    };
}

/// A type on which the methods of rust-hdl's vectors can be no one else's.
#[diagnostic::on_unimplemented(
    message = "this method of `{Self}` cannot be translated to hardware",
    note = "it is known only on rust-hdl's own types; give a method of your own another name"
)]
pub trait Vector: Number {}
impl<const N: usize> Vector for Bits<N> {}
impl<const N: usize> Vector for Signed<N> {}

#[diagnostic::on_unimplemented(
    message = "this method of `{Self}` cannot be translated to hardware",
    note = "it is known only on integers; give a method of your own another name"
)]
pub trait Integer: Number {}

/// `Self as To` keeps the number, cut or extended.
#[diagnostic::on_unimplemented(message = "`{Self} as {To}` cannot be translated to hardware")]
pub trait Casts<To, Kind> {
    const SOURCE: Format;
}

/// An enum whose variants are numbered in order, as this crate's `LogicState` ensures.
pub trait State: Synth {}

#[diagnostic::do_not_recommend]
impl<From: Number, To: Number> Casts<To, Native> for From {
    const SOURCE: Format = From::FORMAT;
}

impl<From: State, To: Number> Casts<To, Synthesised> for From {
    const SOURCE: Format = Format {
        width: From::BITS,
        is_signed: false,
        is_native: false,
    };
}

/// `From` between these types keeps the bits, cut or extended.
#[diagnostic::on_unimplemented(
    message = "the conversion from `{Self}` to `{To}` cannot be translated to hardware",
    note = "write a conversion of your own as a function marked `#[hdl_gen]`"
)]
pub trait Converts<To> {
    const IS_SIGNED: bool = false;
}

#[diagnostic::do_not_recommend]
impl<From: Number, To: Number> Converts<To> for From {
    const IS_SIGNED: bool = From::FORMAT.is_signed;
}

/// `==` between these types compares their bits.
#[diagnostic::on_unimplemented(
    message = "a comparison of `{Self}` with `{Other}` cannot be translated to hardware"
)]
pub trait Compares<Other, Kind> {
    /// For two different types, how to bring them to one.
    const FORMATS: Option<[Format; 2]> = None;
}

impl<T> Compares<T, ()> for T {}

macro_rules! mixed_comparisons {
    ($([$($generics:tt)*] $a:ty, $b:ty;)*) => {$(
        impl<$($generics)*> Compares<$b, Native> for $a {
            const FORMATS: Option<[Format; 2]> = Some([<$a>::FORMAT, <$b>::FORMAT]);
        }
    )*};
}
mixed_comparisons! {
    [const N: usize] Bits<N>, u64;
    [const N: usize] u64, Bits<N>;
    [] Bits<1>, bool;
    [] bool, Bits<1>;
}

macro_rules! integers {
    ($($integer:ty)*) => {$(
        impl Value<Native> for $integer {
            fn shape() -> Shape {
                Shape::plain(Self::BITS as usize)
            }

            fn to_number(&self) -> BigUint {
                wrap(&(*self).into(), Self::BITS as usize)
            }
        }

        impl Integer for $integer {}

        impl Number for $integer {
            const FORMAT: Format = Format {
                width: Self::BITS as usize,
                is_signed: Self::MIN != 0,
                is_native: true,
            };
        }
    )*};
}
integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
