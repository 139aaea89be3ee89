//! Each public bench catches the kind of fault that it is there for.

use gatepress_engine::{Engine, Error, Pins};
use gatepress_testbenches::bench::{Bench, prose};

const CORE: &str = "srank-dec --coding hw --contexts-log2 11";

/// What has happened since the last reset.
#[derive(Default)]
struct Past {
    frames: u64,
    last_was_bad: bool,
    last_was_empty: bool,
    /// The reset came while a frame was on its way out.
    was_cut: bool,
    is_in_frame: bool,
}

/// A sound core, but for a wrong bit in each byte that it writes while `is_wrong` holds.
struct Faulty {
    engine: Box<dyn Engine>,
    past: Past,
    is_wrong: fn(&Past) -> bool,
}

impl Engine for Faulty {
    fn pins(&self) -> &Pins {
        self.engine.pins()
    }

    fn cycle(&mut self, values: &mut [u64]) -> Result<(), Error> {
        self.engine.cycle(values)?;
        let word = |name| self.engine.pins().port(name).unwrap().words.start;
        values[word("m_axis_tdata")] ^= u64::from((self.is_wrong)(&self.past));
        let is_high = |name| values[word(name)] != 0;
        let past = &mut self.past;
        if is_high("rst") {
            *past = Past {
                was_cut: past.is_in_frame,
                ..Past::default()
            };
        } else if is_high("m_axis_tvalid") && is_high("m_axis_tready") {
            let is_last = is_high("m_axis_tlast");
            if is_last {
                past.frames += 1;
                past.last_was_bad = is_high("m_axis_tuser");
                past.last_was_empty = !past.is_in_frame && !is_high("m_axis_tkeep");
            }
            past.is_in_frame = !is_last;
        }
        Ok(())
    }
}

fn faulty(is_wrong: fn(&Past) -> bool) -> Bench {
    let faulty = Faulty {
        engine: Bench::new(CORE).engine,
        past: Past::default(),
        is_wrong,
    };
    Bench::with_engine(CORE, Box::new(faulty))
}

#[test]
fn a_sound_core_passes() {
    let mut bench = faulty(|_| false);
    bench.soak(&prose(1, 300), 400);
    bench.damage(b"abcabc", 4);
    bench.reset_at_every_cycle(b"abcabc");
}

#[test]
#[should_panic(expected = "differs from the golden codec")]
fn a_soak_finds_a_fault_after_many_frames() {
    faulty(|past| past.frames >= 256).soak(&prose(1, 300), 400);
}

#[test]
#[should_panic(expected = "differs from the golden codec")]
fn a_soak_finds_a_fault_after_a_bad_frame() {
    faulty(|past| past.last_was_bad).soak(&prose(1, 300), 400);
}

#[test]
#[should_panic(expected = "differs from the golden codec")]
fn a_soak_finds_a_fault_after_an_empty_frame() {
    faulty(|past| past.last_was_empty && !past.last_was_bad).soak(&prose(1, 300), 400);
}

#[test]
#[should_panic(expected = "differs from the golden codec")]
fn a_soak_finds_a_fault_after_a_reset() {
    faulty(|past| past.was_cut).soak(&prose(1, 300), 1000);
}

#[test]
#[should_panic(expected = "differs from the golden codec")]
fn damage_finds_a_fault_after_a_bad_frame() {
    faulty(|past| past.last_was_bad).damage(b"abcabc", 4);
}

#[test]
#[should_panic(expected = "differs from the golden codec")]
fn a_reset_at_every_cycle_finds_a_fault_after_a_reset() {
    faulty(|past| past.was_cut).reset_at_every_cycle(b"abcabc");
}
