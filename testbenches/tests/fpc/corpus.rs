//! Both cores on the public data sets.

use crate::decoder::cycles_for_blocks;
use crate::encoder::cycles_for_whole_blocks;
use crate::support::{Bench, corpus, paused};
use gatepress_testbenches::{CoreKind, Input, Options, Simulation};

const DATA_SETS: [&str; 3] = [
    "f64/burtscher_test.f64",
    "f64/city_temperature.f64",
    "f64/num_plasma_head.f64",
];

#[test]
#[cfg_attr(not(corpus), ignore = "needs GATEPRESS_SHARED")]
fn the_encoder_takes_at_most_1_1_cycles_a_double() {
    for (table_log2, block) in [(10, 1024), (0, 2), (20, 16384)] {
        let mut bench = Bench::new(format!("fpc-enc --table-log2 {table_log2} --block {block}"));
        for name in DATA_SETS {
            let plain = corpus(name);
            let (count, cycles) = (plain.len() / 8, bench.measure(&plain).cycles());
            assert!(10 * cycles <= 11 * count as u64, "{name}: {cycles}");
            if count % block == 0 {
                assert_eq!(cycles, cycles_for_whole_blocks(count, block), "{name}");
            }
        }
    }
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs GATEPRESS_SHARED")]
fn the_encoder_writes_the_file_that_burtschers_program_wrote() {
    let plain = corpus(DATA_SETS[0]);
    let mut bench = Bench::new("fpc-enc --table-log2 20 --block 32768");
    let mut written = Vec::new();
    let simulation = Simulation::new(&bench.core);
    let inputs = [Input::bytes("burtscher_test", &plain)];
    let report = simulation.run(&mut *bench.engine, &inputs, &mut written);
    assert!(report.unwrap().matches());
    assert!(written == corpus("f64/burtscher_test.L20.fpc"));
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs GATEPRESS_SHARED")]
fn the_decoder_restores_each_data_set() {
    let mut bench = Bench::new("fpc-dec");
    for name in DATA_SETS.into_iter().chain(["edge/odd-count.f64"]) {
        let plain = corpus(name);
        let counts = plain.chunks(8 * 1024).map(|block| block.len() / 8);
        assert_eq!(bench.measure(&plain).cycles(), cycles_for_blocks(counts));
    }
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs GATEPRESS_SHARED")]
fn the_decoder_reads_burtschers_file_with_no_options() {
    let inputs = [Input::bytes("L20", corpus("f64/burtscher_test.L20.fpc"))];
    let kind = CoreKind::find("fpc-dec").unwrap();
    let mut bench = Bench::new(kind.configure_for(&Options::default(), &inputs).unwrap());
    let mut written = Vec::new();
    let simulation = Simulation::new(&bench.core).traffic(paused(1));
    let report = simulation.run(&mut *bench.engine, &inputs, &mut written);
    assert!(report.unwrap().matches());
    assert!(written == corpus(DATA_SETS[0]));
}
