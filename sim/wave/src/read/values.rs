//! The values of the chosen signals, before and after the current time step.

use super::signals::{NO_CODE, Part, Signal};
use crate::value::Held;
use crate::{Kind, Value, digits};

/// Maps each spelling of a bit to its lower case, and anything else to 0.
const BITS: [u8; 256] = {
    let mut table = [0; 256];
    let spellings = b"01xzuwhl-";
    let mut index = 0;
    while index < spellings.len() {
        let bit = spellings[index];
        table[bit as usize] = bit;
        table[bit.to_ascii_uppercase() as usize] = bit;
        index += 1;
    }
    table
};

pub(super) fn is_bit(character: u8) -> bool {
    BITS[usize::from(character)] != 0
}

/// Where a code's changes go.
#[derive(Clone, Copy)]
enum Route {
    Nowhere,
    /// To the whole of one signal of up to 64 bits, as most do.
    Number {
        slot: u32,
        width: u32,
    },
    /// To its `targets`.
    General,
}

struct Slot {
    before: Held,
    now: Held,
    touched: bool,
    firings: u64,
}

pub(super) struct Values {
    slots: Vec<Slot>,
    routes: Vec<Route>,
    /// For each code, the slots that it feeds.
    targets: Vec<Vec<(usize, Part)>>,
    changed: Vec<usize>,
    /// The changes restate values, as in the first step or `$dumpall`, and so fire no event.
    pub restating: bool,
}

impl Values {
    pub fn new(signals: &[Signal]) -> Self {
        let mut targets = Vec::new();
        let mut slots = Vec::new();
        for (index, signal) in signals.iter().enumerate() {
            for &part in signal.parts.iter().filter(|part| part.code != NO_CODE) {
                targets.resize(targets.len().max(part.code + 1), Vec::new());
                targets[part.code].push((index, part));
            }
            let unset = Held::unset(signal.kind(), signal.width());
            slots.push(Slot {
                before: unset.clone(),
                now: unset,
                touched: false,
                firings: 0,
            });
        }
        let route = |targets: &Vec<(usize, Part)>| match targets[..] {
            [] => Route::Nowhere,
            [
                (
                    slot,
                    Part {
                        width: width @ 1..=64,
                        ..
                    },
                ),
            ] if signals[slot].parts.len() == 1 => Route::Number {
                slot: slot as u32,
                width: width as u32,
            },
            _ => Route::General,
        };
        Self {
            slots,
            routes: targets.iter().map(route).collect(),
            targets,
            changed: Vec::new(),
            restating: true,
        }
    }

    pub fn wants(&self, code: usize) -> bool {
        self.targets.get(code).is_some_and(|list| !list.is_empty())
    }

    pub fn wanted_codes(&self) -> impl Iterator<Item = usize> {
        (0..self.targets.len()).filter(|&code| self.wants(code))
    }

    pub fn begin_step(&mut self) {
        for index in self.changed.drain(..) {
            let slot = &mut self.slots[index];
            slot.before.copy(&slot.now);
        }
    }

    /// Only a step's last value counts, so a glitch that ends where it began is no change.
    pub fn end_step(&mut self) {
        self.restating = false;
        let mut kept = 0;
        for place in 0..self.changed.len() {
            let index = self.changed[place];
            let slot = &mut self.slots[index];
            slot.touched = false;
            self.changed[kept] = index;
            kept += usize::from(slot.now.settle(&slot.before));
        }
        self.changed.truncate(kept);
    }

    pub fn changed(&self) -> &[usize] {
        &self.changed
    }

