//! Random designs, wide and odd widths included, mean the same to `jit`, to Icarus and to a plain
//! evaluator that shares no code with the netlist.

mod block;
mod coasting;
mod design;
mod evaluator;
mod lanes;
mod streamed;
#[path = "../support/mod.rs"]
#[expect(dead_code, reason = "shared with the other test programs")]
mod support;

use design::Design;
use evaluator::Evaluator;
use gatepress_engine::stream::Random;
use gatepress_engine::{Engine, Icarus, Jit, Setup};
use gatepress_netlist::Netlist;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const CYCLES: usize = 60;

fn check<E: Engine>(
    name: &str,
    seed: u64,
    build: impl Fn(&Netlist, &Setup) -> Result<E, gatepress_engine::Error>,
) {
    let mut random = Random::new(seed);
    let design = Design::random(&mut random);
    let netlist = Netlist::elaborate("random", &block::describe(&design)).unwrap();
    let mut engine = build(&netlist, &Setup::default()).unwrap();
    let pins = engine.pins().clone();
    let mut evaluator = Evaluator::new(&design);
    let mut expected = vec![0; pins.words()];
    for cycle in 0..CYCLES {
        support::draw_inputs(&pins, &mut random, &mut expected);
        evaluator.cycle(&pins, &mut expected);
        support::assert_cycle(name, &mut engine, &expected, cycle);
    }
}

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..ProptestConfig::default()
    }
}

proptest! {
    #![proptest_config(seeded(500))]
    #[test]
    fn jit_equals_the_plain_evaluator(seed: u64) {
        check("jit", seed, Jit::new);
    }

    /// The rehearsal holds the inputs still, so it misleads the compiler about most branches.
    #[test]
    fn rehearsed_jit_equals_the_plain_evaluator(seed: u64) {
        let rehearse = |stand_in: &mut dyn Engine| {
            let mut values = vec![0; stand_in.pins().words()];
            support::draw_inputs(stand_in.pins(), &mut Random::new(seed), &mut values);
            (0..CYCLES).for_each(|_| stand_in.cycle(&mut values).unwrap());
        };
        check("rehearsed jit", seed, |netlist, setup| Jit::rehearsed(netlist, setup, rehearse));
    }
}

// The same first designs, as the seed is the same.
proptest! {
    #![proptest_config(seeded(100))]
    #[test]
    fn icarus_equals_the_plain_evaluator(seed: u64) {
        check("icarus", seed, Icarus::new);
    }
}

proptest! {
    #![proptest_config(seeded(300))]
    #[test]
    fn every_lane_equals_jit(seed: u64) {
        lanes::check(seed);
    }
}
