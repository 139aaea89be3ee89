//! Carries Rust's types from the copy of a kernel that is only type-checked to the one that is run.

use crate::graph::NodeId;
use rust_hdl::prelude::{Bits, Signed};
use std::marker::PhantomData;

/// The type of one expression.
pub struct Slot<T>(PhantomData<T>);

pub fn slot<T>() -> Slot<T> {
    Slot(PhantomData)
}

impl<T> Slot<T> {
    pub fn tag(self, value: T) -> T {
        value
    }

    pub fn wire(self, wire: Wire<T>) -> Wire<T> {
        wire
    }

    pub fn type_name(self) -> &'static str {
        std::any::type_name::<T>()
    }
}

/// Hardware that computes a `T`. If `T` has no bits, it is one bit that is zero.
pub struct Wire<T>(pub(super) NodeId, PhantomData<T>);

impl<T> Wire<T> {
    pub(super) fn new(node: NodeId) -> Self {
        Self(node, PhantomData)
    }

    pub fn node(self) -> NodeId {
        self.0
    }

    /// Something of the wire's type, to find a method by.
    pub fn receiver(self) -> T
    where
        T: Default,
    {
        T::default()
    }
}

macro_rules! copy_for_any {
    ($($name:ident)*) => {$(
        impl<T> Copy for $name<T> {}

        impl<T> Clone for $name<T> {
            fn clone(&self) -> Self {
                *self
            }
        }
    )*};
}
copy_for_any!(Slot Wire);

pub fn any_value<T>() -> T {
    unreachable!("this copy of a kernel is never run")
}

/// Stands for an assignment, where the place cannot be changed.
pub fn same_type<T>(_place: &T, _value: T) {}

/// Each function has a type of its own, so this compiles only if the one called is `known`.
pub fn same_function<F>(_called: Slot<F>, _known: F) {}

/// What the trait's `into` can make of any value, and no other method of that name can.
pub struct ByTheTraitInto;

impl<T: Copy> From<T> for ByTheTraitInto {
    fn from(_: T) -> Self {
        Self
    }
}

macro_rules! inherent_methods {
    ($(fn $name:ident$(<$width:ident>)?($($argument:ident: $type:ty),*) -> $result:ty;)*) => {
        /// A trait's method that takes `self` comes before an inherent one that takes `&self`. With this
        /// trait in scope as well, the user's is ambiguous, and so is not mistaken for rust-hdl's.
        pub trait InherentMethods: Sized {
            type Part<const M: usize>;
            type Inner;

            $(fn $name$(<const $width: usize>)?(self, $(_: $type),*) -> $result {
                any_value()
            })*
        }
    };
}
inherent_methods! {
    fn any() -> bool;
    fn all() -> bool;
    fn xor() -> bool;
    fn sign_bit() -> bool;
    fn index() -> usize;
    fn get_bit(index: usize) -> bool;
    fn get_bits<M>(index: usize) -> Self::Part<M>;
    fn inner() -> Self::Inner;
    fn replace_bit(index: usize, bit: bool) -> Self;
    fn set_bits<M>(index: usize, part: Bits<M>) -> ();
}

impl<const N: usize> InherentMethods for Bits<N> {
    type Part<const M: usize> = Bits<M>;
    type Inner = Self;
}

impl<const N: usize> InherentMethods for Signed<N> {
    type Part<const M: usize> = Signed<M>;
    type Inner = Bits<N>;
}
