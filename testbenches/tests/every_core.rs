//! What every core in the catalogue must do with its own samples.
//!
//! `ONLY_CORE=srank` narrows a run to the cores whose names start so.

mod support;

use gatepress_engine::stream::{Random, Traffic};
use gatepress_engine::{EngineKind, Jit, PowerUp, Setup};
use gatepress_testbenches::{Core, CoreKind, Direction, Input, Options, Simulation};
use support::{Bench, engines_agree, kinds, paused, smallest_variants, wired_round_trip};

fn defaults() -> impl Iterator<Item = Core> {
    kinds().map(|kind| kind.configure(&Options::default()).unwrap())
}

fn smallest() -> impl Iterator<Item = Core> {
    kinds().map(CoreKind::smallest)
}

fn samples(core: &Core) -> Vec<Vec<u8>> {
    core.samples()
        .into_iter()
        .map(|sample| sample.bytes)
        .collect()
}

/// The last two samples: for a decoder, a truncated frame and a good one.
fn few_samples(core: &Core) -> Vec<Vec<u8>> {
    let mut samples = samples(core);
    samples.split_off(samples.len() - 2)
}

#[test]
fn samples_match_from_a_random_power_up() {
    for core in defaults().chain(smallest()) {
        let mut bench = Bench::new(&core);
        assert_eq!(*bench.engine.pins(), core.pins(), "{core}");
        bench.check_frames(&samples(&core));
    }
}

#[test]
fn thousands_of_mixed_frames_match_under_pauses_and_resets() {
    for core in smallest_variants() {
        let plain_if_good = |frame: Vec<u8>| {
            let mut output = Vec::new();
            core.golden(&mut &frame[..], &mut output).ok()?;
            let is_encoder = core.kind().direction() == Direction::Encode;
            Some(if is_encoder { frame } else { output })
        };
        let good = samples(&core).into_iter().rev().filter_map(plain_if_good);
        Bench::new(&core).soak(&Vec::from_iter(good.flatten()), 2200);
    }
}

#[test]
fn the_model_equals_jit_in_every_cycle() {
    smallest().for_each(|core| engines_agree(&core, &[EngineKind::Model], &few_samples(&core)));
}

#[test]
fn jit_tuned_by_a_rehearsal_gives_the_run_of_plain_jit() {
    for core in defaults() {
        // Long enough on either side to be rehearsed.
        let mut random = Random::new(8);
        let plain = Vec::from_iter((0..40_000).map(|_| random.below(40) as u8));
        let frames = [vec![core.frame_for(&plain).unwrap()], few_samples(&core)].concat();
        let inputs = Vec::from_iter(frames.iter().map(|frame| Input::bytes("frame", frame)));
        let (netlist, setup) = (core.netlist().unwrap(), Setup::default());
        for traffic in [Traffic::default(), paused(6)] {
            let simulation = Simulation::new(&core).traffic(traffic);
            let tuned = simulation.tuned_jit(&netlist, &setup, &inputs);
            let [tuned, plain] =
                [tuned.unwrap(), Jit::straight(&netlist, &setup).unwrap()].map(|mut jit| {
                    let mut output = Vec::new();
                    let report = simulation.run(&mut jit, &inputs, &mut output).unwrap();
                    assert!(report.matches(), "{core}");
                    (
                        Vec::from_iter(report.each_frame().map(|frame| frame.figures)),
                        output,
                    )
                });
            assert!(tuned == plain, "{core} differs once jit is tuned");
        }
    }
}

#[test]
fn icarus_equals_jit_in_every_cycle() {
    smallest().for_each(|core| engines_agree(&core, &[EngineKind::Icarus], &few_samples(&core)));
}

#[test]
fn verilator_equals_jit_in_every_cycle() {
    smallest().for_each(|core| engines_agree(&core, &[EngineKind::Verilator], &samples(&core)));
}

#[test]
fn samples_match_under_verilator_from_a_random_power_up() {
    for core in defaults() {
        Bench::on(&core, EngineKind::Verilator, PowerUp::Random(2)).check_frames(&samples(&core));
    }
}

#[test]
fn no_x_reaches_a_valid_beat_under_icarus() {
    for core in smallest() {
        // The first sample is empty, so its beats come from the registers least likely to have been set.
        let frames = [&samples(&core)[..2], &few_samples(&core)].concat();
        Bench::on(&core, EngineKind::Icarus, PowerUp::Unknown).run(&frames, &paused(4));
    }
}

#[test]
fn each_encoder_can_be_wired_straight_to_its_decoder() {
    for encoder in smallest().filter(|core| core.kind().direction() == Direction::Encode) {
        if let Some(decoder) = CoreKind::of(encoder.kind().codec(), Direction::Decode) {
            let text = samples(&encoder).pop().unwrap();
            wired_round_trip(&encoder, decoder.smallest(), &[&text[..], &[], &text[..16]]);
        }
    }
}