    #[inline]
    pub fn now(&self, index: usize) -> Value<'_> {
        Value(&self.slots[index].now)
    }

    #[inline]
    pub fn before(&self, index: usize) -> Value<'_> {
        Value(&self.slots[index].before)
    }

    /// Takes a value that the file gave as `count` binary digits, from 1 to 64.
    #[inline(always)]
    pub fn set_number(&mut self, code: usize, number: u64, count: usize) -> Result<(), String> {
        match self.routes.get(code) {
            None | Some(Route::Nowhere) => Ok(()),
            Some(&Route::Number { slot, width }) if number >> (width - 1) <= 1 => {
                let index = slot as usize;
                let slot = &mut self.slots[index];
                slot.now.set_number(number);
                if !std::mem::replace(&mut slot.touched, true) {
                    self.changed.push(index);
                }
                Ok(())
            }
            Some(_) => self.set_digits(code, number, count),
        }
    }

    #[inline(never)]
    fn set_digits(&mut self, code: usize, number: u64, count: usize) -> Result<(), String> {
        let text = number
            .to_be_bytes()
            .map(|byte| digits::OF_BYTE[usize::from(byte)]);
        self.set_bits(code, &text.as_flattened()[64 - count..])
    }

    #[inline(never)]
    pub fn set_bits(&mut self, code: usize, bits: &[u8]) -> Result<(), String> {
        let restating = self.restating;
        self.update(code, |slot, part| match slot.now.kind {
            Kind::Bits => extend(bits, &mut slot.now.edit()[part.offset..][..part.width]),
            Kind::Event => {
                slot.firings += u64::from(!restating && matches!(bits, b"" | b"1"));
                *slot.now.edit() = slot.firings.to_string().into_bytes();
                Ok(())
            }
            Kind::Real | Kind::Text => {
                bits.clone_into(slot.now.edit());
                Ok(())
            }
        })
    }

    /// MyHDL declares its state names as reals, so either kind takes either value.
    pub fn set_text(&mut self, code: usize, text: &[u8]) -> Result<(), String> {
        self.update(code, |slot, _| match slot.now.kind {
            Kind::Real | Kind::Text => {
                text.clone_into(slot.now.edit());
                Ok(())
            }
            _ => Err(format!("{} is given to a signal of bits", quote(text))),
        })
    }

    fn update(
        &mut self,
        code: usize,
        mut change: impl FnMut(&mut Slot, Part) -> Result<(), String>,
    ) -> Result<(), String> {
        for &(index, part) in self.targets.get(code).into_iter().flatten() {
            let slot = &mut self.slots[index];
            if !std::mem::replace(&mut slot.touched, true) {
                self.changed.push(index);
            }
            change(slot, part)?;
        }
        Ok(())
    }
}

/// Fills the left of a short value as IEEE 1364 says: with 0 after a 0 or 1, else with its first bit.
fn extend(bits: &[u8], target: &mut [u8]) -> Result<(), String> {
    let (excess, kept) = bits.split_at(bits.len().saturating_sub(target.len()));
    let fill = match kept.first().map(|&bit| BITS[usize::from(bit)]) {
        None => return Err("a value has no bits".into()),
        Some(b'1') => b'0',
        Some(first) => first,
    };
    let is_padding = |&bit: &u8| bit == b'0' || BITS[usize::from(bit)] == fill;
    if !excess.iter().all(is_padding) {
        let width = target.len();
        return Err(format!("{} does not fit in {width} bits", quote(bits)));
    }
    let (left, right) = target.split_at_mut(target.len() - kept.len());
    left.fill(fill);
    // With no early exit, this loop checks many bits at once.
    if kept.iter().fold(true, |all, bit| all & (bit | 1 == b'1')) {
        right.copy_from_slice(kept);
        return Ok(());
    }
    for (slot, &bit) in right.iter_mut().zip(kept) {
        *slot = BITS[usize::from(bit)];
    }
    if right.contains(&0) {
        return Err(format!("{} is not a value of bits", quote(bits)));
    }
    Ok(())
}

/// One spelling for each real number.
pub(super) fn real_text(real: f64) -> Vec<u8> {
    format!("{real:?}").into_bytes()
}

/// A word of the file, made fit for a one-line message.
pub(super) fn quote(word: &[u8]) -> String {
    const SHOWN: usize = 40;
    let more = if word.len() > SHOWN { "..." } else { "" };
    format!("`{}{more}`", word[..word.len().min(SHOWN)].escape_ascii())
}
