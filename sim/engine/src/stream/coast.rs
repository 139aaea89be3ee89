//! The fast path for runs without pauses, on ports of up to 128 bits.
//!
//! In nearly every cycle of such a run, either nothing moves or a full beat from the middle of a frame
//! does, and such a cycle can break no rule. This loop handles those cycles alone, with its state in
//! locals and no bounds checks, and hands any other back to the driver untouched.

use super::collector::{BATCH_CYCLES, Collector};
use super::feeder::{BUFFER_BYTES, Feeder};
use super::ports::Ports;
use super::rules::keep_of;
use crate::{Engine, Error};

/// The ports must lie within this many words, so that a `u8` index cannot be out of bounds.
pub(super) const WINDOW_WORDS: usize = 256;

pub(super) struct Coast<'a, 'b> {
    pub engine: &'a mut dyn Engine,
    /// The engine's `words` values, padded to at least [`WINDOW_WORDS`].
    pub values: &'a mut [u64],
    pub words: usize,
    pub ports: &'a Ports,
    pub feeder: &'a mut Feeder<'b>,
    pub collector: &'a mut Collector,
    pub last_activity: &'a mut u64,
}

impl Coast<'_, '_> {
    /// Runs from `cycle`, whose inputs are set, to `last` at most. Leaves in `cycle` the one that it
    /// stopped in, which the engine has run but the driver has yet to look at.
    #[inline(never)]
    pub fn run(self, cycle: &mut u64, last: u64) -> Result<(), Error> {
        if self.ports.input.beat_bytes > 8 || self.ports.output.beat_bytes > 8 {
            self.run_with::<true>(cycle, last)
        } else {
            self.run_with::<false>(cycle, last)
        }
    }

    #[inline(always)]
    fn run_with<const WIDE: bool>(self, reached: &mut u64, last: u64) -> Result<(), Error> {
        let mut cycle = *reached;
        let Self {
            engine,
            values,
            words,
            feeder,
            collector,
            ..
        } = self;
        assert!(values.len() >= WINDOW_WORDS && values.len() >= words);
        let Ports {
            input,
            output,
            output_user,
            ..
        } = *self.ports;
        let at = |word: usize| usize::from(word as u8);
        let full_keep = keep_of(output.beat_bytes);
        let offering = u64::from(feeder.is_offering());
        let (buffer, start, stop) = feeder.middle_beats();
        let mut position = start;
        let (mut byte_count, mut beat_count) = (collector.byte_count, collector.beat_count);
        let (bytes, cycles) = (&mut *collector.bytes, &mut *collector.cycles);

        let result = loop {
            if let Err(error) = engine.cycle(&mut values[..words]) {
                break Err(error);
            }
            let takes = values[at(input.ready)] & offering != 0;
            if cycle == last || (takes && position >= stop) {
                break Ok(());
            }
            if values[at(output.valid)] != 0 {
                let flags = values[at(output.last)] | values[at(output_user)];
                if flags | (values[at(output.keep)] ^ full_keep) != 0 {
                    break Ok(());
                }
                let slot = &mut bytes[byte_count % (16 * BATCH_CYCLES)..];
                slot[..8].copy_from_slice(&values[at(output.data_low)].to_le_bytes());
                if WIDE {
                    slot[8..16].copy_from_slice(&values[at(output.data_high)].to_le_bytes());
                }
                cycles[beat_count % BATCH_CYCLES] = cycle;
                byte_count += output.beat_bytes;
                beat_count += 1;
                *self.last_activity = cycle;
            }
            if takes {
                let mut beat = [0; 16];
                beat.copy_from_slice(&buffer[position % BUFFER_BYTES..][..16]);
                let data = u128::from_le_bytes(beat) & input.data_mask;
                if WIDE {
                    values[at(input.data_high)] = (data >> 64) as u64;
                }
                values[at(input.data_low)] = data as u64;
                position += input.beat_bytes;
                *self.last_activity = cycle;
            }
            cycle += 1;
        };
        feeder.skip(position - start);
        (collector.byte_count, collector.beat_count) = (byte_count, beat_count);
        *reached = cycle;
        result
    }
}
