//! Sets a block's inputs from outside, which rust-hdl's probes can only read.

use crate::description::address_of;
use num_bigint::BigUint;
use rust_hdl::prelude::{Bits, Clock, In, Signal, Signed, Synth, signed_cast};

/// The type of an input port that a simulator can drive. `LogicState` and `LogicStruct` derive it.
pub trait FromWords {
    /// The value with these bits, the least significant word first.
    fn from_words(words: &[u64]) -> Self;
}

impl FromWords for bool {
    fn from_words(words: &[u64]) -> Self {
        words[0] & 1 == 1
    }
}

impl FromWords for Clock {
    fn from_words(words: &[u64]) -> Self {
        bool::from_words(words).into()
    }
}

impl<const N: usize> FromWords for Bits<N> {
    fn from_words(words: &[u64]) -> Self {
        match words {
            [word] if N > 0 => (word & (u64::MAX >> (64 - N.min(64)))).into(),
            _ => (number(words) % (BigUint::from(1u8) << N)).into(),
        }
    }
}

impl<const N: usize> FromWords for Signed<N> {
    fn from_words(words: &[u64]) -> Self {
        signed_cast(Bits::from_words(words))
    }
}

fn number(words: &[u64]) -> BigUint {
    (words.iter().rev()).fold(BigUint::ZERO, |high, &low| (high << 64) + low)
}

/// The field of a struct that starts at bit `low`, which moves past it.
pub fn field_from_words<T: Synth + FromWords>(words: &[u64], low: &mut usize) -> T {
    let mut field = ((number(words) >> *low) % (BigUint::from(1u8) << T::BITS)).to_u64_digits();
    field.resize(T::BITS.div_ceil(64).max(1), 0);
    *low += T::BITS;
    T::from_words(&field)
}

/// A block whose inputs bind themselves. `LogicBlock` derives it.
#[diagnostic::on_unimplemented(
    message = "the inputs of `{Self}` do not bind themselves",
    note = "derive `LogicBlock` from `gatepress_hdl::prelude`, or name the inputs with `bindings!`"
)]
pub trait Inputs {
    /// Visits each input that it can set, the clock among them, always in the same order.
    #[doc(hidden)]
    fn visit_inputs(&mut self, visit: &mut dyn FnMut(&mut dyn Input));
}

pub trait Input {
    /// The same as that of the atom which a probe is shown.
    fn address(&self) -> usize;
    fn set(&mut self, words: &[u64]);
}

impl<T: Synth + FromWords> Input for Signal<In, T> {
    fn address(&self) -> usize {
        address_of(self)
    }

    fn set(&mut self, words: &[u64]) {
        self.next = T::from_words(words);
    }
}

/// A field that holds inputs of its block: a signal or an interface, or several.
pub trait Port {
    fn visit_inputs(&mut self, visit: &mut dyn FnMut(&mut dyn Input));
}

impl<T: Synth + FromWords> Port for Signal<In, T> {
    fn visit_inputs(&mut self, visit: &mut dyn FnMut(&mut dyn Input)) {
        visit(self);
    }
}

macro_rules! collections {
    ($([$($generics:tt)*] $collection:ty),*) => {$(
        impl<P: Port, $($generics)*> Port for $collection {
            fn visit_inputs(&mut self, visit: &mut dyn FnMut(&mut dyn Input)) {
                self.iter_mut().for_each(|port| port.visit_inputs(visit));
            }
        }
    )*};
}
collections!([] Vec<P>, [] Option<P>, [const N: usize] [P; N]);

/// Any field. Its own method is chosen where it is a [`Port`], and that of [`NoPort`] otherwise.
pub struct PortField<T>(pub T);

impl<P: Port> PortField<&mut P> {
    pub fn visit_inputs(self, visit: &mut dyn FnMut(&mut dyn Input)) {
        self.0.visit_inputs(visit);
    }
}

pub trait NoPort: Sized {
    fn visit_inputs(self, _visit: &mut dyn FnMut(&mut dyn Input)) {}
}

impl<T> NoPort for PortField<T> {}
