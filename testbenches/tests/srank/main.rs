//! `srank-enc` and `srank-dec` against the golden codec.

#[path = "../support/mod.rs"]
mod support;

mod corpus;
mod cycles;
mod frames;
mod hazards;
mod verdicts;

use gatepress_engine::EngineKind;
use support::{Bench, engines_agree, noise, patterned, property, prose, wired_round_trip};

const CODINGS: [&str; 3] = ["full", "hw", "hw-runs"];
/// `every_core.rs` runs the default coding on the slow engines.
const OTHER_CODINGS: [&str; 2] = ["hw", "hw-runs"];

fn encoder(coding: &str, contexts_log2: u32, order: u32) -> String {
    format!("srank-enc --coding {coding} --contexts-log2 {contexts_log2} --order {order}")
}

fn decoder(coding: &str, contexts_log2: u32) -> String {
    format!("srank-dec --coding {coding} --contexts-log2 {contexts_log2}")
}

/// Both cores of each coding, at their smallest.
fn small_cores() -> impl Iterator<Item = String> {
    let both = |coding| [encoder(coding, 11, 3), decoder(coding, 11)];
    CODINGS.into_iter().flat_map(both)
}

/// The golden codec's file.
fn compressed(coding: &str, contexts_log2: u32, order: u32, plain: &[u8]) -> Vec<u8> {
    use gatepress_golden::srank::{Options, compress};
    let options = Options::new(coding.parse().unwrap(), contexts_log2, order).unwrap();
    let mut file = Vec::new();
    compress(&options, plain, &mut file).unwrap();
    file
}

/// A run of `hits` rank-0 hits and then a miss. Zeros are hits from a frame's first byte on.
fn run_of(hits: usize) -> Vec<u8> {
    [vec![0; hits], vec![1]].concat()
}

/// Reaches every kind of code within a few beats.
fn mixture() -> Vec<u8> {
    [
        b"@\x80\xc0@\xc0\xc0".to_vec(),
        run_of(20),
        prose(1, 12),
        noise(1, 4),
    ]
    .concat()
}

#[test]
fn the_encoder_follows_the_golden_codec() {
    for coding in CODINGS {
        for (contexts_log2, order) in [(11, 1), (11, 3), (13, 2)] {
            property(encoder(coding, contexts_log2, order), 96, patterned(10));
        }
    }
}

#[test]
fn the_decoder_follows_the_golden_codec() {
    for coding in CODINGS {
        property(decoder(coding, 11), 192, patterned(10));
    }
}

#[test]
fn every_table_size_is_used_and_forgotten() {
    // Each part comes twice, so that lines in every bank are read back; and so does the frame.
    let plain = [noise(2, 1500).repeat(2), prose(2, 1000)].concat();
    for (contexts_log2, coding) in (11..=18).zip(CODINGS.into_iter().cycle()) {
        for core in [
            encoder(coding, contexts_log2, 3),
            decoder(coding, contexts_log2),
        ] {
            let mut bench = Bench::new(core);
            bench.run(&bench.frames_for(&[&plain, &plain]), &support::paused(1));
        }
    }
}

#[test]
fn the_decoder_follows_each_header_up_to_its_own_size() {
    let plain = [noise(3, 300).repeat(2), prose(3, 300)].concat();
    let shapes = [
        (14, 3),
        (11, 1),
        (13, 3),
        (14, 2),
        (11, 2),
        (11, 3),
        (14, 1),
        (14, 3),
    ];
    for coding in CODINGS {
        let frames = shapes.map(|(size, order)| compressed(coding, size, order, &plain));
        let report = Bench::new(decoder(coding, 14)).run(&frames, &support::paused(2));
        assert_eq!(report.output_bytes(), (shapes.len() * plain.len()) as u64);
    }
}

#[test]
fn every_short_length_ends_properly() {
    small_cores().for_each(|core| Bench::new(core).every_length(&mixture(), 1));
}

#[test]
fn a_reset_in_any_cycle_gives_a_clean_core() {
    small_cores().for_each(|core| Bench::new(core).reset_at_every_cycle(&mixture()));
}

#[test]
fn all_engines_agree_in_the_hardware_codings() {
    let others = [EngineKind::Model, EngineKind::Icarus, EngineKind::Verilator];
    for coding in OTHER_CODINGS {
        let file = compressed(coding, 11, 1, &mixture());
        engines_agree(encoder(coding, 11, 1), &others, &[mixture(), vec![]]);
        engines_agree(decoder(coding, 11), &others, &[&file, &file[..14], &file]);
    }
}

#[test]
fn the_model_agrees_on_a_banked_table() {
    let plain = noise(4, 40).repeat(2);
    engines_agree(encoder("hw", 15, 3), &[EngineKind::Model], &[plain]);
}

#[test]
fn the_encoder_can_be_wired_to_the_decoder_in_the_hardware_codings() {
    for coding in OTHER_CODINGS {
        let plain = [vec![], mixture(), run_of(200)];
        wired_round_trip(encoder(coding, 11, 1), decoder(coding, 11), &plain);
    }
}
