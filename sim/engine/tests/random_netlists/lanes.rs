//! Each lane has its own inputs and its own power-up, and gives what `jit` does with them.

use crate::design::Design;
use crate::{block, support};
use gatepress_engine::stream::Random;
use gatepress_engine::{Engine, InstructionSet, Jit, Lanes, PowerUp, Setup};
use gatepress_netlist::Netlist;

const CYCLES: usize = 24;

pub fn check(seed: u64) {
    let mut random = Random::new(seed);
    let design = Design::random(&mut random);
    let netlist = Netlist::elaborate("random", &block::describe(&design)).unwrap();
    // With every signal watched, all bits are needed. With none, many words are cut short.
    let mut setup = match random.below(4) {
        0 => Setup::watching_all(&netlist),
        _ => Setup::default(),
    };
    setup.power_up = PowerUp::Random(0);
    let mut jit = Jit::straight(&netlist, &setup).unwrap();
    let pins = jit.pins().clone();
    assert!(!InstructionSet::found().is_empty(), "this test needs AVX2");
    for set in InstructionSet::found() {
        let mut lanes = Lanes::new(&netlist, &setup, set).unwrap().unwrap();
        let mut runs = Vec::new();
        for lane in 0..lanes.count() {
            let seed = random.next_u64();
            lanes.power_up(lane, seed);
            assert!(jit.power_up(seed));
            let cycle = |_| {
                let mut values = vec![0; pins.words()];
                support::draw_inputs(&pins, &mut random, &mut values);
                jit.cycle(&mut values).unwrap();
                values
            };
            runs.push(Vec::from_iter((0..CYCLES).map(cycle)));
        }
        let mut values = vec![0; pins.words()];
        for cycle in 0..CYCLES {
            for (lane, run) in runs.iter().enumerate() {
                lanes.set(lane, &run[cycle]);
            }
            assert_eq!(lanes.cycle(), 0);
            for (lane, run) in runs.iter().enumerate() {
                lanes.get(lane, &mut values);
                assert_eq!(values, run[cycle], "{set}, lane {lane}, cycle {cycle}");
            }
        }
    }
}
