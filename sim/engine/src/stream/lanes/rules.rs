//! What a monitor asks of an output, as logic beside the design's, so that it costs no lane a turn.

use crate::jit::lower::{Lowered, Update};
use crate::jit::place::{Place, low_bits};
use crate::jit::word::{Op, Word};
use crate::stream::ports::Ports;

/// Gives the bit that tells of a broken rule. Its registers are numbered from `spare`.
pub(super) fn broken(lowered: &mut Lowered, spare: usize, ports: &Ports) -> Word {
    let Lowered { words, updates, .. } = lowered;
    let side = ports.output;
    let output = |pin| {
        let mut stores = updates.iter();
        let store = stores.find(|update| update.place == Place::Pin(pin));
        store.expect("every output is stored").value
    };
    let [valid, keep, last, user] =
        [side.valid, side.keep, side.last, ports.output_user].map(output);
    let data = (side.data_low..).take(side.beat_bytes.div_ceil(8));
    let payload = Vec::from_iter(data.map(output).chain([keep, last, user]));
    let [is_running, is_held_up] = [ports.rst, side.ready].map(|pin| {
        let raw = words.load(Place::Pin(pin), 64);
        let bit = words.immediate(Op::And, raw, 1);
        words.not(bit)
    });

    let waits = words.fold(Op::And, &[valid, is_held_up, is_running]);
    let mut earlier = Vec::new();
    for (register, &value) in (spare..).zip(payload.iter().chain([&waits])) {
        let place = Place::Register(register);
        let width = u64::BITS - words.possible(value).leading_zeros();
        let held = words.load(place, width as usize);
        updates.push(Update {
            place,
            index: None,
            value,
            idle: Some(held),
        });
        earlier.push(held);
    }
    let is_unchanged = words.equal(&payload, &earlier);
    let stays = words.binary(Op::And, valid, is_unchanged);
    let was_free = words.not(earlier[payload.len()]);
    let is_steady = words.binary(Op::Or, was_free, stays);

    let above = words.immediate(Op::Add, keep, 1);
    let gaps = words.binary(Op::And, keep, above);
    let is_run = words.is_zero(&[gaps]);
    let is_full = words.immediate(Op::Equal, keep, low_bits(side.beat_bytes));
    let is_good = words.not(user);
    let is_plain = words.binary(Op::And, is_full, is_good);
    let is_sound = words.select(last, is_run, is_plain);
    let is_absent = words.not(valid);
    let is_sound = words.binary(Op::Or, is_absent, is_sound);

    let holds = words.binary(Op::And, is_steady, is_sound);
    let breaks = words.not(holds);
    words.binary(Op::And, breaks, is_running)
}
