//! The two predictors that encoder and decoder share.

use std::hint::select_unpredictable;

use memmap2::MmapMut;

use crate::{Error, Result};

/// What the predictors carry from block to block.
pub(super) struct Model {
    /// The table of values, then the table of strides.
    tables: Tables,
    history: History,
}

#[derive(Clone, Copy, Default)]
struct History {
    value_hash: usize,
    stride_hash: usize,
    last: u64,
}

enum Tables {
    Small(Vec<u64>),
    Mapped(MmapMut),
}

impl Tables {
    /// Up to here, clearing them costs a short frame less than its page faults would.
    const SMALL_LOG2: u32 = 13;

    fn new(table_log2: u32) -> Result<Self> {
        if table_log2 <= Self::SMALL_LOG2 {
            return Ok(Self::Small(vec![0; 2 << table_log2]));
        }
        let bytes: u64 = 16 << table_log2;
        let tables = usize::try_from(bytes)
            .ok()
            .and_then(|length| MmapMut::map_anon(length).ok())
            .ok_or_else(|| Error::OutOfMemory {
                purpose: format!("the fpc tables of table-log2 {table_log2}"),
                bytes,
            })?;
        // Hashes scatter over more small pages than the processor keeps addresses for. Past this
        // range, a short file would pin gigabytes. A refusal costs only speed.
        #[cfg(target_os = "linux")]
        if (17..=22).contains(&table_log2) {
            let _ = tables.advise(memmap2::Advice::HugePage);
        }
        Ok(Self::Mapped(tables))
    }
}

impl Model {
    /// Fails, rather than aborting, where there is not enough memory.
    pub(super) fn new(table_log2: u32) -> Result<Self> {
        Ok(Self {
            tables: Tables::new(table_log2)?,
            history: History::default(),
        })
    }

    /// Lends `work` the predictors, in a form that stays in registers and needs no bounds checks.
    #[inline(always)]
    pub(super) fn with_predictors<T>(&mut self, work: impl FnOnce(&mut Predictors) -> T) -> T {
        let tables: &mut [u64] = match &mut self.tables {
            Tables::Small(words) => words,
            Tables::Mapped(bytes) => bytemuck::cast_slice_mut(bytes),
        };
        let mask = tables.len() / 2 - 1;
        let (values, strides) = tables.split_at_mut(mask + 1);
        let mut predictors = Predictors {
            values: &mut values[..=mask],
            strides: &mut strides[..=mask],
            mask,
            history: self.history,
        };
        let result = work(&mut predictors);
        self.history = predictors.history;
        result
    }
}

/// FCM recalls the value that followed the same recent values. DFCM does so for their differences.
pub(super) struct Predictors<'a> {
    values: &'a mut [u64],
    strides: &'a mut [u64],
    mask: usize,
    history: History,
}

impl Predictors<'_> {
    #[inline(always)]
    pub(super) fn fcm(&self) -> u64 {
        self.values[self.history.value_hash & self.mask]
    }

    #[inline(always)]
    pub(super) fn dfcm(&self) -> u64 {
        let stride = self.strides[self.history.stride_hash & self.mask];
        self.history.last.wrapping_add(stride)
    }

    /// One of the two, without waiting for the other's table, which may be out of the cache.
    #[inline(always)]
    pub(super) fn chosen(&self, uses_dfcm: bool) -> u64 {
        let value = &self.values[self.history.value_hash & self.mask];
        let stride = &self.strides[self.history.stride_hash & self.mask];
        let base = select_unpredictable(uses_dfcm, self.history.last, 0);
        base.wrapping_add(*select_unpredictable(uses_dfcm, stride, value))
    }

    #[inline(always)]
    pub(super) fn learn(&mut self, value: u64) {
        let value_slot = self.history.value_hash & self.mask;
        let stride_slot = self.history.stride_hash & self.mask;
        let stride = value.wrapping_sub(self.history.last);
        self.values[value_slot] = value;
        self.strides[stride_slot] = stride;
        self.history = History {
            value_hash: value_slot << 6 ^ (value >> 48) as usize,
            stride_hash: stride_slot << 2 ^ (stride >> 40) as usize,
            last: value,
        };
    }
}
