//! Builds the loop on the assumption that what stood still in a profile stays so.
//!
//! In the middle of a frame, much of a design stands still: its reset, its state, the flags that mark a
//! frame's end in every stage, and with no pauses the skid buffers. With those bits as constants, the
//! logic around them falls away. Most of them then provably keep their values for another cycle, which
//! costs nothing. Control that does not gets a guard, which ends the loop after a cycle that changes one.
//!
//! Registers that were always equal, and provably stay so, are twins. The loop updates only one.

use super::super::lower::Update;
use super::super::place::Place;
use super::super::word::{Expr, Op, Word, Words};
use super::facts::{Fact, Facts};
use super::logic::Turn;
use super::tape::{Tape, Variable};
use rustc_hash::FxHashMap;

pub(super) struct Steady {
    pub turn: Turn,
    /// What must hold when the loop is entered.
    pub facts: Vec<(Place, Fact)>,
    /// The state word of each register that the loop leaves alone, and that of its twin.
    pub twins: Vec<(usize, usize)>,
    /// The places whose updates are guards.
    pub guards: Vec<Place>,
}

/// The update of `failed` becomes a guard.
pub(super) fn specialise(
    general: &Turn,
    mut facts: Facts,
    tape: &Tape,
    failed: Option<Place>,
) -> Steady {
    guard_only_control(general, &mut facts, Place::Pin(tape.ports.rst));
    prove(general, &mut facts);
    // Data that the loop never writes would keep any other value that slower cycles left in it, and
    // so bar the way back into the loop.
    let control = facts.without_data(&general.words);
    for update in assume(general, &control).updates {
        if let (true, Some(&fact)) = (update.is_idle(), control.bits.get(&update.place)) {
            facts.bits.insert(update.place, fact);
            (facts.leaders).retain(|place, leader| ![*place, *leader].contains(&update.place));
        }
    }
    let mut turn = prove(general, &mut facts);

    let mut twins = Vec::new();
    turn.updates.retain(
        |update| match (update.place, facts.leaders.get(&update.place)) {
            (Place::Register(twin), Some(&Place::Register(leader))) if twin != leader => {
                twins.push((twin, leader));
                false
            }
            _ => true,
        },
    );
    Steady {
        guards: add_guards(&mut turn, &facts, tape.place(Variable::Alarm), failed),
        facts: Vec::from_iter(facts.bits.into_iter().filter(|(_, fact)| fact.mask != 0)),
        turn,
        twins,
    }
}

/// Control, which is what a reset sets, comes back to its usual value. Data that stood still by luck,
/// such as a flag in a model that adapts, may one day leave it for good.
fn guard_only_control(general: &Turn, facts: &mut Facts, reset: Place) {
    let high = Fact {
        mask: u64::MAX,
        value: 1,
        is_guardable: false,
    };
    let mut resetting = Facts::default();
    resetting.bits.insert(reset, high);
    let turn = assume(general, &resetting);
    for update in &turn.updates {
        if let Some(fact) = facts.bits.get_mut(&update.place) {
            fact.is_guardable &= turn.words.value(update.value).is_some();
        }
    }
}

/// Gives facts up until each that is left holds again after a turn, or can be guarded.
fn prove(general: &Turn, facts: &mut Facts) -> Turn {
    loop {
        let turn = assume(general, facts);
        let (mut has_changed, mut firsts) = (false, FxHashMap::default());
        for &Update { place, value, .. } in &turn.updates {
            if let Some(leader) = facts.leaders.get_mut(&place) {
                let first = *firsts.entry((*leader, value)).or_insert(place);
                has_changed |= std::mem::replace(leader, first) != first;
            }
            if let Some(fact) = facts.bits.get_mut(&place).filter(|fact| !fact.is_guardable) {
                let lost = fact.unproven(&turn.words, value);
                fact.forget(lost);
                has_changed |= lost != 0;
            }
        }
        if !has_changed {
            return turn;
        }
    }
}

fn assume(general: &Turn, facts: &Facts) -> Turn {
    let (mut words, mut copies) = (Words::default(), Vec::<Word>::new());
    for word in general.words.all() {
        let load = |words: &mut Words, place| {
            let place = *facts.leaders.get(&place).unwrap_or(&place);
            let Fact { mask, value, .. } = facts.bits.get(&place).copied().unwrap_or_default();
            words.load_between(place, value, general.words.possible(word) & !mask | value)
        };
        copies.push(words.copy(
            &general.words,
            word,
            |operand| copies[operand.index()],
            load,
        ));
    }
    let copy = |word: Word| copies[word.index()];
    let exits = general.exits.iter().map(|&exit| copy(exit));
    Turn {
        exits: exits.filter(|&exit| words.value(exit) != Some(0)).collect(),
        updates: general
            .updates
            .iter()
            .map(|update| update.map(copy))
            .collect(),
        words,
    }
}

/// Gives the places of the guards. That of a place which is all zero stands in for its update, and the
/// others store to `alarm`.
fn add_guards(turn: &mut Turn, facts: &Facts, alarm: Place, failed: Option<Place>) -> Vec<Place> {
    let (words, mut guards) = (&mut turn.words, vec![alarm]);
    let zero = words.constant(0);
    for update in std::mem::take(&mut turn.updates) {
        let fact = facts.bits.get(&update.place).copied().unwrap_or_default();
        let (place, changes) = if update.idle == Some(zero) {
            guards.push(update.place);
            (update.place, update.value)
        } else {
            turn.updates.push(update);
            let unproven = fact.unproven(words, update.value);
            let flipped = words.immediate(Op::Xor, update.value, fact.value & unproven);
            (alarm, words.immediate(Op::And, flipped, unproven))
        };
        // Apart, the assertions can go to different branches.
        let mut terms = vec![changes];
        while let Some(value) = terms.pop() {
            match words.expr(value) {
                Expr::Binary(Op::Or, a, b) if Some(place) == failed => terms.extend([a, b]),
                _ => turn.updates.push(Update {
                    place,
                    index: None,
                    value,
                    idle: Some(zero),
                }),
            }
        }
    }
    guards
}
