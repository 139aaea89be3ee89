//! The methods of rust-hdl's `Bits` and `Signed`.

use super::operators::SHORT_BITS;
use super::state::{Kernel, State};
use super::typing::{Slot, Wire};
use crate::graph::{NodeId, ReduceOp};
use crate::value::{Integer, Number, Vector};
use rust_hdl::prelude::{Bits, Signed, ToBits, ToSignedBits};

impl Kernel {
    pub fn any<const N: usize>(&self, _: Slot<bool>, a: Wire<Bits<N>>) -> Wire<bool> {
        Wire::new(self.graph().reduce(ReduceOp::Any, a.0))
    }

    pub fn all<const N: usize>(&self, _: Slot<bool>, a: Wire<Bits<N>>) -> Wire<bool> {
        match N {
            0 => self.constant(&true),
            _ => Wire::new(self.graph().reduce(ReduceOp::All, a.0)),
        }
    }

    pub fn xor<const N: usize>(&self, _: Slot<bool>, a: Wire<Bits<N>>) -> Wire<bool> {
        Wire::new(self.graph().reduce(ReduceOp::Parity, a.0))
    }

    pub fn sign_bit<const N: usize>(&self, result: Slot<bool>, a: Wire<Signed<N>>) -> Wire<bool> {
        self.get_bit(result, a, self.constant(&N.saturating_sub(1)))
    }

    pub fn inner<const N: usize>(&self, _: Slot<Bits<N>>, a: Wire<Signed<N>>) -> Wire<Bits<N>> {
        Wire::new(a.0)
    }

    pub fn get_bit<T: Vector>(&self, _: Slot<bool>, a: Wire<T>, index: Wire<usize>) -> Wire<bool> {
        Wire::new(self.state().bits_at(a.0, T::FORMAT.width, index.0, 1, 1))
    }

    pub fn get_bits<T: Vector, Part: Vector>(
        &self,
        _: Slot<Part>,
        a: Wire<T>,
        low: Wire<usize>,
    ) -> Wire<Part> {
        let (width, part) = (T::FORMAT.width, Part::FORMAT.width);
        Wire::new(self.state().bits_at(a.0, width, low.0, part, 0))
    }

    pub fn replace_bit<const N: usize>(
        &self,
        _: Slot<Bits<N>>,
        a: Wire<Bits<N>>,
        index: Wire<usize>,
        bit: Wire<bool>,
    ) -> Wire<Bits<N>> {
        let replaced = self.graph().replace(a.0, index.0, bit.0);
        Wire::new(match replaced {
            Ok(_) if N == 0 => a.0,
            Ok(node) => node,
            Err(problem) => self.state().refuse(problem, N),
        })
    }

    pub fn index<const N: usize>(&self, _: Slot<usize>, a: Wire<Bits<N>>) -> Wire<usize> {
        self.integer(a, SHORT_BITS)
    }

    /// `to_u8` and its like.
    pub fn to_integer<const N: usize, To: Number>(
        &self,
        _: Slot<To>,
        a: Wire<Bits<N>>,
    ) -> Wire<To> {
        self.integer(a, To::FORMAT.width)
    }

    pub fn to_bits<From: Integer + ToBits, To: Vector>(
        &self,
        result: Slot<To>,
        a: Wire<From>,
    ) -> Wire<To> {
        self.resize(result, a)
    }

    pub fn to_signed_bits<From: Integer + ToSignedBits, To: Vector>(
        &self,
        result: Slot<To>,
        a: Wire<From>,
    ) -> Wire<To> {
        self.resize(result, a)
    }

    fn integer<const N: usize, To: Number>(&self, a: Wire<Bits<N>>, most_bits: usize) -> Wire<To> {
        let (mut state, width) = (self.state(), To::FORMAT.width);
        Wire::new(match N <= most_bits {
            true => state.resize(a.0, false, width),
            false => {
                let problem = format!("rust-hdl converts at most {most_bits} bits so, not {N}");
                state.refuse(problem, width)
            }
        })
    }
}

impl State {
    /// `part` bits from `low` up, of which rust-hdl wants the first `needed` to exist.
    fn bits_at(
        &mut self,
        whole: NodeId,
        width: usize,
        low: NodeId,
        part: usize,
        needed: usize,
    ) -> NodeId {
        match self.flow.graph.value(low) {
            Some(low) if low + needed > width.into() => {
                let problem = format!("bit {low} is past the end of a {width}-bit value");
                self.refuse(problem, part)
            }
            _ if part == 0 => self.zero(0),
            _ => self.flow.graph.bits_at(whole, low, part),
        }
    }
}
