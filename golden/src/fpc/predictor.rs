//! The two predictors that encoder and decoder share.

use crate::{Error, Result};

/// The storage of both tables, all zeros.
pub(super) struct Tables(Vec<u64>);

impl Tables {
    /// Fails, rather than aborting, where there is not enough memory.
    pub(super) fn new(table_log2: u32) -> Result<Self> {
        let words = 2 << table_log2;
        // `vec!` leaves the pages untouched until they are used, but cannot fail, so ask first.
        let mut probe = Vec::<u64>::new();
        probe
            .try_reserve_exact(words)
            .map_err(|_| Error::OutOfMemory {
                purpose: format!("the fpc tables of table-log2 {table_log2}"),
                bytes: 16 << table_log2,
            })?;
        drop(std::hint::black_box(probe));
        Ok(Self(vec![0; words]))
    }

    /// Predictors that have seen nothing yet.
    pub(super) fn predictors(&mut self) -> Predictors<'_> {
        let entries = self.0.len() / 2;
        let (values, strides) = self.0.split_at_mut(entries);
        Predictors {
            values,
            strides,
            value_hash: 0,
            stride_hash: 0,
            last: 0,
        }
    }
}

/// FCM recalls the value that followed the same recent values. DFCM does so for their differences.
pub(super) struct Predictors<'a> {
    values: &'a mut [u64],
    strides: &'a mut [u64],
    value_hash: usize,
    stride_hash: usize,
    last: u64,
}

impl Predictors<'_> {
    #[inline]
    pub(super) fn fcm(&self) -> u64 {
        self.values[self.value_hash]
    }

    #[inline]
    pub(super) fn dfcm(&self) -> u64 {
        self.last.wrapping_add(self.strides[self.stride_hash])
    }

    #[inline]
    pub(super) fn learn(&mut self, value: u64) {
        let mask = self.values.len() - 1;
        let stride = value.wrapping_sub(self.last);
        self.values[self.value_hash] = value;
        self.strides[self.stride_hash] = stride;
        self.value_hash = (self.value_hash << 6 ^ (value >> 48) as usize) & mask;
        self.stride_hash = (self.stride_hash << 2 ^ (stride >> 40) as usize) & mask;
        self.last = value;
    }
}
