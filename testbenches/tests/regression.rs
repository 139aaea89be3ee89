//! A regression passes every core, finds faults that need a corner, and shrinks them.

mod support;

use gatepress_engine::{Engine, Error, InstructionSet, Jit, Pins, PowerUp, Setup};
use gatepress_netlist::Netlist;
use gatepress_testbenches::{
    Core, Counterexample, Findings, Frames, Input, Options, Regression, Shard, Simulation, Subject,
    Tally,
};
use support::{core, kinds};

/// A trial of every theme.
const CYCLES: u64 = 1 << 20;

#[test]
fn every_core_passes_alike_in_vector_lanes_and_out_of_them() {
    for core in kinds().map(|kind| kind.configure(&Options::default()).unwrap()) {
        let tally = alike(&core, Regression::new(&core, 2, CYCLES));
        assert_eq!(tally.failed, None, "{core}");
        assert!(tally.cycles >= CYCLES && tally.resets > 0, "{core}");
        assert!(tally.frames > 2 * tally.bad_frames, "{core}: {tally:?}");
    }
}

#[test]
fn a_shaped_core_passes_with_no_frame_excused() {
    let core = core("ahuff-enc --lanes 3 --lane-buffer 64 --in-width 32 --out-width 256");
    let tally = alike(&core, Regression::new(&core, 1, CYCLES / 2));
    assert_eq!((tally.failed, tally.bad_frames, tally.trials), (None, 0, 4));
}

#[test]
fn a_file_too_long_for_a_lane_is_still_checked_whole() {
    let core = core("ahuff-enc");
    let file = Input::bytes("long", vec![b'e'; 600_000]);
    let regression = Regression::new(&core, 1, 0).inputs(&Frames::whole(&[file]));
    let tally = alike(&core, regression.unwrap());
    assert_eq!((tally.failed, tally.input_bytes), (None, 600_000));
}

#[test]
fn frames_follow_a_long_one_that_outlasts_its_trial() {
    let core = core("fpc-enc --table-log2 2");
    let regression = Regression::new(&core, 1, (1 << 17) + 1);
    let tally = regression.run(Subject::Netlist(&core.netlist().unwrap()), 1..2);
    assert_eq!(tally.unwrap().frames, 4);
}

#[test]
fn a_seed_gives_one_result_however_it_is_divided() {
    let core = core("fpc-dec --table-log2 2");
    let netlist = core.netlist().unwrap();
    let sound = |seed| Faulty::build(&netlist, seed, |_| false);
    let faulty = |seed| Faulty::build(&netlist, seed, |past| past.resets > 4);
    let divided = |subject, jobs, shards| {
        let regression = Regression::new(&core, 5, CYCLES).jobs(jobs);
        Shard::all(shards).fold(Findings::default(), |mut sum, shard| {
            sum.merge(&regression.run_shard(subject, shard).unwrap());
            sum
        })
    };
    let passed = divided(Subject::Engines(&sound), 1, 1);
    assert_eq!(divided(Subject::Netlist(&netlist), 3, 2), passed);
    let failed = divided(Subject::Engines(&faulty), 1, 1);
    assert!(failed.tally.failed > Some(0), "{failed:?}");
    assert_eq!(divided(Subject::Engines(&faulty), 2, 11), failed);
}

#[test]
fn a_wrong_netlist_shrinks_to_a_few_bytes_that_fail_alike_on_a_fresh_engine() {
    let wrong = core("fpc-enc --table-log2 3").netlist().unwrap();
    let right = core("fpc-enc --table-log2 4");
    let example = shrunk(
        &Regression::new(&right, 1, CYCLES),
        Subject::Netlist(&wrong),
    );
    assert_eq!(sizes(&example), [0], "the header alone differs");
    assert_repeats(&right, &example, &mut jit(&wrong, example.seed));
}

#[test]
fn a_fault_that_needs_a_long_pause_keeps_only_the_pauses() {
    let example = planted(|past| past.stalled >= 300);
    assert!(!example.traffic.spelling().contains("reset"));
    assert!(example.traffic.spelling().contains("bursts"));
}

#[test]
fn a_fault_that_needs_a_reset_in_mid_frame_keeps_one_reset() {
    let example = planted(|past| past.was_reset_in_a_frame);
    assert_eq!(example.traffic.reset_cycles().len(), 1);
    assert!(sizes(&example).iter().sum::<u64>() <= 64);
}

#[test]
fn a_fault_after_a_bad_frame_keeps_two_frames_and_no_pauses() {
    let example = planted(|past| past.bad_frames > 0);
    assert_eq!(example.frames.len(), 2);
    assert_eq!(example.traffic.spelling(), "");
}

#[test]
fn a_fault_after_many_frames_keeps_just_so_many() {
    assert_eq!(sizes(&planted(|past| past.frames == 256)), [0; 257]);
}

