//! Buffered byte and bit streams, shared by the codecs.
//!
//! Readers never read again after the end of their input, and report that end as a value, so that
//! each codec can say what it was in the middle of. Writers hold output until `finish`.

mod bit_reader;
mod bit_writer;
mod bytes;

pub(crate) use bit_reader::BitReader;
pub(crate) use bit_writer::BitWriter;
pub(crate) use bytes::{ByteReader, ByteWriter, read_fully};

/// Bits fill each byte from its most significant end, and a field's high bit comes first.
pub(crate) const MSB_FIRST: bool = true;
/// Bits fill each byte from its least significant end, and a field's low bit comes first.
pub(crate) const LSB_FIRST: bool = false;

pub(crate) const BUFFER_BYTES: usize = 1 << 16;

#[cfg(test)]
mod tests;
