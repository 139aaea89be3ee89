//! The tokens that encoder and decoder both report.

use std::fmt;

use super::interval::{Doublings, Interval};
use super::model::Model;
use crate::trace::{ShowByte, Tracer};

/// Keeps the place in both files on behalf of a tracer.
pub(super) struct Tokens<T> {
    tracer: T,
    code_bit: u64,
    plain_byte: u64,
}

impl<T: Tracer> Tokens<T> {
    pub(super) fn new(tracer: T) -> Self {
        Self {
            tracer,
            code_bit: 0,
            plain_byte: 0,
        }
    }

    /// Reports the symbol at `position`, before the model is updated.
    #[inline]
    pub(super) fn symbol(
        &mut self,
        model: &Model,
        position: usize,
        narrowed: Interval,
        doublings: &Doublings,
    ) {
        if !T::ON {
            return;
        }
        let (index, byte) = (self.plain_byte, model.byte_at(position));
        let slice = model.slice(position);
        let meaning = fmt::from_fn(|f| {
            match byte {
                Some(byte) => write!(f, "input byte {index} {}", ShowByte(byte))?,
                None => write!(f, "end symbol")?,
            }
            write!(
                f,
                ", position {position}, counts {}..{} of {}, low {:#06x}, high {:#06x}, \
                 {} bits settled and {} owed",
                slice.lower,
                slice.upper,
                slice.total,
                narrowed.low,
                narrowed.high,
                doublings.settled,
                doublings.owed
            )
        });
        self.report(doublings.count().into(), byte.is_some().into(), meaning);
    }

    /// Reports what follows the end symbol in a file of `file_bits`.
    pub(super) fn ending(&mut self, file_bits: u64) {
        if T::ON {
            self.report(2, 0, "closing bits");
            self.report(file_bits - self.code_bit, 0, "padding");
        }
    }

    fn report(&mut self, bits: u64, bytes: u64, meaning: impl fmt::Display) {
        let (bit, byte) = (self.code_bit, self.plain_byte);
        self.tracer
            .token(bit..bit + bits, byte..byte + bytes, meaning);
        self.code_bit += bits;
        self.plain_byte += bytes;
    }
}