#[test]
fn a_users_file_finds_what_made_up_frames_do_not() {
    const RARE: u64 = 0x4009_21fb_5444_2d18;
    let core = core("fpc-enc --table-log2 2");
    let netlist = core.netlist().unwrap();
    let build = |seed| Faulty::build(&netlist, seed, |past| past.last_input == RARE);
    let regression = Regression::new(&core, 1, CYCLES / 4);
    let made_up = regression.run(Subject::Engines(&build), regression.trials());
    assert_eq!(made_up.unwrap().failed, None);

    let values = (0..200).map(|index| if index == 199 { RARE } else { index });
    let file = Input::bytes("pi", Vec::from_iter(values.flat_map(u64::to_le_bytes)));
    let regression = regression.inputs(&Frames::whole(&[file])).unwrap();
    let example = shrunk(&regression, Subject::Engines(&build));
    assert_eq!(sizes(&example), [8]);
}

/// The tally, which must be the same in the lanes of each instruction set as out of them.
fn alike(core: &Core, regression: Regression) -> Tally {
    let netlist = core.netlist().unwrap();
    let run = |regression: &Regression| {
        let tally = regression.run(Subject::Netlist(&netlist), regression.trials());
        tally.unwrap()
    };
    let mut regression = regression.simd(None);
    let tally = run(&regression);
    assert!(!InstructionSet::found().is_empty(), "this test needs AVX2");
    for set in InstructionSet::found() {
        regression = regression.simd(Some(set));
        assert_eq!(run(&regression), tally, "{core}, {set}");
    }
    tally
}

fn sizes(example: &Counterexample) -> Vec<u64> {
    example.frames.iter().map(Input::size).collect()
}

fn shrunk(regression: &Regression, subject: Subject) -> Counterexample {
    let tally = regression.run(subject, regression.trials()).unwrap();
    let trial = tally.failed.expect("the fault was not found");
    regression.shrink(subject, trial).unwrap()
}

fn planted(strikes: fn(&Past) -> bool) -> Counterexample {
    let core = core("fpc-enc --table-log2 2 --block 4");
    let netlist = core.netlist().unwrap();
    let build = |seed| Faulty::build(&netlist, seed, strikes);
    let example = shrunk(&Regression::new(&core, 1, CYCLES), Subject::Engines(&build));
    assert_repeats(&core, &example, &mut *build(example.seed).unwrap());
    example
}

fn assert_repeats(core: &Core, example: &Counterexample, engine: &mut dyn Engine) {
    let simulation = Simulation::new(core).traffic(example.traffic.clone());
    let report = simulation.run(engine, &example.frames, &mut std::io::sink());
    assert_eq!(report.unwrap().failures().next(), Some(&example.failure));
}

fn jit(netlist: &Netlist, seed: u64) -> Jit {
    let (power_up, watch) = (PowerUp::Random(seed), Vec::new());
    Jit::new(netlist, &Setup { power_up, watch }).unwrap()
}

/// What has happened at the ports since power-up.
#[derive(Default)]
struct Past {
    resets: u32,
    was_reset_in_a_frame: bool,
    is_in_a_frame: bool,
    last_input: u64,
    /// For how many cycles the output has waited.
    stalled: u32,
    frames: u32,
    bad_frames: u32,
}

/// A core whose lowest output bit is wrong whenever `strikes` says so.
struct Faulty {
    jit: Jit,
    words: [usize; 10],
    past: Past,
    strikes: fn(&Past) -> bool,
}

impl Faulty {
    fn build(
        netlist: &Netlist,
        seed: u64,
        strikes: fn(&Past) -> bool,
    ) -> gatepress_testbenches::Result<Box<dyn Engine>> {
        let jit = jit(netlist, seed);
        let names = [
            "rst",
            "s_axis_tvalid",
            "s_axis_tready",
            "s_axis_tlast",
            "s_axis_tdata",
            "m_axis_tvalid",
            "m_axis_tready",
            "m_axis_tlast",
            "m_axis_tdata",
            "m_axis_tuser",
        ];
        Ok(Box::new(Self {
            words: names.map(|name| jit.pins().port(name).unwrap().words.start),
            jit,
            past: Past::default(),
            strikes,
        }))
    }
}

impl Engine for Faulty {
    fn pins(&self) -> &Pins {
        self.jit.pins()
    }

    fn cycle(&mut self, values: &mut [u64]) -> Result<(), Error> {
        self.jit.cycle(values)?;
        let [
            rst,
            offers,
            takes,
            ends,
            input,
            valid,
            ready,
            last,
            output,
            user,
        ] = self.words;
        let past = &mut self.past;
        values[output] ^= u64::from((self.strikes)(past));
        if values[rst] == 1 {
            past.resets += 1;
            past.was_reset_in_a_frame |= std::mem::take(&mut past.is_in_a_frame);
            return Ok(());
        }
        if values[offers] & values[takes] == 1 {
            (past.is_in_a_frame, past.last_input) = (values[ends] == 0, values[input]);
        }
        past.stalled = (past.stalled + 1) * (values[valid] & !values[ready]) as u32;
        if values[valid] & values[ready] & values[last] == 1 {
            past.frames += 1;
            past.bad_frames += values[user] as u32;
        }
        Ok(())
    }

    fn power_up(&mut self, seed: u64) -> bool {
        self.past = Past::default();
        self.jit.power_up(seed)
    }
}
