//! The one function of rust-hdl's that the prelude replaces.

use rust_hdl::prelude::{Bits, Signed, bit_cast, signed_cast};

/// `x` cut, or filled with copies of its sign, to `M` bits.
///
/// rust-hdl's own never returns for the most negative value.
pub fn signed_bit_cast<const M: usize, const N: usize>(x: Signed<N>) -> Signed<M> {
    let bits: Bits<M> = match N > 0 && x.sign_bit() {
        true => !bit_cast(!x.inner()),
        false => bit_cast(x.inner()),
    };
    signed_cast(bits)
}
