//! A short seeded run of the fuzz target for vector folders. `scripts/fuzz` runs it for longer.

mod target;

use gatepress_engine::stream::Random;

const MUTANTS: usize = 1500;
const SPLICES: [&[u8]; 9] = [
    b"\\n",
    b"\\u001b",
    b"\"",
    b"-",
    b"99999999999999999999",
    b"\n",
    b"x",
    b"\xff",
    b"",
];

#[test]
fn the_reader_accepts_its_seeds_and_withstands_their_mutants() {
    let folder = tempfile::tempdir().unwrap();
    let seeds = target::seeds();
    assert!(seeds.iter().all(|seed| target::check(folder.path(), seed)));
    let mut random = Random::new(1);
    let mut below = |bound: usize| random.below(bound as u64) as usize;
    let mut refusals = 0;
    for seed in seeds.iter().cycle().take(MUTANTS) {
        let at = below(seed.len());
        let mutant = [
            &seed[..at],
            SPLICES[below(SPLICES.len())],
            &seed[at + below(2)..],
        ]
        .concat();
        refusals += usize::from(!target::check(folder.path(), &mutant));
    }
    assert!(refusals > 0);
}
