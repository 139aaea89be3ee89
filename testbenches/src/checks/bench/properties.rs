//! Seeded property tests that cross frames, pauses, endings and a reset.

use super::into_core::IntoCore;
use super::stream::Bench;
use gatepress_engine::stream::{Ending, Traffic};
use gatepress_engine::{EngineKind, PowerUp};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed, TestRunner};
use std::cell::RefCell;

/// Runs `cases` cases of one to three files from `plain`, back to back, from a random power-up. A
/// third of the cases run again with a reset in mid-frame. Loop over this to cross the options.
///
/// A failure is shrunk to a small case. `PROPTEST_RNG_SEED` chooses other cases.
#[track_caller]
pub fn property(core: impl IntoCore, cases: u32, plain: impl Strategy<Value = Vec<u8>>) {
    let core = core.into_core();
    let name = core.to_string();
    let own_seed = name
        .bytes()
        .fold(0u64, |hash, byte| hash.wrapping_mul(31) ^ u64::from(byte));
    let seed = match Config::default().rng_seed {
        RngSeed::Fixed(seed) => seed ^ own_seed,
        RngSeed::Random => own_seed,
    };
    let mut runner = TestRunner::new(Config {
        cases,
        rng_seed: RngSeed::Fixed(seed),
        failure_persistence: None,
        max_shrink_iters: 400,
        ..Config::default()
    });
    let bench = RefCell::new(Bench::on(core, EngineKind::Jit, PowerUp::Random(seed)));
    let reset = prop::option::weighted(1.0 / 3.0, any::<(Index, Index)>());
    let case = (prop::collection::vec(plain, 1..=3), traffic(), reset);

    let result = runner.run(&case, |(plain, traffic, reset)| {
        let mut bench = bench.borrow_mut();
        let frames = bench.frames_for(&plain);
        let report = bench
            .try_run(&frames, &traffic)
            .map_err(TestCaseError::fail)?;
        if let Some((frame, moment)) = reset {
            let frame = frame.get(&report.frames).figures.unwrap();
            let cycle = frame.first_input_cycle + moment.index(frame.cycles() as usize) as u64;
            bench
                .try_run(&frames, &traffic.reset_at(cycle))
                .map_err(TestCaseError::fail)?;
        }
        Ok(())
    });
    if let Err(error) = result {
        panic!("{error}");
    }
}

fn traffic() -> impl Strategy<Value = Traffic> {
    let stall = || select(&[0.0, 0.0, 0.1, 0.5, 0.9][..]);
    let ending = select(&[Ending::WithData, Ending::EmptyBeat, Ending::Either][..]);
    (any::<u64>().no_shrink(), stall(), stall(), ending).prop_map(
        |(seed, input, output, ending)| {
            Traffic::default()
                .seed(seed)
                .stalls(input, output)
                .ending(ending)
        },
    )
}
