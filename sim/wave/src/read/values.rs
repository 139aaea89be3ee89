//! The values of the chosen signals, before and after the current time step.

use super::signals::{Kind, NO_CODE, Part, Signal};
use crate::Value;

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

struct Slot {
    kind: Kind,
    before: Vec<u8>,
    now: Vec<u8>,
    touched: bool,
    firings: u64,
}

pub(super) struct Values {
    slots: Vec<Slot>,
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
            let unset = match signal.kind() {
                Kind::Bits => vec![b'x'; signal.width()],
                Kind::Real => b"NaN".to_vec(),
                Kind::Text => Vec::new(),
                Kind::Event => b"0".to_vec(),
            };
            slots.push(Slot {
                kind: signal.kind(),
                before: unset.clone(),
                now: unset,
                touched: false,
                firings: 0,
            });
        }
        Self {
            slots,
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
            slot.before.clone_from(&slot.now);
        }
    }

    /// Only a step's last value counts, so a glitch that ends where it began is no change.
    pub fn end_step(&mut self) {
        self.restating = false;
        self.changed.retain(|&index| {
            let slot = &mut self.slots[index];
            slot.touched = false;
            slot.now != slot.before
        });
    }

    pub fn changed(&self) -> &[usize] {
        &self.changed
    }

    pub fn now(&self, index: usize) -> Value<'_> {
        let Slot { kind, now, .. } = &self.slots[index];
        Value {
            kind: *kind,
            text: now,
        }
    }

    pub fn before(&self, index: usize) -> Value<'_> {
        let Slot { kind, before, .. } = &self.slots[index];
        Value {
            kind: *kind,
            text: before,
        }
    }

    pub fn set_bits(&mut self, code: usize, bits: &[u8]) -> Result<(), String> {
        let restating = self.restating;
        self.update(code, |slot, part| match slot.kind {
            Kind::Bits => extend(bits, &mut slot.now[part.offset..][..part.width]),
            Kind::Event => {
                slot.firings += u64::from(!restating && matches!(bits, b"" | b"1"));
                slot.now = slot.firings.to_string().into_bytes();
                Ok(())
            }
            Kind::Real | Kind::Text => {
                bits.clone_into(&mut slot.now);
                Ok(())
            }
        })
    }

    /// MyHDL declares its state names as reals, so either kind takes either value.
    pub fn set_text(&mut self, code: usize, text: &[u8]) -> Result<(), String> {
        self.update(code, |slot, _| match slot.kind {
            Kind::Real | Kind::Text => {
                text.clone_into(&mut slot.now);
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
