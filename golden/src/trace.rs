//! Reporting tokens, at no cost when nobody listens.

use std::fmt::{self, Display};
use std::ops::Range;

use crate::Token;

/// Receives a codec's tokens. Any `FnMut(&Token)` is one, and so is [`Silent`].
pub(crate) trait Tracer {
    /// Whether tokens are wanted. Work done only for them belongs under `if T::ON`.
    const ON: bool = true;

    fn token(&mut self, code_bits: Range<u64>, plain_bytes: Range<u64>, meaning: impl Display);
}

impl<F: FnMut(&Token)> Tracer for F {
    fn token(&mut self, code_bits: Range<u64>, plain_bytes: Range<u64>, meaning: impl Display) {
        self(&Token {
            code_bits,
            plain_bytes,
            meaning: &meaning,
        });
    }
}

/// Drops every token.
pub(crate) struct Silent;

impl Tracer for Silent {
    const ON: bool = false;

    #[inline]
    fn token(&mut self, _: Range<u64>, _: Range<u64>, _: impl Display) {}
}

/// Where tokens go, if anywhere.
pub(crate) type Listener<'a> = Option<&'a mut dyn FnMut(&Token)>;

/// Defines a plain function that calls a generic coder, with or without a listener.
///
/// A codec's public functions go through these. So it is compiled once, here, with this crate's
/// optimisation, and not again for each caller's readers and writers.
macro_rules! compiled {
    ($(fn $name:ident($($argument:ident: $type:ty),*) = $coder:path;)*) => {$(
        fn $name(
            $($argument: $type,)*
            input: &mut dyn std::io::Read,
            output: &mut dyn std::io::Write,
            listener: $crate::trace::Listener,
        ) -> $crate::Result<()> {
            match listener {
                Some(listener) => $coder($($argument,)* input, output, listener),
                None => $coder($($argument,)* input, output, $crate::trace::Silent),
            }
        }
    )*};
}
pub(crate) use compiled;

/// Shows a byte as `'e'` if it is printable, and otherwise as `0x0a`.
pub(crate) struct ShowByte(pub(crate) u8);

impl Display for ShowByte {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.0 {
            byte @ b' '..=b'~' => write!(f, "'{}'", char::from(byte)),
            byte => write!(f, "{byte:#04x}"),
        }
    }
}
