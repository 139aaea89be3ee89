//! What every core in the catalogue must do with its own samples.
//!
//! `ONLY_CORE=srank` narrows a run to the cores whose names start so.

mod support;

use gatepress_engine::stream::Random;
use gatepress_engine::{EngineKind, PowerUp};
use gatepress_testbenches::{Core, CoreKind, Direction, Options};
use support::{Bench, engines_agree, kinds, paused, tuning_changes_nothing, wired_round_trip};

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
fn the_model_equals_jit_in_every_cycle() {
    smallest().for_each(|core| engines_agree(&core, &[EngineKind::Model], &few_samples(&core)));
}

#[test]
fn jit_tuned_by_a_rehearsal_equals_plain_jit_in_every_cycle() {
    for core in defaults() {
        // Long enough on either side to be rehearsed.
        let mut random = Random::new(8);
        let plain = Vec::from_iter((0..40_000).map(|_| random.below(40) as u8));
        let frames = [vec![core.frame_for(&plain).unwrap()], few_samples(&core)].concat();
        tuning_changes_nothing(&core, &frames);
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
