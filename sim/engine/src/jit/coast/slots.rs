//! Lays the loop's registers out in the order that it stores to them.
//!
//! A pipeline is bound by its stores, and a processor can retire two at once only to one cache line.

use super::super::order::Step;
use super::super::place::Place;
use super::super::word::Words;
use rustc_hash::FxHashMap;

/// The stores that are made less often than this go after the others.
const OFTEN: f32 = 0.2;

#[derive(Default)]
pub(super) struct Slots {
    /// The state word of each pin and register while the loop runs.
    pub words: FxHashMap<Place, usize>,
    /// The home and the slot of each.
    pins: Vec<(usize, usize)>,
    registers: Vec<(usize, usize)>,
}

impl Slots {
    pub fn new(words: &Words, steps: &[Step], first: usize, limit: Place) -> Self {
        let (mut slots, mut stores) = (Self::default(), Vec::new());
        list_stores(steps, 1.0, &mut stores);
        stores.sort_by_key(|&(_, chance)| chance < OFTEN);
        let loads = words.loads().map(|(place, _)| place);
        for place in stores
            .iter()
            .map(|&(place, _)| place)
            .chain(loads)
            .chain([limit])
        {
            let slot = first + slots.words.len();
            match place {
                _ if slots.words.contains_key(&place) => continue,
                Place::Table(_) => continue,
                Place::Pin(word) => slots.pins.push((word, slot)),
                Place::Register(word) => slots.registers.push((word, slot)),
            }
            slots.words.insert(place, slot);
        }
        slots
    }

    pub fn fill(&self, state: &mut [u64], pins: &[u64]) {
        (self.pins.iter()).for_each(|&(home, slot)| state[slot] = pins[home]);
        (self.registers.iter()).for_each(|&(home, slot)| state[slot] = state[home]);
    }

    pub fn empty(&self, state: &mut [u64], pins: &mut [u64]) {
        (self.pins.iter()).for_each(|&(home, slot)| pins[home] = state[slot]);
        (self.registers.iter()).for_each(|&(home, slot)| state[home] = state[slot]);
    }
}

/// With the chance of each in a cycle.
fn list_stores(steps: &[Step], chance: f32, stores: &mut Vec<(Place, f32)>) {
    for step in steps {
        match step {
            Step::Store(update) => stores.push((update.place, chance)),
            Step::Branch(_, arms) => {
                (arms.iter()).for_each(|arm| list_stores(&arm.body, chance * arm.chance, stores));
            }
            Step::Compute(_) | Step::Exit(_) => {}
        }
    }
}
